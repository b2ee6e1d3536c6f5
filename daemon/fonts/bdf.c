#include "daemon/fonts/bdf.h"

#include <ctype.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistr.h>

#include "common/macros.h"
#include "daemon/draw/bitmap.h"

#define OUTPUT_MAX (16 << 20)
#define GLYPH_PIXELS_MAX 2048
/* The widest row, at 8 bits a pixel, in hex. */
#define LINE_BYTES (2 * GLYPH_PIXELS_MAX + 1)
#define CODE_MAX 0x10ffff

#define PSF1_MAGIC "\x36\x04"
#define PSF1_512_GLYPHS 0x01
#define PSF1_HAS_TABLE 0x06
#define PSF2_MAGIC "\x72\xb5\x4a\x86"
#define PSF2_HAS_TABLE 0x01
/* In a PSF table. Version 2 has only the low byte of each. */
#define PSF_SEQUENCES 0xfffe
#define PSF_END 0xffff

struct writer {
	struct buffer glyphs;
	int glyph_count, ascent, descent, bits_per_pixel;
	char registry[64], encoding[64];
	const char *trouble;
};

static void write_bytes(struct writer *writer, struct buffer *out, const void *data, size_t size)
{
	if (out->size + size > OUTPUT_MAX || (size && !buffer_append(out, data, size)))
		writer->trouble = "it is too large to convert in memory";
}

PRINTF(3, 4)
static void write_text(struct writer *writer, struct buffer *out, const char *format, ...)
{
	char text[512];
	va_list arguments;

	va_start(arguments, format);
	vsnprintf(text, sizeof(text), format, arguments);
	va_end(arguments);
	write_bytes(writer, out, text, strlen(text));
}

/* In BDF, a box's y is that of its bottom, upwards from the baseline. `rows` are lines of hex. */
static void write_glyph(struct writer *writer, int code, int advance, struct rect box,
			const struct buffer *rows)
{
	write_text(writer, &writer->glyphs,
		   "STARTCHAR c\nENCODING %d\nDWIDTH %d 0\nBBX %d %d %d %d\nBITMAP\n", code,
		   advance, box.width, box.height, box.x, box.y);
	write_bytes(writer, &writer->glyphs, rows->data, rows->size);
	write_text(writer, &writer->glyphs, "ENDCHAR\n");
	writer->glyph_count++;
}

static const char *write_font(struct writer *writer, struct buffer *out)
{
	int height = writer->ascent + writer->descent;

	if (!writer->trouble && (!writer->glyph_count || height <= 0))
		writer->trouble = "it is damaged, or has no glyphs";
	else if (!writer->trouble && height > GLYPH_PIXELS_MAX)
		writer->trouble = "it is damaged: its line is too high";
	write_text(writer, out,
		   "STARTFONT 2.1\nFONT f\nSIZE %d 72 72 %d\nFONTBOUNDINGBOX 1 %d 0 %d\n"
		   "STARTPROPERTIES 4\nFONT_ASCENT %d\nFONT_DESCENT %d\n"
		   "CHARSET_REGISTRY \"%s\"\nCHARSET_ENCODING \"%s\"\nENDPROPERTIES\nCHARS %d\n",
		   height, writer->bits_per_pixel, height, -writer->descent, writer->ascent,
		   writer->descent, writer->registry, writer->encoding, writer->glyph_count);
	write_bytes(writer, out, writer->glyphs.data, writer->glyphs.size);
	write_text(writer, out, "ENDFONT\n");
	buffer_finish(&writer->glyphs);
	return writer->trouble;
}

static struct writer writer_start(void)
{
	return (struct writer){ .bits_per_pixel = 1, .registry = "ISO10646", .encoding = "1" };
}

struct bdf_reader {
	struct writer writer;
	/* How far the glyphs reach above and below the baseline. */
	int top, bottom;
	/* The glyph that is being read. A code or an advance that is not given is -1. */
	int code, advance;
	struct rect box;
	bool in_bitmap;
	struct buffer rows;
	int row_count;
};

/* Whether the line starts with this keyword. Then `numbers` are those after it, or 0. */
static bool read_numbers(const char *line, const char *keyword, int numbers[4])
{
	size_t size = strlen(keyword);

	if (strncmp(line, keyword, size) != 0 || isgraph((uint8_t)line[size]))
		return false;
	line += size;
	for (int i = 0; i < 4; i++) {
		char *end;
		long number = strtol(line + strspn(line, " \t\""), &end, 10);

		numbers[i] = (int)CLAMP(number, -CODE_MAX, CODE_MAX + 1);
		line = end;
	}
	return true;
}

static void end_glyph(struct bdf_reader *reader)
{
	struct rect box = reader->box;
	int advance = reader->advance < 0 ? box.x + box.width : reader->advance;

	if (reader->code >= 0 && reader->code <= CODE_MAX && MIN(box.width, box.height) >= 0 &&
	    MAX(MAX(box.width, box.height), MAX(abs(box.x), abs(box.y))) <= GLYPH_PIXELS_MAX) {
		write_glyph(&reader->writer, reader->code, CLAMP(advance, 0, GLYPH_PIXELS_MAX), box,
			    &reader->rows);
		reader->top = MAX(reader->top, box.y + box.height);
		reader->bottom = MAX(reader->bottom, -box.y);
	}
	reader->code = reader->advance = -1;
	reader->box = (struct rect){ 0 };
	reader->in_bitmap = false;
	reader->rows.size = 0;
	reader->row_count = 0;
}

static void read_row(struct bdf_reader *reader, const char *line, size_t digits)
{
	write_bytes(&reader->writer, &reader->rows, line, digits);
	write_bytes(&reader->writer, &reader->rows, "\n", 1);
	reader->row_count++;
}

static void read_line(struct bdf_reader *reader, const char *line)
{
	struct writer *writer = &reader->writer;
	size_t digits = strspn(line, "0123456789abcdefABCDEF");
	int numbers[4];

	if (reader->in_bitmap && digits && !isgraph((uint8_t)line[digits])) {
		if (reader->row_count < reader->box.height)
			read_row(reader, line, digits);
	} else if (read_numbers(line, "ENDCHAR", numbers) ||
		   read_numbers(line, "STARTCHAR", numbers) ||
		   read_numbers(line, "ENDFONT", numbers)) {
		end_glyph(reader);
	} else if (read_numbers(line, "ENCODING", numbers)) {
		reader->code = numbers[0];
	} else if (read_numbers(line, "DWIDTH", numbers)) {
		reader->advance = numbers[0];
	} else if (!reader->in_bitmap && read_numbers(line, "BBX", numbers)) {
		reader->box = (struct rect){ numbers[2], numbers[3], numbers[0], numbers[1] };
	} else if (read_numbers(line, "BITMAP", numbers)) {
		reader->in_bitmap = true;
	} else if (read_numbers(line, "SIZE", numbers)) {
		writer->bits_per_pixel = CLAMP(numbers[3], 1, 8);
	} else if (read_numbers(line, "FONTBOUNDINGBOX", numbers)) {
		writer->ascent = numbers[1] + numbers[3];
		writer->descent = -numbers[3];
	} else if (read_numbers(line, "FONT_ASCENT", numbers)) {
		writer->ascent = numbers[0];
	} else if (read_numbers(line, "FONT_DESCENT", numbers)) {
		writer->descent = numbers[0];
	} else if (sscanf(line, "CHARSET_REGISTRY \"%63[^\"]", writer->registry) != 1) {
		(void)sscanf(line, "CHARSET_ENCODING \"%63[^\"]", writer->encoding);
	}
}

const char *bdf_repair(const uint8_t *data, size_t size, struct buffer *out)
{
	struct bdf_reader reader = { .writer = writer_start(), .code = -1, .advance = -1 };
	char line[LINE_BYTES] = "";
	size_t length = 0;

	if (size >= 2 && (memcmp(data, "\xff\xfe", 2) == 0 || memcmp(data, "\xfe\xff", 2) == 0))
		return "it is in UTF-16; save it as ASCII or UTF-8";
	for (size_t i = 0; i <= size && !reader.writer.trouble; i++) {
		if (i == size || data[i] == '\n' || data[i] == '\r') {
			line[length] = '\0';
			read_line(&reader, line + strspn(line, " \t"));
			length = 0;
		} else if (length < sizeof(line) - 1) {
			line[length++] = (char)data[i];
		}
	}
	/* The file may stop anywhere. A glyph that is cut short is left out. */
	if (reader.in_bitmap && reader.row_count == reader.box.height)
		end_glyph(&reader);
	if (reader.writer.ascent <= 0 || reader.writer.descent < 0) {
		reader.writer.ascent = MAX(reader.writer.ascent, reader.top);
		reader.writer.descent = MAX(reader.writer.descent, reader.bottom);
	}
	buffer_finish(&reader.rows);
	return write_font(&reader.writer, out);
}

struct psf {
	int version;
	uint32_t count, glyph_bytes, height, width;
	/* `table` lists the characters of each glyph. It is NULL where the file has none. */
	const uint8_t *glyphs, *table, *end;
};

static uint32_t little_endian(const uint8_t *bytes, int size)
{
	uint32_t value = 0;

	while (size--)
		value = value << 8 | bytes[size];
	return value;
}

static bool read_psf_header(struct psf *psf, const uint8_t *data, size_t size)
{
	uint32_t header_bytes = 4;
	bool has_table;

	if (size >= 4 && memcmp(data, PSF1_MAGIC, 2) == 0) {
		*psf = (struct psf){ .version = 1,
				     .count = data[2] & PSF1_512_GLYPHS ? 512 : 256,
				     .glyph_bytes = data[3],
				     .height = data[3],
				     .width = 8 };
		has_table = data[2] & PSF1_HAS_TABLE;
	} else if (size >= 32 && memcmp(data, PSF2_MAGIC, 4) == 0) {
		*psf = (struct psf){ .version = 2,
				     .count = little_endian(data + 16, 4),
				     .glyph_bytes = little_endian(data + 20, 4),
				     .height = little_endian(data + 24, 4),
				     .width = little_endian(data + 28, 4) };
		header_bytes = little_endian(data + 8, 4);
		has_table = data[12] & PSF2_HAS_TABLE;
	} else {
		return false;
	}
	if (!psf->width || !psf->height || MAX(psf->width, psf->height) > GLYPH_PIXELS_MAX ||
	    psf->glyph_bytes < psf->height * DIV_ROUND_UP(psf->width, 8) || header_bytes > size ||
	    psf->count > (size - header_bytes) / psf->glyph_bytes)
		return false;
	psf->glyphs = data + header_bytes;
	psf->table = has_table ? psf->glyphs + (size_t)psf->count * psf->glyph_bytes : NULL;
	psf->end = data + size;
	return true;
}

static uint32_t read_psf_code(struct psf *psf)
{
	size_t left = (size_t)(psf->end - psf->table);
	ucs4_t code;

	if (left < (psf->version == 1 ? 2 : 1))
		return PSF_END;
	if (psf->version == 1) {
		code = little_endian(psf->table, 2);
		psf->table += 2;
	} else if (*psf->table >= (PSF_SEQUENCES & 0xff)) {
		code = 0xff00 | *psf->table++;
	} else {
		psf->table += u8_mbtouc(&code, psf->table, left);
	}
	return code;
}

/* Calls `take` for each character. With no table, only those of ASCII are certain. */
static void each_psf_glyph(struct writer *writer, struct psf psf,
			   void (*take)(struct writer *writer, const struct psf *psf, uint32_t code,
					const uint8_t *bits))
{
	for (uint32_t i = 0; i < psf.count && !writer->trouble; i++) {
		const uint8_t *bits = psf.glyphs + (size_t)i * psf.glyph_bytes;
		bool in_sequences = false;

		if (!psf.table && i >= ' ' && i <= '~')
			take(writer, &psf, i, bits);
		for (uint32_t code;
		     psf.table && !writer->trouble && (code = read_psf_code(&psf)) != PSF_END;) {
			in_sequences |= code == PSF_SEQUENCES;
			if (!in_sequences)
				take(writer, &psf, code, bits);
		}
	}
}

/* PSF does not say where the baseline is. It is under the H. */
static void find_baseline(struct writer *writer, const struct psf *psf, uint32_t code,
			  const uint8_t *bits)
{
	uint32_t pitch = DIV_ROUND_UP(psf->width, 8);

	for (uint32_t i = 0; code == 'H' && i < psf->height * pitch; i++)
		if (bits[i])
			writer->ascent = (int)(i / pitch + 1);
}

static void write_psf_glyph(struct writer *writer, const struct psf *psf, uint32_t code,
			    const uint8_t *bits)
{
	uint32_t pitch = DIV_ROUND_UP(psf->width, 8);
	struct buffer rows = { 0 };

	for (uint32_t i = 0; i < psf->height * pitch; i++)
		write_text(writer, &rows, "%02x%s", bits[i], (i + 1) % pitch ? "" : "\n");
	write_glyph(writer, (int)code, (int)psf->width,
		    (struct rect){ 0, -writer->descent, (int)psf->width, (int)psf->height }, &rows);
	buffer_finish(&rows);
}

const char *bdf_from_psf(const uint8_t *data, size_t size, struct buffer *out)
{
	struct writer writer = writer_start();
	struct psf psf;

	if (!read_psf_header(&psf, data, size))
		return "it is damaged, or not a PSF font";
	writer.ascent = (int)(psf.height - psf.height / 4);
	each_psf_glyph(&writer, psf, find_baseline);
	writer.descent = (int)psf.height - writer.ascent;
	each_psf_glyph(&writer, psf, write_psf_glyph);
	return write_font(&writer, out);
}
