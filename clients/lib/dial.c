/* Finds the server and opens a socket to it. */
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/time.h>
#include <unistd.h>

#include "clients/lib/private.h"
#include "common/address.h"
#include "common/clock.h"
#include "common/descriptor.h"
#include "common/keepalive.h"
#include "common/socket_path.h"

#define DEAD_PEER_MS 60000

#define HOW_TO_START                                                                             \
	"start one with \"triplaned\" or \"sudo systemctl start triplane\", or name its socket " \
	"with --server or TRIPLANE_SERVER"

/* The socket blocks, but only here: later calls pass MSG_DONTWAIT. Returns 0 or an errno. */
static int connect_within(int fd, const struct sockaddr *address, socklen_t size, int timeout_ms)
{
	uint64_t start_ms = clock_now_ms();

	for (uint64_t spent_ms = 0; timeout_ms < 0 || spent_ms <= (uint64_t)timeout_ms;
	     spent_ms = clock_now_ms() - start_ms) {
		/* To the socket, 0 is no limit. */
		long left_ms = timeout_ms < 0 ? 0 : MAX(timeout_ms - (long)spent_ms, 1);
		struct timeval limit = { left_ms / 1000, left_ms % 1000 * 1000 };

		setsockopt(fd, SOL_SOCKET, SO_SNDTIMEO, &limit, sizeof(limit));
		if (connect(fd, address, size) == 0 || errno == EISCONN)
			return 0;
		if (errno == EINPROGRESS || errno == EALREADY || errno == EAGAIN)
			break;
		if (errno != EINTR)
			return errno;
	}
	return ETIMEDOUT;
}

/* -1 with errno set. */
static int open_socket(const struct sockaddr *address, socklen_t size, int timeout_ms)
{
	int fd = descriptor_lift(socket(address->sa_family, SOCK_STREAM | SOCK_CLOEXEC, 0));

	if (fd < 0)
		return -1;

	int cause = connect_within(fd, address, size, timeout_ms);

	if (!cause)
		return fd;
	close(fd);
	errno = cause;
	return -1;
}

static int explain(const char *where, int cause, struct error *error)
{
	if (cause == ENOENT || cause == ECONNREFUSED)
		error_format(error, 0, "no daemon is listening on %s; " HOW_TO_START, where);
	else if (cause == EACCES)
		error_format(error, 0,
			     "permission denied on %s; join the socket's group (\"sudo adduser "
			     "$USER triplane\") and log in again",
			     where);
	else
		error_format(error, 0, "cannot connect to %s: %s", where, strerror(cause));
	errno = cause;
	return -1;
}

static int dial_unix(const char *path, int timeout_ms, struct error *error)
{
	struct sockaddr_un address;

	errno = ENAMETOOLONG;
	if (socket_path_to_address(path, &address, error) < 0)
		return -1;

	int fd = open_socket((struct sockaddr *)&address, sizeof(address), timeout_ms);

	return fd < 0 ? explain(path, errno, error) : fd;
}

/* The daemon always reads, so output that stays unacknowledged means that its host has gone. */
static void watch_host(int fd)
{
	keepalive_enable(fd, DEAD_PEER_MS);
	setsockopt(fd, IPPROTO_TCP, TCP_USER_TIMEOUT, &(unsigned int){ DEAD_PEER_MS },
		   sizeof(unsigned int));
}

static int dial_tcp(const char *server, int timeout_ms, struct error *error)
{
	struct address address;
	int fd = -1;

	if (address_parse(server, &address, error) < 0)
		return -1;

	struct addrinfo *found = address_resolve(&address, error);

	if (!found)
		return -1;
	for (struct addrinfo *each = found; each && fd < 0; each = each->ai_next)
		fd = open_socket(each->ai_addr, each->ai_addrlen, timeout_ms);
	if (fd >= 0)
		watch_host(fd);
	else if (errno == ECONNREFUSED)
		error_format(
			error, 0,
			"no daemon is listening on %s; start it there, with that port in its setting listen.tcp",
			server);
	else
		explain(server, errno, error);
	freeaddrinfo(found);
	return fd;
}

/* A daemon of the user's own comes before the system's. */
static int dial_default(int timeout_ms, char *where, size_t where_size, struct error *error)
{
	char own[SOCKET_PATH_SIZE];
	int fd = -1;

	socket_path_of_user(own);

	bool has_own = strcmp(own, SOCKET_PATH_SYSTEM) != 0 && socket_path_is_trusted(own);

	if (has_own)
		fd = dial_unix(own, timeout_ms, error);
	snprintf(where, where_size, "%s", fd < 0 ? SOCKET_PATH_SYSTEM : own);
	if (fd < 0)
		fd = dial_unix(SOCKET_PATH_SYSTEM, timeout_ms, error);
	if (fd < 0 && has_own && (errno == ENOENT || errno == ECONNREFUSED))
		return error_set(error, "no daemon is listening on %s or %s; " HOW_TO_START, own,
				 SOCKET_PATH_SYSTEM);
	return fd;
}

int dial(const char *server, int timeout_ms, char *where, size_t where_size, struct error *error)
{
	if (!server || !*server)
		server = secure_getenv("TRIPLANE_SERVER");
	if (!server || !*server)
		return dial_default(timeout_ms, where, where_size, error);

	snprintf(where, where_size, "%s", server);
	if (strchr(server, '/') || !strchr(server, ':'))
		return dial_unix(server, timeout_ms, error);
	return dial_tcp(server, timeout_ms, error);
}
