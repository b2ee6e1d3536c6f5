/* Clients' sockets: their turns on the loop, their deadlines, and who is let in. */
#include "daemon/listen/connection.h"

#include <errno.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <unistd.h>

#include "common/clock.h"
#include "common/keepalive.h"

#define READ_BYTES (32 * 1024)
/* How long one client may keep the loop before the others get it. */
#define TURN_NS 1000000
/* Time enough for the others, even where the overrun was a font being loaded or a stall. */
#define REST_MAX_MS 50
#define RESERVED_DESCRIPTORS 32

struct connection {
	struct connections *owner;
	struct list link;
	bool member;
	int fd;
	struct session session;

	/* It overran its turn, and is not read until the timer says so. */
	bool resting;
	/* Nothing more can be sent. What the client sent before is still read and done. */
	bool deaf;

	uv_poll_t poll;
	int watched;
	/* The deadline for a hello, the end of a rest, or the deadline for the last output. */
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
	connection->owner->count--;
	connection->owner->stranger_count -= !connection->member;
	list_remove(&connection->link);
	session_finish(&connection->session);
	uv_close((uv_handle_t *)&connection->poll, on_closed);
	uv_close((uv_handle_t *)&connection->timer, on_closed);
	close(connection->fd);
}

static void start_deadline(struct connection *connection)
{
	uv_timer_start(&connection->timer, on_timer,
		       connection->owner->server->config->limits.hello_timeout_ms, 0);
}

/* A connection is a stranger before its hello and after its end, and has a deadline then. */
static void update_membership(struct connection *connection)
{
	struct connections *owner = connection->owner;
	bool member = connection->session.state == SESSION_OPEN;

	if (member == connection->member)
		return;
	connection->member = member;
	list_remove(&connection->link);
	list_append(member ? &owner->members : &owner->strangers, &connection->link);
	if (member) {
		owner->stranger_count--;
		uv_timer_stop(&connection->timer);
	} else {
		owner->stranger_count++;
		connection->resting = false;
		start_deadline(connection);
	}
}

static void watch_peers(struct connections *connections);

static void on_peer_check(uv_timer_t *timer)
{
	struct connections *connections = CONTAINER_OF(timer, struct connections, timer);
	const struct server *server = connections->server;

	list_for_each(struct connection, connection, &connections->members, link) {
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
		session_drained(&connection->session);
	while (output->size && !connection->deaf) {
		ssize_t size = send(connection->fd, output->data, output->size, MSG_NOSIGNAL);

		if (size < 0 && (errno == EAGAIN || errno == EINTR))
			return;
		if (connection->session.peer.tcp)
			watch_peers(connection->owner);
		connection->deaf = size < 0;
		buffer_consume(output, size < 0 ? 0 : (size_t)size);
		if (!output->size)
			session_drained(&connection->session);
	}
	buffer_finish(output);
}

static bool is_finished(const struct connection *connection)
{
	const struct session *session = &connection->session;

	return session->state == SESSION_ENDED &&
	       (connection->deaf || (!session->output.size && !session->commits.size));
}

/* Sends what there is, and watches for what is due next. */
static void settle(struct connection *connection)
{
	const struct session *session = &connection->session;

	update_membership(connection);
	send_output(connection);

	int wanted = (session->state == SESSION_ENDED || connection->resting ? 0 : UV_READABLE) |
		     (session->output.size ? UV_WRITABLE : 0);

	if (wanted != connection->watched)
		uv_poll_start(&connection->poll, wanted, on_poll);
	connection->watched = wanted;
}

static void settle_or_close(struct connection *connection)
{
	settle(connection);
	if (is_finished(connection))
		connection_close(connection);
}

/* The caller may be walking a list of sessions, so closing is left to the timer. */
static void on_stirred(struct session *session)
{
	struct connection *connection = CONTAINER_OF(session, struct connection, session);

	settle(connection);
	if (is_finished(connection))
		uv_timer_start(&connection->timer, on_timer, 1, 0);
}

/* One that overruns rests for as long as it overran, so that the others catch up. */
static void take_turn(struct connection *connection)
{
	struct session *session = &connection->session;
	uint64_t deadline_ns = clock_now_ns() + TURN_NS;
	bool late;

	do
		late = session_run(session, deadline_ns);
	while (late && session->state != SESSION_OPEN && session->input.size);
	if (!session->input.size)
		buffer_finish(&session->input);

	update_membership(connection);
	connection->resting = late && connection->member;
	if (connection->resting) {
		uv_update_time(connection->owner->loop);
		uv_timer_start(&connection->timer, on_timer,
			       MIN(1 + (clock_now_ns() - deadline_ns) / 1000000, REST_MAX_MS), 0);
	}
}

static void receive(struct connection *connection)
{
	struct session *session = &connection->session;
	uint8_t chunk[READ_BYTES];
	ssize_t size = recv(connection->fd, chunk, sizeof(chunk), 0);

	if (size > 0 && buffer_append(&session->input, chunk, (size_t)size))
		take_turn(connection);
	else if (size >= 0 || (errno != EAGAIN && errno != EINTR))
		session_end(session);
}

static void on_poll(uv_poll_t *poll, int status, int events)
{
	struct connection *connection = poll->data;

	/* On an error libuv stops watching, but what the client sent may still be there. */
	if (status < 0) {
		connection->deaf = true;
		connection->watched = 0;
	}
	if ((status < 0 || (events & UV_READABLE)) && !connection->resting)
		receive(connection);
	settle_or_close(connection);
}

static void expel(struct connection *connection, int code, const char *why)
{
	struct error error;

	if (connection->session.state != SESSION_ENDED) {
		error_format(&error, code, "%s", why);
		session_refuse(&connection->session, &error);
		send_output(connection);
	}
	connection_close(connection);
}

static void on_timer(uv_timer_t *timer)
{
	struct connection *connection = timer->data;

	if (!connection->resting) {
		expel(connection, TRIPLANE_ERROR_PROTOCOL,
		      "no hello came within limits.hello_timeout");
		return;
	}
	take_turn(connection);
	settle_or_close(connection);
}

bool connections_evict(struct connections *connections)
{
	struct connection *oldest = list_first(&connections->strangers, struct connection, link);

	if (oldest)
		expel(oldest, TRIPLANE_ERROR_LIMIT, "no hello came, and the room is needed");
	return oldest != NULL;
}

void connections_turn_away(struct connections *connections, int fd, const struct peer *peer)
{
	struct session session;
	struct error error;

	error_format(&error, TRIPLANE_ERROR_LIMIT,
		     "the daemon has no descriptor or memory for another client; close some, or "
		     "raise its limit of open files");
	session_init(&session, connections->server, peer, NULL);
	session_refuse(&session, &error);
	send(fd, session.output.data, session.output.size, MSG_NOSIGNAL);
	session_finish(&session);
	close(fd);
}

void connections_add(struct connections *connections, int fd, const struct peer *peer)
{
	if (connections->count >= connections->max_count ||
	    connections->stranger_count >= MAX(connections->server->config->limits.clients, 64))
		connections_evict(connections);

	struct connection *connection =
		connections->count < connections->max_count ? calloc(1, sizeof(*connection)) : NULL;

	if (!connection || uv_poll_init(connections->loop, &connection->poll, fd) < 0) {
		free(connection);
		connections_turn_away(connections, fd, peer);
		return;
	}
	uv_timer_init(connections->loop, &connection->timer);
	connection->poll.data = connection->timer.data = connection;
	connection->open_handles = 2;
	connection->owner = connections;
	connection->fd = fd;
	session_init(&connection->session, connections->server, peer, on_stirred);
	list_append(&connections->strangers, &connection->link);
	connections->count++;
	connections->stranger_count++;

	/* The hello is usually there already, and the client is then safe from eviction. */
	start_deadline(connection);
	receive(connection);
	settle_or_close(connection);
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
	list_init(&connections->members);
	list_init(&connections->strangers);
	uv_timer_init(loop, &connections->timer);
}

void connections_stop(struct connections *connections)
{
	list_for_each(struct connection, connection, &connections->members, link)
		connection_close(connection);
	list_for_each(struct connection, connection, &connections->strangers, link)
		connection_close(connection);
	uv_close((uv_handle_t *)&connections->timer, NULL);
}
