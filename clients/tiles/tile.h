/* One tile: an icon, a label, a value and perhaps a bar or a graph, in a form that suits its box.
 */
#ifndef TRIPLANE_TILES_TILE_H
#define TRIPLANE_TILES_TILE_H

#include "clients/tiles/icons.h"
#include "clients/tiles/lettering.h"

/* The least width in which a low tile can have all its parts in one line. */
#define TILE_LINE_WIDTH 110
#define TILE_AGE_SIZE 24

/* What a tile says of one reading. */
struct tile_face {
	const char *label;
	char icon[ICON_SIZE];
	struct value value;
	/* Such as "12m" if the reading is stale, and otherwise "". */
	char age[TILE_AGE_SIZE];
};

/* What the tiles of a page have in common, so that they line up. */
struct tile_style {
	int label_height, least_width;
	bool has_icons, has_tall_labels, has_meters;
};

struct tile {
	struct tile_face face;
	/* Its label is NULL unless it shares the first one's graph. */
	struct tile_face second;
	/* A WIDGET_BAR or a WIDGET_GRAPH. With any other kind, there is none. */
	struct widget meter;
};

/* Changes the style, which starts as all zeros, to suit that tile too. */
void tile_widen_style(struct tile_style *style, struct sheet *sheet, const struct tile *tile,
		      struct box box);

/* Paints every pixel of the box, and no other. There is a scroll for each face. */
void tile_draw(struct sheet *sheet, const struct tile *tile, struct tile_style style,
	       struct box box, struct scroll scrolls[2]);

#endif
