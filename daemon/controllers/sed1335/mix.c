/* Lists the mixes that make sense, works out their layers, and has each one priced. */
#include "daemon/controllers/sed1335/mix.h"

enum {
	OVERLAYS_TRIED = 2
};

/* Layer 3 can only add ink, so a steady one holds none that either phase lacks. */
static void compose_third(const struct mixer *mixer, const struct duty *duty, struct bitmap *third)
{
	if (duty->job == JOB_BLINK) {
		picture_xor(third, mixer->lit, mixer->steady);
		return;
	}
	if (duty->job == JOB_LIFT)
		picture_xor(third, mixer->before, mixer->steady);
	else
		memory_load(mixer->search.memory, &duty->place, third);
	picture_and(third, third, mixer->steady);
	picture_and(third, third, mixer->lit);
}

static void compose_second(const struct mixer *mixer, const struct duty *duty,
			   struct bitmap *second)
{
	if (duty->job == JOB_KEEP)
		memory_load(mixer->search.memory, &duty->place, second);
	else
		picture_xor(second, duty->job == JOB_BLINK ? mixer->lit : mixer->before,
			    mixer->steady);
}

void mixer_compose(const struct mixer *mixer, const struct mix *mix)
{
	const struct duty *duties = mix->duties;
	struct bitmap **layers = mixer->layers;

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
		picture_blend(layers[0], layers[0], mixer->home, layers[2]);
}

static int switch_cost(const struct arrangement *shown, const struct arrangement *arrangement)
{
	int cost = 0;

	if (shown->layers[1].role != arrangement->layers[1].role ||
	    shown->layers[2].role != arrangement->layers[2].role)
		cost += SWITCH_CYCLES;
	return cost + (arrangement->layers[2].role ? THIRD_LAYER_CYCLES : 0);
}

static void try_mix(struct mixer *mixer, struct duty second, struct duty third, int credit)
{
	struct mix mix = { .duties = { [1] = second, [2] = third } };
	struct layer *layers = mix.arrangement.layers;
	struct bitmap **pictures = mixer->layers;

	layers[0].role = ROLE_PICTURE;
	for (int i = 1; i < LAYERS; i++) {
		if (mix.duties[i].job)
			layers[i].role = mix.duties[i].job == JOB_BLINK ? ROLE_BLINK : ROLE_OVERLAY;
		layers[i].place = mix.duties[i].place;
	}
	mix.cost = switch_cost(mixer->search.shown, &mix.arrangement) - credit;
	if (mix.cost >= mixer->best.cost)
		return;

	mixer_compose(mixer, &mix);
	/* Layer 1 goes last: it can lie anywhere, and has to know what is in its way. */
	for (int i = LAYERS - 1; i >= 0 && mix.cost < mixer->best.cost; i--) {
		int bound = mixer->best.cost - mix.cost;

		if (mix.duties[i].job == JOB_KEEP)
			mix.cost += memory_estimate(mixer->search.memory, &layers[i].place,
						    pictures[i], bound);
		else if (layers[i].role)
			mix.cost += search_place(&mixer->search, &mix.arrangement, i, pictures[i],
						 bound);
	}
	/* An old overlay that only happens to help a little would tie the picture to two slots. */
	if (second.job == JOB_KEEP || third.job == JOB_KEEP)
		mix.cost += MAX(mix.cost, 0) / 8;
	if (mix.cost < mixer->best.cost)
		mixer->best = mix;
}

static bool go_together(const struct mixer *mixer, const struct duty *second,
			const struct duty *third)
{
	int blinks = (second->job == JOB_BLINK) + (third->job == JOB_BLINK);
	int lifts = (second->job == JOB_LIFT) + (third->job == JOB_LIFT);

	if (blinks != (mixer->lit != mixer->steady) || lifts != (mixer->before != NULL))
		return false;
	if (!third->job)
		return true;
	/* Nothing new goes to layer 3 while layer 2 is free. */
	if (mixer->search.geometry->layers < 3 || (!second->job && third->job != JOB_KEEP))
		return false;
	if (third->job == JOB_BLINK)
		return picture_within(mixer->steady, mixer->lit);
	if (third->job == JOB_LIFT)
		return picture_within(mixer->before, mixer->steady);
	return !place_overlap(&second->place, &third->place);
}

static void try_mixes(struct mixer *mixer, int credit)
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
				try_mix(mixer, duties[second], duties[third], credit);
		}
	}
}

bool mixer_try(struct mixer *mixer, const struct bitmap *before, int credit)
{
	const struct bitmap *best_before = mixer->before;
	int best_cost = mixer->best.cost;

	if (before && bitmap_equal(before, mixer->steady))
		return false;
	mixer->before = before;
	try_mixes(mixer, credit);
	if (mixer->best.cost < best_cost)
		return true;
	mixer->before = best_before;
	return false;
}
