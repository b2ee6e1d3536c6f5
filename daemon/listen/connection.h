/* Clients' sockets: their input and output, their deadlines, and who is let in. */
#ifndef TRIPLANE_LISTEN_CONNECTION_H
#define TRIPLANE_LISTEN_CONNECTION_H

#include "common/net/tls.h"
#include "daemon/listen/turns.h"

struct connections {
	uv_loop_t *loop;
	struct server *server;
	/* Those with an open session, and those before or after theirs, oldest first. */
	struct list authenticated, unauthenticated;
	size_t count, unauthenticated_count;
	/* Leaves descriptors for fonts, the state file and input devices. */
	size_t max_count;
	/* Runs while a TCP peer may have output that it has not acknowledged. */
	uv_timer_t timer;
	struct turns turns;
};

void connections_init(struct connections *connections, uv_loop_t *loop, struct server *server);

/* Closes them all; the loop frees them. */
void connections_stop(struct connections *connections);

/*
 * Takes over a non-blocking socket, which uses TLS unless `tls` is NULL. If there is no room, an
 * unauthenticated connection is closed, or else this one is refused.
 */
void connections_add(struct connections *connections, int fd, const struct peer *peer,
		     SSL_CTX *tls);

/* Logs that there is no room, tells the client unless it expects `tls`, and closes the socket. */
void connections_refuse(struct connections *connections, int fd, const struct peer *peer, bool tls);

/* Closes the connection that has gone longest without a hello. False if there is none. */
bool connections_evict(struct connections *connections);

#endif
