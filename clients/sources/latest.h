/* A source's latest value: what was picked, or the speed of that, and perhaps its maximum. */
#ifndef TRIPLANE_SOURCES_LATEST_H
#define TRIPLANE_SOURCES_LATEST_H

#include "clients/sources/source.h"
#include "common/value/number.h"

/* All zeros has no value. */
struct latest {
	/* As the daemon takes it, or "". */
	char value[TRIPLANE_MAX_VALUE + 1];
	/* Of a rate or of used and total, where the section has none. It outlasts the value. */
	char unit[NUMBER_MAX_UNIT + 1];
	/* For a rate: the last count, if its kind is NUMBER_VALUE, and when that came. */
	struct number_reading counter;
	uint64_t counter_ms;
};

/*
 * Returns 0; PICK_ABSENT, which changes nothing; or -1, which leaves no value. A rate has no value
 * after its first count, or when its counter has started again.
 */
int latest_take(struct latest *latest, const struct source *source, struct document *document,
		uint64_t now_ms, struct error *error);

/* The same for texts that have been picked already. `max` may be NULL. Returns 0, or -1. */
int latest_set(struct latest *latest, const struct source *source, const char *value,
	       const char *max, uint64_t now_ms, struct error *error);

void latest_clear(struct latest *latest);

/* The source's put, whose subject and unit point into `latest`. */
struct action latest_to_put(const struct latest *latest, const struct source *source);

#endif
