/* The ST7920's instructions, and what its registers are known to hold. */
#ifndef TRIPLANE_ST7920_CHIP_H
#define TRIPLANE_ST7920_CHIP_H

#include "daemon/bus/bus.h"

/*
 * All three memories are rows of 16 words, which are numbered through: a line of graphics, a row
 * of text or a user glyph. Graphics and text have as many rows again, which are never shown.
 */
enum {
	ROW_WORDS = 16,
	WORD_PIXELS = 16,
	GRAPHICS_LINES = 32,
	TEXT_HEIGHT = 16,
	TEXT_ROWS = GRAPHICS_LINES / TEXT_HEIGHT,
	USER_GLYPHS = 4,

	FIRST_TEXT_ROW = GRAPHICS_LINES,
	FIRST_GLYPH_ROW = FIRST_TEXT_ROW + TEXT_ROWS,
	CHIP_ROWS = FIRST_GLYPH_ROW + USER_GLYPHS,
};

/* Bits of the display control instruction. Either cursor is a whole word wide. */
enum display {
	DISPLAY_OFF = 0,
	DISPLAY_BLINKING_BLOCK = 1 << 0,
	DISPLAY_STEADY_LINE = 1 << 1,
	DISPLAY_ON = 1 << 2,
};

/* What the registers already hold is not sent again. */
struct chip {
	struct bus *bus;
	bool extended, graphics;
	/* Of enum display. */
	unsigned int display;
	/* The address counter. Its row is -1 where it is not known. */
	int row, word;
};

/* From any state, even in the middle of a byte, to a blank display with spaces for text. */
void chip_start(struct chip *chip);

/* Brings a chip that has lost a nibble, a serial bit or its interface width back in step. */
void chip_resynchronise(struct chip *chip);

/* Sets every register of a chip that is in step again, unseen where they were right. */
void chip_repeat_registers(struct chip *chip);

/* Where the bus can read: whether an address that is set comes back. */
bool chip_answers(struct chip *chip);

void chip_show_graphics(struct chip *chip, bool on);
void chip_set_display(struct chip *chip, unsigned int display);

/* The cursor is wherever the address counter is. */
void chip_seek(struct chip *chip, int row, int word);
void chip_write(struct chip *chip, int row, int word, uint16_t value);
/* From the start of a row. */
void chip_read(struct chip *chip, int row, uint16_t *values, int count);

#endif
