/* Clients' sockets: their turns on the loop, their deadlines, and who is let in. */
#ifndef TRIPLANE_LISTEN_CONNECTION_H
#define TRIPLANE_LISTEN_CONNECTION_H

#include "daemon/server/session.h"

struct connections {
	uv_loop_t *loop;
	struct server *server;
	/* Those with an open session, and the rest, oldest first. */
	struct list members, strangers;
	size_t count, stranger_count;
	/* Leaves descriptors for fonts, the state file and input devices. */
	size_t max_count;
	/* Runs while a TCP peer may have output that it has not acknowledged. */
	uv_timer_t timer;
};

void connections_init(struct connections *connections, uv_loop_t *loop, struct server *server);

/* Closes them all; the loop frees them. */
void connections_stop(struct connections *connections);

/* Takes over a non-blocking socket. Without room, a stranger makes way, or it is refused. */
void connections_add(struct connections *connections, int fd, const struct peer *peer);

/* Tells a socket that has no connection why it cannot have one, and closes it. */
void connections_turn_away(struct connections *connections, int fd, const struct peer *peer);

/* Closes the connection that has gone longest without a hello. False if there is none. */
bool connections_evict(struct connections *connections);

#endif
