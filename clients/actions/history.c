/*
 * The annotation is the mark, the signature, a 16-bit count, the values as 32-bit floats, and then
 * the name and the text of each option, both ending in NUL. Numbers are little-endian, and a NaN is
 * a gap.
 *
 * triplane-mqtt 1.1 wrote another form, which is still read: the options as a JSON object of
 * strings, a NUL, and the values.
 */
#include "clients/actions/history.h"

#include <endian.h>
#include <jansson.h>
#include <math.h>
#include <string.h>

#define SIGNATURE "graph1"
#define SIGNATURE_SIZE (sizeof(SIGNATURE) - 1)
#define HEADER_SIZE (SURFACE_MARK_SIZE + SIGNATURE_SIZE + 2)

#define VALUE "value"

/* The place and the properties of a graph that is not made again stay with its surface. */
static bool is_stored(const struct options *options, enum option_id id)
{
	if (options->dialect.remakes_graph)
		return id != OPTION_NAME && id != OPTION_RESET;
	return option_listed(OPTION_LIST(OPTIONS_OF_VALUE, OPTIONS_OF_FONT, OPTION_STYLE,
					 OPTION_POINTS, OPTION_INVERSE, OPTION_BORDER,
					 OPTION_ENCODING, OPTION_TTL),
			     id);
}

void history_add(struct history *history, float value)
{
	if (history->count == WIDGET_MAX_POINTS)
		memmove(history->values, history->values + 1, --history->count * sizeof(float));
	history->values[history->count++] = value;
}

static bool append_option(struct buffer *out, const char *name, const char *text)
{
	return !text || (buffer_append(out, name, strlen(name) + 1) &&
			 buffer_append(out, text, strlen(text) + 1));
}

int history_encode(const struct history *history, const struct options *options, const char *value,
		   const uint8_t mark[SURFACE_MARK_SIZE], struct buffer *out, struct error *error)
{
	static const uint8_t no_mark[SURFACE_MARK_SIZE];
	uint16_t count = htole16(history->count);
	uint32_t bits[WIDGET_MAX_POINTS];
	bool fits;

	out->size = 0;
	fits = buffer_append(out, mark ? mark : no_mark, SURFACE_MARK_SIZE) &&
	       buffer_append(out, SIGNATURE, SIGNATURE_SIZE) &&
	       buffer_append(out, &count, sizeof(count));
	for (size_t i = 0; i < history->count; i++) {
		memcpy(&bits[i], &history->values[i], sizeof(*bits));
		bits[i] = htole32(bits[i]);
	}
	fits = fits && buffer_append(out, bits, history->count * sizeof(*bits)) &&
	       append_option(out, VALUE, value);
	for (int id = 0; fits && id < OPTION_COUNT; id++)
		fits = !is_stored(options, id) ||
		       append_option(out, option_table[id].name, options->text[id]);
	if (!fits)
		return error_set(error, "out of memory");
	/* Judged as if the history were full, so that what works today works next week. */
	if (out->size + (WIDGET_MAX_POINTS - history->count) * sizeof(float) >
	    TRIPLANE_MAX_ANNOTATION)
		return usage_error(error,
				   "the graph's label and unit are too long to keep; shorten them");
	return 0;
}

/* Options that this version does not know, or does not accept, are passed over. */
static void take_option(struct history *history, const char *name, const char *text)
{
	int id = option_find(name);
	struct error ignored;

	if (strcmp(name, VALUE) == 0)
		history->last_value = text;
	else if (id >= 0 && text[0])
		options_set_member(&history->options, name, text, &ignored);
	else if (id >= 0)
		options_set(&history->options, id, text, &ignored);
}

static void take_values(struct history *history, const uint8_t *data, size_t count)
{
	for (size_t i = 0; i < count; i++) {
		uint32_t bits;
		float value;

		memcpy(&bits, data + i * sizeof(bits), sizeof(bits));
		bits = le32toh(bits);
		memcpy(&value, &bits, sizeof(value));
		if (!isinf(value))
			history_add(history, value);
	}
}

static bool decode_json(struct history *history, const uint8_t *data, size_t size)
{
	const uint8_t *end = size ? memchr(data, '\0', size) : NULL;
	json_t *members = end ? json_loads((const char *)data, 0, NULL) : NULL, *member;
	bool is_history = json_is_object(members);
	char *text = history->texts;
	const char *name;

	/* A string is shorter than its JSON, so they all fit. */
	json_object_foreach(members, name, member) {
		if (!json_is_string(member))
			continue;
		take_option(
			history, name,
			memcpy(text, json_string_value(member), json_string_length(member) + 1));
		text += json_string_length(member) + 1;
	}
	json_decref(members);
	if (is_history)
		take_values(history, end + 1, (data + size - end - 1) / sizeof(float));
	return is_history;
}

bool history_decode(struct history *history, const uint8_t *data, size_t size)
{
	size_t count, start;

	*history = (struct history){ 0 };
	if (size > TRIPLANE_MAX_ANNOTATION)
		return false;
	if (size < HEADER_SIZE || memcmp(data + SURFACE_MARK_SIZE, SIGNATURE, SIGNATURE_SIZE) != 0)
		return decode_json(history, data, size);
	count = data[HEADER_SIZE - 2] | data[HEADER_SIZE - 1] << 8;
	start = HEADER_SIZE + count * sizeof(float);
	if (start > size)
		return false;
	take_values(history, data + HEADER_SIZE, count);
	memcpy(history->texts, data + start, size - start);
	for (const char *name = history->texts, *end = name + size - start, *text;
	     name < end && (text = name + strlen(name) + 1) < end; name = text + strlen(text) + 1)
		take_option(history, name, text);
	return true;
}

void history_recall(const struct history *history, struct options *options)
{
	struct error ignored;

	/* What is shown in place of a value is for that value only. */
	for (int id = 0; id < OPTION_COUNT; id++)
		if (options_has(&history->options, id) && is_stored(options, id) &&
		    id != OPTION_READING && !options_has(options, id) && !options->cleared[id])
			options_set(options, id, history->options.text[id], &ignored);
}

bool history_has_options(const struct history *history, const struct options *options)
{
	for (int id = 0; id < OPTION_COUNT; id++) {
		const char *old = history->options.text[id], *new = options->text[id];

		if (is_stored(options, id) && (old && new ? strcmp(old, new) != 0 : old != new))
			return false;
	}
	return true;
}
