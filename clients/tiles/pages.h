/* Where each reading goes: its screen's pages, and its box on one. Values have no say in that. */
#ifndef TRIPLANE_TILES_PAGES_H
#define TRIPLANE_TILES_PAGES_H

#include "clients/tiles/layout.h"
#include "clients/tiles/readings.h"

struct cell {
	/* As the layout names them, or NULL. The second is set only for a shared graph. */
	const char *names[2];
	/* NULL for one that the layout names and nobody has put. */
	struct reading *readings[2];
	/* In shares of its row. */
	int width;
	bool starts_row;
	struct box box;

	/* Left for whoever draws it. */
	struct scroll scrolls[2];
	char ages[2][TILE_AGE_SIZE];
};

struct page {
	/* The first page is on the readings' screen. Others are on "NAME-2" and so on. */
	char screen[NAME_SIZE];
	/* NULL if the layout does not have the screen. */
	const struct layout_screen *described;
	/* From 0, of `count`. */
	int number, count;
	/* Whether there is a title band, the room under it, and the space between tiles. */
	bool has_band;
	struct box room;
	int column_gutter, row_gutter;
	/* Where to show which page this is. It has no height if there is only one. */
	struct box marker;
	struct cell *cells;
	size_t cell_count;

	/* Left for whoever draws it. */
	struct triplane_surface *surface;
	struct tile_style style;
	bool configured;
	/* When it must next be drawn on, to show that the program still runs. 0 is now. */
	uint64_t renew_ms;
};

/* All zeros is none. They point into the layout and the readings. */
struct pages {
	struct page *list;
	size_t count;
	struct cell *cells;
	size_t cell_count;
};

/* For a surface as large as `box`. A screen that has no reading has no page. */
int pages_init(struct pages *pages, struct readings *readings, const struct layout *layout,
	       struct box box, struct error *error);
void pages_finish(struct pages *pages);

/* Takes pages off the longest screens, and then the newest screens. Returns how many. */
size_t pages_limit(struct pages *pages, size_t most);

/* Dotted lines between the tiles, and a mark along the bottom edge for which page this is. */
void page_draw_rules(const struct page *page);

/* From corner to corner of a surface as large as `box`. A second call takes it away. */
void page_invert_cross(const struct page *page, struct box box);

/* Exchanges its screen with the next page, or the last page's with the first. Returns that page. */
struct page *page_turn(struct page *page);

#endif
