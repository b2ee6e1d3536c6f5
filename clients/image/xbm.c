/* Decodes XBM, which is C source. Libraries refuse the declarations that Arduino programs use. */
#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "clients/image/decoder.h"
#include "common/text/printable.h"

struct xbm {
	struct source *source;
	uint32_t width, height;
	/* Of each number: 8, or 16 in the oldest files. */
	int bits;
	/* What a 1 stands for. */
	uint8_t grey;
	char word[128];
};

static bool is_in_word(int byte)
{
	return isalnum(byte) || byte == '_' || byte >= 0x80;
}

static int take_byte(struct source *source)
{
	int byte = source_peek(source);

	if (byte >= 0)
		source_skip(source, 1);
	return byte;
}

/* Call it after the comment's first slash. */
static void skip_comment(struct source *source)
{
	bool is_line = take_byte(source) == '/';

	for (int last = 0, byte; (byte = take_byte(source)) >= 0; last = byte)
		if (is_line ? byte == '\n' || byte == '\r' : last == '*' && byte == '/')
			return;
}

/* Reads a name, a number or one other character. False at the end of the file. */
static bool read_word(struct xbm *xbm)
{
	struct source *source = xbm->source;
	size_t length = 1;
	int byte;

	while (isspace(byte = take_byte(source)) ||
	       (byte == '/' && (source_peek(source) == '/' || source_peek(source) == '*')))
		if (byte == '/')
			skip_comment(source);
	xbm->word[0] = (char)MAX(byte, 0);
	while (is_in_word(byte) && is_in_word(source_peek(source))) {
		int next = take_byte(source);

		if (length + 1 < sizeof(xbm->word))
			xbm->word[length++] = (char)next;
	}
	xbm->word[length] = '\0';
	return byte >= 0;
}

static bool word_ends_with(const struct xbm *xbm, const char *end)
{
	size_t length = strlen(xbm->word);

	return length >= strlen(end) && strcasecmp(xbm->word + length - strlen(end), end) == 0;
}

/* The word as a number, or -1. */
static int64_t number_of(const struct xbm *xbm)
{
	bool is_binary = strncasecmp(xbm->word, "0b", 2) == 0;
	char *end;
	unsigned long long number = strtoull(xbm->word + 2 * is_binary, &end, is_binary ? 2 : 0);

	return isdigit((uint8_t)*xbm->word) && !*end ? (int64_t)MIN(number, UINT32_MAX) : -1;
}

/*
 * In XBM a 1 is black, but Pillow writes it for white. Pillow calls every picture "im", and unlike
 * the other writers it does not indent the numbers. Call this after the "{".
 */
static bool has_pillows_layout(struct source *source)
{
	int last = 0;

	while (isspace(source_peek(source)))
		last = take_byte(source);
	return last == '\n' || last == '\r';
}

static int read_header(struct xbm *xbm, struct error *error)
{
	uint32_t *side = NULL;
	bool has_pillows_name = false;

	while (read_word(xbm) && *xbm->word != '{') {
		if (side && number_of(xbm) >= 0)
			*side = number_of(xbm);
		if (word_ends_with(xbm, "width"))
			side = &xbm->width;
		else if (word_ends_with(xbm, "height"))
			side = &xbm->height;
		else if (*xbm->word != '=' && *xbm->word != '(')
			side = NULL;
		if (strcmp(xbm->word, "short") == 0)
			xbm->bits = 16;
		has_pillows_name |= strcmp(xbm->word, "im_bits") == 0;
	}
	if (has_pillows_name && has_pillows_layout(xbm->source))
		xbm->grey = 255;
	if (xbm->source->failure || (!*xbm->word && xbm->width))
		return source_error(xbm->source, "XBM", error);
	if (!xbm->width || !xbm->height)
		return error_set(error, "this is text, but not an XBM image, which begins with "
					"\"#define NAME_width\" and \"#define NAME_height\"");
	return 0;
}

/* Returns 1 with a number, 0 at the end of the list, or -1. */
static int read_number(struct xbm *xbm, int64_t *number, struct error *error)
{
	char shown[24];

	while (read_word(xbm) && *xbm->word == ',')
		;
	if (*xbm->word == '}')
		return 0;
	if (source_peek(xbm->source) < 0)
		return source_error(xbm->source, "XBM", error);
	*number = number_of(xbm);
	if (*number >= 0 && *number >> xbm->bits == 0)
		return 1;
	return error_set(error, "the XBM image is damaged: it has \"%s\" in place of a byte",
			 printable_copy(shown, sizeof(shown), xbm->word));
}

static int wrong_count(const char *comparison, struct error *error)
{
	return error_set(error, "the XBM image has %s bytes than its width and height need",
			 comparison);
}

static int read_pixels(struct xbm *xbm, struct decoding *decoding, uint8_t *row,
		       struct error *error)
{
	int64_t number = 0;
	int found;

	for (uint32_t y = 0; y < xbm->height; y++) {
		for (uint32_t x = 0; x < xbm->width; x++, number >>= 1) {
			if (x % xbm->bits == 0 && (found = read_number(xbm, &number, error)) <= 0)
				return found < 0 ? -1 : wrong_count("fewer", error);
			row[x] = number & 1 ? xbm->grey : 255 - xbm->grey;
		}
		decoding_add(decoding, y, 0, 1, row);
	}
	while (read_word(xbm) && *xbm->word == ',')
		;
	if (!*xbm->word)
		decoding->warning = WARNING_NO_END("XBM");
	return *xbm->word && *xbm->word != '}' ? wrong_count("more", error) : 1;
}

static int next_frame(struct decoding *decoding, struct error *error)
{
	struct xbm xbm = { .source = &decoding->source, .bits = 8 };
	uint8_t *row;

	if (decoding->started)
		return 0;
	if (read_header(&xbm, error) < 0 ||
	    decoding_begin(decoding, xbm.width, xbm.height, 1, 1, error) < 0)
		return -1;
	decoding->one_bit = true;
	row = buffer_reserve(&decoding->file, xbm.width);
	return row ? read_pixels(&xbm, decoding, row, error) : error_set(error, "out of memory");
}

const struct image_decoder decoder_xbm = { .next = next_frame };
