#include "clients/widgets/picture.h"

/* Left to itself, a picture that the panel could hold stays whole, even if it then hangs off. */
void picture_suit_panel(struct image_options *options, const struct geometry *geometry,
			const struct triplane_info *info)
{
	struct geometry bounds = *geometry;
	struct box room;

	if (options->scale == IMAGE_SCALE_AUTO)
		bounds.horizontal.offset = bounds.vertical.offset = (struct length){ 0 };
	room = geometry_room(&bounds, (struct box){ .width = info->width, .height = info->height });
	options->width = room.width;
	options->height = room.height;
	options->ink_is_light = info->features & TRIPLANE_FEATURE_INK_IS_LIGHT;
}

void picture_draw(struct triplane_surface *surface, struct box box, const struct image *frame,
		  bool inverse)
{
	triplane_clear(surface);
	triplane_draw_bitmap(surface, (box.width - frame->width) / 2,
			     (box.height - frame->height) / 2, frame->width, frame->height,
			     frame->bits, TRIPLANE_INK_SET);
	if (inverse)
		triplane_fill_rect(surface, 0, 0, box.width, box.height, TRIPLANE_INK_INVERT);
}
