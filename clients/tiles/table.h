/* A list, whose lines have tabs between their columns. */
#ifndef TRIPLANE_TILES_TABLE_H
#define TRIPLANE_TILES_TABLE_H

#include "clients/tiles/value.h"

/* Sets the counts of the shape to those of a line with the widest cell of every column. */
void table_count_cells(const char *text, struct shape *shape);

/* Lines with no room are counted in the last one, and cells that are too wide are cut. */
void table_draw(const struct canvas *canvas, const struct shown *shown,
		const struct value_place *place);

#endif
