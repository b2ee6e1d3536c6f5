/* Finds the owners that access.draw_only names. */
#ifndef TRIPLANE_SERVER_ACCESS_H
#define TRIPLANE_SERVER_ACCESS_H

#include "daemon/config/config.h"
#include "daemon/scene/owners.h"
#include "daemon/server/tokens.h"

/* Owners' names, such as "token:guest" and "uid:1001". It must not move. */
struct access {
	const char *draw_only[CONFIG_LIST_MAX];
	size_t count;
	char names[CONFIG_LIST_MAX][NAME_SIZE];
};

/*
 * Warns of each item that is nobody, and returns how many are. That is no error, since a token or
 * a user may have been removed.
 */
int access_init(struct access *access, const struct config_list *items, const struct tokens *tokens,
		struct log *log);

#endif
