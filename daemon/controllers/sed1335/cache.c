/* Decides what memory is worth keeping, so that the cheapest use wins without thrashing. */
#include "daemon/controllers/sed1335/cache.h"

#include <string.h>

enum {
	/* Enough that any free slot is cheaper than a screen's, however it must be filled. */
	SCREEN_WORTH_SLOTS = 3,
	/* After this many slots' worth of cycles unseen, an entry is worth a quarter. */
	AGEING_SLOTS = 8,
};

bool cache_enter(struct cache *cache, uint64_t scene)
{
	cache->updates++;
	cache->turns_away = 0;
	cache->entering = scene != cache->scene;
	if (!cache->entering)
		return false;

	memmove(cache->turns + 1, cache->turns, sizeof(cache->turns) - sizeof(cache->turns[0]));
	cache->turns[0] = (struct cache_turn){ cache->scene, cache->clock };
	cache->scene = scene;
	/* Time passes even when a turn costs next to nothing. */
	cache->clock += (uint64_t)cache->slot_bytes / 2;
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
	uint64_t span = (uint64_t)AGEING_SLOTS * (uint64_t)cache->slot_bytes;
	uint64_t age = span + cache->clock - entry->shown_at;

	return (int)((uint64_t)worth * span / age * span / age);
}

/*
 * A scene that has had no turn takes the slot of the oldest, even if a newer one is cheaper to
 * write over: the newest are those that it is likely to take turns with.
 */
static int worth_to_newcomer(const struct cache *cache, const struct cache_entry *entry)
{
	int recent = MIN(cache->slots - 1, CACHE_TURNS), turn = 0;

	while (turn < recent && cache->turns[turn].scene != entry->scene)
		turn++;
	return (1 + recent - turn) * cache->slot_bytes * 9 / 8;
}

static int screen_worth(const struct cache *cache, const struct cache_entry *entry)
{
	int worth = SCREEN_WORTH_SLOTS * cache->slot_bytes, turns = cache->turns_away;

	if (!cache->entering)
		return aged(cache, entry, worth);
	if (!turns)
		return worth_to_newcomer(cache, entry);
	/* The more a round outnumbers the slots, the less likely a picture is to last it. */
	if (turns > cache->slots)
		worth = worth * cache->slots / turns * cache->slots / turns;
	/* It missed a whole round, so it may no longer be taking turns. */
	if (entry->shown_at < cache->turns[turns - 1].left_at)
		return worth / 8;
	/* Of screens that take turns, the one just left is the last to be wanted again. */
	return entry->scene == cache->turns[0].scene ? worth / 2 : worth;
}

static bool shown_within(const struct cache *cache, const struct cache_entry *entry, int updates)
{
	return cache->updates - entry->shown_in <= (uint64_t)updates;
}

static int picture_worth(const struct cache *cache, const struct cache_entry *entry, enum role role,
			 const struct stakes *stakes)
{
	int slot = cache->slot_bytes;
	bool in_a_round = entry->recurs && shown_within(cache, entry, cache->slots);

	if (entry->superseded)
		return in_a_round ? slot : aged(cache, entry, slot / 32);
	if (!is_home(cache, entry))
		return role == ROLE_PICTURE ? screen_worth(cache, entry) : aged(cache, entry, slot);
	if (role != ROLE_PICTURE)
		return SCREEN_WORTH_SLOTS * slot;
	return in_a_round && stakes->home_worth ? slot : stakes->home_worth;
}

static int worth_of(const struct cache *cache, const struct cache_entry *entry, enum role role,
		    const struct stakes *stakes)
{
	int slot = cache->slot_bytes;

	if (entry->layer.role == ROLE_PICTURE)
		return picture_worth(cache, entry, role, stakes);
	if (entry->layer.role == ROLE_TEXT)
		return aged(cache, entry, slot / 32);
	/* An overlay is mostly zeros, which the next overlay needs too, however late it comes. */
	if (role == ROLE_PICTURE)
		return slot / 2;
	return stakes->spared_updates && shown_within(cache, entry, stakes->spared_updates) ? slot
											    : 0;
}

int cache_loss(const struct cache *cache, const struct layer *layer, const struct stakes *stakes)
{
	int loss = 0;

	for (int i = 0; i < cache->count; i++) {
		const struct cache_entry *entry = &cache->entries[i];
		int rows = place_overlap(&entry->layer.place, &layer->place);

		if (rows)
			loss += worth_of(cache, entry, layer->role, stakes) * rows /
				entry->layer.place.lines;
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
						  .shown_at = cache->clock,
						  .shown_in = cache->updates };
}

void cache_expect_again(struct cache *cache)
{
	for (int i = 0; i < cache->count; i++)
		cache->entries[i].recurs |= is_home(cache, &cache->entries[i]);
}
