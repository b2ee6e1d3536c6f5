/* Where a decoded picture goes, and putting it there. */
#ifndef TRIPLANE_WIDGETS_PICTURE_H
#define TRIPLANE_WIDGETS_PICTURE_H

#include <triplane.h>

#include "clients/image/image.h"
#include "clients/widgets/geometry.h"

/* Sets the box and the kind of ink in `options`, whose scale must be set already. */
void picture_suit_panel(struct image_options *options, const struct geometry *geometry,
			const struct triplane_info *info);

/* Replaces what the surface holds, which is as large as `box`, by a reader's frame, centred. */
void picture_draw(struct triplane_surface *surface, struct box box, const struct image *frame,
		  bool inverse);

#endif
