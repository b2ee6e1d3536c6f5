/* The room that a tile needs, and where its parts go in the box that it gets. */
#ifndef TRIPLANE_TILES_PARTS_H
#define TRIPLANE_TILES_PARTS_H

#include "clients/tiles/tile.h"

/* In characters: a label keeps this many, even if a note is then left out, or a value shrinks. */
#define LEAST_LABEL 4

/* A box with no width is a part that is left out. */
struct parts {
	struct box icon, meter;
	/* In a line these two overlap: the label gets what the value leaves. */
	struct box label, value;
	int label_baseline, value_baseline;
};

/* Between the parts of a line. */
int style_space(const struct style *style);

enum shown_meter tile_meter(const struct tile *tile);

/* Whether its bar or graph has a band of its own, under the value. */
bool tile_meter_is_under(const struct tile *tile, const struct style *style);

/* Of its first entry: the icon with the space after it, and the label with a graph's span. */
int tile_icon_width(const struct tile *tile, const struct style *style);
int tile_label_width(const struct tile *tile, const struct style *style);

/* Each of these needs the tile's form and size. The first is for all its parts, uncut. */
int tile_wanted_width(const struct tile *tile, const struct style *style, int lines);
int tile_least_width(const struct tile *tile, const struct style *style);

/* These need the width of its box too, and the second its lines. */
int tile_value_room(const struct tile *tile, const struct style *style);
struct row_measures tile_measure(const struct tile *tile, const struct style *style);

/* Sets the style's meters, so that those of all the tiles line up and have one length. */
void style_align_meters(struct style *style, const struct tile *tiles, size_t count);

/* Whether its bar or graph has room. */
bool tile_keeps_meter(const struct tile *tile, const struct style *style);

struct parts tile_parts(const struct tile *tile, const struct style *style);

/* For two readings in one graph: the parts of one's line of the legend, and the graph. */
struct parts tile_legend_parts(const struct tile *tile, const struct style *style, int index);

#endif
