#include "clients/sources/source.h"

#include <string.h>

/* Without the zeros that end its decimals. Long ids would be rounded if read as numbers. */
static size_t significant_size(const char *text)
{
	size_t size = strlen(text);

	if (strspn(text, "-0123456789.") != size || !strchr(text, '.') ||
	    strchr(text, '.') != strrchr(text, '.'))
		return size;
	while (text[size - 1] == '0')
		size--;
	return size - (text[size - 1] == '.');
}

bool source_wants(const struct source *source, struct document *document)
{
	struct error error;
	const char *value;

	if (!source->where_value)
		return true;
	return pick_apply(&source->where, document, &value, &error) == 0 &&
	       significant_size(value) == significant_size(source->where_value) &&
	       strncmp(value, source->where_value, significant_size(value)) == 0;
}

static bool same_text(const char *a, const char *b)
{
	return a && b ? strcmp(a, b) == 0 : a == b;
}

static bool same_pick(const struct pick *a, const struct pick *b)
{
	return a->kind == b->kind && same_text(a->text, b->text);
}

/* The system's readings, a rate, and used and total are calculated in the section's unit. */
static bool same_unit(const struct source *a, const struct source *b)
{
	const struct options *first = &a->put.options, *second = &b->put.options;

	return same_text(first->text[OPTION_UNIT], second->text[OPTION_UNIT]) &&
	       options_has(first, OPTION_MULTIPLY) == options_has(second, OPTION_MULTIPLY);
}

bool source_same_fetch(const struct source *a, const struct source *b)
{
	if (a->kind != b->kind || a->stream != b->stream || !same_text(a->text, b->text))
		return false;
	/* Each has a probe of its own. */
	if (a->kind == SOURCE_SYSTEM)
		return same_text(a->name, b->name) && same_unit(a, b);
	for (size_t i = 0; i < SOURCE_MAX_HEADERS; i++)
		if (!same_text(a->headers[i], b->headers[i]))
			return false;
	return same_text(a->secret_file, b->secret_file) && same_text(a->ca_file, b->ca_file);
}

bool source_same_value(const struct source *a, const struct source *b)
{
	return source_same_fetch(a, b) && same_pick(&a->pick, &b->pick) &&
	       same_pick(&a->max_pick, &b->max_pick) && a->rate == b->rate &&
	       (!source_calculates(a) || same_unit(a, b)) && same_pick(&a->where, &b->where) &&
	       same_text(a->where_value, b->where_value) &&
	       same_text(a->availability, b->availability);
}
