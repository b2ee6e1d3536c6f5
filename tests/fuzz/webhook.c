/*
 * A request in lines: the method, the path, then "NAME: TEXT" for a header and "NAME=TEXT" for a
 * member of the query, an empty line, and the body. Whatever is refused has a cause and a status.
 */
#include <stdlib.h>
#include <string.h>

#include "clients/webhook/routes.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static int take_action(struct action_sink *sink, struct action *action, struct error *error)
{
	(void)sink, (void)error;
	if (action->kind >= ACTION_KIND_COUNT)
		abort();
	return 0;
}

static void serve(const struct request *request)
{
	const struct route *route = route_find(request->path);
	struct action_sink sink = { take_action };
	char token[REQUEST_TOKEN_SIZE];
	struct error error = { 0 };
	json_t *reply = NULL;

	if (request_find_token(request, token, &error) == 0 && !token[0])
		abort();
	error.text[0] = '\0';
	if ((route_check_method(route, request->method, &error) < 0 ||
	     route->translate(request, &sink, &reply, &error) < 0) &&
	    (!error.text[0] || route_status(error.code) >= 500 || reply))
		abort();
	json_decref(reply);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	char *text = strndup((const char *)data, size), *rest = text, *line;
	struct request request = { .method = strsep(&rest, "\n") };

	request.path = strsep(&rest, "\n");
	while ((line = strsep(&rest, "\n")) && line[0]) {
		char *mark = line + strcspn(line, ":=");
		struct pairs *pairs = *mark == ':' ? &request.headers : &request.query;
		const char *value = *mark ? mark + 1 + (mark[1] == ' ') : NULL;

		*mark = '\0';
		pairs_add(pairs, line, value);
	}
	if (rest) {
		request.body = data + (rest - text);
		request.size = size - (size_t)(rest - text);
		serve(&request);
	}
	free(text);
	return 0;
}
