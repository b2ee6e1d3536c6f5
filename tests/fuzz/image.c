/* Any bytes as an image file, scaled and dithered in a way that depends on their number. */
#include <stdlib.h>
#include <time.h>

#include "clients/image/image.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	struct image_options options = {
		.width = 1 + size % 37,
		.height = 1 + size % 23,
		.scale = size % 4,
		.dither = size / 4 % 4,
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
	return 0;
}
