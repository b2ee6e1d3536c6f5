#include "clients/webhook/routes.h"

#include <ctype.h>
#include <string.h>
#include <strings.h>

#define TOPIC_CHARACTERS "-_0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz"
#define TOPIC_MAX_LENGTH 64

static bool has_blank_body(const struct request *request)
{
	for (size_t i = 0; i < request->size; i++)
		if (!isspace(((const unsigned char *)request->body)[i]))
			return false;
	return true;
}

static int translate_action(const struct request *request, struct action_sink *sink, json_t **reply,
			    struct error *error)
{
	struct pairs options = request_options(request);
	const char *type = pairs_find(&request->headers, "Content-Type");

	(void)reply;
	if (type && strncasecmp(type, "multipart/", strlen("multipart/")) == 0)
		return error_set_code(error, ERROR_CONTENT_TYPE,
				      "this path takes no form; send the value or the file itself, "
				      "as curl does with --data-binary");
	if (strcmp(request->method, "DELETE") == 0)
		return action_sink_send(sink, request->path, "", 0, &(struct pairs){ .count = 0 },
					error);
	/* Otherwise a look at the address in a browser would drop the reading. */
	if (strcmp(request->method, "GET") == 0 && !pairs_find(&options, "value"))
		return usage_error(error, "with GET, give the value in the query: ?value=42");
	/* A script whose command has failed sends this. Its old value must not stay. */
	if (action_find_kind(request->path) == ACTION_PUT && type && has_blank_body(request) &&
	    options.count && !pairs_find(&options, "value"))
		pairs_add(&options, "value", "");
	return action_sink_send(sink, request->path, request->body, request->size, &options, error);
}

static int translate_nothing(const struct request *request, struct action_sink *sink,
			     json_t **reply, struct error *error)
{
	(void)sink, (void)reply;
	return error_set_code(error, TRIPLANE_ERROR_NOT_FOUND,
			      "there is no path '/%.60s'; try /put/NAME or /notify, and see "
			      "triplane-webhook(1)",
			      request->path);
}

static const struct route put_route = { .methods = "GET, POST, PUT, DELETE",
					.max_body = ACTION_MAX_PAYLOAD,
					.translate = translate_action };
static const struct route named_route = { .methods = "POST, PUT, DELETE",
					  .max_body = ACTION_MAX_PAYLOAD,
					  .translate = translate_action };
static const struct route control_route = { .methods = "POST, PUT",
					    .max_body = ACTION_MAX_PAYLOAD,
					    .translate = translate_action };
static const struct route no_route = { .methods = "GET, POST, PUT, DELETE",
				       .max_body = ACTION_MAX_PAYLOAD,
				       .translate = translate_nothing };

const struct route *route_find(const char *path)
{
	int kind = action_find_kind(path);

	if (kind == ACTION_PUT)
		return &put_route;
	if (kind >= 0)
		return kind <= ACTION_LAST_NAMED ? &named_route : &control_route;
	if (strcmp(path, "message") == 0)
		return &gotify_route;
	if (strcmp(path, "alerts") == 0)
		return &alerts_route;
	if (!path[strspn(path, TOPIC_CHARACTERS)] && strlen(path) <= TOPIC_MAX_LENGTH)
		return &ntfy_route;
	return &no_route;
}

int route_check_method(const struct route *route, const char *method, struct error *error)
{
	for (const char *at = route->methods; *at; at += strspn(at, ", ")) {
		size_t length = strcspn(at, ",");

		if (strlen(method) == length && strncmp(at, method, length) == 0)
			return 0;
		at += length;
	}
	return error_set_code(error, ERROR_METHOD, "this path takes only %s", route->methods);
}

unsigned int route_status(int code)
{
	switch (code) {
	case ERROR_TOKEN:
		return 401;
	case TRIPLANE_ERROR_DENIED:
		return 403;
	case TRIPLANE_ERROR_NOT_FOUND:
		return 404;
	case ERROR_METHOD:
		return 405;
	case TRIPLANE_ERROR_CONFLICT:
		return 409;
	case ERROR_TOO_LARGE:
		return 413;
	case ERROR_CONTENT_TYPE:
		return 415;
	case TRIPLANE_ERROR_LIMIT:
		return 429;
	case TRIPLANE_ERROR_UNSUPPORTED:
		return 501;
	case 0:
	case ERROR_USAGE:
	case TRIPLANE_ERROR_INVALID:
		return 400;
	default:
		/* The daemon is away or in trouble. Senders try again after this status. */
		return 503;
	}
}
