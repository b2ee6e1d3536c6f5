/* Draws a reading's value in the room that it has: whole if it can, and never falsely. */
#ifndef TRIPLANE_TILES_VALUE_H
#define TRIPLANE_TILES_VALUE_H

#include "clients/tiles/demand.h"

/* With fewer characters in view, a text that scrolls cannot be followed. */
#define FEWEST_SCROLLING_CELLS 10

/* A value that is too long for its box moves to its end, and then starts again. */
struct scroll {
	/* How far it has to go, or 0 if it stands still, and how far at each step. */
	int length, step;
	int pixels;
	/* Of the text without its digits: a time or a count in it must not send it back. */
	uint64_t text_hash;
	/* When it next moves, or 0 if it is not seen. */
	uint64_t next_ms;
};

/* Where a value may go, and how it should look. */
struct value_place {
	struct box box;
	/* Of its first line, if the box has room for that. */
	int baseline;
	/* The largest that it may have, and the smallest for a text that could scroll. */
	const struct crisp_font *font, *least_font;
	/* TRIPLANE_TEXT_LEFT, TRIPLANE_TEXT_CENTER or TRIPLANE_TEXT_RIGHT. */
	unsigned int align;
};

/* Returns the part of the box that it takes. Leaves the clip at the box. */
struct box value_draw(const struct canvas *canvas, const struct shown *shown,
		      const struct value_place *place, struct scroll *scroll);

/* How long it takes to be read whole. */
uint32_t scroll_duration_ms(const struct scroll *scroll);

/* Takes one step if that is due, and says whether it did. */
bool scroll_advance(struct scroll *scroll, uint64_t now_ms);

#endif
