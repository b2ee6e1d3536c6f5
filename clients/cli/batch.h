/* What the lines of a batch need from the batch that runs them. */
#ifndef TRIPLANE_CLI_BATCH_H
#define TRIPLANE_CLI_BATCH_H

#include "clients/cli/session.h"

/* The surface last made or opened, or else a new one that covers the panel. */
struct kept_surface *batch_surface(struct session *session, struct error *error);

#endif
