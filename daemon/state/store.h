/* Keeps the state file: read at the start, and rewritten off the loop soon after each change. */
#ifndef TRIPLANE_STATE_STORE_H
#define TRIPLANE_STATE_STORE_H

#include <limits.h>
#include <uv.h>

#include "common/log.h"
#include "daemon/draw/fonts.h"
#include "daemon/scene/scene.h"

struct store {
	char folder[PATH_MAX];
	/* Locked, so that no two daemons share it. -1 until the folder could be made. */
	int folder_fd;
	struct log *log;
	struct scene *scene;

	/* The scene is ahead of the file. */
	bool behind;
	bool writing, failing;
	uv_timer_t timer;

	/* The writer's, while `writing`. */
	uv_work_t work;
	struct buffer file;
	int failure;
};

/* Fails only if another daemon has the folder. Call store_finish() either way. */
int store_init(struct store *store, const char *folder, struct log *log, struct error *error);

/* Fills the empty scene, whatever its limits. A file that cannot be used is set aside. */
void store_start(struct store *store, uv_loop_t *loop, struct scene *scene, struct fonts *fonts);

void store_note_change(struct store *store);

/* Waits for the writer, writes what is still owed, and starts closing the loop's handle. */
void store_stop(struct store *store);
void store_finish(struct store *store);

#endif
