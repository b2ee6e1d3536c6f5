#include "clients/image/dither.h"

#include <stdlib.h>
#include <string.h>

/* Greys this near black or white count as such, or JPEG's ringing would speckle a flat ground. */
#define FLAT_MARGIN 8

static bool ordered_ink(int grey, int x, int y)
{
	int rank = 0;

	/* The pixel's place in the 8x8 Bayer matrix. */
	for (int bit = 0; bit < 3; bit++)
		rank = rank << 2 | ((x ^ y) >> bit & 1) << 1 | (y >> bit & 1);
	return grey <= FLAT_MARGIN || (grey < 255 - FLAT_MARGIN && grey < rank * 4 + 2);
}

/* Floyd and Steinberg's. The errors are in sixteenths, and `ahead` is the way the row is going. */
static bool diffused_ink(int grey, int *here, int *below, int ahead)
{
	if (grey <= FLAT_MARGIN || grey >= 255 - FLAT_MARGIN)
		return grey < 128;

	int wanted = grey + *here / 16;
	int error = wanted < 128 ? wanted : wanted - 255;

	here[ahead] += 7 * error;
	below[-ahead] += 3 * error;
	below[0] += 5 * error;
	below[ahead] += error;
	return wanted < 128;
}

/* `errors` holds two rows, which take turns, each with a spare place at both ends. */
static void dither_row(const struct resampler *picture, const struct image_options *options, int y,
		       int *errors, uint8_t *row)
{
	int width = picture->width;
	int *here = errors + y % 2 * (width + 2) + 1;
	int *below = errors + (y + 1) % 2 * (width + 2) + 1;
	/* Going to and fro keeps the dots from lining up in diagonals. */
	int ahead = y % 2 ? -1 : 1;

	memset(below - 1, 0, (width + 2) * sizeof(*below));
	for (int x = ahead > 0 ? 0 : width - 1; x >= 0 && x < width; x += ahead) {
		int grey = resampler_grey(picture, x, y);
		bool ink;

		if (options->dither == IMAGE_DITHER_THRESHOLD)
			ink = grey < options->threshold;
		else if (options->dither == IMAGE_DITHER_ORDERED)
			ink = ordered_ink(grey, x, y);
		else
			ink = diffused_ink(grey, here + x, below + x, ahead);
		if (ink)
			row[x / 8] |= 0x80 >> x % 8;
	}
}

int dither_picture(const struct resampler *picture, const struct image_options *options,
		   bool moving, struct buffer *bits, struct image *image)
{
	struct image_options settled = *options;
	size_t stride = DIV_ROUND_UP(picture->width, 8);
	uint8_t *rows = buffer_reserve(bits, stride * picture->height);
	int *errors = calloc(2 * (picture->width + 2), sizeof(*errors));

	if (!rows || !errors) {
		free(errors);
		return -1;
	}
	if (settled.dither == IMAGE_DITHER_AUTO)
		settled.dither = moving ? IMAGE_DITHER_ORDERED : IMAGE_DITHER_DIFFUSION;
	if (!settled.threshold)
		settled.threshold = 128;

	memset(rows, 0, stride * picture->height);
	for (int y = 0; y < picture->height; y++)
		dither_row(picture, &settled, y, errors, rows + y * stride);
	free(errors);
	*image = (struct image){ picture->width, picture->height, stride, rows };
	return 0;
}
