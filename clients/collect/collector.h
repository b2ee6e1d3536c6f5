/*
 * The readings of a sources file, and the tasks that get their values. It knows nothing of the
 * daemon. Times are those of uv_now().
 */
#ifndef TRIPLANE_COLLECT_COLLECTOR_H
#define TRIPLANE_COLLECT_COLLECTOR_H

#include "clients/collect/task.h"
#include "clients/common/loop.h"
#include "clients/sources/sources.h"

struct collector {
	uv_loop_t *uv;
	/* For the causes of failures. May be NULL. */
	struct log *log;

	struct sources sources;
	/* For each section that has no topic. */
	struct reading *readings;
	size_t count;
	/* The one that ran longest ago is first. */
	struct list tasks;
	/* Tasks are due at whole intervals after it, and so together. */
	uint64_t epoch_ms;
};

/* `collector` must not move. */
void collector_init(struct collector *collector, uv_loop_t *uv, struct log *log);

/* Reads the file, or reads it again. Returns 0, or -1 with nothing changed. */
int collector_load(struct collector *collector, const char *path, struct error *error);

/* Starts what is due, and ends what has taken too long. */
void collector_run(struct collector *collector);

/* For a loop_update: how long until it must be run again, or until `latest_ms`. -1 for ever. */
int collector_get_wait_ms(const struct collector *collector, uint64_t latest_ms);

/* Whether a task that started at or after that time has still to report. */
bool collector_awaits(const struct collector *collector, uint64_t since_ms);

/*
 * Ends the tasks, finishes the loop and frees everything. Returns false if a thread is still inside
 * libcurl. The program must then end with _exit(), or that library would be torn down under it.
 */
bool collector_finish(struct collector *collector, struct loop *loop);

#endif
