/*
 * A mix gives layers 2 and 3 a job each, and layer 1 holds whatever then makes the glass right. So
 * every mix is exact, and they differ only in cost.
 */
#ifndef TRIPLANE_SED1335_MIX_H
#define TRIPLANE_SED1335_MIX_H

#include "daemon/controllers/sed1335/search.h"

/* DISP ON and its parameter. */
#define SWITCH_CYCLES 2
/* Settles ties against layer 3, which rules out a split and may add line noise. */
#define THIRD_LAYER_CYCLES 2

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
	struct arrangement arrangement;
	int cost;
};

/* One update's choice between mixes. */
struct mixer {
	struct search search;
	/* The two phases, which are the same picture where nothing blinks. */
	const struct bitmap *lit, *steady;
	/* What layer 1 last held of this scene. */
	const struct bitmap *home;
	/* Working space, and the result of mixer_compose(). */
	struct bitmap **layers;

	/* For JOB_LIFT: the earlier picture. */
	const struct bitmap *before;
	/* Its cost starts at COST_TOO_HIGH. */
	struct mix best;
};

/*
 * Tries every mix that lifts from `before` or, for NULL, every other mix, and keeps the cheapest
 * so far. Each is let off `credit` cycles. Returns whether one of them is now the best.
 */
bool mixer_try(struct mixer *mixer, const struct bitmap *before, int credit);

/* Works out what each layer of a mix holds. */
void mixer_compose(const struct mixer *mixer, const struct mix *mix);

#endif
