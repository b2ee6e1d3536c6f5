/* What the decoders have in common. */
#include "clients/image/decoder.h"

#include <libexif/exif-data.h>
#include <stdlib.h>

/* Of IMAGE_MAX_MEMORY_MIB, for the libraries' code, single rows and the finished frame. */
#define UNCOUNTED_MIB 16

/* How far the greys of an icon may differ, without and with lossy compression. */
#define ICON_SPREAD 16
#define LOSSY_ICON_SPREAD 64

/* The colour of a pixel that is more transparent than this is mostly an error of rounding. */
#define FAINTEST_ALPHA 32

void decoding_finish(struct decoding *decoding)
{
	buffer_finish(&decoding->file);
	free(decoding->animation.canvas);
	free(decoding->animation.saved);
	resampler_finish(&decoding->picture);
	resampler_finish(&decoding->transparency);
	buffer_finish(&decoding->row);
}

size_t decoding_room(const struct decoding *decoding)
{
	size_t most = (size_t)(IMAGE_MAX_MEMORY_MIB - UNCOUNTED_MIB) << 20;
	size_t used = decoding->file.size + decoding->claimed + resampler_size(&decoding->picture) +
		      resampler_size(&decoding->transparency);

	return most - MIN(used, most);
}

int decoding_too_large(struct error *error)
{
	return error_set(error,
			 "the image needs more than the limit of %d MiB of memory; scale it down "
			 "first, or show it smaller",
			 IMAGE_MAX_MEMORY_MIB);
}

int decoding_check_room(const struct decoding *decoding, uint64_t size, struct error *error)
{
	return size < decoding_room(decoding) ? 0 : decoding_too_large(error);
}

int decoding_load_file(struct decoding *decoding, struct error *error)
{
	struct source *source = &decoding->source;

	while (source_fill(source, 1)) {
		if (decoding_check_room(decoding, source->available, error) < 0)
			return -1;
		if (!buffer_append(&decoding->file, source->next, source->available))
			return error_set(error, "out of memory");
		source_skip(source, source->available);
	}
	return source->failure ? source_error(source, "", error) : 0;
}

int decoding_begin(struct decoding *decoding, uint32_t width, uint32_t height, int channels,
		   int orientation, struct error *error)
{
	bool has_alpha = channels % 2 == 0;

	if (resampler_plan(&decoding->picture, &decoding->options, width, height, orientation,
			   error) < 0)
		return -1;
	resampler_finish(&decoding->transparency);
	if (has_alpha)
		decoding->transparency = decoding->picture;
	if (decoding_check_room(decoding, 0, error) < 0 ||
	    resampler_begin(&decoding->picture, error) < 0 ||
	    (has_alpha && resampler_begin(&decoding->transparency, error) < 0))
		return -1;
	if (!decoding->animation.paint)
		decoding->colours = (struct colours){ 0 };
	decoding->channels = channels;
	return buffer_reserve(&decoding->row, width) ? 0 : error_set(error, "out of memory");
}

static void add_transparency(struct decoding *decoding, int y, int first_x, int step,
			     const uint8_t *pixels, size_t count)
{
	uint8_t *row = decoding->row.data, any = 0;

	for (size_t x = 0; x < count; x++)
		any |= row[x] = 255 - pixels[(x + 1) * decoding->channels - 1];
	if (any)
		resampler_add(&decoding->transparency, y, first_x, step, row);
	/* A second colour settles it. */
	if (!decoding->colours.solid.used || decoding_has_one_colour(decoding))
		colours_add(&decoding->colours, pixels, count, decoding->channels);
}

void decoding_add(struct decoding *decoding, int y, int first_x, int step, const uint8_t *pixels)
{
	size_t count = DIV_ROUND_UP(decoding->picture.x.source - first_x, step);
	int channels = decoding->channels;
	uint8_t *row = decoding->row.data;

	if (channels % 2 == 0)
		add_transparency(decoding, y, first_x, step, pixels, count);
	for (size_t x = 0; channels > 1 && x < count; x++, pixels += channels) {
		unsigned int darkness = 255 - grey_of_pixel(pixels, channels);

		row[x] = 255 - (darkness * alpha_of_pixel(pixels, channels) + 127) / 255;
	}
	resampler_add(&decoding->picture, y, first_x, step, channels > 1 ? row : pixels);
}

void colours_add(struct colours *colours, const uint8_t *pixels, size_t count, int channels)
{
	for (; count > 0; count--, pixels += channels) {
		unsigned int alpha = alpha_of_pixel(pixels, channels);
		struct grey_range *range = alpha > 127 ? &colours->solid : &colours->faint;
		uint8_t grey = grey_of_pixel(pixels, channels);

		colours->some_transparent |= alpha == 0;
		if (alpha < FAINTEST_ALPHA)
			continue;
		range->darkest = range->used ? MIN(range->darkest, grey) : grey;
		range->lightest = MAX(range->lightest, grey);
		range->used = true;
	}
}

bool decoding_has_one_colour(const struct decoding *decoding)
{
	const struct colours *colours = &decoding->colours;
	const struct grey_range *range = colours->solid.used ? &colours->solid : &colours->faint;

	return range->used && range->lightest - range->darkest <=
				      (decoding->lossy ? LOSSY_ICON_SPREAD : ICON_SPREAD);
}

int orientation_of_exif(const uint8_t *data, size_t size)
{
	struct buffer block = { 0 };
	ExifData *exif = exif_data_new();
	int orientation = 1;

	/* libexif wants the block as JPEG holds it: after a signature, and under 64 KiB. */
	if (exif && buffer_append(&block, "Exif\0", 6) &&
	    buffer_append(&block, data, MIN(size, 65000))) {
		exif_data_unset_option(exif, EXIF_DATA_OPTION_FOLLOW_SPECIFICATION);
		exif_data_load_data(exif, block.data, block.size);

		ExifEntry *entry =
			exif_content_get_entry(exif->ifd[EXIF_IFD_0], EXIF_TAG_ORIENTATION);
		ExifByteOrder order = exif_data_get_byte_order(exif);

		if (entry && entry->format == EXIF_FORMAT_SHORT && entry->size >= 2)
			orientation = exif_get_short(entry->data, order);
		else if (entry && entry->format == EXIF_FORMAT_LONG && entry->size >= 4)
			orientation = MIN(exif_get_long(entry->data, order), 9);
	}
	if (exif)
		exif_data_unref(exif);
	buffer_finish(&block);
	return orientation >= 1 && orientation <= 8 ? orientation : 1;
}
