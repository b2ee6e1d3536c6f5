/* The small pictures on a tile: its icon, and the signs for a warning and for an old value. */
#ifndef TRIPLANE_TILES_MARKS_H
#define TRIPLANE_TILES_MARKS_H

#include "clients/tiles/text.h"

/* Each sign is as high as the digits of a font, and one pixel more. Only its size is set. */
struct box mark_warning_size(const struct crisp_font *font);
struct box mark_stale_size(const struct crisp_font *font);

/* A triangle with an exclamation mark, and an hourglass. */
void mark_draw_warning(struct triplane_surface *surface, struct box box, enum triplane_ink ink);
void mark_draw_stale(struct triplane_surface *surface, struct box box);

void mark_draw_icon(struct triplane_surface *surface, struct box box, const char *icon);

#endif
