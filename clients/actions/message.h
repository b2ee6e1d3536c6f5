/* From a message, over MQTT or HTTP, to an action. No I/O. */
#ifndef TRIPLANE_ACTIONS_MESSAGE_H
#define TRIPLANE_ACTIONS_MESSAGE_H

#include "clients/actions/action.h"

#define ACTION_MAX_PAYLOAD (4 << 20)
/* Leaves room for the prefix of a surface's name. */
#define ACTION_MAX_NAME 100

/* The code of the error for a larger payload. */
#define ERROR_TOO_LARGE (-2)

/* A member from outside the payload, such as from a query. A flag with no text is on. */
struct action_pair {
	const char *name, *text;
};

/*
 * `path` is "KIND" or "KIND/NAME". The action is empty if the payload is and there are no pairs.
 * It has copies of all that it needs, and must be finished either way. The error's code is
 * TRIPLANE_ERROR_NOT_FOUND for an unknown kind, ERROR_TOO_LARGE or ERROR_USAGE.
 */
int action_parse(struct action *action, const char *path, const void *payload, size_t size,
		 const struct action_pair *pairs, size_t pair_count, struct error *error);
void action_finish(struct action *action);

#endif
