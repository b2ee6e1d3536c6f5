/* A tile, and the style that it shares with the others of its screen. */
#ifndef TRIPLANE_TILES_TILE_H
#define TRIPLANE_TILES_TILE_H

#include "clients/tiles/label.h"
#include "clients/tiles/layout.h"
#include "clients/tiles/readings.h"
#include "clients/tiles/value.h"

/* What a tile says of one reading. */
struct entry {
	/* NULL for one that the layout names and nobody has put. */
	struct reading *reading;
	/* Its text is "" if it shows none. */
	struct label label;
	/* The layout's name for it fits another owner's reading too. */
	bool names_owner;
	/* The room that is kept for the value. */
	struct demand demand;

	/* Left for whoever draws it. */
	struct scroll scroll;
	struct look drawn_look;
};

enum tile_form {
	/* The label at the left, and the value at the right. */
	TILE_LINE,
	/* The label above the value. */
	TILE_STACK,
	TILE_FORMS,
};

/* Like tiles have one font for their values. */
enum tile_size {
	TILE_NUMBER,
	TILE_TEXT,
	TILE_LARGE,
	TILE_SIZES,
};

/* What the tiles of a row have in common, so that they line up. */
struct row_measures {
	/* Of the highest tile, without spare room, and of the highest digits. */
	int height, above;
	/* It has a use for any height, as a graph has. */
	bool stretches;
	bool has_meter_under;
};

struct tile {
	/* Two share a graph. */
	struct entry entries[2];
	int entry_count;
	/* From the layout, or NULL if no row names it. */
	const struct layout_tile *written;

	/* Set when it is arranged. */
	enum tile_form form;
	enum tile_size size;
	struct box box;
	bool starts_row, starts_page;
	/* The height that the rule above its row takes, or 0 if there is none. */
	int rule_above;
	struct row_measures row;
	int lines;

	/* Left for whoever draws it: where the sign of a critical value blinks, and when it was
	 * drawn. */
	struct box mark;
	uint64_t drawn_ms;
};

/* In pixels. It follows from the size of the page. */
struct spacing {
	/* Between a tile's edge and what it shows: at the sides, and above a stack and a line. */
	int side, stack_top, line_top;
	/* Between a label and what is beside it, and between the parts of a stack. */
	int across, down;
	/* Between two tiles of a row, with the rule in its middle. */
	int gutter;
	int least_bar_width, least_graph_height;
	/* The fonts: the smallest and largest for a label, the smallest for a value, and the
	 * title's. */
	int label_height, largest_label_height, value_height, title_height;
	/* Digits of this height are easy to read from where such a panel is seen. */
	int comfortable_digit_height;
	/* Tiles start at multiples of this, so that a digit lies in the fewest bytes of a row. */
	int grid;
};

struct style {
	const struct spacing *spacing;
	const struct crisp_font *label_font, *value_fonts[TILE_SIZES];
	/* Of the highest label, and of the deepest. */
	struct reach label_reach;
	bool has_icons, has_large, meters_are_under;
	/* For each form: where its bars and graphs start within a tile, and how long they are. */
	struct {
		int x, width;
	} meters[TILE_FORMS];
};

/* Paints every pixel of the tile's box, and no other. Returns the box of its mark, if it has one.
 */
struct box tile_draw(const struct canvas *canvas, struct tile *tile, const struct style *style);

/* Counts two for each tile. The second is mostly empty, with no reading. */
static inline struct entry *entry_at(struct tile *tiles, size_t index)
{
	return &tiles[index / 2].entries[index % 2];
}

/* SHOWN_NONE where there is no reading. */
const struct shown *entry_shown(const struct entry *entry);

/* That of the worse of its readings, by their limits alone. */
enum triplane_level tile_level(const struct tile *tile);

#endif
