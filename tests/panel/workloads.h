/* The kinds of picture that bus cycles are counted on, their targets, and two baselines. */
#ifndef TRIPLANE_TESTS_WORKLOADS_H
#define TRIPLANE_TESTS_WORKLOADS_H

#include "tests/panel/stage.h"

#define PLAY_BARS 8

enum workload_kind {
	WORKLOAD_CLOCK,
	WORKLOAD_BARS,
	WORKLOAD_LOG,
	WORKLOAD_NOTICE,
	WORKLOAD_SCREENS,
	WORKLOAD_BLINK,
	WORKLOAD_NOISE,
	WORKLOAD_MIXED,
	WORKLOAD_MIXED_BURSTS,
	WORKLOAD_MIXED_IMAGES,
	WORKLOADS,
};

/* A run on a stage of 320x240. The seed chooses every font, size, position, word and value. */
struct play {
	struct stage stage;
	/* How many steps each kind has taken. */
	int steps[WORKLOADS];

	struct {
		const char *font;
		int seconds;
	} clock;
	struct {
		const char *font;
		struct rect first;
		int percent_x, largest_move, values[PLAY_BARS];
	} bars;
	struct {
		const char *font;
		int title_height, longest_line;
	} log;

	/* In a mix: what is playing, and for how many more steps. */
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

/* What the run diff sends for one blink of a frame: to its dark phase and back. */
int baseline_blink(const struct frame *frame);

/* What any driver must send to change a picture in place, were jumps free. */
int baseline_changed_bytes(const struct bitmap *old, const struct bitmap *picture);

#endif
