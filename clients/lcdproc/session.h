/* The start and the end of a client, with all that it has in the model. */
#ifndef TRIPLANE_LCDPROC_SESSION_H
#define TRIPLANE_LCDPROC_SESSION_H

#include "clients/lcdproc/model.h"

/* NULL when out of memory. */
struct client *session_create(struct model *model);
void session_destroy(struct client *client);

/* Takes away all that the client has but its output, and marks it finished. */
void session_finish(struct client *client);

#endif
