/*
 * A mix gives layers 2 and 3 a job each, and layer 1 holds whatever then makes the glass right. So
 * every mix is exact, and they differ only in cost. This tries each that makes sense.
 */
#include "daemon/panel/sed1335/graphics.h"

#include <stdlib.h>

#include "daemon/panel/sed1335/search.h"

enum {
	/* DISP ON and its parameter. */
	SWITCH_CYCLES = 2,
	/* Settles ties against layer 3, which rules out a split and may add line noise. */
	THIRD_LAYER_CYCLES = 2,
	/* Enough to pay for the registers of a new overlay. */
	SETUP_CYCLES = 24,
	OVERLAYS_TRIED = 2,
	CHANGES_REMEMBERED = 4,
	TIMES_MAX = 64,
};

enum job {
	JOB_NONE,
	/* Flashes the pixels that differ between the phases. */
	JOB_BLINK,
	/* Shows an overlay that memory already holds. */
	JOB_KEEP,
	/* Takes all that differs from an earlier picture, so that one command can undo it. */
	JOB_LIFT,
};

struct duty {
	enum job job;
	/* For JOB_KEEP. */
	struct place place;
};

struct mix {
	/* The first is not used. */
	struct duty duties[LAYERS];
	struct layout layout;
	int cost;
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

/* One update's work. */
struct mixer {
	struct graphics *graphics;
	const struct goal *goal;
	struct search search;
	/* The dark phase, or the only one. */
	const struct bitmap *steady;
	bool blink_adds_ink;

	/* For JOB_LIFT: the earlier picture, and the cycles that it is worth spending on it. */
	const struct bitmap *before;
	bool lift_adds_ink;
	int credit;

	struct mix best;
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

/* Layer 3 can only add ink, so a steady one holds none that either phase lacks. */
static void compose_third(const struct mixer *mixer, const struct duty *duty, struct bitmap *third)
{
	if (duty->job == JOB_BLINK) {
		picture_xor(third, mixer->goal->lit, mixer->steady);
		return;
	}
	if (duty->job == JOB_LIFT)
		picture_xor(third, mixer->before, mixer->steady);
	else
		memory_load(mixer->search.memory, &duty->place, third);
	picture_and(third, third, mixer->steady);
	picture_and(third, third, mixer->goal->lit);
}

static void compose_second(const struct mixer *mixer, const struct duty *duty,
			   struct bitmap *second)
{
	if (duty->job == JOB_KEEP)
		memory_load(mixer->search.memory, &duty->place, second);
	else
		picture_xor(second, duty->job == JOB_BLINK ? mixer->goal->lit : mixer->before,
			    mixer->steady);
}

/* Works out what each layer in use holds. */
static void compose(const struct mixer *mixer, const struct duty *duties)
{
	struct bitmap **layers = mixer->graphics->layers;
	const struct bitmap *hidden = mixer->graphics->home;

	if (duties[1].job)
		compose_second(mixer, &duties[1], layers[1]);
	if (duties[2].job)
		compose_third(mixer, &duties[2], layers[2]);

	bitmap_copy(layers[0], duties[2].job == JOB_LIFT ? mixer->before : mixer->steady);
	if (duties[2].job == JOB_LIFT)
		picture_blend(layers[0], mixer->steady, layers[0], layers[2]);
	if (duties[1].job == JOB_KEEP || duties[1].job == JOB_LIFT)
		picture_xor(layers[0], layers[0], layers[1]);
	/* What lies under layer 3's ink is not seen, so it can stay as it is. */
	if (duties[2].job == JOB_KEEP)
		picture_blend(layers[0], layers[0], hidden, layers[2]);
}

static int switch_cost(const struct layout *shown, const struct layout *layout)
{
	int cost = 0;

	if (shown->layers[1].role != layout->layers[1].role ||
	    shown->layers[2].role != layout->layers[2].role)
		cost += SWITCH_CYCLES;
	return cost + (layout->layers[2].role ? THIRD_LAYER_CYCLES : 0);
}

static void try_mix(struct mixer *mixer, struct duty second, struct duty third)
{
	struct mix mix = { .duties = { [1] = second, [2] = third } };
	struct layer *layers = mix.layout.layers;
	struct bitmap **pictures = mixer->graphics->layers;

	layers[0].role = ROLE_PICTURE;
	for (int i = 1; i < LAYERS; i++) {
		if (mix.duties[i].job)
			layers[i].role = mix.duties[i].job == JOB_BLINK ? ROLE_BLINK : ROLE_OVERLAY;
		layers[i].place = mix.duties[i].place;
	}
	mix.cost = switch_cost(mixer->search.shown, &mix.layout) - mixer->credit;
	if (mix.cost >= mixer->best.cost)
		return;

	compose(mixer, mix.duties);
	/* Layer 1 goes last: it can lie anywhere, and has to know what is in its way. */
	for (int i = LAYERS - 1; i >= 0 && mix.cost < mixer->best.cost; i--) {
		int bound = mixer->best.cost - mix.cost;

		if (mix.duties[i].job == JOB_KEEP)
			mix.cost += memory_estimate(mixer->search.memory, &layers[i].place,
						    pictures[i], bound);
		else if (layers[i].role)
			mix.cost +=
				search_place(&mixer->search, &mix.layout, i, pictures[i], bound);
	}
	if (mix.cost < mixer->best.cost)
		mixer->best = mix;
}

static bool go_together(const struct mixer *mixer, const struct duty *second,
			const struct duty *third)
{
	int blinks = (second->job == JOB_BLINK) + (third->job == JOB_BLINK);
	int lifts = (second->job == JOB_LIFT) + (third->job == JOB_LIFT);

	if (blinks != (mixer->goal->dark != NULL) || lifts != (mixer->before != NULL))
		return false;
	if (!third->job)
		return true;
	/* Nothing new goes to layer 3 while layer 2 is free. */
	if (mixer->search.geometry->layers < 3 || (!second->job && third->job != JOB_KEEP))
		return false;
	if (third->job == JOB_BLINK)
		return mixer->blink_adds_ink;
	if (third->job == JOB_LIFT)
		return mixer->lift_adds_ink;
	return !place_overlap(&second->place, &third->place);
}

/* Tries every mix that lifts if there is a picture to lift from, or else every other one. */
static void try_mixes(struct mixer *mixer)
{
	const struct cache *cache = mixer->search.cache;
	struct duty duties[OVERLAYS_TRIED + 3];
	int count = 0;

	if (mixer->search.geometry->layers > 1) {
		for (int i = 0; i < cache->count && count < OVERLAYS_TRIED; i++) {
			if (cache->entries[i].layer.role == ROLE_OVERLAY)
				duties[count++] =
					(struct duty){ JOB_KEEP, cache->entries[i].layer.place };
		}
		duties[count++] = (struct duty){ .job = JOB_BLINK };
		duties[count++] = (struct duty){ .job = JOB_LIFT };
	}
	duties[count++] = (struct duty){ .job = JOB_NONE };

	for (int third = count - 1; third >= 0; third--) {
		for (int second = count - 1; second >= 0; second--) {
			if (go_together(mixer, &duties[second], &duties[third]))
				try_mix(mixer, duties[second], duties[third]);
		}
	}
}

static void try_lifting(struct mixer *mixer, const struct bitmap *before, int credit)
{
	if (bitmap_equal(before, mixer->steady))
		return;
	mixer->before = before;
	mixer->lift_adds_ink = picture_within(before, mixer->steady);
	mixer->credit = credit;
	try_mixes(mixer);
}

/* A surface that has just come may well go again: that is worth a bet of half its cost. */
static void try_lifting_surface(struct mixer *mixer)
{
	struct graphics *graphics = mixer->graphics;
	const struct goal *goal = mixer->goal;
	bool has_come = goal->top_surface != graphics->top_surface;

	if (!goal->under || (!has_come && goal->top_surface != graphics->lifted_surface) ||
	    mixer->search.home_worth || mixer->search.shift.lines || picture_is_plain(goal->under))
		return;
	/* The hint is of the lit phase. */
	picture_xor(graphics->under, goal->lit, mixer->steady);
	picture_blend(graphics->under, goal->under, mixer->steady, graphics->under);
	try_lifting(mixer, graphics->under,
		    has_come ? mixer->best.cost / 2 + SETUP_CYCLES : SWITCH_CYCLES + 1);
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

static bool lifts(const struct mix *mix)
{
	return mix->duties[1].job == JOB_LIFT || mix->duties[2].job == JOB_LIFT;
}

/*
 * Whatever its source, a change that keeps being done and undone gets an overlay in the end. The
 * more often it has come, the more often it is expected again.
 */
static void consider_lifting(struct mixer *mixer)
{
	struct graphics *graphics = mixer->graphics;
	struct change *change = recall_change(graphics, mixer->steady);
	int cost = MIN(mixer->best.cost, mixer->search.change);

	if (change->times)
		try_lifting(mixer, graphics->previous, cost * change->times * (change->times + 1));
	if (!lifts(&mixer->best))
		try_lifting_surface(mixer);
	if (!lifts(&mixer->best))
		mixer->before = NULL;
	change->times = lifts(&mixer->best) ? 0 : MIN(change->times + 1, TIMES_MAX);
	if (mixer->before == graphics->under)
		graphics->lifted_surface = mixer->goal->top_surface;
}

/* Looks at how the picture differs from the scene's last. */
static void survey(struct mixer *mixer)
{
	struct graphics *graphics = mixer->graphics;
	struct search *search = &mixer->search;
	const struct place *home = cache_home(search->cache);
	const struct bitmap *old = mixer->goal->new_scene ? graphics->home : graphics->previous;

	if (home)
		memory_load(search->memory, home, graphics->home);
	else
		bitmap_copy(graphics->home, mixer->steady);
	search->change = picture_estimate(old, mixer->steady);
	if (home && search->change > 2 * search->geometry->pitch)
		search->shift = shift_find(old, mixer->steady);
	/* A large change is better not watched as it is written, and may be undone. */
	if (!mixer->goal->new_scene && !search->shift.lines &&
	    search->change > search->geometry->page_bytes / 4)
		search->home_worth = search->change / 4;
}

void graphics_plan(struct planner *planner, const struct goal *goal)
{
	struct graphics *graphics = planner->graphics;
	struct mixer mixer = {
		.graphics = graphics,
		.goal = goal,
		.search = { &planner->geometry, &planner->memory, &planner->cache,
			    &planner->layout },
		.steady = goal->dark ? goal->dark : goal->lit,
		.blink_adds_ink = goal->dark && picture_within(goal->dark, goal->lit),
		.best.cost = COST_TOO_HIGH,
	};

	survey(&mixer);
	try_mixes(&mixer);
	if (!goal->new_scene && planner->geometry.layers > 1 && mixer.search.change &&
	    mixer.best.cost > SWITCH_CYCLES + THIRD_LAYER_CYCLES)
		consider_lifting(&mixer);

	compose(&mixer, mixer.best.duties);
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
