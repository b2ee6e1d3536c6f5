/* The kinds of picture that bus cycles are counted on, their targets, and two baselines. */
#ifndef TRIPLANE_TESTS_WORKLOADS_H
#define TRIPLANE_TESTS_WORKLOADS_H

#include "tests/panel/stage.h"

enum workload_kind {
	WORKLOAD_CLOCK,
	WORKLOAD_BARS,
	WORKLOAD_LOG,
	WORKLOAD_NOTICE,
	WORKLOAD_SCREENS,
	WORKLOAD_BLINK,
	WORKLOAD_NOISE,
	WORKLOAD_MIXED,
	WORKLOADS,
};

/* A run on a stage of 320x240. The seed chooses the words, fonts, positions and values. */
struct play {
	struct stage stage;
	/* How many steps each kind has taken. */
	int steps[WORKLOADS];

	const char *clock_font;
	int clock_seconds;
	int bar_height, bar_values[8];
	/* Where the percentages start: in the panel's last cells but one, unless it is changed. */
	int percent_x;
	/* In the mix: what is playing, and for how many more steps. */
	enum workload_kind playing;
	int steps_left;
};

struct workload {
	const char *name;
	/* Changes the stage for one update. */
	void (*step)(struct play *play, int step);
	int warm_up, updates;
	/* The mean must be at most the run diff's over `ratio` or, if that is 0, `cycles`. */
	double ratio;
	int cycles;
};

extern const struct workload workloads[WORKLOADS];

/* Finish it with stage_finish(). */
void play_init(struct play *play, uint64_t seed);
void play_step(struct play *play, enum workload_kind kind);

/* The most that an update may cost on average, given the run diff's average. */
double workload_target(const struct workload *workload, double run_diff);

/* One CSRW, MWRITE and every byte. */
int baseline_full_frame(const struct bitmap *picture);

/* Left-to-right runs, with gaps of up to 3 bytes rewritten and 4 cycles a jump. */
int baseline_run_diff(const struct bitmap *old, const struct bitmap *picture);

#endif
