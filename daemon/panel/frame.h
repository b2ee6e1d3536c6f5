/* What must be seen: the one thing that goes from the scene to the panel thread. */
#ifndef TRIPLANE_PANEL_FRAME_H
#define TRIPLANE_PANEL_FRAME_H

#include <stdbool.h>
#include <stdint.h>

#include "daemon/draw/bitmap.h"

struct grid;

/*
 * Immutable once submitted. Its pictures are as the user sees them: rotation and inversion are
 * the panel's business. A hint never changes what is seen, only what it costs.
 */
struct frame {
	/* Counts up from 1. */
	uint64_t number;
	struct bitmap *lit;
	/* The dark phase of the blink, or NULL where that is the same picture. */
	struct bitmap *dark;

	/* Hint: `lit` without its topmost surface, or NULL where no surface is seen. */
	struct bitmap *under;
	/* Hints: which surface that is, and which screen is shown. 0 is none; never reused. */
	uint64_t top_surface, screen;
	/*
	 * Hint: native text that lies at 0,0 under everything, or NULL. The pictures already show
	 * it in the stand-in font, so a cell may go to the controller's ROM only where they hold
	 * that cell's own rendering.
	 */
	struct grid *grid;

	bool backlight;
	/* In percent, where `has_contrast` is set. Otherwise the panel keeps its own default. */
	bool has_contrast;
	uint8_t contrast;
	/* Off blanks the glass, and cuts its supply where a power pin is wired. */
	bool power;
	/* The controller is initialised again whenever this differs from the last frame's. */
	uint32_t reinits;
	/* Counts alarms. A frame with a new one may go to e-paper before its interval has ended. */
	uint32_t alarms;
	/* For glass that keeps its picture: the daemon stops, and this frame says so. */
	bool is_last;
};

/* Frees the frame, its pictures and its grid. Takes NULL. */
void frame_destroy(struct frame *frame);

#endif
