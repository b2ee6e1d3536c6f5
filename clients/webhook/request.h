/* An HTTP request, apart from the library that received it. No I/O. */
#ifndef TRIPLANE_WEBHOOK_REQUEST_H
#define TRIPLANE_WEBHOOK_REQUEST_H

#include <jansson.h>

#include "clients/actions/message.h"

#define REQUEST_MAX_PAIRS 64
#define REQUEST_TOKEN_SIZE 512

/* Codes of errors, beside those of clients/actions and enum triplane_error. */
#define ERROR_METHOD (-10)
#define ERROR_TOKEN (-11)
#define ERROR_BUSY (-12)
#define ERROR_CONTENT_TYPE (-13)

/* No name and no text is NULL. */
struct pairs {
	struct action_pair all[REQUEST_MAX_PAIRS];
	size_t count;
};

/* The strings belong to the caller. */
struct request {
	const char *method;
	/* Decoded, and without the slashes at its start. */
	const char *path;
	struct pairs headers, query;
	/* Filled only for a path whose senders post forms. */
	struct pairs form;
	const void *body;
	size_t size;
};

/* False if there is no room. A NULL text becomes "". */
bool pairs_add(struct pairs *pairs, const char *name, const char *text);

/* The text of the first pair of that name, in any case; or NULL. */
const char *pairs_find(const struct pairs *pairs, const char *name);

/* Takes the token from any of the places in which senders put one. */
int request_find_token(const struct request *request, char token[REQUEST_TOKEN_SIZE],
		       struct error *error);

/* The query without its token. */
struct pairs request_options(const struct request *request);

/* The body as a JSON object, for json_decref(). NULL with a usage error. */
json_t *request_load_json(const struct request *request, struct error *error);

/* Gets each action of a request in turn. Returns 0, or -1, which ends the request. */
struct action_sink {
	int (*take)(struct action_sink *sink, struct action *action, struct error *error);
};

/* Gives the sink the action that action_parse() makes of these. */
int action_sink_send(struct action_sink *sink, const char *path, const void *payload, size_t size,
		     const struct pairs *pairs, struct error *error);

#endif
