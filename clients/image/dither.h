/* Turns greys into ink. */
#ifndef TRIPLANE_IMAGE_DITHER_H
#define TRIPLANE_IMAGE_DITHER_H

#include "clients/image/decoder.h"

/* Makes `image`, whose rows replace what `bits` held. Returns 0, or -1 when out of memory. */
int dither_frame(const struct decoding *decoding, struct buffer *bits, struct image *image);

#endif
