/* What a screen looks like at one moment: a grid of cells that hold characters or graphics. */
#ifndef TRIPLANE_LCDPROC_CELLS_H
#define TRIPLANE_LCDPROC_CELLS_H

#include <stdbool.h>
#include <stdint.h>

#include "clients/lcdproc/icons.h"
#include "clients/lcdproc/text.h"

/* In cells, each way. LCDproc's own clients have buffers of this size. */
#define GRID_MAX 256

/* The display, as clients are told of it. */
struct grid {
	int columns, rows;
	/* In pixels. */
	int cell_width, cell_height;
};

enum cell_kind {
	CELL_TEXT,
	/* The solid part of a title. Characters and icons that are put on it are inverse. */
	CELL_BLOCK,
	CELL_HBAR,
	CELL_VBAR,
	/* A bar in an outline. */
	CELL_PBAR,
	CELL_ICON,
	CELL_DIGIT,
};

enum cursor {
	CURSOR_OFF,
	CURSOR_UNDER,
	CURSOR_BLOCK,
};

/* The big digit that is a colon. */
#define DIGIT_COLON 10

struct cell {
	enum cell_kind kind;
	/* A code point or TEXT_TAIL, the length of the whole bar in pixels, or the digit. */
	uint32_t value;
	const struct icon *icon;
	/* Which cell of a graphic this is, from its left and top (a vbar's foot), and its size. */
	int column, row, columns, rows;
	bool inverse;
	enum cursor cursor;
};

struct cells {
	struct grid grid;
	/* Whether it may look different at another tick. */
	bool moving;
	struct cell all[];
};

/* Cells from `left` and `top` up to, but not including, `right` and `bottom`. The first is 0. */
struct area {
	int left, top, right, bottom;
};

/* Writes cells. What falls outside `clip`, which lies within the grid, is left out. */
struct writer {
	struct cells *cells;
	struct area clip;
};

/* Blank, and for free(). NULL when out of memory. */
struct cells *cells_create(struct grid grid);

/* Blanks them, and returns a writer for all of them. */
struct writer cells_start(struct cells *cells);

static inline const struct cell *cells_at(const struct cells *cells, int column, int row)
{
	return &cells->all[row * cells->grid.columns + column];
}

/* After the widgets: an icon that has lost one of its two cells is drawn whole in the other. */
void cells_narrow_icons(struct cells *cells);

/* Does nothing outside the grid. */
void cells_set_cursor(struct cells *cells, int column, int row, enum cursor cursor);

static inline bool cell_is_tail(const struct cell *cell)
{
	return cell->kind == CELL_TEXT && cell->value == TEXT_TAIL;
}

bool cell_equal(const struct cell *a, const struct cell *b);

struct writer writer_within(struct writer writer, struct area area);

/* Up to `width` cells of the text, from its cell `first`. Half a wide character is a space. */
void writer_text(const struct writer *writer, int column, int row, const struct text *text,
		 int first, int width);

/* Returns its width. */
int writer_string(const struct writer *writer, int column, int row, const char *string);

/* Covers the cells that `graphic` has columns and rows for. A vbar goes up from `row`. */
void writer_graphic(const struct writer *writer, int column, int row, struct cell graphic);
void writer_icon(const struct writer *writer, int column, int row, const struct icon *icon);

/* In the first row of `area`, at one tick of its animation. */
void writer_title(const struct writer *writer, struct area area, const char *title, uint64_t tick);

#endif
