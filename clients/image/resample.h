/*
 * Brings a picture to the size at which it is shown, by exact averages over areas. It takes rows
 * in any order and keeps none, so a photograph costs no more memory than the panel it goes to.
 */
#ifndef TRIPLANE_IMAGE_RESAMPLE_H
#define TRIPLANE_IMAGE_RESAMPLE_H

#include "clients/image/image.h"

/* Along one axis, as the file stores it: `source` pixels become `scaled`, and some are kept. */
struct resample_axis {
	int64_t source, scaled;
	int64_t first_kept, kept;
	bool reversed;
};

/* All zeros is ready for resampler_plan(). */
struct resampler {
	/* Of the result, upright. */
	int width, height;
	struct resample_axis x, y;
	bool transposed;
	/* The weighted greys of each kept pixel, and of one row on its way there. */
	uint64_t *sums, *line;
};

void resampler_finish(struct resampler *resampler);

/* Returns 0, or -1 if a picture of this size is empty or past the limits. */
int resampler_check_size(uint32_t width, uint32_t height, struct error *error);

/* Plans a picture. `orientation` is EXIF's, from 1 (upright) to 8. Returns 0, or -1. */
int resampler_plan(struct resampler *resampler, const struct image_options *options, uint32_t width,
		   uint32_t height, int orientation, struct error *error);

/* The bytes that the planned picture needs. */
size_t resampler_size(const struct resampler *resampler);

/* Allocates them. Returns 0, or -1. */
int resampler_begin(struct resampler *resampler, struct error *error);

/* Adds the greys (0 is black) of row y: those of pixels first_x, first_x + step and so on. */
void resampler_add(struct resampler *resampler, int y, int first_x, int step, const uint8_t *greys);

/* The grey of a pixel of the result, once every pixel of the source has been added. */
int resampler_grey(const struct resampler *resampler, int x, int y);

#endif
