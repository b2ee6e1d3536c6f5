/* Accepts connections, and finds out who is at their other end. */
#include "daemon/listen/listener.h"

#include <errno.h>
#include <stdio.h>
#include <sys/eventfd.h>
#include <unistd.h>

#include "common/net/address.h"
#include "common/net/keepalive.h"

/* In one turn of the loop, so that a rush of new clients does not hold up the old. */
#define ACCEPTS_MAX 4
#define PAUSE_MS 100

static int accept_peer(const struct listener *listener, struct peer *peer)
{
	struct sockaddr_storage address = { 0 };
	socklen_t size = sizeof(address);
	int fd = accept4(listener->fd, (struct sockaddr *)&address, &size,
			 SOCK_CLOEXEC | SOCK_NONBLOCK);

	if (fd < 0)
		return -1;
	*peer = (struct peer){ .tcp = address.ss_family != AF_UNIX, .remote = listener->remote };
	if (peer->tcp) {
		char text[ADDRESS_TEXT_SIZE];

		keepalive_enable(
			fd, listener->owner->connections.server->config->limits.tcp_timeout_ms);
		snprintf(peer->label, sizeof(peer->label), "client at %s",
			 address_format(text, (struct sockaddr *)&address));
		uv_ip_name((struct sockaddr *)&address, peer->host, sizeof(peer->host));
	} else {
		struct ucred credentials = { .uid = (uid_t)-1 };

		size = sizeof(credentials);
		getsockopt(fd, SOL_SOCKET, SO_PEERCRED, &credentials, &size);
		peer->uid = credentials.uid;
		snprintf(peer->label, sizeof(peer->label), "client with pid %d", credentials.pid);
	}
	return fd;
}

static void on_readable(uv_poll_t *poll, int status, int events);

static void on_pause_end(uv_timer_t *timer)
{
	struct listeners *listeners = CONTAINER_OF(timer, struct listeners, timer);

	for (size_t i = 0; i < listeners->count; i++)
		uv_poll_start(&listeners->each[i].poll, UV_READABLE, on_readable);
}

/* False if even the spare descriptor did not help. */
static bool refuse_one(struct listener *listener)
{
	struct listeners *listeners = listener->owner;
	struct peer peer;

	if (listeners->spare_fd >= 0)
		close(listeners->spare_fd);

	int fd = accept_peer(listener, &peer);
	bool helped = fd >= 0 || errno == EAGAIN;

	if (fd >= 0)
		connections_refuse(&listeners->connections, fd, &peer, listener->tls);
	listeners->spare_fd = eventfd(0, EFD_CLOEXEC);
	return helped;
}

static void recover(struct listener *listener, int cause)
{
	struct listeners *listeners = listener->owner;

	if ((cause == EMFILE || cause == ENFILE) &&
	    (connections_evict(&listeners->connections) || refuse_one(listener)))
		return;
	log_warning(listeners->connections.server->log, "cannot accept a client: %s",
		    strerror(cause));
	uv_poll_stop(&listener->poll);
	uv_timer_start(&listeners->timer, on_pause_end, PAUSE_MS, 0);
}

static void on_readable(uv_poll_t *poll, int status, int events)
{
	struct listener *listener = CONTAINER_OF(poll, struct listener, poll);
	struct peer peer;

	(void)events;
	if (status < 0)
		recover(listener, -status);
	for (int i = 0; status == 0 && i < ACCEPTS_MAX; i++) {
		int fd = accept_peer(listener, &peer);

		if (fd >= 0) {
			connections_add(&listener->owner->connections, fd, &peer,
					listener->tls ? listener->owner->certificate : NULL);
			continue;
		}
		/* With no descriptor left, accept() fails whether or not anyone else is waiting. */
		if (i == 0 && errno != EAGAIN && errno != EINTR && errno != ECONNABORTED)
			recover(listener, errno);
		break;
	}
}

int listeners_start(struct listeners *listeners, uv_loop_t *loop, struct server *server,
		    const struct sockets *sockets, struct error *error)
{
	connections_init(&listeners->connections, loop, server);
	uv_timer_init(loop, &listeners->timer);
	listeners->spare_fd = eventfd(0, EFD_CLOEXEC);

	for (listeners->count = 0; listeners->count < sockets->count; listeners->count++) {
		struct listener *listener = &listeners->each[listeners->count];
		int fd = sockets->fds[listeners->count];

		*listener = (struct listener){ listeners, fd, socket_is_remote(fd),
					       sockets->tls[listeners->count], .poll = { 0 } };

		int status = uv_poll_init(loop, &listener->poll, fd);

		if (status < 0)
			return error_set(error, "cannot watch a socket: %s", uv_strerror(status));
		uv_poll_start(&listener->poll, UV_READABLE, on_readable);
	}
	return 0;
}

void listeners_set_certificate(struct listeners *listeners, SSL_CTX *certificate)
{
	if (!certificate)
		return;
	tls_context_release(listeners->certificate);
	listeners->certificate = certificate;
}

void listeners_stop(struct listeners *listeners)
{
	tls_context_release(listeners->certificate);
	if (!listeners->connections.loop)
		return;
	connections_stop(&listeners->connections);
	for (size_t i = 0; i < listeners->count; i++)
		uv_close((uv_handle_t *)&listeners->each[i].poll, NULL);
	uv_close((uv_handle_t *)&listeners->timer, NULL);
	if (listeners->spare_fd >= 0)
		close(listeners->spare_fd);
}
