/* Spreads a frame over the graphics layers in the way that costs least. */
#ifndef TRIPLANE_SED1335_GRAPHICS_H
#define TRIPLANE_SED1335_GRAPHICS_H

#include "daemon/controllers/sed1335/planner.h"

/* What it remembers of earlier frames, and its working space. */
struct graphics;

/* NULL when out of memory. */
struct graphics *graphics_create(const struct geometry *geometry);
void graphics_destroy(struct graphics *graphics);

/* Sets the planner's arrangement, and stores in its memory what the layers are to hold. */
void graphics_plan(struct planner *planner, const struct goal *goal);

#endif
