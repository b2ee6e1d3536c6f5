/* Where the daemon's socket is when nobody says. */
#ifndef TRIPLANE_COMMON_NET_SOCKET_PATH_H
#define TRIPLANE_COMMON_NET_SOCKET_PATH_H

#include <stdbool.h>
#include <sys/un.h>

#include "common/error.h"

#define SOCKET_PATH_SYSTEM "/run/triplane/triplane.sock"
#define SOCKET_PATH_SIZE 4096

/* Of a daemon that this user starts by hand. For root with no login session, the system's. */
void socket_path_of_user(char path[SOCKET_PATH_SIZE]);

/* False where the folder that holds `path` is another user's, as one under /tmp could be. */
bool socket_path_is_trusted(const char *path);

/* Fails for a path that is too long. */
int socket_path_to_address(const char *path, struct sockaddr_un *address, struct error *error);

#endif
