/* Accepts connections, and finds out who is at their other end. */
#ifndef TRIPLANE_LISTEN_LISTENER_H
#define TRIPLANE_LISTEN_LISTENER_H

#include "daemon/listen/connection.h"
#include "daemon/listen/sockets.h"

struct listener {
	struct listeners *owner;
	int fd;
	bool remote, tls;
	uv_poll_t poll;
};

struct listeners {
	struct connections connections;
	struct listener each[SOCKETS_MAX];
	size_t count;
	/* For new clients of listen.tls, or NULL. */
	SSL_CTX *certificate;
	/* Given up for a moment when descriptors run out, so that a client can be told so. */
	int spare_fd;
	/* Ends the pause after accept() has failed for another reason. */
	uv_timer_t timer;
};

/* The sockets stay the caller's. Call listeners_stop() whether or not it fails. */
int listeners_start(struct listeners *listeners, uv_loop_t *loop, struct server *server,
		    const struct sockets *sockets, struct error *error);

/* Takes it over, for the clients that connect from now on. NULL keeps the one in use. */
void listeners_set_certificate(struct listeners *listeners, SSL_CTX *certificate);

/* Closes every connection too. Takes listeners that are all zeros. */
void listeners_stop(struct listeners *listeners);

#endif
