/* Looks at what a frame changes, and decides which overlays are likely to save cycles. */
#include "daemon/controllers/sed1335/graphics.h"

#include <stdlib.h>

#include "daemon/controllers/sed1335/mix.h"

enum {
	/* Enough to pay for the registers of a new overlay. */
	SETUP_CYCLES = 24,
	/* Enough for a digit to come round. */
	CHANGES_REMEMBERED = 16,
	/* A change that comes again within so many updates is being done and undone. */
	TOGGLE_UPDATES = 2,
	TIMES_MAX = 64,
	REGRET_SLOTS_MAX = 4,
};

/* A difference between two frames, and how often it has been paid for lately. */
struct change {
	uint64_t hash;
	int times;
	/* The update that it last came in, and how many there had been since the time before, or 0.
	 */
	uint64_t seen_in, period;
};

struct graphics {
	/* Of the last frame. */
	struct bitmap *previous;
	uint64_t top_surface;
	/* The surface that was last lifted onto an overlay, and what erasing that would cost. */
	uint64_t lifted_surface;
	int lifted_cycles;
	struct change changes[CHANGES_REMEMBERED];
	/* Spent on writing a title bar again, since it was last on an overlay. */
	int title_cycles;
	/* For the search. */
	int scroll_regret;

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
static struct change *recall_change(struct graphics *graphics, const struct bitmap *picture,
				    uint64_t update)
{
	struct change *change, *oldest = graphics->changes;
	uint64_t hash = 0;

	for (size_t i = 0; i < picture_words(picture); i++) {
		uint64_t difference = graphics->previous->words[i] ^ picture->words[i];

		if (difference)
			hash = ((hash ^ hash >> 32) + difference + i) *
			       UINT64_C(0x9e3779b97f4a7c15);
	}
	for (change = oldest; change < graphics->changes + CHANGES_REMEMBERED; change++) {
		if (change->hash == hash) {
			change->period = update - change->seen_in;
			change->seen_in = update;
			return change;
		}
		if (change->seen_in < oldest->seen_in)
			oldest = change;
	}
	*oldest = (struct change){ .hash = hash, .seen_in = update };
	return oldest;
}

/* Works out graphics->under. False where there is nothing under the topmost surface to keep. */
static bool find_under(struct graphics *graphics, const struct goal *goal, struct mixer *mixer)
{
	if (!goal->under || shift_moves(&mixer->search.shift) || picture_is_plain(goal->under))
		return false;
	/* The hint is of the lit phase. */
	picture_xor(graphics->under, mixer->lit, mixer->steady);
	picture_blend(graphics->under, goal->under, mixer->steady, graphics->under);
	return true;
}

/*
 * A surface that has just come is likely to go again, so its overlay may cost half as much more. It
 * may also erase the last one's: that is only the cost which hiding that one had put off.
 */
static bool lift_new_surface(struct graphics *graphics, const struct goal *goal,
			     struct mixer *mixer)
{
	if (!mixer_try(mixer, graphics->under,
		       mixer->best.cost / 2 + SETUP_CYCLES + graphics->lifted_cycles))
		return false;
	graphics->lifted_surface = goal->top_surface;
	graphics->lifted_cycles = picture_estimate(graphics->under, mixer->steady);
	return true;
}

/* One that was lifted and is drawn on or replaced stays on its overlay, if that costs no more. */
static bool lift_surface(struct graphics *graphics, const struct goal *goal, struct mixer *mixer)
{
	const struct search *search = &mixer->search;
	bool is_new = goal->top_surface != graphics->top_surface;
	bool was_lifted = graphics->top_surface == graphics->lifted_surface;

	if (!(is_new || was_lifted) || !find_under(graphics, goal, mixer))
		return false;
	if (is_new && picture_estimate(graphics->previous, graphics->under) < search->change / 2)
		return lift_new_surface(graphics, goal, mixer);
	if (!was_lifted || search->stakes.home_worth ||
	    !mixer_try(mixer, graphics->under, SWITCH_CYCLES + 1))
		return false;
	graphics->lifted_surface = goal->top_surface;
	return true;
}

/* A notice that stays while the screen changes is not written into the next screen's picture. */
static void lift_over_new_scene(struct graphics *graphics, const struct goal *goal,
				struct mixer *mixer)
{
	if (goal->top_surface == graphics->top_surface &&
	    goal->top_surface == graphics->lifted_surface && find_under(graphics, goal, mixer) &&
	    picture_estimate(graphics->home, graphics->under) < mixer->search.change / 2)
		lift_new_surface(graphics, goal, mixer);
}

/* Whether a byte column has not changed, and nearly all of its bytes have ink. */
static bool is_solid_and_still(const struct bitmap *old, const struct bitmap *picture, int column)
{
	int inked = 0;

	for (int y = 0; y < picture->height; y++) {
		if (picture_byte(old, column, y) != picture_byte(picture, column, y))
			return false;
		inked += picture_byte(picture, column, y) != 0;
	}
	return 8 * inked >= 7 * picture->height;
}

/*
 * The screen cannot be split sideways, so a title bar over a log that scrolls that way is written
 * with each line. On an overlay, only the line that goes under it needs erasing.
 */
static void lift_title(struct graphics *graphics, struct mixer *mixer)
{
	const struct geometry *geometry = mixer->search.geometry;
	struct canvas rest = canvas_whole(graphics->under);
	int lifted = 0;

	bitmap_copy(graphics->under, mixer->steady);
	for (int side = 0; side < 2; side++) {
		for (int i = 0; i < geometry->pitch / 4; i++, lifted++) {
			int column = side ? geometry->pitch - 1 - i : i;

			if (!is_solid_and_still(graphics->previous, mixer->steady, column))
				break;
			draw_fill(&rest, (struct rect){ 8 * column, 0, 8, geometry->height },
				  INK_CLEAR);
		}
	}
	if (!lifted)
		return;
	/* The longer it has been written in place, the more its overlay may cost. */
	graphics->title_cycles =
		MIN(graphics->title_cycles + lifted * geometry->height, geometry->slot_bytes);
	if (mixer_try(mixer, graphics->under, graphics->title_cycles))
		graphics->title_cycles = 0;
}

/*
 * Whatever its source, a change that keeps being done and undone gets an overlay in the end. The
 * more often it has come, the more often it is expected again.
 */
static bool lift_toggle(struct graphics *graphics, struct mixer *mixer, int times)
{
	int cost = MIN(mixer->best.cost, mixer->search.change);

	return times && mixer_try(mixer, graphics->previous, cost * times * (times + 1));
}

/*
 * One step of a longer round, such as a digit's, may have a slot that nothing else wants. The
 * other steps must then leave it there, or none would last until its turn.
 */
static bool lift_step(struct graphics *graphics, struct mixer *mixer)
{
	int cost = MIN(mixer->best.cost, mixer->search.change);
	bool lifted;

	if (mixer->search.stakes.home_worth || cost < SETUP_CYCLES)
		return false;
	mixer->search.stakes.spared_updates = 2 * CHANGES_REMEMBERED;
	lifted = mixer_try(mixer, graphics->previous, cost / 2);
	mixer->search.stakes.spared_updates = 0;
	return lifted;
}

static void consider_lifting(struct graphics *graphics, const struct goal *goal,
			     struct mixer *mixer, struct change *change)
{
	int times = change->times;
	bool toggles = change->period <= TOGGLE_UPDATES;

	change->times = 0;
	if (toggles ? lift_toggle(graphics, mixer, times) : lift_step(graphics, mixer))
		return;
	if (!lift_surface(graphics, goal, mixer))
		change->times = toggles ? MIN(times + 1, TIMES_MAX) : 1;
}

/* Looks at how the picture differs from the scene's last. */
static void survey(struct graphics *graphics, const struct goal *goal, struct mixer *mixer)
{
	struct search *search = &mixer->search;
	const struct place *home = cache_home(search->cache);
	const struct bitmap *old = goal->new_scene ? graphics->home : graphics->previous;
	/* Lines of text look alike, so those that a notice uncovers can seem to have scrolled. */
	int least_percent =
		goal->top_surface != graphics->top_surface && !goal->new_scene ? 40 : 25;

	if (home)
		memory_load(search->memory, home, graphics->home);
	else
		bitmap_copy(graphics->home, mixer->steady);
	search->change = picture_estimate(old, mixer->steady);
	if (home && search->change > 2 * search->geometry->pitch &&
	    !bitmap_equal(graphics->home, mixer->steady))
		search->shift = shift_find(old, mixer->steady, least_percent);
	search->scroll_regret = graphics->scroll_regret;
	/* A large change is better not watched as it is written, and may be undone. */
	if (!goal->new_scene && !shift_moves(&search->shift) &&
	    search->change > search->geometry->slot_bytes / 4)
		search->stakes.home_worth = search->change / 4;
}

/* A scroll that is written in place each time will in the end pay for a slot with room to slide. */
static void note_regret(struct graphics *graphics, const struct mixer *mixer)
{
	const struct search *search = &mixer->search;

	if (!shift_moves(&search->shift))
		return;
	if (place_equal(&mixer->best.arrangement.layers[0].place, cache_home(search->cache)))
		graphics->scroll_regret = MIN(graphics->scroll_regret + search->change,
					      REGRET_SLOTS_MAX * search->geometry->slot_bytes);
	else
		graphics->scroll_regret = 0;
}

static void adopt(struct planner *planner, const struct mixer *mixer)
{
	mixer_compose(mixer, &mixer->best);
	planner->arrangement = mixer->best.arrangement;
	for (int i = 0; i < LAYERS; i++) {
		const struct layer *layer = &planner->arrangement.layers[i];

		if (!layer->role)
			continue;
		memory_store(&planner->memory, &layer->place, mixer->layers[i]);
		cache_show(&planner->cache, layer, picture_is_plain(mixer->layers[i]));
	}
}

void graphics_plan(struct planner *planner, const struct goal *goal)
{
	struct graphics *graphics = planner->graphics;
	struct mixer mixer = {
		.search = { .geometry = &planner->geometry,
			    .memory = &planner->memory,
			    .cache = &planner->cache,
			    .shown = &planner->arrangement },
		.lit = goal->lit,
		.steady = goal->dark ? goal->dark : goal->lit,
		.home = graphics->home,
		.layers = graphics->layers,
		.best.cost = COST_TOO_HIGH,
	};
	struct change *change = NULL;

	if (goal->new_scene)
		graphics->lifted_cycles = 0;
	survey(graphics, goal, &mixer);
	if (!goal->new_scene && mixer.search.change)
		change = recall_change(graphics, mixer.steady, planner->cache.updates);
	mixer_try(&mixer, NULL, 0);
	if (planner->geometry.layers > 1 && mixer.best.cost > SWITCH_CYCLES + THIRD_LAYER_CYCLES) {
		if (goal->new_scene)
			lift_over_new_scene(graphics, goal, &mixer);
		else if (mixer.search.shift.columns)
			lift_title(graphics, &mixer);
		else if (change)
			consider_lifting(graphics, goal, &mixer, change);
	}

	note_regret(graphics, &mixer);
	adopt(planner, &mixer);
	/* Whole pictures that come round, few enough for a slot each, are screens in all but name.
	 */
	if (change && mixer.search.stakes.home_worth && change->period &&
	    change->period <= (uint64_t)planner->cache.slots)
		cache_expect_again(&planner->cache);
	bitmap_copy(graphics->previous, mixer.steady);
	graphics->top_surface = goal->top_surface;
}
