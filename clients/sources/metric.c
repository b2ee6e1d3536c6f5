#include "clients/sources/metric.h"

#include <stdbool.h>
#include <string.h>

#define NAME_CHARACTERS "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_:"

/* A value keeps its escapes, since there is only one way to write each character. */
struct label {
	const char *name, *value;
	size_t name_size, value_size;
};

static const char *skip_blanks(const char *text)
{
	return text + strspn(text, " \t");
}

/* Where the labels start, or NULL if there are no braces. */
static const char *find_labels(const char *series)
{
	const char *at = skip_blanks(series + strspn(series, NAME_CHARACTERS));

	return *at == '{' ? at + 1 : NULL;
}

/* Returns false at the closing brace, or at a mistake. */
static bool next_label(const char **labels, struct label *label)
{
	const char *at;

	if (!*labels)
		return false;
	label->name = *labels = skip_blanks(*labels);
	label->name_size = strspn(label->name, NAME_CHARACTERS);
	at = skip_blanks(label->name + label->name_size);
	if (!label->name_size || *at != '=')
		return false;
	at = skip_blanks(at + 1);
	if (*at != '"')
		return false;
	for (label->value = ++at; *at != '"'; at++) {
		at += *at == '\\';
		if (!*at || *at == '\n')
			return false;
	}
	label->value_size = at - label->value;
	at = skip_blanks(at + 1);
	*labels = at + (*at == ',');
	return true;
}

/* What follows the name and the labels, or NULL at a mistake. */
static const char *skip_series(const char *series)
{
	const char *labels = find_labels(series);
	struct label label;

	if (!labels)
		return skip_blanks(series + strspn(series, NAME_CHARACTERS));
	while (next_label(&labels, &label))
		continue;
	return *labels == '}' ? skip_blanks(labels + 1) : NULL;
}

static bool has_label(const char *series, const struct label *wanted)
{
	struct label label;

	for (const char *labels = find_labels(series); next_label(&labels, &label);)
		if (label.name_size == wanted->name_size &&
		    memcmp(label.name, wanted->name, label.name_size) == 0)
			return label.value_size == wanted->value_size &&
			       memcmp(label.value, wanted->value, label.value_size) == 0;
	/* To Prometheus, an empty label is the same as none. */
	return wanted->value_size == 0;
}

static bool has_labels(const char *series, const char *selector)
{
	struct label wanted;

	for (const char *labels = find_labels(selector); next_label(&labels, &wanted);)
		if (!has_label(series, &wanted))
			return false;
	return true;
}

int metric_check_selector(const char *selector, struct error *error)
{
	const char *end = skip_series(selector);

	if (strspn(selector, NAME_CHARACTERS) == 0 || !end || *end)
		return error_set(error, "'%.80s' is not NAME or NAME{LABEL=\"VALUE\",...}",
				 selector);
	return 0;
}

/* For an error. It leaves out the number, so that the error stays the same while that changes. */
static int series_size(const char *series)
{
	const char *end = skip_series(series);

	while (end > series && (end[-1] == ' ' || end[-1] == '\t'))
		end--;
	return (int)MIN(end - series, 160);
}

int metric_find(const char *text, const char *selector, const char **number, size_t *size,
		struct error *error)
{
	size_t name_size = strspn(selector, NAME_CHARACTERS);
	const char *found = NULL, *other = NULL;

	for (const char *line = text; *line; line += strcspn(line, "\n")) {
		line += strspn(line, " \t\n");
		if (strncmp(line, selector, name_size) != 0 ||
		    strspn(line, NAME_CHARACTERS) != name_size || !skip_series(line))
			continue;
		if (!has_labels(line, selector))
			other = other ? other : line;
		else if (!found)
			found = line;
		else
			return error_set(error,
					 "several series match, such as %.*s and %.*s; add a label",
					 series_size(found), found, series_size(line), line);
	}
	if (found) {
		*number = skip_series(found);
		*size = strcspn(*number, " \t\n");
	} else if (other) {
		error_format(error, 0, "no series has those labels; there is %.*s",
			     series_size(other), other);
	} else {
		error_format(error, 0, "there is no metric %.*s", (int)name_size, selector);
	}
	return found != NULL;
}
