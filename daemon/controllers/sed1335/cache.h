/*
 * Which parts of memory hold pictures that may be wanted again, and what each is worth. It only
 * advises: what memory holds is always read from the shadow.
 */
#ifndef TRIPLANE_SED1335_CACHE_H
#define TRIPLANE_SED1335_CACHE_H

#include "daemon/controllers/sed1335/layers.h"

#define CACHE_ENTRIES 16
#define CACHE_TURNS 16

struct cache_entry {
	struct layer layer;
	/* Of a picture: the scene that it shows, and whether a newer picture of that exists. */
	uint64_t scene;
	bool superseded;
	/* Whether the picture is one of a few that keep coming round. */
	bool recurs;
	/* The cache's clock, and its count of updates, when it was last shown. */
	uint64_t shown_at, shown_in;
};

/* No two entries overlap. All zeros, with the first two set, is an empty cache. */
struct cache {
	int slots, slot_bytes;
	/* The most recently shown comes first. */
	struct cache_entry entries[CACHE_ENTRIES];
	int count;

	/* A scene is a screen, or one phase of a screen that blinks by the timer. */
	uint64_t scene;
	/* Runs on the cycles sent, so that what is not shown loses worth as fast as it costs. */
	uint64_t clock;
	/* Counts cache_enter(), and never goes back. */
	uint64_t updates;
	/* The scenes before this one, the latest first. */
	struct cache_turn {
		uint64_t scene, left_at;
	} turns[CACHE_TURNS];
	/* Whether this update changed the scene, and how many turns ago that had its last, or 0. */
	bool entering;
	int turns_away;
};

/* What the present update adds to the worth of entries. */
struct stakes {
	/* What it is worth to leave the scene's picture alone, and flip to another. */
	int home_worth;
	/* Overlays that were shown within so many updates are not to give way to a new one. */
	int spared_updates;
};

/* Begins an update. Returns whether the scene is another than the last update's. */
bool cache_enter(struct cache *cache, uint64_t scene);

/* Where the present scene's picture is, or NULL. */
const struct place *cache_home(const struct cache *cache);

/* In cycles, what is lost by writing to a place in a role. */
int cache_loss(const struct cache *cache, const struct layer *layer, const struct stakes *stakes);

/* Notes that a layer is shown. One that is `worthless` only displaces what it overlaps. */
void cache_show(struct cache *cache, const struct layer *layer, bool worthless);

/* Notes that the scene's present picture will be wanted again soon after it has been replaced. */
void cache_expect_again(struct cache *cache);

#endif
