/* A list, whose lines have tabs between their columns. */
#ifndef TRIPLANE_TILES_TABLE_H
#define TRIPLANE_TILES_TABLE_H

#include "clients/tiles/value.h"

/* Sets the counts of the shape to those of a line with the widest cell of every column. */
void table_count_cells(const char *text, struct shape *shape);

/*
 * Cells that are too wide are cut. Returns how many lines have no room, unless `counts_lost`, which
 * gives the last line to that number.
 */
int table_draw(const struct canvas *canvas, const struct shown *shown,
	       const struct value_place *place, bool counts_lost);

#endif
