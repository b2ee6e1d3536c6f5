/* Puts a screen's tiles into rows, and the rows onto pages, by one plan. */
#ifndef TRIPLANE_TILES_ROWS_H
#define TRIPLANE_TILES_ROWS_H

#include "clients/tiles/screens.h"

/* One way to lay out a screen. */
struct plan {
	struct style style;
	enum tile_form form;
	/* For the tiles that no row names. */
	int columns;
	/* Of a text in a stack. */
	int most_lines;
	/* A text that has a row to itself is a line among the stacks, as is any such tile of the
	 * layout. */
	bool has_wide_lines;
};

/* What a plan comes to. */
struct outcome {
	int pages;
	/* Rows that are higher than a page, that had to be split, and that are out of line. */
	int too_high, split, uneven;
};

/* In a plan of that form. */
enum tile_size tile_usual_size(const struct tile *tile, enum tile_form form);

/* Sets all of each tile but its height and its place down the page. Gives up past `most_pages`. */
struct outcome rows_fill(struct screen *screen, const struct plan *plan, int most_pages);

/* Then shares the rows evenly between that many pages, and each page's height between its rows. */
void rows_spread(struct screen *screen, int pages);

#endif
