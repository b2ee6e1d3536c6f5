/* Clients' sockets: their input and output, their deadlines, and who is let in. */
#include "daemon/listen/connection.h"

#include <errno.h>
#include <poll.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <unistd.h>

#include "common/clock.h"
#include "common/net/keepalive.h"
#include "daemon/server/events.h"
#include "daemon/server/requests.h"

#define READ_BYTES (32 * 1024)
#define RESERVED_DESCRIPTORS 32
/* TLS connections that have sent no token yet. OpenSSL may hold 180 KiB for each. */
#define UNAUTHENTICATED_TLS_MAX 128
/* A host with more unauthenticated connections than this makes room by losing its own. */
#define HOST_SHARE 8

_Static_assert(READ_BYTES >= TLS_RECORD_SIZE, "see tls_receive()");

struct connection {
	struct connections *all;
	struct list link;
	bool authenticated;
	int fd;
	struct session session;

	/* NULL for plain text. */
	struct tls *tls;
	/* The events that the TLS handshake waits for, or 0 once it is over. */
	int handshake_events;
	bool handshake_begun;

	struct turn turn;
	/* Nothing more can be sent. What the client sent before is still read and done. */
	bool send_failed;

	uv_poll_t poll;
	int watched;
	/* The deadline for a hello, or for the last output. */
	uv_timer_t timer;
	int open_handles;
};

static void on_poll(uv_poll_t *poll, int status, int events);
static void on_timer(uv_timer_t *timer);

static void on_closed(uv_handle_t *handle)
{
	struct connection *connection = handle->data;

	if (--connection->open_handles == 0)
		free(connection);
}

static void connection_close(struct connection *connection)
{
	connection->all->count--;
	connection->all->unauthenticated_count -= !connection->authenticated;
	list_remove(&connection->link);
	list_remove(&connection->turn.link);
	uv_close((uv_handle_t *)&connection->poll, on_closed);
	uv_close((uv_handle_t *)&connection->timer, on_closed);
	if (!connection->handshake_events && !connection->session.output.size)
		tls_shutdown(connection->tls);
	session_finish(&connection->session);
	tls_destroy(connection->tls);
	close(connection->fd);
}

static void start_deadline(struct connection *connection)
{
	uv_timer_start(&connection->timer, on_timer,
		       connection->all->server->config->limits.hello_timeout_ms, 0);
}

/* A connection is unauthenticated before its hello and after its end, and has a deadline then. */
static void update_list(struct connection *connection)
{
	struct connections *all = connection->all;
	bool authenticated = connection->session.state == SESSION_OPEN;

	if (authenticated == connection->authenticated)
		return;
	connection->authenticated = authenticated;
	list_remove(&connection->link);
	list_append(authenticated ? &all->authenticated : &all->unauthenticated, &connection->link);
	if (authenticated) {
		all->unauthenticated_count--;
		uv_timer_stop(&connection->timer);
	} else {
		all->unauthenticated_count++;
		list_remove(&connection->turn.link);
		start_deadline(connection);
	}
}

static void watch_peers(struct connections *connections);

static void on_peer_check(uv_timer_t *timer)
{
	struct connections *connections = CONTAINER_OF(timer, struct connections, timer);
	const struct server *server = connections->server;

	list_for_each(struct connection, connection, &connections->authenticated, link) {
		const struct peer *peer = &connection->session.peer;

		if (!peer->tcp || !keepalive_is_suspended(connection->fd))
			continue;
		if (keepalive_is_unanswered(connection->fd,
					    server->config->limits.tcp_timeout_ms)) {
			log_warning(server->log, "%s: no answer within limits.tcp_timeout",
				    peer->label);
			connection_close(connection);
		} else {
			watch_peers(connections);
		}
	}
}

/* TCP_USER_TIMEOUT would do this, but would also drop a client that merely does not read. */
static void watch_peers(struct connections *connections)
{
	if (!uv_is_active((uv_handle_t *)&connections->timer))
		uv_timer_start(&connections->timer, on_peer_check,
			       connections->server->config->limits.tcp_timeout_ms / 2, 0);
}

static void send_output(struct connection *connection)
{
	struct buffer *output = &connection->session.output;

	if (!output->size)
		events_output_sent(&connection->session);
	while (output->size && !connection->send_failed) {
		ssize_t size =
			tls_send(connection->tls, connection->fd, output->data, output->size);

		if (size < 0 && (errno == EAGAIN || errno == EINTR))
			return;
		if (connection->session.peer.tcp)
			watch_peers(connection->all);
		connection->send_failed = size < 0;
		buffer_consume(output, size < 0 ? 0 : (size_t)size);
		if (!output->size)
			events_output_sent(&connection->session);
	}
	buffer_finish(output);
	session_count_memory(&connection->session);
}

static bool is_finished(const struct connection *connection)
{
	const struct session *session = &connection->session;

	return session->state == SESSION_ENDED &&
	       (connection->send_failed || (!session->output.size && !session->commits.size));
}

/* Sends what there is, and watches for what is due next. */
static void flush(struct connection *connection)
{
	const struct session *session = &connection->session;

	update_list(connection);
	send_output(connection);

	bool reads = session->state != SESSION_ENDED && !turn_is_paused(&connection->turn);
	int wanted = (reads ? UV_READABLE : 0) | (session->output.size ? UV_WRITABLE : 0);

	if (connection->handshake_events)
		wanted = connection->handshake_events;
	if (wanted != connection->watched)
		uv_poll_start(&connection->poll, wanted, on_poll);
	connection->watched = wanted;
}

static void flush_or_close(struct connection *connection)
{
	flush(connection);
	if (is_finished(connection))
		connection_close(connection);
}

/* The caller may be walking a list of sessions, so closing is left to the timer. */
static void on_session_changed(struct session *session)
{
	struct connection *connection = CONTAINER_OF(session, struct connection, session);

	flush(connection);
	if (is_finished(connection))
		uv_timer_start(&connection->timer, on_timer, 1, 0);
}

static void take_turn(struct connection *connection)
{
	struct session *session = &connection->session;

	/* A step at a time, until it is known whose turn this is. */
	while (session->state != SESSION_OPEN && requests_run(session, 0))
		continue;
	update_list(connection);
	if (session->state == SESSION_OPEN)
		turns_run(&connection->all->turns, &connection->turn);
	if (!session->input.size)
		buffer_finish(&session->input);
}

static void on_turn_due(struct turn *turn)
{
	struct connection *connection = CONTAINER_OF(turn, struct connection, turn);

	take_turn(connection);
	flush_or_close(connection);
}

static void receive(struct connection *connection)
{
	struct session *session = &connection->session;
	uint8_t chunk[READ_BYTES];
	ssize_t size = tls_receive(connection->tls, connection->fd, chunk, sizeof(chunk));

	if (size > 0 && buffer_append(&session->input, chunk, (size_t)size))
		take_turn(connection);
	else if (size >= 0 || (errno != EAGAIN && errno != EINTR))
		session_end(session);
}

static void refuse_and_close(struct connection *connection, int code, const char *why)
{
	struct error error;

	/* Nothing can be sent in the middle of a handshake. */
	connection->send_failed |= connection->handshake_events != 0;
	if (connection->session.state != SESSION_ENDED) {
		error_format(&error, code, "%s", why);
		session_refuse(&connection->session, &error);
		send_output(connection);
	}
	connection_close(connection);
}

/* Answers in plain text, which is all that this client can read. */
static void refuse_plain_text(struct connection *connection)
{
	uint8_t unread[READ_BYTES];

	/* Closing a socket with unread input resets it, and the client may then lose the answer. */
	recv(connection->fd, unread, sizeof(unread), 0);
	tls_destroy(connection->tls);
	connection->tls = NULL;
	connection->handshake_events = 0;
	refuse_and_close(connection, TRIPLANE_ERROR_PROTOCOL,
			 "plain text came to a TLS port; connect to " TLS_SCHEME "HOST:PORT");
}

/* A handshake that gets no time now stays ready, and is called again. */
static void continue_handshake(struct connection *connection)
{
	struct connections *all = connection->all;
	uint64_t start_ns = clock_now_ns();
	struct error error;

	if (all->turns.handshake_ns >= TURN_NS)
		return;

	int awaited = tls_handshake(connection->tls, &error);

	all->turns.handshake_ns += clock_now_ns() - start_ns;
	if (awaited < 0) {
		refuse_and_close(connection, TRIPLANE_ERROR_PROTOCOL, error.text);
		return;
	}
	connection->handshake_events =
		(awaited & POLLIN ? UV_READABLE : 0) | (awaited & POLLOUT ? UV_WRITABLE : 0);
	flush(connection);
}

/* A client that only checks whether the port is open is not logged. */
static void begin_handshake(struct connection *connection)
{
	uint8_t first;
	ssize_t size = recv(connection->fd, &first, 1, MSG_PEEK);

	connection->handshake_begun = size > 0;
	if (size > 0 && first == TLS_HANDSHAKE_BYTE)
		continue_handshake(connection);
	else if (size > 0)
		refuse_plain_text(connection);
	else if (size == 0 || (errno != EAGAIN && errno != EINTR))
		connection_close(connection);
}

static void on_poll(uv_poll_t *poll, int status, int events)
{
	struct connection *connection = poll->data;

	if (connection->handshake_events) {
		/* libuv has stopped watching if there was an error. */
		if (status < 0)
			uv_poll_start(poll, connection->watched, on_poll);
		(connection->handshake_begun ? continue_handshake : begin_handshake)(connection);
		return;
	}
	/* On an error libuv stops watching, but what the client sent may still be there. */
	if (status < 0) {
		connection->send_failed = true;
		connection->watched = 0;
	}
	if ((status < 0 || (events & UV_READABLE)) && !turn_is_paused(&connection->turn))
		receive(connection);
	flush_or_close(connection);
}

static void on_timer(uv_timer_t *timer)
{
	struct connection *connection = timer->data;

	refuse_and_close(connection, TRIPLANE_ERROR_PROTOCOL,
			 connection->handshake_events
				 ? "the TLS handshake did not end within limits.hello_timeout"
				 : "no hello came within limits.hello_timeout");
}

static void evict(struct connection *connection)
{
	refuse_and_close(connection, TRIPLANE_ERROR_LIMIT, "no hello came, and the room is needed");
}

bool connections_evict(struct connections *connections)
{
	struct connection *oldest =
		list_first(&connections->unauthenticated, struct connection, link);

	if (oldest)
		evict(oldest);
	return oldest != NULL;
}

/* Closes one unauthenticated connection if there is no room for a new one from that peer. */
static void make_room(struct connections *all, const struct peer *peer, bool tls)
{
	bool full = all->count >= all->max_count ||
		    all->unauthenticated_count >= MAX(all->server->config->limits.clients, 64);
	struct connection *oldest = NULL, *oldest_of_host = NULL;
	size_t count = 0, count_of_host = 0;

	if (!full && !tls)
		return;
	list_for_each(struct connection, connection, &all->unauthenticated, link) {
		if (!full && !connection->tls)
			continue;
		if (count++ == 0)
			oldest = connection;
		if (!strcmp(connection->session.peer.host, peer->host) && count_of_host++ == 0)
			oldest_of_host = connection;
	}
	if (oldest && (full || count >= UNAUTHENTICATED_TLS_MAX))
		evict(count_of_host > HOST_SHARE ? oldest_of_host : oldest);
}

void connections_refuse(struct connections *connections, int fd, const struct peer *peer, bool tls)
{
	struct session session;
	struct error error;

	error_format(&error, TRIPLANE_ERROR_LIMIT,
		     "the daemon has no descriptor or memory for another client; close some, or "
		     "raise its limit of open files");
	session_init(&session, connections->server, peer, NULL);
	session_refuse(&session, &error);
	if (!tls)
		send(fd, session.output.data, session.output.size, MSG_NOSIGNAL);
	session_finish(&session);
	close(fd);
}

void connections_add(struct connections *connections, int fd, const struct peer *peer, SSL_CTX *tls)
{
	make_room(connections, peer, tls != NULL);

	struct connection *connection =
		connections->count < connections->max_count ? calloc(1, sizeof(*connection)) : NULL;
	struct tls *stream = connection && tls ? tls_create(tls, fd, NULL) : NULL;

	if (!connection || (tls && !stream) ||
	    uv_poll_init(connections->loop, &connection->poll, fd) < 0) {
		tls_destroy(stream);
		free(connection);
		connections_refuse(connections, fd, peer, tls != NULL);
		return;
	}
	uv_timer_init(connections->loop, &connection->timer);
	connection->poll.data = connection->timer.data = connection;
	connection->open_handles = 2;
	connection->all = connections;
	list_init(&connection->turn.link);
	connection->turn.session = &connection->session;
	connection->fd = fd;
	connection->tls = stream;
	connection->handshake_events = tls ? UV_READABLE : 0;
	session_init(&connection->session, connections->server, peer, on_session_changed);
	list_append(&connections->unauthenticated, &connection->link);
	connections->count++;
	connections->unauthenticated_count++;

	start_deadline(connection);
	/* The hello is usually there already, and the client is then safe from eviction. */
	if (!tls)
		receive(connection);
	flush_or_close(connection);
}

/* Nothing here uses select(), which is all that the soft limit is kept low for. */
static size_t raise_descriptor_limit(void)
{
	struct rlimit limit;

	if (getrlimit(RLIMIT_NOFILE, &limit) < 0)
		return SIZE_MAX;
	if (setrlimit(RLIMIT_NOFILE, &(struct rlimit){ limit.rlim_max, limit.rlim_max }) == 0)
		limit.rlim_cur = limit.rlim_max;
	return (size_t)MIN(limit.rlim_cur, INT32_MAX);
}

void connections_init(struct connections *connections, uv_loop_t *loop, struct server *server)
{
	size_t descriptors = raise_descriptor_limit();

	*connections = (struct connections){
		.loop = loop,
		.server = server,
		.max_count = descriptors - MIN(descriptors / 2, RESERVED_DESCRIPTORS),
	};
	list_init(&connections->authenticated);
	list_init(&connections->unauthenticated);
	server->descriptor_room = connections->max_count;
	uv_timer_init(loop, &connections->timer);
	turns_init(&connections->turns, loop, &server->scene.owners, on_turn_due);
}

void connections_stop(struct connections *connections)
{
	list_for_each(struct connection, connection, &connections->authenticated, link)
		connection_close(connection);
	list_for_each(struct connection, connection, &connections->unauthenticated, link)
		connection_close(connection);
	uv_close((uv_handle_t *)&connections->timer, NULL);
	turns_stop(&connections->turns);
}
