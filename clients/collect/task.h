/* One fetch and its times, for all the readings that share it. Times are those of uv_now(). */
#ifndef TRIPLANE_COLLECT_TASK_H
#define TRIPLANE_COLLECT_TASK_H

#include "clients/collect/fetch.h"
#include "clients/collect/reading.h"

struct task {
	struct list link;
	struct log *log;
	struct fetch *fetch;
	/* Of struct reading. With none, the task only waits for its fetch to end. */
	struct list readings;
	uint32_t every_ms, timeout_ms;
	uint64_t due_ms, started_ms;
	/* It has started, and its time-out is running. */
	bool is_awaited;
	/* The last wait for a server that could not be reached, or 0. */
	uint32_t retry_ms;
	/* The longest that it has taken, if that was more than its interval. */
	uint64_t late_ms;
	/* It is never due again after its first start. */
	bool runs_once;
};

/* It has no readings yet, and is due now. NULL for a mistake in the source. */
struct task *task_create(const struct source *source, uv_loop_t *uv, struct log *log,
			 struct error *error);

/* Only while its fetch is not busy, or after loop_finish(). */
void task_destroy(struct task *task);

/*
 * After its readings have changed: takes its source and its times from them, and gives them their
 * default stale time. With none, it ends its fetch.
 */
void task_settle(struct task *task);

/* When task_run() has something to do, or UINT64_MAX. */
uint64_t task_get_due_ms(const struct task *task);

/* Once that time has come. The next start is a whole number of intervals after `epoch_ms`. */
void task_run(struct task *task, uint64_t epoch_ms);

#endif
