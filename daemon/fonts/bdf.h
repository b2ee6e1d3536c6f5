/* Bitmap fonts that FreeType cannot read, written again as BDF that it can. */
#ifndef TRIPLANE_FONTS_BDF_H
#define TRIPLANE_FONTS_BDF_H

#include "common/buffer.h"

/* Both fill `out`, which must be empty. They return what is wrong with the font, or NULL. */

/* Takes every whole glyph of a BDF file, and works out what its header lacks or has wrong. */
const char *bdf_repair(const uint8_t *data, size_t size, struct buffer *out);

/* From a Linux console font, PSF version 1 or 2. */
const char *bdf_from_psf(const uint8_t *data, size_t size, struct buffer *out);

#endif
