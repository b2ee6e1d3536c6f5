/* Decodes PBM, PGM and PPM, plain and binary, and PAM: one picture, or a stream of them. */
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "clients/image/decoder.h"
#include "common/text/printable.h"

struct pnm {
	struct source *source;
	struct error *error;
	/* The digit after the P. */
	int form;
	bool crlf;
	uint32_t width, height, channels, maxval;
};

static bool is_digit(int byte)
{
	return byte >= '0' && byte <= '9';
}

static bool is_space(int byte)
{
	return byte == ' ' || (byte >= '\t' && byte <= '\r');
}

/* Stops at the end of the line, and returns the byte that is next. */
static int skip_line(struct source *source)
{
	int byte;

	while ((byte = source_peek(source)) >= 0 && byte != '\n' && byte != '\r')
		source_skip(source, 1);
	return byte;
}

/* Skips white space and comments, and returns the byte that is next. */
static int skip_blanks(struct source *source)
{
	for (;;) {
		int byte = source_peek(source);

		if (byte == '#')
			skip_line(source);
		else if (is_space(byte))
			source_skip(source, 1);
		else
			return byte;
	}
}

/* As skip_blanks(), and also over the padding and end-of-file marks of old tools. */
static int skip_to_frame(struct source *source)
{
	int byte;

	while ((byte = skip_blanks(source)) == 0 || byte == 0x1a)
		source_skip(source, 1);
	return byte;
}

static int unexpected(struct pnm *pnm, int byte, const char *expected)
{
	char shown[8];

	if (byte < 0)
		return source_error(pnm->source, "PNM", pnm->error);
	return error_set(pnm->error, "the PNM image is damaged: it has \"%s\" in place of %s",
			 byte ? printable_copy(shown, sizeof(shown), (char[]){ byte, 0 }) : "\\x00",
			 expected);
}

static int read_number(struct pnm *pnm, const char *what, uint32_t *number)
{
	int byte = skip_blanks(pnm->source);
	uint64_t value = 0;

	if (!is_digit(byte))
		return unexpected(pnm, byte, what);
	for (; is_digit(byte); byte = source_peek(pnm->source)) {
		value = MIN(value * 10 + (byte - '0'), UINT32_MAX);
		source_skip(pnm->source, 1);
	}
	if (pnm->source->failure)
		return source_error(pnm->source, "PNM", pnm->error);
	*number = value;
	return 0;
}

/* Binary pixels start after one byte of white space, or two if the header's lines end in CRLF. */
static int end_header(struct pnm *pnm)
{
	int byte = source_peek(pnm->source);

	if (byte == '#')
		byte = skip_line(pnm->source);
	if (!is_space(byte))
		return unexpected(pnm, byte, "the end of the header");
	source_skip(pnm->source, 1);
	if (pnm->crlf && byte == '\r' && source_peek(pnm->source) == '\n')
		source_skip(pnm->source, 1);
	return 0;
}

static int read_pam_fields(struct pnm *pnm)
{
	for (int result = 0; result == 0;) {
		char word[16] = "";
		int byte = skip_blanks(pnm->source);

		for (size_t i = 0; i + 1 < sizeof(word) && byte >= 'A' && byte <= 'Z'; i++) {
			word[i] = byte;
			source_skip(pnm->source, 1);
			byte = source_peek(pnm->source);
		}
		if (strcmp(word, "ENDHDR") == 0)
			return 0;
		if (strcmp(word, "WIDTH") == 0)
			result = read_number(pnm, "the width", &pnm->width);
		else if (strcmp(word, "HEIGHT") == 0)
			result = read_number(pnm, "the height", &pnm->height);
		else if (strcmp(word, "DEPTH") == 0)
			result = read_number(pnm, "the depth", &pnm->channels);
		else if (strcmp(word, "MAXVAL") == 0)
			result = read_number(pnm, "the maximum value", &pnm->maxval);
		else if (strcmp(word, "TUPLTYPE") != 0)
			result = unexpected(pnm, *word && byte >= 0 ? *word : byte, "a PAM field");
		else if (skip_blanks(pnm->source) == 'C')
			result = error_set(pnm->error, "the PAM image is CMYK; convert it to RGB");
		else
			skip_line(pnm->source);
	}
	return -1;
}

static int read_pnm_fields(struct pnm *pnm)
{
	pnm->channels = pnm->form % 3 == 0 ? 3 : 1;
	pnm->maxval = 1;
	if (read_number(pnm, "the width", &pnm->width) < 0 ||
	    read_number(pnm, "the height", &pnm->height) < 0)
		return -1;
	return pnm->form % 3 == 1 ? 0 : read_number(pnm, "the maximum value", &pnm->maxval);
}

static int read_header(struct pnm *pnm)
{
	struct source *source = pnm->source;

	if (!source_fill(source, 4))
		return source_error(source, "PNM", pnm->error);
	pnm->form = source->next[1] - '0';
	if (pnm->form < 1 || pnm->form > 7)
		return unexpected(pnm, source->next[1], "a digit from 1 to 7 after its P");
	pnm->crlf = source->next[2] == '\r' && source->next[3] == '\n';
	source_skip(source, 2);

	if ((pnm->form == 7 ? read_pam_fields(pnm) : read_pnm_fields(pnm)) < 0)
		return -1;
	if (pnm->maxval < 1 || pnm->maxval > UINT16_MAX)
		return error_set(pnm->error,
				 "the PNM image's maximum value is %" PRIu32
				 ", not from 1 to 65535",
				 pnm->maxval);
	if (pnm->channels < 1 || pnm->channels > 4)
		return error_set(pnm->error,
				 "the PAM image's depth is %" PRIu32 ", not from 1 to 4",
				 pnm->channels);
	return end_header(pnm);
}

static int read_plain_bits(struct pnm *pnm, uint8_t *row)
{
	for (uint32_t x = 0; x < pnm->width; x++) {
		int byte = skip_blanks(pnm->source);

		if (byte != '0' && byte != '1')
			return unexpected(pnm, byte, "a 0 or a 1");
		row[x] = byte == '1' ? 0 : 255;
		source_skip(pnm->source, 1);
	}
	return 0;
}

static int read_packed_bits(struct pnm *pnm, uint8_t *row)
{
	if (!source_read(pnm->source, row, DIV_ROUND_UP(pnm->width, 8)))
		return source_error(pnm->source, "PNM", pnm->error);
	for (uint32_t x = pnm->width; x-- > 0;)
		row[x] = row[x / 8] & 0x80 >> x % 8 ? 0 : 255;
	return 0;
}

static int read_sample(struct pnm *pnm, uint32_t *sample)
{
	size_t size = pnm->maxval > 255 ? 2 : 1;
	struct source *source = pnm->source;

	if (pnm->form <= 3)
		return read_number(pnm, "a pixel's value", sample);
	if (!source_fill(source, size))
		return source_error(source, "PNM", pnm->error);
	*sample = size == 2 ? source->next[0] << 8 | source->next[1] : source->next[0];
	source_skip(source, size);
	return 0;
}

/* Leaves a byte for each sample, from 0 to 255. */
static int read_row(struct pnm *pnm, uint8_t *row)
{
	size_t count = (size_t)pnm->width * pnm->channels;

	if (pnm->form == 1)
		return read_plain_bits(pnm, row);
	if (pnm->form == 4)
		return read_packed_bits(pnm, row);
	if (pnm->form > 4 && pnm->maxval == 255)
		return source_read(pnm->source, row, count)
			       ? 0
			       : source_error(pnm->source, "PNM", pnm->error);
	for (size_t i = 0; i < count; i++) {
		uint32_t sample = 0;

		if (read_sample(pnm, &sample) < 0)
			return -1;
		if (sample > pnm->maxval)
			return error_set(pnm->error,
					 "the PNM image is damaged: a pixel's value is %" PRIu32
					 ", past its maximum of %" PRIu32,
					 sample, pnm->maxval);
		row[i] = (sample * 255 + pnm->maxval / 2) / pnm->maxval;
	}
	return 0;
}

static int read_pixels(struct pnm *pnm, struct decoding *decoding)
{
	/* NOLINTNEXTLINE(clang-analyzer-optin.portability.UnixAPI): neither can be 0 by now. */
	uint8_t *row = calloc(pnm->width, pnm->channels);
	int result = row ? 0 : error_set(pnm->error, "out of memory");

	for (uint32_t y = 0; y < pnm->height && result == 0; y++) {
		result = read_row(pnm, row);
		decoding_add(decoding, y, 0, 1, row);
	}
	free(row);
	return result;
}

/* Returns 1 if a frame comes next, 0 at the end, or -1. */
static int find_frame(struct source *source, struct error *error)
{
	int byte = skip_to_frame(source);

	if (byte < 0)
		return source->failure ? source_error(source, "PNM", error) : 0;
	if (byte != 'P')
		return error_set(error, "the PNM image has more pixels than its header says; check "
					"its size, and that it was not copied as text");
	return 1;
}

static int next_frame(struct decoding *decoding, struct error *error)
{
	struct pnm pnm = { .source = &decoding->source, .error = error };
	int found = find_frame(pnm.source, error);

	if (found <= 0)
		return found;
	if (read_header(&pnm) < 0 ||
	    decoding_begin(decoding, pnm.width, pnm.height, (int)pnm.channels, 1, error) < 0 ||
	    read_pixels(&pnm, decoding) < 0)
		return -1;
	decoding->one_bit = pnm.maxval == 1 && pnm.channels <= 2;
	/* Bytes left over mean that the picture is askew: do not show it, if that can be known. */
	return pnm.source->complete && find_frame(pnm.source, error) < 0 ? -1 : 1;
}

const struct image_decoder decoder_pnm = { .next = next_frame };
