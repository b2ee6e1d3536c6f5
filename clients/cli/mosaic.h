/* Draws a 1-bit picture in a terminal's character cells. */
#ifndef TRIPLANE_CLI_MOSAIC_H
#define TRIPLANE_CLI_MOSAIC_H

#include <stdint.h>
#include <stdio.h>

/* Rows of whole bytes, the leftmost pixel in the top bit; 1 is ink. */
struct picture {
	int width, height;
	size_t stride;
	const uint8_t *bits;
};

/* How a picture is laid over cells. */
struct mosaic {
	/* Half blocks are 1 by 2 dots, and braille 2 by 4. */
	int dots_across, dots_down;
	/* The pixels along each side of a dot. Above 1, detail is lost. */
	int scale;
	int columns, rows;
};

/* The most faithful view that fits in so many cells. */
struct mosaic mosaic_fit(int width, int height, int columns, int rows);

/* Writes the cells of one row as UTF-8, with no line ending. */
void mosaic_write_row(FILE *out, const struct mosaic *view, const struct picture *picture, int row);

#endif
