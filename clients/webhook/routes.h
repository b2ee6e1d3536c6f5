/* What each path takes, and how its senders expect to be answered. No I/O. */
#ifndef TRIPLANE_WEBHOOK_ROUTES_H
#define TRIPLANE_WEBHOOK_ROUTES_H

#include "clients/webhook/request.h"

struct route {
	/* As in an Allow header. */
	const char *methods;
	size_t max_body;
	/* The body may be a form. On any other route it is never decoded as one. */
	bool takes_forms;
	/*
	 * Gives the sink what the request asks for. Returns 0, perhaps with an answer in `reply`,
	 * which starts as NULL; or -1.
	 */
	int (*translate)(const struct request *request, struct action_sink *sink, json_t **reply,
			 struct error *error);
	/* The body of a refusal. Without this, it is the cause as plain text. */
	json_t *(*refusal)(unsigned int status, const char *cause);
};

extern const struct route ntfy_route, gotify_route, alerts_route;

/* Never NULL: the route of a path that means nothing refuses it. */
const struct route *route_find(const char *path);

int route_check_method(const struct route *route, const char *method, struct error *error);

/* The HTTP status for an error's code. */
unsigned int route_status(int code);

#endif
