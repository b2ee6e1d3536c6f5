#include "clients/web/http.h"

#include <microhttpd.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "clients/image/image.h"
#include "clients/web/assets.h"
#include "common/list.h"

/* Streams last, so they get only some of the connections and leave the rest for pages. */
#define MAX_CONNECTIONS 256
#define MAX_VIEWERS 64
#define IDLE_TIMEOUT_S 20
#define STREAM_BLOCK_SIZE 16384

struct http {
	struct MHD_Daemon *daemon;
	const struct hosts *hosts;
	struct monitor *monitor;
	struct list viewers;
	size_t viewer_count;
	/* The feed's, when the viewers were last woken. */
	uint64_t serial;
	bool stopping;
};

struct viewer {
	struct list link;
	struct http *http;
	struct MHD_Connection *connection;
	struct feed_cursor cursor;
	bool suspended;
};

static const char *const common_headers[][2] = {
	{ "Cache-Control", "no-store" },
	{ "Content-Security-Policy", "default-src 'self'; base-uri 'none'; form-action 'none'" },
	/* Or another site could show the panel in an img element. */
	{ "Cross-Origin-Resource-Policy", "same-origin" },
	{ "X-Content-Type-Options", "nosniff" },
	/* Asks nginx, as a proxy, not to hold the events back. */
	{ "X-Accel-Buffering", "no" },
};

/* Takes over the response, which may be NULL. */
static enum MHD_Result respond(struct MHD_Connection *connection, unsigned int status,
			       const char *type, struct MHD_Response *response)
{
	if (!response)
		return MHD_NO;

	enum MHD_Result result = MHD_add_response_header(response, "Content-Type", type);

	for (size_t i = 0; i < ARRAY_SIZE(common_headers) && result; i++)
		result = MHD_add_response_header(response, common_headers[i][0],
						 common_headers[i][1]);
	if (result && status == MHD_HTTP_METHOD_NOT_ALLOWED)
		result = MHD_add_response_header(response, "Allow", "GET, HEAD");
	if (result)
		result = MHD_queue_response(connection, status, response);
	MHD_destroy_response(response);
	return result;
}

static struct MHD_Response *constant(const void *data, size_t size)
{
	return MHD_create_response_from_buffer(size, (void *)data, MHD_RESPMEM_PERSISTENT);
}

static enum MHD_Result refuse(struct MHD_Connection *connection, unsigned int status,
			      const char *reason)
{
	return respond(connection, status, "text/plain; charset=utf-8",
		       constant(reason, strlen(reason)));
}

static enum MHD_Result serve_png(struct http *http, struct MHD_Connection *connection)
{
	struct triplane *triplane = link_get(http->monitor->link);
	const struct triplane_picture *picture = triplane ? triplane_screenshot(triplane, 0) : NULL;

	if (!picture)
		return refuse(connection, MHD_HTTP_SERVICE_UNAVAILABLE,
			      "There is no picture: triplaned is not answering.\n");

	struct image image = { picture->width, picture->height, DIV_ROUND_UP(picture->width, 8),
			       picture->bits };
	struct MHD_Response *response = NULL;
	struct buffer file = { 0 };
	struct error error;

	if (image_encode(&image, IMAGE_FORMAT_PNG, &file, &error) == 0)
		response = MHD_create_response_from_buffer(file.size, file.data,
							   MHD_RESPMEM_MUST_COPY);
	buffer_finish(&file);
	return respond(connection, MHD_HTTP_OK, "image/png", response);
}

static ssize_t on_viewer_read(void *data, uint64_t position, char *out, size_t room)
{
	struct viewer *viewer = data;

	(void)position;
	if (viewer->http->stopping)
		return MHD_CONTENT_READER_END_OF_STREAM;

	size_t size = feed_read(&viewer->http->monitor->feed, &viewer->cursor, out, room);

	if (size == 0 && !viewer->suspended) {
		viewer->suspended = true;
		MHD_suspend_connection(viewer->connection);
	}
	return size;
}

static void on_viewer_gone(void *data)
{
	struct viewer *viewer = data;

	viewer->http->viewer_count--;
	list_remove(&viewer->link);
	feed_cursor_finish(&viewer->cursor);
	free(viewer);
}

static enum MHD_Result serve_events(struct http *http, struct MHD_Connection *connection)
{
	if (http->viewer_count >= MAX_VIEWERS)
		return refuse(connection, MHD_HTTP_SERVICE_UNAVAILABLE,
			      "Too many pages are open on this panel. Close one.\n");

	struct viewer *viewer = malloc(sizeof(*viewer));

	if (!viewer)
		return MHD_NO;
	*viewer = (struct viewer){ .http = http, .connection = connection };
	list_append(&http->viewers, &viewer->link);
	http->viewer_count++;

	struct MHD_Response *response = MHD_create_response_from_callback(
		MHD_SIZE_UNKNOWN, STREAM_BLOCK_SIZE, on_viewer_read, viewer, on_viewer_gone);

	if (!response)
		on_viewer_gone(viewer);
	return respond(connection, MHD_HTTP_OK, "text/event-stream", response);
}

static const char *get_header(struct MHD_Connection *connection, const char *name)
{
	return MHD_lookup_connection_value(connection, MHD_HEADER_KIND, name);
}

/* No request here needs one, so it is never read. */
static bool has_body(struct MHD_Connection *connection)
{
	const char *length = get_header(connection, "Content-Length");

	return get_header(connection, "Transfer-Encoding") || (length && strcmp(length, "0") != 0);
}

static enum MHD_Result on_request(void *data, struct MHD_Connection *connection, const char *path,
				  const char *method, const char *version, const char *upload,
				  size_t *upload_size, void **request_data)
{
	struct http *http = data;
	const struct asset *asset = asset_find(path);

	(void)version;
	(void)upload;
	(void)upload_size;
	/* An answer in the first call, before any body, makes libmicrohttpd close the connection.
	 */
	if (!*request_data && !has_body(connection)) {
		*request_data = http;
		return MHD_YES;
	}
	if (!hosts_allow(http->hosts, get_header(connection, "Host")))
		return refuse(connection, MHD_HTTP_FORBIDDEN,
			      "This page is not served under that host name. If the name is yours, "
			      "start triplane-web with --allow-host NAME.\n");
	if (strcmp(method, "GET") != 0 && strcmp(method, "HEAD") != 0)
		return refuse(connection, MHD_HTTP_METHOD_NOT_ALLOWED, "This page is read-only.\n");
	if (asset)
		return respond(connection, MHD_HTTP_OK, asset->type,
			       constant(asset->data, asset->size));
	if (strcmp(path, "/events") == 0)
		return serve_events(http, connection);
	if (strcmp(path, "/screenshot.png") == 0)
		return serve_png(http, connection);
	return refuse(connection, MHD_HTTP_NOT_FOUND, "There is no such page.\n");
}

struct http *http_create(int listen_fd, const struct hosts *hosts, struct monitor *monitor,
			 struct error *error)
{
	struct http *http = malloc(sizeof(*http));

	if (!http) {
		close(listen_fd);
		error_format(error, 0, "out of memory");
		return NULL;
	}
	*http = (struct http){ .hosts = hosts, .monitor = monitor };
	list_init(&http->viewers);
	http->daemon = MHD_start_daemon(
		MHD_USE_EPOLL | MHD_ALLOW_SUSPEND_RESUME, 0, NULL, NULL, on_request, http,
		MHD_OPTION_LISTEN_SOCKET, listen_fd, MHD_OPTION_CONNECTION_LIMIT, MAX_CONNECTIONS,
		MHD_OPTION_CONNECTION_TIMEOUT, IDLE_TIMEOUT_S, MHD_OPTION_END);
	if (!http->daemon) {
		free(http);
		error_format(error, 0, "cannot start the web server: out of memory or descriptors");
		return NULL;
	}
	return http;
}

static void wake_viewers(struct http *http)
{
	list_for_each(struct viewer, viewer, &http->viewers, link) {
		if (viewer->suspended)
			MHD_resume_connection(viewer->connection);
		viewer->suspended = false;
	}
}

void http_destroy(struct http *http)
{
	if (!http)
		return;
	/* libmicrohttpd aborts if it is stopped with a connection suspended. */
	http->stopping = true;
	wake_viewers(http);
	MHD_run(http->daemon);
	MHD_stop_daemon(http->daemon);
	free(http);
}

int http_get_fd(const struct http *http)
{
	return MHD_get_daemon_info(http->daemon, MHD_DAEMON_INFO_EPOLL_FD)->epoll_fd;
}

static unsigned int count_connections(const struct http *http)
{
	return MHD_get_daemon_info(http->daemon, MHD_DAEMON_INFO_CURRENT_CONNECTIONS)
		->num_connections;
}

int http_serve(struct http *http)
{
	unsigned int before = count_connections(http);
	MHD_UNSIGNED_LONG_LONG idle_ms;

	MHD_run(http->daemon);
	/* Once full, libmicrohttpd listens again only at the start of a run that finds room. */
	if (count_connections(http) < before)
		return 0;

	int due_ms = monitor_update(http->monitor, http->viewer_count > 0);

	if (http->serial != http->monitor->feed.serial) {
		http->serial = http->monitor->feed.serial;
		wake_viewers(http);
		return 0;
	}
	if (MHD_get_timeout(http->daemon, &idle_ms) == MHD_YES &&
	    (due_ms < 0 || idle_ms < (unsigned int)due_ms))
		return idle_ms;
	return due_ms;
}
