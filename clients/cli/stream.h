/* put NAME -: the values of a reading, from standard input. */
#ifndef TRIPLANE_CLI_STREAM_H
#define TRIPLANE_CLI_STREAM_H

#include "clients/cli/session.h"

/* Runs until the input ends. `put` has no value, and has been applied. */
int stream_follow(struct session *session, const struct action *put, struct error *error);

#endif
