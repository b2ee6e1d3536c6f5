#include "clients/collect/plugin.h"

#include <stdio.h>
#include <string.h>

#define SPACES " \t\n"
#define PADDED_DECIMALS 6

struct item {
	char label[TRIPLANE_MAX_NAME + 1];
	/* With its unit. */
	char value[64];
	char max[64];
};

/* Between quotes, '' is a quote. Returns what follows it. */
static const char *read_label(const char *at, char *label, size_t label_size)
{
	bool is_quoted = *at == '\'';
	size_t size = 0;

	for (at += is_quoted; *at && *at != '\n' && (is_quoted || *at != '='); at++) {
		if (is_quoted && *at == '\'' && *++at != '\'')
			break;
		if (size + 1 < label_size)
			label[size++] = *at;
	}
	label[size] = '\0';
	return at;
}

/* Copies one of an item's fields, and moves on to the next. One that is too long is left empty. */
static void read_field(const char **at, char out[64])
{
	size_t size = strcspn(*at, ";" SPACES);

	snprintf(out, 64, "%.*s", size < 64 ? (int)size : 0, *at);
	*at += size + ((*at)[size] == ';');
}

/* Reads the next item before `end`. */
static bool next_item(const char **at, const char *end, struct item *item)
{
	do {
		*at += strspn(*at, SPACES);
		if (*at >= end)
			return false;
		*at = read_label(*at, item->label, sizeof(item->label));
	} while (**at != '=');
	++*at;
	read_field(at, item->value);
	/* The limits and the minimum come first. */
	for (int i = 0; i < 4; i++)
		read_field(at, item->max);
	*at += strcspn(*at, SPACES);
	return true;
}

/* Items follow a | in the first line, and the first | in the lines after it. */
static bool find_item(const char *text, const char *label, struct item *item, char *labels,
		      size_t labels_size)
{
	const char *second_line = text + strcspn(text, "\n");
	const char *parts[][2] = { { text, second_line },
				   { second_line, second_line + strlen(second_line) } };

	for (size_t i = 0; i < ARRAY_SIZE(parts); i++) {
		const char *at = memchr(parts[i][0], '|', parts[i][1] - parts[i][0]);

		if (!at)
			continue;
		for (at++; next_item(&at, parts[i][1], item);) {
			size_t used = strlen(labels);

			if (!label || strcmp(item->label, label) == 0)
				return true;
			snprintf(labels + used, labels_size - used, "%s%s", used ? ", " : "",
				 item->label);
		}
	}
	return false;
}

/* Plug-ins print a time with six decimals, whatever they know of it. Returns the unit. */
static char *drop_padding(char *value)
{
	char *unit = value + strspn(value, "+-0123456789.,"), *end = unit;
	const char *point = memchr(value, '.', unit - value);

	if (!point || unit - point <= PADDED_DECIMALS)
		return unit;
	while (end[-1] == '0' && end - point > 2)
		end--;
	return memmove(end, unit, strlen(unit) + 1);
}

static int take_item(struct latest *latest, const struct source *source, struct item *item,
		     uint64_t now_ms, struct error *error)
{
	char *unit = drop_padding(item->value);
	/* Other maximums say little: that of a response time is only the time-out. */
	bool has_max = *unit && unit[strlen(unit) - 1] == 'B' && !source->rate &&
		       !options_has(&source->put.options, OPTION_MAX) &&
		       number_parse_reading(item->max).value > 0;

	if (strcmp(item->value, "U") == 0)
		return error_set(error, "the plug-in has no value for '%s'", item->label);
	/* It marks a counter. */
	if (strcmp(unit, "c") == 0)
		*unit = '\0';
	return latest_set(latest, source, item->value, has_max ? item->max : NULL, now_ms, error);
}

int plugin_take(struct latest *latest, const struct source *source, struct document *document,
		uint64_t now_ms, struct error *error)
{
	const char *text = document_get_text(document);
	char labels[256] = "", line[TRIPLANE_MAX_VALUE + 1];
	struct item item;

	if (source->pick.kind == PICK_MATCH)
		return latest_take(latest, source, document, now_ms, error);
	if (find_item(text, source->pick.text, &item, labels, sizeof(labels)))
		return take_item(latest, source, &item, now_ms, error);
	snprintf(line, sizeof(line), "%.*s", (int)strcspn(text, "|\n"), text);
	if (source->pick.kind == PICK_ALL)
		return latest_set(latest, source, line, NULL, now_ms, error);
	return error_set(error, "the plug-in has no item '%.80s'; it %s %.200s", source->pick.text,
			 *labels ? "has" : "says:", *labels ? labels : line);
}
