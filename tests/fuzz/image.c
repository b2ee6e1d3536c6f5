/* Any bytes as an image file, scaled and dithered in a way that depends on their number. */
#include <png.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <zlib.h>

#include "clients/image/image.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

/* Without this, hardly any changed PNG would get past its first chunk. */
static void correct_png_checksums(uint8_t *data, size_t size)
{
	for (size_t at = 8, length; at + 12 <= size; at += length + 12) {
		length = png_get_uint_32(data + at);
		if (length > size - at - 12)
			return;
		png_save_uint_32(data + at + 8 + length, crc32(0, data + at + 4, length + 4));
	}
}

static void read_frames(const uint8_t *data, size_t size)
{
	struct image_options options = {
		.width = 1 + size % 37,
		.height = 1 + size % 23,
		.scale = size % 4,
		.dither = size / 4 % 4,
		.ink_is_light = size / 16 % 2,
	};
	struct error error;
	struct image_frame frame;
	struct image_reader *reader = image_reader_from_memory(data, size, &options, &error);

	/* A few bytes of GIF can ask for 64 megapixels a frame, which is slow under the sanitizers.
	 */
	clock_t end = clock() + CLOCKS_PER_SEC;

	for (int i = 0; i < 6 && clock() < end && image_reader_next(reader, &frame, &error) > 0;
	     i++) {
		struct buffer file = { 0 };

		if (frame.image.width > options.width || frame.image.height > options.height ||
		    image_encode(&frame.image, IMAGE_FORMAT_PBM, &file, &error) < 0)
			abort();
		buffer_finish(&file);
	}
	image_reader_destroy(reader);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	/* Another program parses SVG, and to start it would take most of the time. */
	uint8_t *copy = size && !memmem(data, size, "svg", 3) ? malloc(size) : NULL;

	if (!copy)
		return 0;
	memcpy(copy, data, size);
	if (*copy == 0x89)
		correct_png_checksums(copy, size);
	read_frames(copy, size);
	free(copy);
	return 0;
}
