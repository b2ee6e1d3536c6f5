/* Knows a file by its first bytes, and takes it through its decoder, resampler and dither. */
#include <stdlib.h>
#include <string.h>

#include "clients/image/decoder.h"
#include "clients/image/dither.h"

#define UTF8_MARK "\xef\xbb\xbf"

struct image_reader {
	struct decoding decoding;
	const struct decoder *decoder;
	struct buffer bits;
};

/* Those with no decoder are here to be named in the error. */
static const struct format {
	size_t offset;
	const char *magic;
	const struct decoder *decoder;
	const char *name;
} formats[] = {
	{ 0, "P1", &decoder_pnm, NULL },
	{ 0, "P2", &decoder_pnm, NULL },
	{ 0, "P3", &decoder_pnm, NULL },
	{ 0, "P4", &decoder_pnm, NULL },
	{ 0, "P5", &decoder_pnm, NULL },
	{ 0, "P6", &decoder_pnm, NULL },
	{ 0, "P7", &decoder_pnm, NULL },
	{ 0, "\xff\xd8", &decoder_jpeg, NULL },
	{ 0, "GIF", &decoder_gif, NULL },
	{ 0, "\x89PNG", &decoder_png, NULL },
	{ 0, "BM", NULL, "BMP" },
	{ 0, "II*", NULL, "TIFF" },
	{ 0, "MM", NULL, "TIFF" },
	{ 0, "%PDF", NULL, "PDF" },
	{ 0, "#define", NULL, "XBM" },
	{ 0, "<", NULL, "SVG or a web page" },
	{ 0, "\x1f\x8b", NULL, "gzip data" },
	{ 0, "\xff\xfe", NULL, "UTF-16 text, as PowerShell's > makes of any output" },
	{ 0, "\xfe\xff", NULL, "UTF-16 text" },
	{ 4, "ftyp", NULL, "HEIC, AVIF or a video" },
	{ 8, "WEBP", NULL, "WebP" },
};

static struct image_reader *create(const struct image_options *options, struct error *error)
{
	if (MIN(options->width, options->height) < 1 ||
	    MAX(options->width, options->height) > IMAGE_MAX_BOX) {
		error_format(error, 0,
			     "cannot show an image at %dx%d: each side must be from 1 to %d",
			     options->width, options->height, IMAGE_MAX_BOX);
		return NULL;
	}

	struct image_reader *reader = calloc(1, sizeof(*reader));

	if (reader)
		reader->decoding.options = *options;
	else
		error_format(error, 0, "out of memory");
	return reader;
}

struct image_reader *image_reader_from_fd(int fd, const struct image_options *options,
					  struct error *error)
{
	struct image_reader *reader = create(options, error);

	if (reader)
		source_init_fd(&reader->decoding.source, fd, options);
	return reader;
}

struct image_reader *image_reader_from_memory(const void *data, size_t size,
					      const struct image_options *options,
					      struct error *error)
{
	struct image_reader *reader = create(options, error);

	if (reader)
		source_init_memory(&reader->decoding.source, data, size);
	return reader;
}

void image_reader_destroy(struct image_reader *reader)
{
	if (!reader)
		return;
	if (reader->decoder && reader->decoder->finish)
		reader->decoder->finish(reader->decoding.state);
	resampler_finish(&reader->decoding.picture);
	buffer_finish(&reader->bits);
	free(reader);
}

static bool comes_next(struct source *source, size_t offset, const char *magic)
{
	return source_fill(source, offset + strlen(magic)) &&
	       memcmp(source->next + offset, magic, strlen(magic)) == 0;
}

/* Plain PNM is text, which editors and scripts begin with a byte-order mark or an empty line. */
static void skip_preamble(struct source *source)
{
	if (comes_next(source, 0, UTF8_MARK))
		source_skip(source, strlen(UTF8_MARK));
	while (source_peek(source) > 0 && strchr(" \t\r\n", *source->next))
		source_skip(source, 1);
}

static int recognise(struct image_reader *reader, struct error *error)
{
	struct source *source = &reader->decoding.source;

	skip_preamble(source);
	for (const struct format *format = formats; format < formats + ARRAY_SIZE(formats);
	     format++) {
		if (!comes_next(source, format->offset, format->magic))
			continue;
		reader->decoder = format->decoder;
		if (reader->decoder)
			return 0;
		return error_set(error, "this looks like %s; convert it to PNG, JPEG, GIF or PNM",
				 format->name);
	}
	if (source->failure)
		return source_error(source, "", error);
	if (!source->available)
		return error_set(error, "it is empty, where an image was expected");
	return error_set(error, "this is not a PNG, JPEG, GIF or PNM image");
}

int image_reader_next(struct image_reader *reader, struct image_frame *frame, struct error *error)
{
	struct decoding *decoding = &reader->decoding;

	if (!reader->decoder && recognise(reader, error) < 0)
		return -1;

	int result = reader->decoder->next(decoding, error);

	if (result <= 0)
		return result;
	if (dither_picture(&decoding->picture, &decoding->options,
			   decoding->started || decoding->delay_ms, &reader->bits,
			   &frame->image) < 0)
		return error_set(error, "out of memory");
	frame->delay_ms = decoding->delay_ms;
	decoding->started = true;
	return 1;
}
