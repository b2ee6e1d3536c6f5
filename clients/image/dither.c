#include "clients/image/dither.h"

#include <stdlib.h>
#include <string.h>

/* Greys this near black or white count as such, or JPEG's ringing would speckle a flat ground. */
#define FLAT_MARGIN 8

enum ink_rule {
	INK_FOR_DARK,
	INK_FOR_LIGHT,
	INK_FOR_SHAPE,
};

struct dither {
	const struct decoding *decoding;
	enum ink_rule rule;
	enum image_dither method;
	int threshold;
};

static enum ink_rule choose_rule(const struct decoding *decoding)
{
	const struct colours *colours = &decoding->colours;
	bool is_black = colours->solid.used && colours->solid.lightest <= FLAT_MARGIN;

	/* Black is dark ink already, and a light glow around it is not part of its shape. */
	if (colours->some_transparent && decoding_has_one_colour(decoding) &&
	    (!is_black || decoding->options.ink_is_light))
		return INK_FOR_SHAPE;
	return decoding->options.ink_is_light && !decoding->one_bit ? INK_FOR_LIGHT : INK_FOR_DARK;
}

/* What is transparent gets no ink: it is white, or black where ink is for the light parts. */
static int grey_at(const struct dither *dither, int x, int y)
{
	const struct resampler *transparency = &dither->decoding->transparency;
	int grey = resampler_grey(
		dither->rule == INK_FOR_SHAPE ? transparency : &dither->decoding->picture, x, y);

	if (dither->rule == INK_FOR_LIGHT && transparency->sums)
		return grey - resampler_grey(transparency, x, y);
	return grey;
}

static bool ordered_dark(int grey, int x, int y)
{
	int rank = 0;

	/* The pixel's place in the 8x8 Bayer matrix. */
	for (int bit = 0; bit < 3; bit++)
		rank = rank << 2 | ((x ^ y) >> bit & 1) << 1 | (y >> bit & 1);
	return grey <= FLAT_MARGIN || (grey < 255 - FLAT_MARGIN && grey < rank * 4 + 2);
}

/* Floyd and Steinberg's. The errors are in sixteenths, and `ahead` is the way the row is going. */
static bool diffused_dark(int grey, int *here, int *below, int ahead)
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
static void dither_row(const struct dither *dither, int y, int *errors, uint8_t *row)
{
	int width = dither->decoding->picture.width;
	int *here = errors + y % 2 * (width + 2) + 1;
	int *below = errors + (y + 1) % 2 * (width + 2) + 1;
	/* Going to and fro keeps the dots from lining up in diagonals. */
	int ahead = y % 2 ? -1 : 1;

	memset(below - 1, 0, (width + 2) * sizeof(*below));
	for (int x = ahead > 0 ? 0 : width - 1; x >= 0 && x < width; x += ahead) {
		int grey = grey_at(dither, x, y);
		bool dark;

		if (dither->method == IMAGE_DITHER_THRESHOLD)
			dark = grey < dither->threshold;
		else if (dither->method == IMAGE_DITHER_ORDERED)
			dark = ordered_dark(grey, x, y);
		else
			dark = diffused_dark(grey, here + x, below + x, ahead);
		if (dark != (dither->rule == INK_FOR_LIGHT))
			row[x / 8] |= 0x80 >> x % 8;
	}
}

int dither_frame(const struct decoding *decoding, struct buffer *bits, struct image *image)
{
	const struct resampler *picture = &decoding->picture;
	const struct image_options *options = &decoding->options;
	struct dither dither = { decoding, choose_rule(decoding), options->dither,
				 options->threshold ? options->threshold : 128 };
	bool moving = decoding->started || decoding->delay_ms;
	size_t stride = DIV_ROUND_UP(picture->width, 8);
	uint8_t *rows = buffer_reserve(bits, stride * picture->height);
	int *errors = calloc(2 * (picture->width + 2), sizeof(*errors));

	if (!rows || !errors) {
		free(errors);
		return -1;
	}
	if (dither.method == IMAGE_DITHER_AUTO)
		dither.method = moving ? IMAGE_DITHER_ORDERED : IMAGE_DITHER_DIFFUSION;

	memset(rows, 0, stride * picture->height);
	for (int y = 0; y < picture->height; y++)
		dither_row(&dither, y, errors, rows + y * stride);
	free(errors);
	*image = (struct image){ picture->width, picture->height, stride, rows };
	return 0;
}
