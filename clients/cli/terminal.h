/* Draws a 1-bit picture in a terminal's character cells. */
#ifndef TRIPLANE_CLI_TERMINAL_H
#define TRIPLANE_CLI_TERMINAL_H

#include <stdint.h>
#include <stdio.h>

/* Rows of whole bytes, the leftmost pixel in the top bit; 1 is ink. */
struct picture {
	int width, height;
	size_t stride;
	const uint8_t *bits;
};

/* How a picture is laid over cells. */
struct terminal_view {
	/* Half blocks are 1 by 2 dots, and braille 2 by 4. */
	int dots_across, dots_down;
	/* The pixels along each side of a dot. Above 1, detail is lost. */
	int scale;
	int columns, rows;
};

/* The most faithful view that fits in so many cells. */
struct terminal_view terminal_fit(int width, int height, int columns, int rows);

/* Writes the cells of one row as UTF-8, with no line ending. */
void terminal_write_row(FILE *out, const struct terminal_view *view, const struct picture *picture,
			int row);

#endif
