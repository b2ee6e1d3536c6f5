#include "clients/webhook/http.h"

#include <microhttpd.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "common/text/printable.h"

/* Those that have been ended take a moment to go. */
#define MAX_CONNECTIONS (2 * SENDERS_MAX)
#define THREAD_STACK_SIZE (1 << 20)
#define FORM_BUFFER_SIZE 1024
/* So much of a token in a cause is taken for a quotation of it. */
#define QUOTED_TOKEN_SIZE 10
/* A refused body up to this size is still read: closing early can lose the answer on its way. */
#define MAX_DRAINED (64 << 10)

struct call {
	struct exchange exchange;
	bool started;
	/* The members of a form: each name and each text, with a NUL after it. */
	struct buffer form;
};

static void on_connection(void *data, struct MHD_Connection *connection, void **sender,
			  enum MHD_ConnectionNotificationCode what)
{
	struct http *http = data;

	if (what == MHD_CONNECTION_NOTIFY_CLOSED) {
		sender_destroy(*sender);
		return;
	}
	*sender = sender_create(
		http->senders,
		MHD_get_connection_info(connection, MHD_CONNECTION_INFO_CONNECTION_FD)->connect_fd);
}

/* NULL if there was no room for it. */
static struct sender *sender_of(struct MHD_Connection *connection)
{
	return MHD_get_connection_info(connection, MHD_CONNECTION_INFO_SOCKET_CONTEXT)
		->socket_context;
}

/* Only here is the address seen before it is decoded. */
static void *on_address(void *data, const char *address, struct MHD_Connection *connection)
{
	struct http *http = data;
	struct call *call = calloc(1, sizeof(*call));

	(void)connection;
	if (!call)
		return NULL;
	call->exchange.service = http->service;
	if (address && strstr(address, "%00"))
		error_format(&call->exchange.error, ERROR_USAGE, "%%00 cannot be in an address");
	return call;
}

static void on_completed(void *data, struct MHD_Connection *connection, void **request_data,
			 enum MHD_RequestTerminationCode how)
{
	struct call *call = *request_data;
	struct sender *sender = sender_of(connection);

	(void)data, (void)how;
	if (sender)
		sender_enter(sender, SENDER_WAITING);
	if (!call)
		return;
	exchange_finish(&call->exchange);
	buffer_finish(&call->form);
	free(call);
	*request_data = NULL;
}

static enum MHD_Result on_pair(void *data, enum MHD_ValueKind kind, const char *name,
			       const char *text)
{
	struct exchange *exchange = data;
	struct request *request = &exchange->request;

	if (!name[0] ||
	    pairs_add(kind == MHD_HEADER_KIND ? &request->headers : &request->query, name, text))
		return MHD_YES;
	error_format(&exchange->error, ERROR_USAGE,
		     "a request has at most %d headers, and as many members in its query",
		     REQUEST_MAX_PAIRS);
	return MHD_NO;
}

static enum MHD_Result on_form_member(void *data, enum MHD_ValueKind kind, const char *name,
				      const char *file, const char *type, const char *encoding,
				      const char *text, uint64_t offset, size_t size)
{
	struct buffer *form = data;

	(void)kind, (void)file, (void)type, (void)encoding;
	if (!name || (size && memchr(text, '\0', size)))
		return MHD_NO;
	if (offset > 0 && form->size > 0)
		form->size--;
	else if (!buffer_append(form, name, strlen(name) + 1))
		return MHD_NO;
	return buffer_append(form, size ? text : "", size) && buffer_append(form, "", 1);
}

/* curl calls every body a form unless it is told otherwise, so JSON is known by its start. */
static bool may_be_form(const struct buffer *body)
{
	for (size_t i = 0; i < body->size; i++)
		/* What is skipped includes a byte-order mark, and the NULs of UTF-16. */
		if (body->data[i] > ' ' && body->data[i] < 0x80)
			return body->data[i] != '{';
	return false;
}

static void read_form(struct call *call, struct MHD_Connection *connection)
{
	struct exchange *exchange = &call->exchange;
	const struct buffer *body = &exchange->body;
	struct MHD_PostProcessor *reader;
	bool is_read;

	if (!exchange->route->takes_forms || !may_be_form(body))
		return;
	reader = MHD_create_post_processor(connection, FORM_BUFFER_SIZE, on_form_member,
					   &call->form);
	if (!reader)
		return;
	is_read = MHD_post_process(reader, (const char *)body->data, body->size);
	MHD_destroy_post_processor(reader);
	for (size_t at = 0; is_read && at < call->form.size;) {
		const char *name = (const char *)call->form.data + at,
			   *text = strchr(name, '\0') + 1;

		is_read = pairs_add(&exchange->request.form, name, text);
		at += strlen(name) + strlen(text) + 2;
	}
	if (!is_read)
		error_format(&exchange->error, ERROR_USAGE, "the form cannot be read");
}

static struct MHD_Response *make_response(const json_t *json, const char *line)
{
	char *body = NULL;
	struct MHD_Response *response;

	if (json)
		body = json_dumps(json, JSON_COMPACT);
	else if (asprintf(&body, "%s\n", line) < 0)
		return NULL;
	if (!body)
		return NULL;
	response = MHD_create_response_from_buffer(strlen(body), body, MHD_RESPMEM_MUST_COPY);
	free(body);
	if (!response)
		return NULL;
	MHD_add_response_header(response, "Content-Type",
				json ? "application/json" : "text/plain; charset=utf-8");
	MHD_add_response_header(response, "X-Content-Type-Options", "nosniff");
	MHD_add_response_header(response, "Cache-Control", "no-store");
	return response;
}

/* A cause may quote part of what was sent, and a sender may have put its token in a wrong place. */
static void write_cause(const struct exchange *exchange, char *cause, size_t size)
{
	const char *text = exchange->error.text;

	for (const char *part = exchange->token; strlen(part) >= QUOTED_TOKEN_SIZE; part++)
		if (memmem(exchange->error.text, strlen(exchange->error.text), part,
			   QUOTED_TOKEN_SIZE))
			text = "the token is in a place that is not meant for it";
	printable_copy(cause, size,
		       exchange->error.code == ERROR_TOKEN ? exchange->error.text : text);
}

static enum MHD_Result answer(const struct exchange *exchange, const struct sender *sender,
			      struct MHD_Connection *connection)
{
	const struct route *route = exchange->route;
	char cause[sizeof(exchange->error.text)] = "ok";
	json_t *json = json_incref(exchange->reply);
	unsigned int status = MHD_HTTP_OK;
	struct MHD_Response *response;
	enum MHD_Result result;

	if (exchange_is_refused(exchange)) {
		status = route_status(exchange->error.code);
		write_cause(exchange, cause, sizeof(cause));
		log_warning(sender->senders->log, "%s: %u: %s", sender->address, status, cause);
		json = route->refusal ? route->refusal(status, cause) : NULL;
	}
	response = make_response(json, cause);
	json_decref(json);
	if (!response)
		return MHD_NO;
	if (status == MHD_HTTP_UNAUTHORIZED)
		MHD_add_response_header(response, "WWW-Authenticate", "Basic realm=\"Triplane\"");
	if (status == MHD_HTTP_METHOD_NOT_ALLOWED)
		MHD_add_response_header(response, "Allow", route->methods);
	result = MHD_queue_response(connection, status, response);
	MHD_destroy_response(response);
	return result;
}

/* Returns whether the body is to be read. */
static bool start(struct exchange *exchange, struct MHD_Connection *connection, const char *path,
		  const char *method)
{
	const struct pairs *headers = &exchange->request.headers;
	const char *length;
	uint64_t size;

	exchange->request.method = method;
	exchange->request.path = path + strspn(path, "/");
	MHD_get_connection_values(connection, MHD_HEADER_KIND | MHD_GET_ARGUMENT_KIND, on_pair,
				  exchange);
	length = pairs_find(headers, "Content-Length");
	size = length ? strtoull(length, NULL, 10) : 0;
	exchange_start(exchange, size);
	return !exchange_is_refused(exchange) ||
	       (size <= MAX_DRAINED && !pairs_find(headers, "Transfer-Encoding") &&
		!pairs_find(headers, "Expect") && exchange->error.code != ERROR_TOO_LARGE);
}

static enum MHD_Result on_request(void *data, struct MHD_Connection *connection, const char *path,
				  const char *method, const char *version, const char *upload,
				  size_t *upload_size, void **request_data)
{
	struct sender *sender = sender_of(connection);
	struct call *call = *request_data;
	struct exchange *exchange;

	(void)data, (void)version;
	if (!call || !sender)
		return MHD_NO;
	exchange = &call->exchange;
	if (*upload_size) {
		bool was_refused = exchange_is_refused(exchange);

		exchange_add_to_body(exchange, upload, *upload_size);
		*upload_size = 0;
		if (!was_refused && exchange_is_refused(exchange))
			sender_refuse(sender, route_status(exchange->error.code),
				      exchange->error.text);
		return MHD_YES;
	}
	if (!sender_enter(sender, SENDER_BEING_ANSWERED))
		return MHD_NO;
	if (call->started) {
		read_form(call, connection);
		exchange_carry_out(exchange);
	} else if (start(exchange, connection, path, method)) {
		call->started = true;
		return sender_enter(sender, exchange_is_refused(exchange) ? SENDER_WAITING
									  : SENDER_SENDING);
	}
	/* It has as long to read the answer as it had to send. */
	sender_enter(sender, SENDER_WAITING);
	return answer(exchange, sender, connection);
}

int http_start(struct http *http, int listen_fd, struct error *error)
{
	struct MHD_OptionItem tls[] = {
		{ MHD_OPTION_HTTPS_MEM_CERT, 0, (void *)http->certificate },
		{ MHD_OPTION_HTTPS_MEM_KEY, 0, (void *)http->key },
		{ MHD_OPTION_HTTPS_PRIORITIES, 0, "NORMAL:-VERS-TLS1.1:-VERS-TLS1.0" },
		{ MHD_OPTION_END, 0, NULL },
	};
	unsigned int flags = MHD_USE_POLL_INTERNAL_THREAD | MHD_USE_THREAD_PER_CONNECTION |
			     MHD_USE_ITC | (http->key ? MHD_USE_TLS : 0);

	http->daemon = MHD_start_daemon(
		flags, 0, NULL, NULL, on_request, http, MHD_OPTION_LISTEN_SOCKET, listen_fd,
		MHD_OPTION_CONNECTION_LIMIT, MAX_CONNECTIONS, MHD_OPTION_THREAD_STACK_SIZE,
		(size_t)THREAD_STACK_SIZE, MHD_OPTION_NOTIFY_CONNECTION, on_connection, http,
		MHD_OPTION_URI_LOG_CALLBACK, on_address, http, MHD_OPTION_NOTIFY_COMPLETED,
		on_completed, http, MHD_OPTION_ARRAY, http->key ? tls : &tls[ARRAY_SIZE(tls) - 1],
		MHD_OPTION_END);
	if (http->daemon)
		return 0;
	if (http->key)
		return error_set(error,
				 "cannot serve HTTPS: the certificate and the key must belong "
				 "together, be in PEM form, and have no password");
	return error_set(error, "cannot start the web server: out of memory or descriptors");
}

void http_stop(struct http *http)
{
	MHD_stop_daemon(http->daemon);
}
