/* Finds the cheapest place in memory for what a layer has to hold. */
#ifndef TRIPLANE_SED1335_SEARCH_H
#define TRIPLANE_SED1335_SEARCH_H

#include "daemon/controllers/sed1335/cache.h"
#include "daemon/controllers/sed1335/memory.h"
#include "daemon/controllers/sed1335/shift.h"

/* More than anything can cost. */
#define COST_TOO_HIGH (1 << 28)

/* What stays the same for all the searches of one update. */
struct search {
	const struct geometry *geometry;
	const struct memory *memory;
	const struct cache *cache;
	const struct arrangement *shown;

	/* About what rewriting the scene's picture in place would cost, and whether it scrolled. */
	int change;
	struct shift shift;
	/* What has been spent on scrolling since that last moved an address. */
	int scroll_regret;
	struct stakes stakes;
};

/*
 * Sets the place of one layer of an arrangement, apart from the other layers that have a place, and
 * returns the cost in cycles, losses to the cache included. Where no place costs less than `bound`,
 * returns COST_TOO_HIGH. The layer's role is set; one without a place yet has no lines.
 */
int search_place(const struct search *search, struct arrangement *arrangement, int index,
		 const struct bitmap *picture, int bound);

#endif
