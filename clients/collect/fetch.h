/* Gets a document from one source, again and again, without ever making the loop wait. */
#ifndef TRIPLANE_COLLECT_FETCH_H
#define TRIPLANE_COLLECT_FETCH_H

#include <uv.h>

#include "clients/sources/source.h"

/* Of a command's output or one line of a stream, of a file and of a reply. */
#define FETCH_MAX_SIZE (2 << 20)
#define FETCH_MAX_SIZE_TEXT "2 MiB"
/* How long a command has between SIGTERM and SIGKILL. */
#define FETCH_GRACE_MS 1000

struct fetched {
	/* NULL if there is a document. */
	const struct error *failure;
	const void *data;
	size_t size;
	/* A check's exit status. */
	enum triplane_level level;
	/* It is one line of a stream, and more may follow. */
	bool is_line;
	/* The server was not reached, so trying again soon does it no harm. */
	bool is_unreachable;
};

/* The first member of each type's own struct. */
struct fetch {
	const struct fetch_type *type;
	uv_loop_t *uv;
	/* Replaced by one that source_same_fetch() accepts when the file is read again. */
	const struct source *source;
	/* Once for each start, perhaps before that returns; for a stream, also for each line. */
	void (*report)(void *data, const struct fetched *fetched);
	void *data;
	/* From a start until all that it began has ended, which may be long after the report. */
	bool is_busy;
};

struct fetch_type {
	/* The type's struct, with `fetch` copied into it. NULL for a mistake in the source. */
	struct fetch *(*create)(const struct fetch *fetch, struct error *error);
	/* Only while it is not busy. The caller keeps the time; `timeout_ms` is for a library. */
	void (*start)(struct fetch *fetch, uint32_t timeout_ms);
	/* Ends what was started as soon as it can, with no more reports. */
	void (*abort)(struct fetch *fetch);
	/* Only while it is not busy, or after loop_finish(). */
	void (*destroy)(struct fetch *fetch);
	/* Unless the section says otherwise. */
	uint32_t every_ms, timeout_ms;
};

extern const struct fetch_type fetch_system, fetch_command, fetch_check, fetch_file, fetch_url;

static inline void fetch_fail(struct fetch *fetch, const struct error *error)
{
	fetch->report(fetch->data, &(struct fetched){ .failure = error });
}

#endif
