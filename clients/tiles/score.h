/* How good a screen looks by one plan. */
#ifndef TRIPLANE_TILES_SCORE_H
#define TRIPLANE_TILES_SCORE_H

#include "clients/tiles/rows.h"

/* What a screen has, whatever the plan. */
struct census {
	/* How many tiles there are of each size. A slim row counts as text. */
	int sizes[TILE_SIZES];
	bool has_icons;
};

/* The score is the first less the second, and higher is better. The first needs no rows. */
double score_style(const struct plan *plan, const struct census *census);
double score_faults(const struct screen *screen, const struct plan *plan, struct outcome outcome);

#endif
