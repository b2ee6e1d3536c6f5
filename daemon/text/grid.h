/*
 * The character grid of a native text screen. It carries its own picture, in a font that stands in
 * for the controller's ROM, so only writing to it needs fonts.
 *
 * The stand-in for 8x8 cells is misc-fixed 5x7 with its box at the cell's top left. For 8x16 cells
 * it is Unifont, filling the cell. What it lacks is drawn from Unifont, squeezed where it must be.
 */
#ifndef TRIPLANE_TEXT_GRID_H
#define TRIPLANE_TEXT_GRID_H

#include "daemon/draw/bitmap.h"
#include "daemon/fonts/fonts.h"

#define GRID_CELL_WIDTH 8
#define GRID_CELL_HEIGHT_MAX 16
/* User glyph n is the code point GRID_GLYPH_FIRST + n. */
#define GRID_GLYPH_FIRST 0xe000
#define GRID_GLYPHS 64

enum grid_flags {
	GRID_INVERSE = 1 << 0,
	/* Text goes on in the next row at the right edge, rather than being cut off. */
	GRID_WRAP = 1 << 1,
};

enum grid_cursor_shape {
	GRID_CURSOR_NONE = 0,
	/* Inverts the cell's last row of pixels. */
	GRID_CURSOR_LINE = 1,
	/* Inverts the cell. */
	GRID_CURSOR_BLOCK = 2,
};

/*
 * One cell wide, or two at the start of a wide character. It is not seen outside the grid, nor in
 * the dark phase where it blinks.
 */
struct grid_cursor {
	int column, row;
	enum grid_cursor_shape shape;
	bool blink;
};

struct grid_cell {
	/* A blank cell holds a space. Both cells of a wide character hold its code point. */
	uint32_t code;
	/* The cells that the character takes, 1 or 2; 0 in the second cell of a wide one. */
	uint8_t span;
	bool inverse;
};

struct grid_glyph {
	/* 1 or 2 cells; 0 where it is not defined, and shows as one blank cell. */
	uint8_t span;
	/* cell_height rows of `span` bytes. */
	uint8_t packed[2 * GRID_CELL_HEIGHT_MAX];
};

/* Anyone may read it, and set `cursor`. The rest changes only through the functions below. */
struct grid {
	int columns, rows, cell_height;
	struct grid_cursor cursor;
	/* Every cell as it is seen, inverse included, without the cursor. */
	struct bitmap *picture;
	struct grid_glyph glyphs[GRID_GLYPHS];
	/* Row after row. */
	struct grid_cell cells[];
};

/* A blank grid whose cells are 8 or 16 pixels high. NULL when out of memory. */
struct grid *grid_create(int columns, int rows, int cell_height);
struct grid *grid_clone(const struct grid *grid);
void grid_destroy(struct grid *grid);

/* The memory that it takes. */
size_t grid_bytes(const struct grid *grid);

/*
 * Writes from a cell on, with enum grid_flags, and leaves the cursor alone. Wide characters take
 * two cells; overwriting half of one blanks the other half. Newline, carriage return and tab move
 * as on a terminal. What falls outside is cut off. -1 for a missing font or lack of memory.
 */
int grid_write(struct grid *grid, struct fonts *fonts, int column, int row, const char *utf8,
	       size_t size, unsigned int flags, struct error *error);

/*
 * The same for about a millisecond. After GRID_UNFINISHED, call it again with the same arguments.
 * `done` starts at 0, and counts the characters.
 */
#define GRID_UNFINISHED 1
int grid_write_part(struct grid *grid, struct fonts *fonts, int column, int row, const char *utf8,
		    size_t size, unsigned int flags, unsigned int *done, struct error *error);

/* Blanks the cells. The glyphs and the cursor stay. */
void grid_clear(struct grid *grid);

/* Moves the rows from `top` to top + count - 1 down by `dy`, or up, blanking those left behind. */
void grid_scroll(struct grid *grid, int top, int count, int dy);

/*
 * Defines a user glyph from cell_height rows of `span` bytes. Cells that hold it change at once,
 * and keep their span. False for an index or span that is out of range.
 */
bool grid_define(struct grid *grid, int index, int span, const uint8_t *packed);

/* The pixels that the cursor inverts in that phase of the blink: all zeros where there are none. */
struct rect grid_cursor_rect(const struct grid *grid, bool lit);

/* Puts the picture and the cursor on the top left of `target`, opaquely. */
void grid_render(const struct grid *grid, struct bitmap *target, bool lit);

#endif
