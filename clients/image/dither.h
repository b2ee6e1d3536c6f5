/* Turns greys into ink. */
#ifndef TRIPLANE_IMAGE_DITHER_H
#define TRIPLANE_IMAGE_DITHER_H

#include "clients/image/resample.h"

/* Makes `image`, whose rows replace what `bits` held. Returns 0, or -1 when out of memory. */
int dither_picture(const struct resampler *picture, const struct image_options *options,
		   bool moving, struct buffer *bits, struct image *image);

#endif
