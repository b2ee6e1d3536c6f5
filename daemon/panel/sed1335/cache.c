/* Decides what memory is worth keeping, so that the cheapest use wins without thrashing. */
#include "daemon/panel/sed1335/cache.h"

#include <string.h>

enum {
	/* A screen is worth enough pages that any free page is cheaper, however it must be filled.
	 */
	SCREEN_WORTH_PAGES = 3,
	/* After this many pages' worth of cycles unseen, an entry is worth a quarter. */
	AGEING_PAGES = 8,
};

bool cache_enter(struct cache *cache, uint64_t scene)
{
	cache->turns_away = 0;
	cache->entering = scene != cache->scene;
	if (!cache->entering)
		return false;

	memmove(cache->turns + 1, cache->turns, sizeof(cache->turns) - sizeof(cache->turns[0]));
	cache->turns[0] = (struct cache_turn){ cache->scene, cache->clock };
	cache->scene = scene;
	/* Time passes even when a turn costs next to nothing. */
	cache->clock += (uint64_t)cache->page_bytes / 2;
	for (int i = CACHE_TURNS - 1; i >= 0; i--) {
		if (cache->turns[i].scene == scene && cache->turns[i].left_at)
			cache->turns_away = i + 1;
	}
	return true;
}

static bool is_screen(const struct cache_entry *entry)
{
	return entry->layer.role == ROLE_PICTURE && !entry->superseded;
}

static bool is_home(const struct cache *cache, const struct cache_entry *entry)
{
	return is_screen(entry) && entry->scene == cache->scene;
}

const struct place *cache_home(const struct cache *cache)
{
	for (int i = 0; i < cache->count; i++) {
		if (is_home(cache, &cache->entries[i]))
			return &cache->entries[i].layer.place;
	}
	return NULL;
}

static int aged(const struct cache *cache, const struct cache_entry *entry, int worth)
{
	uint64_t span = (uint64_t)AGEING_PAGES * (uint64_t)cache->page_bytes;
	uint64_t age = span + cache->clock - entry->shown_at;

	return (int)((uint64_t)worth * span / age * span / age);
}

/* Whether more scenes are taking turns than there are pages. */
static bool is_crowded(const struct cache *cache)
{
	return cache->turns_away > cache->pages;
}

static int screen_worth(const struct cache *cache, const struct cache_entry *entry)
{
	int worth = SCREEN_WORTH_PAGES * cache->page_bytes, turns = cache->turns_away;

	if (!cache->entering)
		return aged(cache, entry, worth);
	if (!turns)
		return MAX(aged(cache, entry, worth), cache->page_bytes * 9 / 8);
	/* The longer a round, the less likely a picture is to last until its turn. */
	if (is_crowded(cache))
		worth = worth * cache->pages / turns * cache->pages / turns;
	/* It missed a whole round, so it may no longer be taking turns. */
	if (entry->shown_at < cache->turns[turns - 1].left_at)
		return worth / 8;
	/* Of screens that take turns, the one just left is the last to be wanted again. */
	return entry->scene == cache->turns[0].scene ? worth / 2 : worth;
}

static int worth_of(const struct cache *cache, const struct cache_entry *entry, enum role role)
{
	int page = cache->page_bytes;

	if (is_screen(entry))
		return role == ROLE_PICTURE ? screen_worth(cache, entry)
					    : aged(cache, entry, page / 2);
	if (entry->layer.role == ROLE_PICTURE || entry->layer.role == ROLE_TEXT)
		return aged(cache, entry, page / 32);
	/* An overlay is mostly zeros, which the next overlay needs too, however late it comes. */
	if (role != ROLE_PICTURE)
		return 0;
	return is_crowded(cache) ? page : page / 3;
}

int cache_loss(const struct cache *cache, const struct layer *layer, int home_worth)
{
	int loss = 0;

	if (layer->role != ROLE_PICTURE)
		home_worth = SCREEN_WORTH_PAGES * cache->page_bytes;
	for (int i = 0; i < cache->count; i++) {
		const struct cache_entry *entry = &cache->entries[i];
		int rows = place_overlap(&entry->layer.place, &layer->place);

		if (rows)
			loss += (is_home(cache, entry) ? home_worth
						       : worth_of(cache, entry, layer->role)) *
				rows / entry->layer.place.lines;
	}
	return loss;
}

void cache_show(struct cache *cache, const struct layer *layer, bool worthless)
{
	int kept = 0;

	for (int i = 0; i < cache->count; i++) {
		struct cache_entry *entry = &cache->entries[i];

		if (layer->role == ROLE_PICTURE && is_home(cache, entry))
			entry->superseded = true;
		if (!place_overlap(&entry->layer.place, &layer->place))
			cache->entries[kept++] = *entry;
	}
	cache->count = kept;
	if (worthless)
		return;
	cache->count = MIN(kept + 1, CACHE_ENTRIES);
	memmove(cache->entries + 1, cache->entries,
		(size_t)(cache->count - 1) * sizeof(cache->entries[0]));
	cache->entries[0] = (struct cache_entry){ .layer = *layer,
						  .scene = cache->scene,
						  .shown_at = cache->clock };
}
