/*
 * The annotation is the mark, the signature, a 16-bit count, the values as 32-bit floats, and then
 * the name and the text of each option, both ending in NUL. Numbers are little-endian, and a NaN is
 * a gap.
 */
#include "clients/cli/history.h"

#include <endian.h>
#include <math.h>
#include <string.h>

#define SIGNATURE "graph1"
#define SIGNATURE_SIZE (sizeof(SIGNATURE) - 1)
#define HEADER_SIZE (UPDATER_MARK_SIZE + SIGNATURE_SIZE + 2)

/* The rest belong to the surface, where the server keeps them and "triplane set" changes them. */
#define REMEMBERED                                                                            \
	(OPTION(LABEL) | OPTION(UNIT) | OPTION(MIN) | OPTION(MAX) | OPTION(STYLE) |           \
	 OPTION(POINTS) | OPTION(FONT) | OPTION(FONT_SIZE) | OPTION(BOLD) | OPTION(INVERSE) | \
	 OPTION(BORDER) | OPTION(ENCODING) | OPTION(TTL) | OPTION(STALE))

void history_add(struct history *history, float value)
{
	if (history->count == WIDGET_MAX_POINTS)
		memmove(history->values, history->values + 1, --history->count * sizeof(float));
	history->values[history->count++] = value;
}

static bool append_text(struct buffer *out, const char *text)
{
	return buffer_append(out, text, strlen(text) + 1);
}

int history_encode(const struct history *history, const struct options *options,
		   const uint8_t mark[UPDATER_MARK_SIZE], struct buffer *out, struct error *error)
{
	static const uint8_t no_mark[UPDATER_MARK_SIZE];
	uint16_t count = htole16(history->count);
	uint32_t bits[WIDGET_MAX_POINTS];
	bool fits;

	out->size = 0;
	fits = buffer_append(out, mark ? mark : no_mark, UPDATER_MARK_SIZE) &&
	       buffer_append(out, SIGNATURE, SIGNATURE_SIZE) &&
	       buffer_append(out, &count, sizeof(count));
	for (size_t i = 0; i < history->count; i++) {
		memcpy(&bits[i], &history->values[i], sizeof(*bits));
		bits[i] = htole32(bits[i]);
	}
	fits = fits && buffer_append(out, bits, history->count * sizeof(*bits));
	for (int id = 0; fits && id < OPTION_COUNT; id++)
		if ((REMEMBERED >> id & 1) && options_has(options, id))
			fits = append_text(out, option_name(id)) &&
			       append_text(out, options->text[id]);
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
static void recall_options(struct options *options, const char *texts, size_t size)
{
	for (const char *name = texts, *end = texts + size; name < end;) {
		const char *text = name + strlen(name) + 1;
		const struct program_option *option =
			program_option_find(option_table, name, strlen(name));
		int id = option ? (int)(option - option_table) : -1;
		struct error ignored;

		if (text >= end)
			return;
		if (id >= 0 && (REMEMBERED >> id & 1) && !options_has(options, id))
			options_set(options, id, text, &ignored);
		name = text + strlen(text) + 1;
	}
}

static size_t count_values(const uint8_t *annotation)
{
	return annotation[HEADER_SIZE - 2] | annotation[HEADER_SIZE - 1] << 8;
}

bool history_same_options(const struct buffer *a, const struct buffer *b)
{
	size_t a_start, b_start;

	if (a->size < HEADER_SIZE || b->size < HEADER_SIZE)
		return false;
	a_start = HEADER_SIZE + count_values(a->data) * sizeof(float);
	b_start = HEADER_SIZE + count_values(b->data) * sizeof(float);
	return a->size - a_start == b->size - b_start &&
	       memcmp(a->data + a_start, b->data + b_start, a->size - a_start) == 0;
}

bool history_decode(struct history *history, struct options *options, const uint8_t *data,
		    size_t size)
{
	size_t count;

	history->count = 0;
	if (size < HEADER_SIZE || size > TRIPLANE_MAX_ANNOTATION ||
	    memcmp(data + UPDATER_MARK_SIZE, SIGNATURE, SIGNATURE_SIZE) != 0)
		return false;
	count = count_values(data);
	data += HEADER_SIZE;
	size -= HEADER_SIZE;
	if (count > size / sizeof(float))
		return false;
	for (size_t i = 0; i < count; i++, data += sizeof(float), size -= sizeof(float)) {
		uint32_t bits;
		float value;

		memcpy(&bits, data, sizeof(bits));
		bits = le32toh(bits);
		memcpy(&value, &bits, sizeof(value));
		if (!isinf(value))
			history_add(history, value);
	}
	memcpy(history->texts, data, size);
	history->texts[size] = '\0';
	recall_options(options, history->texts, size);
	return true;
}
