/* Looks at what a frame changes, and decides which overlays are worth a bet. */
#include "daemon/panel/sed1335/graphics.h"

#include <stdlib.h>

#include "daemon/panel/sed1335/mix.h"

enum {
	/* Enough to pay for the registers of a new overlay. */
	SETUP_CYCLES = 24,
	CHANGES_REMEMBERED = 4,
	TIMES_MAX = 64,
};

/* A difference between two frames, and how often it has been paid for lately. */
struct change {
	uint64_t hash;
	int times;
};

struct graphics {
	/* Of the last frame. */
	struct bitmap *previous;
	uint64_t top_surface;
	/* The surface that was last lifted onto an overlay. */
	uint64_t lifted_surface;
	struct change changes[CHANGES_REMEMBERED];
	unsigned int next_change;

	/* What layer 1 last held of this scene, and the picture under the topmost surface. */
	struct bitmap *home, *under;
	struct bitmap *layers[LAYERS];
};

struct graphics *graphics_create(const struct geometry *geometry)
{
	struct graphics *graphics = calloc(1, sizeof(*graphics));
	bool complete;

	if (!graphics)
		return NULL;
	graphics->previous = bitmap_create(geometry->width, geometry->height);
	graphics->home = bitmap_create(geometry->width, geometry->height);
	graphics->under = bitmap_create(geometry->width, geometry->height);
	complete = graphics->previous && graphics->home && graphics->under;
	for (int i = 0; i < LAYERS; i++) {
		graphics->layers[i] = bitmap_create(geometry->width, geometry->height);
		complete = complete && graphics->layers[i];
	}
	if (!complete) {
		graphics_destroy(graphics);
		return NULL;
	}
	return graphics;
}

void graphics_destroy(struct graphics *graphics)
{
	if (!graphics)
		return;
	bitmap_destroy(graphics->previous);
	bitmap_destroy(graphics->home);
	bitmap_destroy(graphics->under);
	for (int i = 0; i < LAYERS; i++)
		bitmap_destroy(graphics->layers[i]);
	free(graphics);
}

/* Finds the difference from the last frame among the recent ones, or adds it to them. */
static struct change *recall_change(struct graphics *graphics, const struct bitmap *picture)
{
	uint64_t hash = 0;
	struct change *change;

	for (size_t i = 0; i < picture_words(picture); i++) {
		uint64_t difference = graphics->previous->words[i] ^ picture->words[i];

		if (difference)
			hash = ((hash ^ hash >> 32) + difference + i) *
			       UINT64_C(0x9e3779b97f4a7c15);
	}
	for (int i = 0; i < CHANGES_REMEMBERED; i++) {
		if (graphics->changes[i].hash == hash)
			return &graphics->changes[i];
	}
	change = &graphics->changes[graphics->next_change++ % CHANGES_REMEMBERED];
	*change = (struct change){ .hash = hash };
	return change;
}

/* A surface that has just come may well go again: that is worth a bet of half its cost. */
static bool lift_surface(struct graphics *graphics, const struct goal *goal, struct mixer *mixer)
{
	bool has_come = goal->top_surface != graphics->top_surface;

	if (!goal->under || (!has_come && goal->top_surface != graphics->lifted_surface) ||
	    mixer->search.home_worth || mixer->search.shift.lines || picture_is_plain(goal->under))
		return false;
	/* The hint is of the lit phase. */
	picture_xor(graphics->under, mixer->lit, mixer->steady);
	picture_blend(graphics->under, goal->under, mixer->steady, graphics->under);
	return mixer_try(mixer, graphics->under,
			 has_come ? mixer->best.cost / 2 + SETUP_CYCLES : SWITCH_CYCLES + 1);
}

/*
 * Whatever its source, a change that keeps being done and undone gets an overlay in the end. The
 * more often it has come, the more often it is expected again.
 */
static void consider_lifting(struct graphics *graphics, const struct goal *goal,
			     struct mixer *mixer)
{
	struct change *change = recall_change(graphics, mixer->steady);
	int times = change->times, cost = MIN(mixer->best.cost, mixer->search.change);

	change->times = 0;
	if (times && mixer_try(mixer, graphics->previous, cost * times * (times + 1)))
		return;
	if (lift_surface(graphics, goal, mixer))
		graphics->lifted_surface = goal->top_surface;
	else
		change->times = MIN(times + 1, TIMES_MAX);
}

/* Looks at how the picture differs from the scene's last. */
static void survey(struct graphics *graphics, const struct goal *goal, struct mixer *mixer)
{
	struct search *search = &mixer->search;
	const struct place *home = cache_home(search->cache);
	const struct bitmap *old = goal->new_scene ? graphics->home : graphics->previous;

	if (home)
		memory_load(search->memory, home, graphics->home);
	else
		bitmap_copy(graphics->home, mixer->steady);
	search->change = picture_estimate(old, mixer->steady);
	if (home && search->change > 2 * search->geometry->pitch)
		search->shift = shift_find(old, mixer->steady);
	/* A large change is better not watched as it is written, and may be undone. */
	if (!goal->new_scene && !search->shift.lines &&
	    search->change > search->geometry->page_bytes / 4)
		search->home_worth = search->change / 4;
}

void graphics_plan(struct planner *planner, const struct goal *goal)
{
	struct graphics *graphics = planner->graphics;
	struct mixer mixer = {
		.search = { &planner->geometry, &planner->memory, &planner->cache,
			    &planner->layout },
		.lit = goal->lit,
		.steady = goal->dark ? goal->dark : goal->lit,
		.home = graphics->home,
		.layers = graphics->layers,
		.best.cost = COST_TOO_HIGH,
	};

	survey(graphics, goal, &mixer);
	mixer_try(&mixer, NULL, 0);
	if (!goal->new_scene && planner->geometry.layers > 1 && mixer.search.change &&
	    mixer.best.cost > SWITCH_CYCLES + THIRD_LAYER_CYCLES)
		consider_lifting(graphics, goal, &mixer);

	mixer_compose(&mixer, &mixer.best);
	planner->layout = mixer.best.layout;
	for (int i = 0; i < LAYERS; i++) {
		const struct layer *layer = &planner->layout.layers[i];

		if (!layer->role)
			continue;
		memory_store(&planner->memory, &layer->place, graphics->layers[i]);
		cache_show(&planner->cache, layer, picture_is_plain(graphics->layers[i]));
	}
	bitmap_copy(graphics->previous, mixer.steady);
	graphics->top_surface = goal->top_surface;
}
