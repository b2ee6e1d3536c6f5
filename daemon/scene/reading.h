/* One reading: a named value that a program reports, with no place on the panel. */
#ifndef TRIPLANE_SCENE_READING_H
#define TRIPLANE_SCENE_READING_H

#include "common/value/alarm.h"
#include "daemon/scene/history.h"
#include "daemon/scene/owners.h"

/* More than a hundred years. It keeps sums of ages from overflowing. */
#define READING_MAX_AGE_MS (UINT64_C(1) << 42)

/* A reading, or the draft of one: the sum of a client's puts and drops since its last commit. */
struct reading {
	struct list link;
	char name[NAME_SIZE];
	/* With the value's meaning, these are its options: what one put leaves for the next. */
	char label[NAME_SIZE], icon[NAME_SIZE], screen[NAME_SIZE];
	bool no_label;
	struct value value;

	/* Of a reading. Ids rise along the list. */
	struct owner *owner;
	uint64_t id, revision;
	/* When its age was 0. It is negative for a value from before the machine started. */
	int64_t put_ms;
	/* For a value from the state file, and else 0: the same by the wall clock; when it was
	 * read. */
	uint64_t put_wall_ms, restored_ms;
	/* When it is dropped, and when time alone may next change it. 0 is never. */
	uint64_t expires_ms, review_ms;
	/* As it was last reviewed. */
	enum triplane_level level;
	struct alarm alarm;
	struct history history;

	/* Of a draft: it first drops the reading, and then, if `puts`, sets the `given` fields. */
	bool drops, must_exist, puts;
	unsigned int given;
	/* Its one value came with TRIPLANE_PUT_REPEATED. */
	bool repeated;
	uint64_t age_ms;
	uint32_t ttl_ms;
	/* The values before its last, each in NUMBER_TEXT_SIZE bytes. */
	struct buffer earlier;
};

/* In a list of readings or of drafts. NULL if there is none. A NULL owner is any. */
struct reading *reading_find(const struct list *list, const struct owner *owner, const char *name);

/*
 * A Pi has no clock that runs while it is off, and sets its wall clock some time after it starts.
 * So the age of a value from the state file is the greater of what the two clocks say.
 */
uint64_t reading_age_ms(const struct reading *reading, uint64_t now_ms, uint64_t wall_ms);

/* Copies the options that `given` names. True if that changes any. */
bool reading_copy_options(struct reading *to, const struct reading *from, unsigned int given);

/* Makes a draft the reading itself, with the value that it has. */
void reading_begin(struct reading *draft, uint64_t now_ms);

/* Takes a draft's options and values. True if that changes an option. */
bool reading_update(struct reading *reading, const struct reading *draft, uint64_t now_ms);

/* A reading at one moment, as the protocol and the state file have it. */
struct reading_report {
	uint64_t age_ms;
	/* What is left, or 0. */
	uint32_t ttl_ms;
	struct shown shown;
	struct history history;
	/* For a client or a daemon of release 1.1: a true value and a style that need no details.
	 */
	char plain_value[VALUE_SIZE];
	enum triplane_reading_style plain_style;
	/* Whether anything is lost in those two. */
	bool has_details;
};

void reading_report(struct reading_report *report, const struct reading *reading, uint64_t now_ms,
		    uint64_t wall_ms);

#endif
