/* What the decoders have in common. */
#include "clients/image/decoder.h"

#include <libexif/exif-data.h>

void greys_of_pixels(uint8_t *row, size_t count, int channels)
{
	const uint8_t *pixel = row;

	for (size_t x = 0; channels > 1 && x < count; x++, pixel += channels) {
		unsigned int grey =
			channels > 2 ? grey_of_rgb(pixel[0], pixel[1], pixel[2]) : *pixel;
		unsigned int alpha = channels % 2 ? 255 : pixel[channels - 1];

		row[x] = 255 - ((255 - grey) * alpha + 127) / 255;
	}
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
