#include "clients/lcdproc/listener.h"

#include <stdlib.h>
#include <unistd.h>

#include "clients/lcdproc/commands.h"
#include "clients/lcdproc/session.h"
#include "common/clock.h"

#define MAX_CONNECTIONS 128
/* Finds a client whose machine has gone, and whose screens would otherwise stay for ever. */
#define KEEPALIVE_S 60

struct connection {
	struct list link;
	struct listener *listener;
	struct client *client;
	uv_tcp_t tcp;
	/* One write at a time, so that a client that does not read holds a bounded amount. */
	uv_write_t write;
	struct buffer sending;
};

static void free_connection(uv_handle_t *handle)
{
	struct connection *connection = handle->data;

	buffer_finish(&connection->sending);
	free(connection);
}

static void close_connection(struct connection *connection)
{
	list_remove(&connection->link);
	connection->listener->count--;
	if (connection->client)
		session_destroy(connection->client);
	connection->client = NULL;
	uv_close((uv_handle_t *)&connection->tcp, free_connection);
	connection->listener->changed(connection->listener);
}

static void flush(struct connection *connection);

static void written(uv_write_t *write, int status)
{
	struct connection *connection = write->handle->data;

	buffer_finish(&connection->sending);
	if (!connection->client)
		return;
	if (status < 0)
		close_connection(connection);
	else
		flush(connection);
}

/* A client that has finished is closed once it has had its replies. */
static void flush(struct connection *connection)
{
	struct client *client = connection->client;
	uv_buf_t bytes = uv_buf_init((char *)client->output.data, client->output.size);

	if (connection->sending.size)
		return;
	if (!bytes.len) {
		if (client->finished)
			close_connection(connection);
		return;
	}
	connection->sending = client->output;
	client->output = (struct buffer){ 0 };
	if (uv_write(&connection->write, (uv_stream_t *)&connection->tcp, &bytes, 1, written) < 0)
		close_connection(connection);
}

static void give_buffer(uv_handle_t *handle, size_t wanted, uv_buf_t *bytes)
{
	struct listener *listener = ((struct connection *)handle->data)->listener;

	(void)wanted;
	*bytes = uv_buf_init(listener->input, sizeof(listener->input));
}

static void received(uv_stream_t *stream, ssize_t size, const uv_buf_t *bytes)
{
	struct connection *connection = stream->data;
	struct listener *listener = connection->listener;

	model_set_time(listener->model, clock_now_ms());
	if (size < 0)
		session_finish(connection->client);
	else if (!commands_feed(connection->client, bytes->base, size))
		log_warning(listener->log, "closed a connection that opened like an HTTP request");
	if (connection->client->finished)
		uv_read_stop(stream);
	flush(connection);
	listener->changed(listener);
}

static void accept_connection(uv_stream_t *server, int status)
{
	struct listener *listener = server->data;
	struct connection *connection = status < 0 ? NULL : calloc(1, sizeof(*connection));
	uv_stream_t *stream;

	if (!connection) {
		log_error(listener->log, "cannot accept a client: %s",
			  uv_strerror(status < 0 ? status : UV_ENOMEM));
		return;
	}
	stream = (uv_stream_t *)&connection->tcp;
	uv_tcp_init(server->loop, &connection->tcp);
	stream->data = connection;
	connection->listener = listener;
	list_append(&listener->connections, &connection->link);
	if (++listener->count > MAX_CONNECTIONS)
		log_warning(listener->log, "refused a client: there are %d already",
			    MAX_CONNECTIONS);
	else
		connection->client = session_create(listener->model);
	if (uv_accept(server, stream) < 0 || !connection->client ||
	    uv_read_start(stream, give_buffer, received) < 0) {
		close_connection(connection);
		return;
	}
	uv_tcp_nodelay(&connection->tcp, true);
	uv_tcp_keepalive(&connection->tcp, true, KEEPALIVE_S);
}

int listener_open(struct listener *listener, uv_loop_t *loop, const struct address *address,
		  struct error *error)
{
	int fd, result;

	list_init(&listener->connections);
	uv_tcp_init(loop, &listener->tcp);
	listener->tcp.data = listener;
	fd = address_listen_first(address, &listener->bound, error);
	if (fd < 0)
		return -1;
	result = uv_tcp_open(&listener->tcp, fd);
	if (result < 0) {
		close(fd);
		return error_set(error, "cannot listen: %s", uv_strerror(result));
	}
	if (!listener->bound.loopback)
		log_warning(listener->log,
			    "the protocol has no passwords: anyone who can reach %s can draw",
			    listener->bound.text);
	return 0;
}

int listener_start(struct listener *listener, struct error *error)
{
	int result = 0;

	if (!uv_is_active((uv_handle_t *)&listener->tcp))
		result = uv_listen((uv_stream_t *)&listener->tcp, SOMAXCONN, accept_connection);
	return result < 0 ? error_set(error, "cannot listen: %s", uv_strerror(result)) : 0;
}

void listener_flush(struct listener *listener)
{
	list_for_each(struct connection, connection, &listener->connections, link)
		flush(connection);
}

void listener_close(struct listener *listener)
{
	list_for_each(struct connection, connection, &listener->connections, link)
		close_connection(connection);
	uv_close((uv_handle_t *)&listener->tcp, NULL);
}
