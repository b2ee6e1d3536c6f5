/* Keeps the state file: read at the start, and rewritten off the loop soon after a change. */
#ifndef TRIPLANE_STATE_FILE_H
#define TRIPLANE_STATE_FILE_H

#include <limits.h>
#include <sys/stat.h>
#include <uv.h>

#include "common/log.h"
#include "daemon/state/format.h"

#define STATE_NAME_SIZE 40
/* The kinds of change whose saves are limited. */
#define STATE_PACES 2

struct state_file {
	char folder[PATH_MAX];
	struct log *log;
	struct scene *scene;
	bool writing, failing, must_retry;
	/* Of the last save: when it began, and whether it went to a file system in memory. */
	uint64_t saved_ms;
	bool in_memory;
	uv_timer_t timer;
	/* For each kind of change, the time at which it has its whole burst of saves again. */
	uint64_t recovered_ms[STATE_PACES];

	/* The rest is the writer's, while `writing`. */
	uv_work_t work;
	struct saved_state saved;
	/* Locked, so that no two daemons share it. -1 while the folder cannot be opened. */
	int folder_fd;
	/* The file that was last read or written, or all zeros. No other is ever replaced. */
	struct stat known;
	/* An errno, and the name under which an unknown file was set aside, if one was. */
	int failure;
	char set_aside[STATE_NAME_SIZE];
};

/* Fails only if another daemon has the folder. Call state_file_finish() either way. */
int state_file_init(struct state_file *file, const char *folder, struct log *log,
		    struct error *error);

/* Fills the empty scene, whatever its limits. A damaged file is set aside. */
void state_file_start(struct state_file *file, uv_loop_t *loop, struct scene *scene,
		      struct fonts *fonts);

/* To be called when scene->unsaved gains news. */
void state_file_note_change(struct state_file *file);

/* Waits for the writer, writes what is not yet saved, and starts closing the loop's handle. */
void state_file_stop(struct state_file *file);
void state_file_finish(struct state_file *file);

#endif
