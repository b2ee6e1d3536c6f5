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
	unsigned int slot = cache->turns % CACHE_ENTRIES;

	cache->previous_scene = cache->scene;
	cache->returned_from = 0;
	if (scene == cache->scene)
		return false;

	cache->history[slot].scene = cache->scene;
	cache->history[slot].left_at = cache->clock;
	cache->turns++;
	cache->clock += (uint64_t)cache->page_bytes / 2;
	cache->scene = scene;
	for (int i = 0; i < CACHE_ENTRIES; i++) {
		if (cache->history[i].scene == scene)
			cache->returned_from = MAX(cache->returned_from, cache->history[i].left_at);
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

static int screen_worth(const struct cache *cache, const struct cache_entry *entry)
{
	int worth = SCREEN_WORTH_PAGES * cache->page_bytes;

	if (!cache->returned_from)
		return worth;
	/* It missed a whole round, so it no longer takes turns. */
	if (entry->shown_at < cache->returned_from)
		return worth / 8;
	/* Of more screens in turn than fit, the one just left is the last to be wanted again. */
	return entry->scene == cache->previous_scene ? worth / 2 : worth;
}

static int fresh_worth(const struct cache *cache, const struct cache_entry *entry, enum role role)
{
	if (is_screen(entry))
		return role == ROLE_PICTURE ? screen_worth(cache, entry) : cache->page_bytes;
	if (entry->layer.role == ROLE_PICTURE || entry->layer.role == ROLE_TEXT)
		return cache->page_bytes / 32;
	/* An overlay is mostly zeros, which the next overlay needs too. */
	return role == ROLE_PICTURE ? cache->page_bytes / 2 : 0;
}

static int worth_of(const struct cache *cache, const struct cache_entry *entry, enum role role)
{
	uint64_t span = (uint64_t)AGEING_PAGES * (uint64_t)cache->page_bytes;
	uint64_t aged = span + cache->clock - entry->shown_at;

	return (int)((uint64_t)fresh_worth(cache, entry, role) * span / aged * span / aged);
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
