/* Shares the event loop's time among connections. */
#ifndef TRIPLANE_LISTEN_TURNS_H
#define TRIPLANE_LISTEN_TURNS_H

#include "daemon/server/session.h"

/* How long one client may keep the loop before the others get it. */
#define TURN_NS 1000000

/* One connection's place. While it is paused, its socket is not read. */
struct turn {
	struct list link;
	struct session *session;
	uint64_t resume_ns;
};

struct turns {
	struct owners *owners;
	/* Called when a paused connection may go on. It may free the turn. */
	void (*on_due)(struct turn *turn);
	/* `resume` runs while one of them is due, and `timer` starts it. */
	struct list paused;
	uv_idle_t resume;
	uv_timer_t timer;
	uv_check_t end_of_pass;
	/* The time that TLS handshakes have taken in this pass of the loop. They share one turn. */
	uint64_t handshake_ns;
};

void turns_init(struct turns *turns, uv_loop_t *loop, struct owners *owners,
		void (*on_due)(struct turn *turn));
void turns_stop(struct turns *turns);

/* Does the requests of an open session. Pauses it if its time, or its owner's, is used up. */
void turns_run(struct turns *turns, struct turn *turn);

static inline bool turn_is_paused(const struct turn *turn)
{
	return !list_empty(&turn->link);
}

#endif
