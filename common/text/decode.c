#include "common/text/decode.h"

#include <errno.h>
#include <poll.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "common/text/encoding.h"

enum {
	READ_SIZE = 65536,
	SAMPLE_SIZE = 1024,
	LONGEST_CHARACTER = 4
};

struct decoder {
	struct decode_options options;
	struct encoding encoding;
	bool named, detected, ended;
	/* An LF that comes next belongs to the CR that ended the last line. */
	bool after_cr;
	/* The rest of a line that was too long is being dropped. */
	bool skipping;
	size_t line_number;
	struct buffer input, line;
	/* Where in `input` the next line starts, and how much of it has no line end. */
	size_t start, scanned;
};

struct decoder *decoder_create(const struct decode_options *options, struct error *error)
{
	struct decoder *decoder = calloc(1, sizeof(*decoder));
	const char *name = options->encoding ? options->encoding : "UTF-8";

	if (!decoder) {
		error_format(error, 0, "out of memory");
		return NULL;
	}
	if (encoding_init(&decoder->encoding, name, error) < 0) {
		free(decoder);
		return NULL;
	}
	decoder->options = *options;
	decoder->named = options->encoding != NULL;
	return decoder;
}

void decoder_destroy(struct decoder *decoder)
{
	if (!decoder)
		return;
	encoding_finish(&decoder->encoding);
	buffer_finish(&decoder->input);
	buffer_finish(&decoder->line);
	free(decoder);
}

int decoder_feed(struct decoder *decoder, const void *data, size_t size, struct error *error)
{
	buffer_consume(&decoder->input, decoder->start);
	decoder->start = 0;
	decoder->ended |= size == 0;
	return buffer_append(&decoder->input, data, size) ? 0 : error_set(error, "out of memory");
}

int decoder_read(struct decoder *decoder, int fd, struct error *error)
{
	uint8_t data[READ_SIZE];
	ssize_t size = read(fd, data, sizeof(data));

	if (size < 0 && (errno == EINTR || errno == EAGAIN))
		return 1;
	if (size < 0)
		return error_set(error, "cannot read: %s", strerror(errno));
	return decoder_feed(decoder, data, (size_t)size, error) < 0 ? -1 : size > 0;
}

/* Settles the encoding from what has come so far. */
static int detect_encoding(struct decoder *decoder, struct error *error)
{
	const uint8_t *data = decoder->input.data;
	size_t size = MIN(decoder->input.size, SAMPLE_SIZE);
	struct encoding encoding;
	const char *name = encoding_from_mark(data, size);

	if (!name && (!decoder->named || strcasecmp(decoder->encoding.name, "utf-16") == 0))
		name = encoding_from_content(data, size);
	if (name) {
		if (encoding_init(&encoding, name, error) < 0)
			return -1;
		encoding_finish(&decoder->encoding);
		decoder->encoding = encoding;
	}
	decoder->detected = true;
	return 0;
}

/* Moves `scanned` to the next line end. False if there is none yet. */
static bool find_line_end(struct decoder *decoder)
{
	size_t step = decoder->encoding.unit_size;

	while (decoder->start + decoder->scanned + step <= decoder->input.size) {
		const uint8_t *at = decoder->input.data + decoder->start + decoder->scanned;
		uint32_t unit = encoding_unit(&decoder->encoding, at);
		bool rest_of_crlf = decoder->after_cr && unit == '\n';

		decoder->after_cr = unit == '\r';
		if (rest_of_crlf)
			decoder->start += step;
		else if (unit == '\n' || decoder->after_cr)
			return true;
		else
			decoder->scanned += step;
	}
	return false;
}

static int refuse_bytes(const struct decoder *decoder, const uint8_t *data, size_t size,
			struct error *error)
{
	const struct encoding *encoding = &decoder->encoding;

	if (size >= encoding->unit_size && encoding_unit(encoding, data) == 0)
		error_format(error, 0, "line %zu: a NUL byte, so this is not %s text",
			     decoder->line_number, encoding->name);
	else
		error_format(error, 0, "line %zu: not valid %s (byte 0x%02x)", decoder->line_number,
			     encoding->name, *data);
	return DECODE_INVALID;
}

static int convert_line(struct decoder *decoder, const uint8_t *data, size_t size,
			struct error *error)
{
	struct buffer *line = &decoder->line;
	size_t used = 0;

	line->size = 0;
	if (size && !encoding_convert(&decoder->encoding, data, size, line, &used))
		return error_set(error, "out of memory");
	if (used < size)
		return refuse_bytes(decoder, data + used, size - used, error);
	/* Files that were joined end to end have a mark at the start of each. */
	while (line->size >= 3 && memcmp(line->data, "\ufeff", 3) == 0)
		buffer_consume(line, 3);
	return buffer_append(line, "", 1) ? 0 : error_set(error, "out of memory");
}

static int hand_out(struct decoder *decoder, const uint8_t *data, size_t size,
		    struct decoded_line *line, struct error *error)
{
	size_t limit = decoder->options.max_line_size;

	line->number = ++decoder->line_number;
	if (limit && size > limit)
		return error_set(error, "line %zu: longer than %zu bytes", line->number, limit);

	int result = convert_line(decoder, data, size, error);

	if (result < 0)
		return result;
	line->text = (char *)decoder->line.data;
	line->size = decoder->line.size - 1;
	return line->size || line->terminated;
}

static bool may_have_line(const struct decoder *decoder)
{
	size_t size = decoder->input.size;

	return size &&
	       (decoder->ended || size >= SAMPLE_SIZE || memchr(decoder->input.data, '\n', size));
}

int decoder_next(struct decoder *decoder, struct decoded_line *line, struct error *error)
{
	size_t limit = decoder->options.max_line_size;

	if (!decoder->detected && may_have_line(decoder) && detect_encoding(decoder, error) < 0)
		return -1;
	while (decoder->detected && decoder->start < decoder->input.size) {
		bool found = find_line_end(decoder), skipped = decoder->skipping;
		const uint8_t *data = decoder->input.data + decoder->start;
		size_t size = decoder->scanned;

		if (!found && decoder->ended)
			size = decoder->input.size - decoder->start;
		else if (!found && (!limit || size <= limit))
			break;
		decoder->start += size + (found ? decoder->encoding.unit_size : 0);
		decoder->scanned = 0;
		decoder->skipping = !found;
		line->terminated = found || !decoder->ended;
		if (!skipped)
			return hand_out(decoder, data, size, line, error);
	}
	return 0;
}

/* Whether bytes that cannot be converted may be the start of a character or of a mark. */
static bool may_be_unfinished(const struct decoder *decoder, const uint8_t *data, size_t size)
{
	return !decoder->ended && size < LONGEST_CHARACTER &&
	       (decoder->encoding.unit_size > 1 || (data[0] >= 0x80 && data[size - 1] >= '0'));
}

static bool convert_all(struct decoder *decoder, struct buffer *text)
{
	for (size_t used; decoder->start < decoder->input.size;) {
		const uint8_t *data = decoder->input.data + decoder->start;
		size_t size = decoder->input.size - decoder->start;

		if (!encoding_convert(&decoder->encoding, data, size, text, &used))
			return false;
		decoder->start += used;
		if (used == size || may_be_unfinished(decoder, data + used, size - used))
			break;
		if (!buffer_append(text, "\ufffd", 3))
			return false;
		decoder->start += MIN(decoder->encoding.unit_size, size - used);
	}
	return buffer_append(text, "", 1);
}

const char *decoder_take_all(struct decoder *decoder, struct error *error)
{
	const struct buffer *input = &decoder->input;
	const char *text;

	if (!decoder->detected &&
	    (!input->size || may_be_unfinished(decoder, input->data, input->size)))
		return "";
	if (!decoder->detected && detect_encoding(decoder, error) < 0)
		return NULL;
	decoder->line.size = 0;
	if (!convert_all(decoder, &decoder->line)) {
		error_format(error, 0, "out of memory");
		return NULL;
	}
	text = (const char *)decoder->line.data;
	return strncmp(text, "\ufeff", 3) == 0 ? text + 3 : text;
}

static int join_lines(struct decoder *decoder, struct buffer *out, struct error *error)
{
	struct decoded_line line;
	int result;

	while ((result = decoder_next(decoder, &line, error)) > 0)
		if (!buffer_append(out, line.text, line.size) ||
		    !buffer_append(out, "\n", line.terminated))
			return error_set(error, "out of memory");
	if (result < 0)
		return result;
	if (!buffer_append(out, "", 1))
		return error_set(error, "out of memory");
	out->size--;
	return 0;
}

int decode_text(const void *data, size_t size, const char *encoding, struct buffer *out,
		struct error *error)
{
	struct decode_options options = { .encoding = encoding };
	struct decoder *decoder = decoder_create(&options, error);

	if (!decoder)
		return -1;

	int result = decoder_feed(decoder, data, size, error);

	decoder->ended = true;
	if (result == 0)
		result = join_lines(decoder, out, error);
	decoder_destroy(decoder);
	return result;
}

int decode_fd(int fd, size_t max_size, const char *encoding, struct buffer *out,
	      struct error *error)
{
	struct decode_options options = { .encoding = encoding };
	struct decoder *decoder = decoder_create(&options, error);
	int result = decoder ? 1 : -1;

	while (result > 0) {
		/* Whoever shares the descriptor may have made it non-blocking. */
		poll(&(struct pollfd){ .fd = fd, .events = POLLIN }, 1, -1);
		result = decoder_read(decoder, fd, error);
		if (decoder->input.size > max_size)
			result = error_set(error, "longer than %zu bytes", max_size);
	}
	if (result == 0)
		result = join_lines(decoder, out, error);
	decoder_destroy(decoder);
	return result;
}

/* In UTF-16 a last zero is part of a character. */
size_t decode_size_without_padding(const void *text, size_t size)
{
	const uint8_t *data = text;
	size_t end = size;

	while (end > 0 && data[end - 1] == 0)
		end--;
	return end > 0 && (data[0] >= 0xfe || memchr(data, 0, end)) ? size : end;
}
