#include "daemon/scene/history.h"

#include <math.h>

#include "common/macros.h"

#define STEPS TRIPLANE_MAX_HISTORY

void history_clear(struct history *history)
{
	history->count = history->span_ms ? STEPS : 0;
	history->samples = 0;
	for (size_t i = 0; i < history->count; i++)
		history->numbers[i] = NAN;
}

/* Drops the oldest numbers as needed, and returns where the new ones go. */
static double *make_room(struct history *history, size_t count)
{
	size_t staying = MIN(history->count, STEPS - count);

	memmove(history->numbers, history->numbers + history->count - staying,
		staying * sizeof(double));
	history->count = staying + count;
	return history->numbers + staying;
}

void history_add(struct history *history, double number)
{
	double *mean = &history->numbers[STEPS - 1];

	if (!history->span_ms) {
		*make_room(history, 1) = number;
	} else if (!history->samples) {
		*mean = number;
		history->samples = !isnan(number);
	} else if (!isnan(number) && history->samples < UINT32_MAX) {
		history->samples++;
		*mean += number / history->samples - *mean / history->samples;
	}
}

void history_scale(struct history *history, double factor)
{
	for (size_t i = 0; i < history->count; i++) {
		double scaled = history->numbers[i] * factor;

		history->numbers[i] = isfinite(scaled) ? scaled : NAN;
	}
}

void history_set_span(struct history *history, uint32_t span_ms)
{
	const struct history old = *history;

	history->span_ms = span_ms;
	history->phase = 0;
	if (!span_ms)
		return;
	history_clear(history);
	for (uint64_t back = 0; old.span_ms && back < STEPS; back++) {
		uint64_t old_back = back * span_ms / old.span_ms;

		if (old_back < STEPS)
			history->numbers[STEPS - 1 - back] = old.numbers[STEPS - 1 - old_back];
	}
}

/* From the start of the last step, in the unit of `phase`. */
static uint64_t position_at(const struct history *history, uint64_t age_ms)
{
	return history->phase + (MAX(age_ms, history->age_ms) - history->age_ms) * STEPS;
}

void history_advance(struct history *history, uint64_t age_ms, struct history_hold hold)
{
	if (!history->span_ms)
		return;

	uint64_t position = position_at(history, age_ms), steps = position / history->span_ms;
	size_t count = (size_t)MIN(steps, STEPS);
	double *numbers = make_room(history, count);

	for (size_t i = 0; i < count; i++) {
		uint64_t start = (steps - count + 1 + i) * history->span_ms - history->phase;
		uint64_t start_ms = history->age_ms + start / STEPS;
		bool holds = start_ms >= hold.from_age_ms && start_ms < hold.until_age_ms;

		numbers[i] = holds ? hold.number : NAN;
		history->samples = 0;
	}
	history->phase = (uint32_t)(position % history->span_ms);
	history->age_ms = MAX(age_ms, history->age_ms);
}

uint64_t history_next_step_ms(const struct history *history, uint64_t age_ms)
{
	return (history->span_ms - position_at(history, age_ms) % history->span_ms) / STEPS + 1;
}

struct wire_bytes history_pack(const struct history *history, char bytes[HISTORY_BYTES])
{
	for (size_t i = 0; i < history->count; i++)
		wire_store_f64(bytes + i * sizeof(double), history->numbers[i]);
	return (struct wire_bytes){ bytes, history->count * sizeof(double) };
}
