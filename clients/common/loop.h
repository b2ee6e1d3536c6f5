/* The libuv loop of a long-running client: its link to the daemon, a timer, and its signals. */
#ifndef TRIPLANE_CLIENTS_LOOP_H
#define TRIPLANE_CLIENTS_LOOP_H

#include <uv.h>

#include "clients/common/link.h"

/*
 * Called before every wait: at the start, after the link or any handle on the loop has had its
 * callbacks, and when the time is up. Returns the longest wait in milliseconds, or -1 for no limit.
 */
typedef int loop_update(void *data);

struct loop {
	/* For the client's own handles. */
	uv_loop_t uv;

	struct link *link;
	loop_update *update;
	void *data;
	uv_prepare_t prepare;
	uv_poll_t link_poll;
	uv_timer_t timer;
	uv_signal_t signals[2];
	/* Has text after loop_fail(). */
	struct error failure;
};

/* `loop` must not move. Returns 0, or -1 with nothing to finish. */
int loop_init(struct loop *loop, struct error *error);

/*
 * Dispatches the link, which may be NULL. Returns 0 on SIGINT, SIGTERM or uv_stop(), or -1. Can be
 * called only once. Afterwards uv_run() serves only the client's own handles.
 */
int loop_run(struct loop *loop, struct link *link, loop_update *update, void *data,
	     struct error *error);

/* Makes loop_run() return with this error. */
void loop_fail(struct loop *loop, const struct error *error);

/* Closes every handle that is still open. Call it before their descriptors and the link go. */
void loop_finish(struct loop *loop);

#endif
