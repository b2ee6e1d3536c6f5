/* A section's reading: turns what was fetched into its value, or into the cause of none. */
#ifndef TRIPLANE_COLLECT_READING_H
#define TRIPLANE_COLLECT_READING_H

#include "clients/sources/latest.h"
#include "common/list.h"
#include "common/log.h"

/* It outlasts a change of the reading's options. */
struct result {
	/* Whether there has been a value or a failure, and when the last was. */
	bool exists;
	uint64_t taken_ms;
	struct latest latest;
	/* Of a check. */
	enum triplane_level level;
	/* What is wrong with the value, or "". */
	struct error cause;
	/* Set with each value or failure, and cleared by whoever passes that on. */
	bool is_new;
};

struct reading {
	struct source *source;
	/* In the list of the task that fetches for it. */
	struct list link;
	struct result result;
	/* The text of the option `stale`, where that is the default. */
	char stale[24];
	/* The daemon has refused it, and the log has said so. */
	bool is_refused;
	/* Until then, the daemon is not asked whether it has accepted a value. */
	uint64_t trusted_until_ms;
};

/* `level` is a check's. Each logs a cause that is new, and the first value after one. */
void reading_take(struct reading *reading, struct document *document, enum triplane_level level,
		  uint64_t now_ms, struct log *log);
void reading_fail(struct reading *reading, const struct error *cause, uint64_t now_ms,
		  struct log *log);

/* For a stream, whose lines need not all be about this reading. */
void reading_take_line(struct reading *reading, struct document *line, uint64_t now_ms,
		       struct log *log);

/* With the value, or "" for none. It points into the reading. */
struct action reading_to_put(const struct reading *reading);

#endif
