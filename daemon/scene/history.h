/* The past numbers of a reading: one for each put, or one for each step of a span of time. */
#ifndef TRIPLANE_SCENE_HISTORY_H
#define TRIPLANE_SCENE_HISTORY_H

#include "protocol/messages.h"

#define HISTORY_BYTES (TRIPLANE_MAX_HISTORY * sizeof(double))

struct history {
	/* Oldest first. NaN is a gap. */
	double numbers[TRIPLANE_MAX_HISTORY];
	size_t count;

	/* The rest is for a span, which has every one of the numbers. 0 is none. */
	uint32_t span_ms;
	/* The age of the reading's value at which the history ends. */
	uint64_t age_ms;
	/* How far that is into the last step, which is `span_ms` long in this unit. */
	uint32_t phase;
	/* The last number is the mean of so many. */
	uint32_t samples;
};

/* A number stands for every step that begins from one of the value's ages until the other. */
struct history_hold {
	double number;
	uint64_t from_age_ms, until_age_ms;
};

/* Leaves no number in it. */
void history_clear(struct history *history);

void history_add(struct history *history, double number);
void history_scale(struct history *history, double factor);

/* Numbers that have no times cannot stay in a span, so then it is cleared. */
void history_set_span(struct history *history, uint32_t span_ms);

/* Adds the steps of a span that have begun by that age. */
void history_advance(struct history *history, uint64_t age_ms, struct history_hold hold);

/* From that age until the next step of its span begins. */
uint64_t history_next_step_ms(const struct history *history, uint64_t age_ms);

/* As the protocol and the state file have it, in `bytes`. */
struct wire_bytes history_pack(const struct history *history, char bytes[HISTORY_BYTES]);

#endif
