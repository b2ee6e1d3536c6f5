/* Where the daemon's socket is when nobody says. */
#include "common/net/socket_path.h"

#include <libgen.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <unistd.h>

void socket_path_of_user(char path[SOCKET_PATH_SIZE])
{
	const char *runtime = secure_getenv("XDG_RUNTIME_DIR");
	unsigned int user = geteuid();
	char session[32];

	/* cron sets no XDG_RUNTIME_DIR, yet must find a daemon that was started from a login. */
	snprintf(session, sizeof(session), "/run/user/%u", user);
	if (!runtime || runtime[0] != '/' || access(runtime, W_OK) < 0)
		runtime = user != 0 && access(session, W_OK) == 0 ? session : NULL;

	if (runtime)
		snprintf(path, SOCKET_PATH_SIZE, "%s/triplane/triplane.sock", runtime);
	else if (user == 0)
		snprintf(path, SOCKET_PATH_SIZE, "%s", SOCKET_PATH_SYSTEM);
	else
		snprintf(path, SOCKET_PATH_SIZE, "/tmp/triplane-%u/triplane.sock", user);
}

bool socket_path_is_trusted(const char *path)
{
	char copy[SOCKET_PATH_SIZE];
	struct stat folder;

	snprintf(copy, sizeof(copy), "%s", path);
	return !strcmp(path, SOCKET_PATH_SYSTEM) || lstat(dirname(copy), &folder) < 0 ||
	       folder.st_uid == geteuid();
}

int socket_path_to_address(const char *path, struct sockaddr_un *address, struct error *error)
{
	size_t size = strlen(path);

	*address = (struct sockaddr_un){ .sun_family = AF_UNIX };
	if (size >= sizeof(address->sun_path))
		return error_set(error, "a socket's path may have %zu bytes, and %s has %zu",
				 sizeof(address->sun_path) - 1, path, size);
	memcpy(address->sun_path, path, size);
	return 0;
}
