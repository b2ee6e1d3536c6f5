/* Knows a file by its first bytes, and takes it through its decoder, resampler and dither. */
#include <stdlib.h>
#include <string.h>

#include "clients/image/decoder.h"
#include "clients/image/dither.h"

#define UTF8_MARK "\xef\xbb\xbf"
#define FORMAT_NAMES "PNG, JPEG, GIF, WebP, SVG, BMP, ICO, XBM or PNM"

struct image_reader {
	struct decoding decoding;
	const struct image_decoder *decoder;
	struct buffer bits;
};

#define MAGIC(offset, bytes) offset, bytes, sizeof(bytes) - 1

/* The first match counts. Those with no decoder are here to be named in the error. */
static const struct format {
	size_t offset;
	const char *magic;
	size_t size;
	const struct image_decoder *decoder;
	const char *name;
} formats[] = {
	{ MAGIC(0, "P1"), &decoder_pnm, NULL },
	{ MAGIC(0, "P2"), &decoder_pnm, NULL },
	{ MAGIC(0, "P3"), &decoder_pnm, NULL },
	{ MAGIC(0, "P4"), &decoder_pnm, NULL },
	{ MAGIC(0, "P5"), &decoder_pnm, NULL },
	{ MAGIC(0, "P6"), &decoder_pnm, NULL },
	{ MAGIC(0, "P7"), &decoder_pnm, NULL },
	{ MAGIC(0, "\xff\xd8"), &decoder_jpeg, NULL },
	{ MAGIC(0, "--"), &decoder_jpeg, NULL },
	{ MAGIC(0, "GIF"), &decoder_gif, NULL },
	{ MAGIC(0, "\x89PNG"), &decoder_png, NULL },
	{ MAGIC(0, "BM"), &decoder_bmp, NULL },
	{ MAGIC(0, "<"), &decoder_svg, NULL },
	{ MAGIC(0, "/* XPM"), NULL, "XPM" },
	{ MAGIC(0, "#"), &decoder_xbm, NULL },
	{ MAGIC(0, "/*"), &decoder_xbm, NULL },
	{ MAGIC(0, "//"), &decoder_xbm, NULL },
	{ MAGIC(0, "II*"), NULL, "TIFF" },
	{ MAGIC(0, "MM"), NULL, "TIFF" },
	{ MAGIC(0, "%PDF"), NULL, "PDF" },
	{ MAGIC(0, "\x1f\x8b"), NULL, "gzip data" },
	{ MAGIC(0, "\xff\xfe"), NULL,
	  "UTF-16 text, as PowerShell's > makes of any output (SVG and XBM must be UTF-8)" },
	{ MAGIC(0, "\xfe\xff"), NULL, "UTF-16 text" },
	{ MAGIC(4, "ftyp"), NULL, "HEIC, AVIF or a video" },
	{ MAGIC(0, "\0\0\1\0"), &decoder_ico, NULL },
	{ MAGIC(8, "WEBP"), &decoder_webp, NULL },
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
	decoding_finish(&reader->decoding);
	buffer_finish(&reader->bits);
	free(reader);
}

static bool comes_next(struct source *source, size_t offset, const char *magic, size_t size)
{
	return source_fill(source, offset + size) &&
	       memcmp(source->next + offset, magic, size) == 0;
}

static const struct format *find_format(struct source *source)
{
	/* Editors and scripts begin text with a byte-order mark or an empty line. */
	if (comes_next(source, MAGIC(0, UTF8_MARK)))
		source_skip(source, strlen(UTF8_MARK));
	while (source_peek(source) > 0 && strchr(" \t\r\n", *source->next))
		source_skip(source, 1);
	for (size_t i = 0; i < ARRAY_SIZE(formats); i++)
		if (comes_next(source, formats[i].offset, formats[i].magic, formats[i].size))
			return &formats[i];
	return NULL;
}

bool image_is_text(const void *data, size_t size)
{
	const struct format *format;
	struct source source;

	source_init_memory(&source, data, size);
	format = find_format(&source);
	return format && (format->decoder == &decoder_pnm || format->decoder == &decoder_xbm ||
			  format->decoder == &decoder_svg);
}

static int recognise(struct image_reader *reader, struct error *error)
{
	struct source *source = &reader->decoding.source;
	const struct format *format = find_format(source);

	if (format && format->decoder) {
		reader->decoder = format->decoder;
		return 0;
	}
	if (format)
		return error_set(error, "this looks like %s; convert it to " FORMAT_NAMES,
				 format->name);
	if (source->failure)
		return source_error(source, "", error);
	if (!source->available)
		return error_set(error, "it is empty, where an image was expected");
	return error_set(error, "this is not a " FORMAT_NAMES " image");
}

/* On a screen with a coloured background, such a picture looked fine to whoever sent it. */
static bool is_lost_in_transparency(const struct decoding *decoding, const struct image *image)
{
	if (!decoding->colours.some_transparent || decoding->started || decoding->delay_ms)
		return false;
	for (size_t i = 0; i < image->stride * image->height; i++)
		if (image->bits[i])
			return false;
	return true;
}

int image_reader_next(struct image_reader *reader, struct image_frame *frame, struct error *error)
{
	struct decoding *decoding = &reader->decoding;

	if (!reader->decoder && recognise(reader, error) < 0)
		return -1;
	decoding->warning = NULL;

	int result = reader->decoder->next(decoding, error);

	if (result <= 0)
		return result;
	if (dither_frame(decoding, &reader->bits, &frame->image) < 0)
		return error_set(error, "out of memory");
	frame->delay_ms = decoding->delay_ms;
	frame->warning = decoding->warning;
	if (is_lost_in_transparency(decoding, &frame->image))
		frame->warning =
			"nothing shows: the image is transparent, or has only colours like "
			"the panel's background";
	decoding->started = true;
	return 1;
}
