/* Shows a frame's character grid from the controller's ROM, and the rest of it on layer 2. */
#ifndef TRIPLANE_SED1335_NATIVE_H
#define TRIPLANE_SED1335_NATIVE_H

#include "daemon/controllers/sed1335/planner.h"

/* Working space. */
struct native;

/* NULL when out of memory. */
struct native *native_create(const struct geometry *geometry);
void native_destroy(struct native *native);

/*
 * Sets the planner's arrangement, stores in its memory what the layers are to hold, and says
 * whether a timer must do the blinking. False where the frame needs a layer that is not to be had.
 */
bool native_plan(struct planner *planner, const struct frame *frame, bool dark, bool *by_timer);

/* The text layer of the last plan, in the stand-in font. */
const struct bitmap *native_shapes(const struct native *native);

#endif
