/* Readings: named values that programs report, with no place on the panel. */
#ifndef TRIPLANE_SCENE_READINGS_H
#define TRIPLANE_SCENE_READINGS_H

#include "common/value/number.h"
#include "daemon/scene/owners.h"
#include "protocol/messages.h"

/* What one put leaves for the next. All that is unset is empty, 0 or NaN. */
struct reading_options {
	char label[NAME_SIZE], unit[NAME_SIZE], icon[NAME_SIZE], screen[NAME_SIZE];
	uint8_t style;
	double min, max;
	uint32_t stale_ms;
};

struct history {
	/* Oldest first. NaN is a gap. */
	double numbers[TRIPLANE_MAX_HISTORY];
	size_t count;
	/* The last that a value came with. */
	char unit[NUMBER_MAX_UNIT + 1];
};

/* A reading, or the draft of one: the sum of a client's puts and drops since its last commit. */
struct reading {
	struct list link;
	char name[NAME_SIZE];
	struct reading_options options;
	/* Empty for no value. */
	char value[TRIPLANE_MAX_VALUE + 1];
	struct history history;

	/* Of a reading. Ids rise along the list. */
	struct owner *owner;
	uint64_t id, revision;
	/* When its age was 0. It is negative for a value from before the machine started. */
	int64_t put_ms;
	/* The same by the wall clock, for a value from the state file. Otherwise 0. */
	uint64_t put_wall_ms;

	/* Of a draft: it first drops the reading, and then, if `puts`, sets the `given` fields. */
	bool drops, must_exist, puts;
	unsigned int given;
	/* A change of unit within the draft has ended the history before it. */
	bool restarts;
	/* Its one value came with TRIPLANE_PUT_REPEATED. */
	bool repeated;
};

struct readings {
	struct list list;
	uint64_t last_id;
	/* Counts the changes. `drop_revision` is its value at the last drop. */
	uint64_t revision, drop_revision;
};

/* One client's drafts. */
struct reading_drafts {
	struct list list;
	size_t count;
};

void readings_init(struct readings *readings);
void readings_finish(struct readings *readings);

/* NULL if the owner has none of that name. A NULL owner is any. */
struct reading *readings_find(const struct readings *readings, const struct owner *owner,
			      const char *name);

/*
 * A Pi has no clock that runs while it is off, and sets its wall clock some time after it starts.
 * So the age of a value from the state file is the greater of what the two clocks say.
 */
uint64_t reading_age_ms(const struct reading *reading, uint64_t now_ms, uint64_t wall_ms);

static inline bool reading_is_stale(const struct reading *reading, uint64_t age_ms)
{
	return reading->options.stale_ms && age_ms >= reading->options.stale_ms;
}

/* As the protocol and the state file have it, in `bytes`. */
struct wire_bytes history_pack(const struct history *history,
			       char bytes[TRIPLANE_MAX_HISTORY * sizeof(double)]);

/* Each checks a request and adds it to the drafts. */
int drafts_put(struct reading_drafts *drafts, const struct owner *owner, const struct wire_put *put,
	       struct error *error);
int drafts_drop(struct reading_drafts *drafts, const struct owner *owner,
		const struct wire_drop *drop, struct error *error);
void drafts_discard(struct reading_drafts *drafts);

/* Fails if the owner cannot apply these drafts. */
int readings_check(const struct readings *readings, const struct owner *owner,
		   const struct reading_drafts *drafts, struct error *error);

/* Uses up drafts that have passed that check. True if more than values has changed. */
bool readings_apply(struct readings *readings, struct owner *owner, struct reading_drafts *drafts,
		    uint64_t now_ms);

#endif
