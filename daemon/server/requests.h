/* Reads what a client has sent, and gives each request to its handler. */
#ifndef TRIPLANE_SERVER_REQUESTS_H
#define TRIPLANE_SERVER_REQUESTS_H

#include "daemon/server/session.h"

/* Handles whole requests from session->input. True if it stopped at the deadline. */
bool requests_run(struct session *session, uint64_t deadline_ns);

#endif
