/* Tries the places that could be cheap: cached pictures, scrolled ones, and whole slots. */
#include "daemon/controllers/sed1335/search.h"

#include <stdlib.h>

enum {
	SLOTS_MAX = 12,
	PLACES_MAX = CACHE_ENTRIES + SLOTS_MAX + 16,
	/* SCROLL and one address. */
	POINTER_CYCLES = 3,
	/* A sideways scroll passes one row for each whole picture, so these last it long enough. */
	SIDEWAYS_ROWS = 32,
};

struct attempt {
	const struct search *search;
	struct arrangement *arrangement;
	int index;
	const struct bitmap *picture;

	struct place tried[PLACES_MAX];
	int tried_count;
	struct place best;
	int best_cost;
};

/* The rows that a picture which scrolls sideways is going to use; none if it does not. */
static struct place sideways_path(const struct search *search)
{
	const struct place *home = cache_home(search->cache);

	if (!search->shift.columns)
		return place_at(0, 0);
	return place_at(home->upper - (search->shift.columns < 0 ? SIDEWAYS_ROWS : 0),
			home->lines + SIDEWAYS_ROWS);
}

static bool is_available(const struct attempt *attempt, const struct place *place)
{
	const struct geometry *geometry = attempt->search->geometry;
	const struct layer *layers = attempt->arrangement->layers;
	const struct place path = sideways_path(attempt->search);

	/* A split takes SAD3, which a third layer and a dual panel need for themselves. */
	if (!place_fits(place, geometry->rows) ||
	    (place->split && (layers[2].role || !geometry->can_split)))
		return false;
	if (attempt->index && place_overlap(place, &path))
		return false;
	for (int i = 0; i < LAYERS; i++) {
		if (i != attempt->index && place_overlap(place, &layers[i].place))
			return false;
	}
	return true;
}

/* How many rows the larger piece of a place can slide on before it meets something. */
static int runway_of(const struct attempt *attempt, const struct place *place, bool onward)
{
	bool upper = place->split > place->lines / 2;
	int first = place_row(place, upper ? 0 : place->split);
	int end = place_row(place, upper ? place->split - 1 : place->lines - 1) + 1;
	int runway = onward ? attempt->search->geometry->rows - end : first;

	for (int i = 1; i < LAYERS; i++) {
		const struct place *other = &attempt->arrangement->layers[i].place;
		int room = onward ? other->upper - end : first - (other->upper + other->lines);

		if (other->lines && room >= 0)
			runway = MIN(runway, room);
	}
	return runway;
}

/*
 * A picture that scrolls must be written afresh when it runs out of memory. A place is charged the
 * share of that for the rows that it leaves no way to slide through.
 */
static int wrap_cost(const struct attempt *attempt, const struct place *place)
{
	const struct search *search = attempt->search;
	int longest = search->geometry->rows - search->geometry->height;
	int runway, cost;

	if (attempt->index != 0 || !shift_moves(&search->shift) || !longest)
		return 0;
	if (search->shift.columns)
		longest = MIN(longest, SIDEWAYS_ROWS);
	runway = runway_of(attempt, place, search->shift.lines + search->shift.columns > 0);
	cost = search->change * MAX(longest - runway, 0) / longest;
	return cost + (place_equal(place, cache_home(search->cache)) ? search->scroll_regret : 0);
}

static void try_place(struct attempt *attempt, struct place place)
{
	const struct search *search = attempt->search;
	const struct layer layer = { attempt->arrangement->layers[attempt->index].role, place };
	int cost;

	for (int i = 0; i < attempt->tried_count; i++) {
		if (place_equal(&attempt->tried[i], &place))
			return;
	}
	attempt->tried[attempt->tried_count++] = place;
	if (!is_available(attempt, &place))
		return;

	cost = wrap_cost(attempt, &place);
	/* Nothing is lost where nothing is written. */
	if (memory_estimate(search->memory, &place, attempt->picture, 1))
		cost += cache_loss(search->cache, &layer, &search->stakes);
	if (!place_equal(&place, &search->shown->layers[attempt->index].place))
		cost += POINTER_CYCLES;
	cost += memory_estimate(search->memory, &place, attempt->picture,
				attempt->best_cost - cost);
	if (cost < attempt->best_cost) {
		attempt->best = place;
		attempt->best_cost = cost;
	}
}

/* The offset at which the part of a picture that scrolled is already in memory. */
static int slid_offset(const struct attempt *attempt, const struct place *home)
{
	const struct shift *shift = &attempt->search->shift;

	return shift->lines + (shift_middle(shift) < home->split ? home->upper : home->lower);
}

/* Slides one side of a split. The other stays or, if it is in the way, goes to an end of memory. */
static void try_split(struct attempt *attempt, const struct place *home, int split, bool title)
{
	int lines = home->lines, rows = attempt->search->geometry->rows;
	int slid = slid_offset(attempt, home);
	const int fixed[] = { title ? home->upper : home->lower, title ? 0 : -split,
			      rows - (title ? split : lines) };

	for (size_t i = 0; split > 0 && split < lines && i < ARRAY_SIZE(fixed); i++) {
		struct place place = title ? place_split(lines, split, fixed[i], slid)
					   : place_split(lines, split, slid, fixed[i]);

		place.skew = home->skew;
		if (is_available(attempt, &place)) {
			try_place(attempt, place);
			return;
		}
	}
}

static void try_scrolled(struct attempt *attempt, const struct place *home)
{
	const struct geometry *geometry = attempt->search->geometry;
	struct shift shift = attempt->search->shift;
	int lines = home->lines;

	if (shift.columns) {
		try_place(attempt, place_slide(*home, shift.columns, geometry->pitch));
	} else {
		try_split(attempt, home, home->split, home->split <= shift_middle(&shift));
		try_split(attempt, home, shift.first, true);
		try_split(attempt, home, shift.end, false);
		try_place(attempt, place_slide(place_at(slid_offset(attempt, home), lines),
					       home->skew, geometry->pitch));
	}
	if (shift.lines + shift.columns < 0)
		try_place(attempt, place_at(geometry->rows - lines, lines));
}

static void try_cached(struct attempt *attempt)
{
	const struct cache *cache = attempt->search->cache;

	for (int i = 0; i < cache->count; i++) {
		const struct layer *layer = &cache->entries[i].layer;

		if (layer->role != ROLE_TEXT && (layer->role == ROLE_PICTURE) == !attempt->index)
			try_place(attempt, layer->place);
	}
}

/* Overlays fill memory from its far end, which leaves pictures room to scroll. */
static void try_slots(struct attempt *attempt)
{
	const struct geometry *geometry = attempt->search->geometry;
	const struct place path = sideways_path(attempt->search);
	int slots = attempt->search->cache->slots;

	/* The rows past the last slot are the likeliest to be blank. */
	if (attempt->index)
		try_place(attempt, place_at(geometry->rows - geometry->height, geometry->height));
	if (attempt->index && path.lines) {
		try_place(attempt, place_at(path.upper + path.lines, geometry->height));
		try_place(attempt, place_at(path.upper - geometry->height, geometry->height));
	}
	for (int i = 0; i < MIN(slots, SLOTS_MAX); i++) {
		int slot = attempt->index ? slots - 1 - i : i;

		try_place(attempt, place_at(slot * geometry->height, geometry->height));
	}
}

int search_place(const struct search *search, struct arrangement *arrangement, int index,
		 const struct bitmap *picture, int bound)
{
	struct attempt attempt = { search, arrangement, index, picture, .best_cost = bound };
	const struct place *home = index == 0 ? cache_home(search->cache) : NULL;

	/* The likeliest come first, so that the estimates of the others can give up early. */
	if (home && shift_moves(&search->shift))
		try_scrolled(&attempt, home);
	if (home)
		try_place(&attempt, *home);
	try_cached(&attempt);
	try_slots(&attempt);
	if (attempt.best_cost >= bound)
		return COST_TOO_HIGH;
	arrangement->layers[index].place = attempt.best;
	return attempt.best_cost;
}
