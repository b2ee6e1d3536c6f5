/* A fetch that may block, and so is done on a thread of its own each time. */
#ifndef TRIPLANE_COLLECT_WORKER_H
#define TRIPLANE_COLLECT_WORKER_H

#include "clients/collect/fetch.h"
#include "clients/common/job.h"

/* The first member of a type's own struct, which has copies of all that the thread needs. */
struct worker {
	struct fetch fetch;
	/* On the thread, which must not touch `fetch`. Fills `bytes` and returns 0, or -1. */
	int (*work)(struct worker *worker, struct error *error);
	/* Frees the type's struct, on either thread. */
	void (*destroy)(struct worker *worker);

	uint32_t timeout_ms;
	atomic_bool is_aborted;
	struct buffer bytes;
	bool is_unreachable;

	struct job job;
	uv_poll_t poll;
	bool has_thread, has_failed;
	struct error error;
};

/* For a struct fetch_type. */
void worker_start(struct fetch *fetch, uint32_t timeout_ms);
void worker_abort(struct fetch *fetch);
void worker_destroy(struct fetch *fetch);

/* For work(): adds to `bytes`. Returns 0, or -1 if they have become too many. */
int worker_append(struct worker *worker, const void *data, size_t size, struct error *error);

#endif
