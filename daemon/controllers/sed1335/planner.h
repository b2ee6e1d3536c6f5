/*
 * The plan: from the shadow of the controller and a frame to bus cycles. It does no I/O, reads no
 * clock and allocates nothing, so the same frames always give the same cycles.
 */
#ifndef TRIPLANE_SED1335_PLANNER_H
#define TRIPLANE_SED1335_PLANNER_H

#include "daemon/controllers/sed1335/cache.h"
#include "daemon/controllers/sed1335/script.h"
#include "daemon/panel/frame.h"

/* What the hardware is to show. It lacks `dark` where a timer does the blinking. */
struct goal {
	const struct bitmap *lit, *dark, *under;
	uint64_t top_surface;
	bool new_scene;
};

struct planner {
	struct geometry geometry;
	struct memory memory;
	struct arrangement arrangement;
	struct cache cache;
	/* The result, which each of the calls below adds to. */
	struct script script;

	struct graphics *graphics;
	struct native *native;
	struct runs *runs;
};

/* False when out of memory. It must be finished either way. */
bool planner_init(struct planner *planner, const struct geometry *geometry);
void planner_finish(struct planner *planner);

/* For after SYSTEM SET: sets every register, with the display off, and clears memory. */
void planner_reset(struct planner *planner);

/* Returns whether the frame blinks and the layers cannot do that: it then shows one phase. */
bool planner_show(struct planner *planner, const struct frame *frame, bool dark);

/* Turns the display off, until the next frame. */
void planner_blank(struct planner *planner);

/* Sends the bytes that are in doubt, and brings a visible cursor back. */
void planner_flush(struct planner *planner);

#endif
