#include "clients/webhook/request.h"

#include <stdio.h>
#include <string.h>
#include <strings.h>

#include "clients/actions/base64.h"
#include "clients/common/json.h"
#include "common/text/decode.h"

bool pairs_add(struct pairs *pairs, const char *name, const char *text)
{
	if (pairs->count == REQUEST_MAX_PAIRS)
		return false;
	pairs->all[pairs->count++] = (struct action_pair){ name, text ? text : "" };
	return true;
}

const char *pairs_find(const struct pairs *pairs, const char *name)
{
	for (size_t i = 0; i < pairs->count; i++)
		if (strcasecmp(pairs->all[i].name, name) == 0)
			return pairs->all[i].text;
	return NULL;
}

/* Replaces the text with what its base64 stands for, or with nothing. */
static void decode_in_place(char text[REQUEST_TOKEN_SIZE])
{
	struct buffer bytes = { 0 };
	struct error error;
	bool is_valid = base64_decode(text, &bytes, &error) == 0 && bytes.size;

	snprintf(text, REQUEST_TOKEN_SIZE, "%.*s", is_valid ? (int)bytes.size : 0,
		 is_valid ? (const char *)bytes.data : "");
	buffer_finish(&bytes);
}

static void remove_start(char *text, size_t size)
{
	memmove(text, text + size, strlen(text + size) + 1);
}

static bool remove_scheme(char *text, const char *scheme)
{
	size_t size = strlen(scheme);

	if (strncasecmp(text, scheme, size) != 0 || text[size] != ' ')
		return false;
	remove_start(text, size + strspn(text + size, " "));
	return true;
}

/* Makes the token of the value of an Authorization header. The user of Basic does not count. */
static void unwrap(char text[REQUEST_TOKEN_SIZE])
{
	if (remove_scheme(text, "Bearer"))
		return;
	if (!remove_scheme(text, "Basic")) {
		text[0] = '\0';
		return;
	}
	decode_in_place(text);
	remove_start(text, MIN(strcspn(text, ":") + 1, strlen(text)));
}

/* A token has no space, so one in a query was a + that its sender did not escape. */
static bool copy_from_query(const struct request *request, const char *name,
			    char out[REQUEST_TOKEN_SIZE])
{
	const char *text = pairs_find(&request->query, name);

	snprintf(out, REQUEST_TOKEN_SIZE, "%s", text ? text : "");
	for (char *space = out; (space = strchr(space, ' '));)
		*space = '+';
	return out[0];
}

int request_find_token(const struct request *request, char token[REQUEST_TOKEN_SIZE],
		       struct error *error)
{
	const char *key = pairs_find(&request->headers, "X-Gotify-Key");
	const char *authorization = pairs_find(&request->headers, "Authorization");

	if (key) {
		snprintf(token, REQUEST_TOKEN_SIZE, "%s", key);
	} else if (copy_from_query(request, "auth", token)) {
		decode_in_place(token);
		unwrap(token);
	} else if (!copy_from_query(request, "token", token) && authorization) {
		snprintf(token, REQUEST_TOKEN_SIZE, "%s", authorization);
		unwrap(token);
	}
	if (token[0])
		return 0;
	return error_set_code(error, ERROR_TOKEN,
			      "one of the daemon's tokens is needed; send it in the header "
			      "\"Authorization: Bearer TOKEN\", or add ?token=TOKEN");
}

struct pairs request_options(const struct request *request)
{
	struct pairs options = { .count = 0 };

	for (size_t i = 0; i < request->query.count; i++) {
		const struct action_pair *pair = &request->query.all[i];

		if (strcasecmp(pair->name, "token") != 0 && strcasecmp(pair->name, "auth") != 0)
			pairs_add(&options, pair->name, pair->text);
	}
	return options;
}

json_t *request_load_json(const struct request *request, struct error *error)
{
	struct buffer text = { 0 };
	json_t *json = NULL;

	if (decode_text(request->body, decode_size_without_padding(request->body, request->size),
			NULL, &text, error) == 0)
		json = json_text_load((const char *)text.data, 0, error);
	buffer_finish(&text);
	if (json_is_object(json))
		return json;
	if (json)
		error_format(error, 0, "it does not start with {");
	json_decref(json);
	error_format_context(error, "the body must be a JSON object");
	as_usage_error(error);
	return NULL;
}

int action_sink_send(struct action_sink *sink, const char *path, const void *payload, size_t size,
		     const struct pairs *pairs, struct error *error)
{
	struct action action;
	int result = action_parse(&action, path, payload, size, pairs->all, pairs->count, error);

	if (result == 0)
		result = sink->take(sink, &action, error);
	action_finish(&action);
	return result;
}
