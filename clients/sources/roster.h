/*
 * Keeps the daemon's readings the same as a sources file's sections: the same names, in the same
 * order. Other programs may put readings as the same owner, so the names are remembered in a file,
 * in $STATE_DIRECTORY or else in $XDG_STATE_HOME/triplane.
 */
#ifndef TRIPLANE_SOURCES_ROSTER_H
#define TRIPLANE_SOURCES_ROSTER_H

#include <triplane.h>

#include "clients/actions/action.h"
#include "common/log.h"

struct roster;

/* There is one for each program, sources file and daemon. `server` may be NULL. NULL on failure. */
struct roster *roster_create(const char *program, const char *path, const char *server,
			     struct log *log, struct error *error);

/* Takes NULL. */
void roster_destroy(struct roster *roster);

/*
 * For a new connection, and for a file that has changed: drops the readings that are no longer
 * wanted, puts the others in this order, and commits. A put with no subject leaves the value alone.
 * One that the daemon refuses is left out. Returns 0, or -1 if the daemon cannot be asked.
 */
int roster_apply(struct roster *roster, struct triplane *triplane, const struct action *puts,
		 size_t count, struct error *error);

#endif
