/* The bar or the graph of a tile. */
#ifndef TRIPLANE_TILES_METER_H
#define TRIPLANE_TILES_METER_H

#include "clients/tiles/readings.h"

/* A lower bar has no frame. */
#define FRAMED_HEIGHT 5

/*
 * Filled from zero to the value. It is grey if that is stale, and dotted if there is none. A gap
 * inside its frame leaves fewer rows to send when it changes.
 */
void meter_draw_bar(const struct canvas *canvas, struct box box, const struct shown *shown,
		    bool has_gap);

/* Either reading may be NULL. The second is a line over the first, on the same scale. */
void meter_draw_graph(const struct canvas *canvas, struct box box, const struct reading *first,
		      const struct reading *second);

/* A sample of how the first reading of a graph is drawn, or the second. */
void meter_draw_sample(const struct canvas *canvas, struct box box, bool is_second);

#endif
