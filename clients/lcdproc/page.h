/* What a screen looks like at one moment: a grid of cells that hold characters or graphics. */
#ifndef TRIPLANE_LCDPROC_PAGE_H
#define TRIPLANE_LCDPROC_PAGE_H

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

struct page {
	struct grid grid;
	/* Whether it may look different at another tick. */
	bool moving;
	struct cell cells[];
};

/* Cells from `left` and `top` up to, but not including, `right` and `bottom`. The first is 0. */
struct area {
	int left, top, right, bottom;
};

/* Writes on a page. What falls outside `clip`, which lies within the page, is left out. */
struct pen {
	struct page *page;
	struct area clip;
};

/* Blank, and for free(). NULL when out of memory. */
struct page *page_create(struct grid grid);

/* Blanks the page, and returns a pen for all of it. */
struct pen page_start(struct page *page);

static inline const struct cell *page_cell(const struct page *page, int column, int row)
{
	return &page->cells[row * page->grid.columns + column];
}

/* Does nothing outside the page. */
/* After the widgets: an icon that has lost one of its two cells is drawn whole in the other. */
void page_narrow_icons(struct page *page);

void page_set_cursor(struct page *page, int column, int row, enum cursor cursor);

static inline bool cell_is_tail(const struct cell *cell)
{
	return cell->kind == CELL_TEXT && cell->value == TEXT_TAIL;
}

bool cell_equal(const struct cell *a, const struct cell *b);

struct pen pen_within(struct pen pen, struct area area);

/* Up to `width` cells of the text, from its cell `first`. Half a wide character is a space. */
void pen_text(const struct pen *pen, int column, int row, const struct text *text, int first,
	      int width);

/* Returns its width. */
int pen_string(const struct pen *pen, int column, int row, const char *string);

/* Covers the cells that `graphic` has columns and rows for. A vbar goes up from `row`. */
void pen_graphic(const struct pen *pen, int column, int row, struct cell graphic);
void pen_icon(const struct pen *pen, int column, int row, const struct icon *icon);

#endif
