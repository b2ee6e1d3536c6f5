/* Splits a frame into what the ST7920's character generator can show and what must be drawn. */
#ifndef TRIPLANE_ST7920_NATIVE_H
#define TRIPLANE_ST7920_NATIVE_H

#include "daemon/controllers/st7920/plane.h"
#include "daemon/controllers/st7920/rom.h"
#include "daemon/controllers/st7920/shadow.h"
#include "daemon/panel/frame.h"

#define TWO_SPACES 0x2020

struct split {
	/* Two narrow characters, a wide one or a user glyph to each word. */
	uint16_t codes[TEXT_ROWS][ROW_WORDS];
	/* What the codes look like in the stand-in font. */
	struct plane text;
	/* What is left for graphics in each phase of the blink. The chip xors it with the text. */
	struct plane lit, dark;
	/* Bit n: user glyph n is among the codes. */
	unsigned int glyphs_used;
	/* The hardware cursor, as a bit of enum display or 0, and where it is among the codes. */
	unsigned int cursor;
	int cursor_row, cursor_word;
};

/* Leaves all of the frame to graphics. */
void split_init(struct split *split, const struct frame *frame);

/* After that, moves what it can of the frame's grid to the codes, and puts its glyphs in memory. */
void split_take_text(struct split *split, const struct frame *frame, const struct rom *rom,
		     struct shadow *shadow);

#endif
