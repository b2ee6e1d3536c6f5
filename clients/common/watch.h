/* Says when a file should be read again: after it was saved, made or removed, and on SIGHUP. */
#ifndef TRIPLANE_CLIENTS_WATCH_H
#define TRIPLANE_CLIENTS_WATCH_H

#include <limits.h>
#include <stdbool.h>
#include <uv.h>

#include "common/log.h"

enum {
	WATCH_MAX_LINKS = 8
};

/* Set the first four members, and leave the others zero. It must not move. */
struct watch {
	/* It may lead through links, and neither it nor its folder has to exist yet. */
	const char *path;
	void (*changed)(void *data);
	void *data;
	struct log *log;

	/* Each link on the way, and last the file or the first part of its path that is missing. */
	struct watch_entry {
		/* inotify's descriptor. */
		int folder;
		char name[NAME_MAX + 1];
	} entries[WATCH_MAX_LINKS + 1];
	size_t count;
	int fd;
	uv_poll_t poll;
	uv_timer_t removal;
	uv_signal_t hangup;
};

/* Call it before the file is first read. If the file cannot be watched, the log says so. */
void watch_start(struct watch *watch, uv_loop_t *uv);

/* Call it after loop_finish(). It is safe on a watch that was not started. */
void watch_finish(struct watch *watch);

#endif
