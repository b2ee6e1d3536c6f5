/*
 * Which parts of memory hold pictures that may be wanted again, and what each is worth. It only
 * advises: what memory holds is always read from the shadow.
 */
#ifndef TRIPLANE_SED1335_CACHE_H
#define TRIPLANE_SED1335_CACHE_H

#include "daemon/panel/sed1335/layout.h"

#define CACHE_ENTRIES 16
#define CACHE_TURNS 16

struct cache_entry {
	struct layer layer;
	/* Of a picture: the scene that it shows, and whether a newer picture of that exists. */
	uint64_t scene;
	bool superseded;
	/* The cache's clock when it was last shown. */
	uint64_t shown_at;
};

/* No two entries overlap. All zeros, with the first two set, is an empty cache. */
struct cache {
	int pages, page_bytes;
	/* The most recently shown comes first. */
	struct cache_entry entries[CACHE_ENTRIES];
	int count;

	/* A scene is a screen, or one phase of a screen that blinks by the timer. */
	uint64_t scene;
	/* Runs on the cycles sent, so that what is not shown loses worth as fast as it costs. */
	uint64_t clock;
	/* The scenes before this one, the latest first. */
	struct cache_turn {
		uint64_t scene, left_at;
	} turns[CACHE_TURNS];
	/* Whether this update changed the scene, and how many turns ago that had its last, or 0. */
	bool entering;
	int turns_away;
};

/* Begins an update. Returns whether the scene is another than the last update's. */
bool cache_enter(struct cache *cache, uint64_t scene);

/* Where the present scene's picture is, or NULL. */
const struct place *cache_home(const struct cache *cache);

/*
 * In cycles, what is lost by using a place in a role. Overwriting the scene's own picture with its
 * next one loses `home_worth`.
 */
int cache_loss(const struct cache *cache, const struct layer *layer, int home_worth);

/* Notes that a layer is shown. One that is `worthless` only displaces what it overlaps. */
void cache_show(struct cache *cache, const struct layer *layer, bool worthless);

#endif
