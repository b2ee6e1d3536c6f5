/* Finds the server and opens a socket to it. */
#include <errno.h>
#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <strings.h>
#include <sys/time.h>
#include <unistd.h>

#include "clients/lib/private.h"
#include "common/clock.h"
#include "common/descriptor.h"
#include "common/net/address.h"
#include "common/net/keepalive.h"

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

/* `setting` is the daemon's for that kind of port. */
static int dial_tcp(const char *server, const struct address *address, const char *setting,
		    int timeout_ms, struct error *error)
{
	struct addrinfo *found = address_resolve(address, error);
	int fd = -1;

	if (!found)
		return -1;
	for (struct addrinfo *each = found; each && fd < 0; each = each->ai_next)
		fd = open_socket(each->ai_addr, each->ai_addrlen, timeout_ms);
	if (fd >= 0)
		watch_host(fd);
	else if (errno == ECONNREFUSED)
		error_format(
			error, 0,
			"no daemon is listening on %s; start it there, with that port in its setting %s",
			server, setting);
	else
		explain(server, errno, error);
	freeaddrinfo(found);
	return fd;
}

static int complete_handshake(struct tls *tls, int fd, int timeout_ms, struct error *error)
{
	uint64_t end_ms = clock_now_ms() + (uint64_t)MAX(timeout_ms, 0);
	int awaited;

	while ((awaited = tls_handshake(tls, error)) > 0) {
		uint64_t now_ms = clock_now_ms();

		if (timeout_ms >= 0 && now_ms > end_ms)
			return error_set(error, "no answer to the TLS handshake within %d ms",
					 timeout_ms);
		poll(&(struct pollfd){ .fd = fd, .events = (short)awaited }, 1,
		     timeout_ms < 0 ? -1 : MAX((int)(end_ms - now_ms), 1));
	}
	return awaited;
}

/* Closes `fd` if it fails. */
static struct tls *start_tls(SSL_CTX *authorities, int fd, const char *host, int timeout_ms,
			     struct error *error)
{
	struct tls *tls = tls_create(authorities, fd, host);

	if (!tls)
		error_format(error, 0, "out of memory");
	else if (complete_handshake(tls, fd, timeout_ms, error) == 0)
		return tls;
	tls_destroy(tls);
	close(fd);
	return NULL;
}

static int dial_tls(const char *server, int timeout_ms, struct tls **tls, struct error *error)
{
	const char *ca_file = secure_getenv("TRIPLANE_CA_FILE");
	struct address address;

	if (address_parse(server + strlen(TLS_SCHEME), &address, error) < 0)
		return -1;

	SSL_CTX *authorities = tls_context_for_client(ca_file && *ca_file ? ca_file : NULL, error);

	if (!authorities)
		return ca_file && *ca_file ? error_context(error, "TRIPLANE_CA_FILE") : -1;

	int fd = dial_tcp(server, &address, "listen.tls", timeout_ms, error);

	if (fd >= 0 && !(*tls = start_tls(authorities, fd, address.host, timeout_ms, error)))
		fd = error_context(error, "%s", server);
	tls_context_release(authorities);
	return fd;
}

/* A daemon of the user's own comes before the system's. */
static int dial_default(int timeout_ms, char where[SOCKET_PATH_SIZE], struct error *error)
{
	char own[SOCKET_PATH_SIZE];
	int fd = -1;

	socket_path_of_user(own);

	bool has_own = strcmp(own, SOCKET_PATH_SYSTEM) != 0 && socket_path_is_trusted(own);

	if (has_own)
		fd = dial_unix(own, timeout_ms, error);
	snprintf(where, SOCKET_PATH_SIZE, "%s", fd < 0 ? SOCKET_PATH_SYSTEM : own);
	if (fd < 0)
		fd = dial_unix(SOCKET_PATH_SYSTEM, timeout_ms, error);
	if (fd < 0 && has_own && (errno == ENOENT || errno == ECONNREFUSED))
		return error_set(error, "no daemon is listening on %s or %s; " HOW_TO_START, own,
				 SOCKET_PATH_SYSTEM);
	return fd;
}

int dial(const char *server, int timeout_ms, char where[SOCKET_PATH_SIZE], struct tls **tls,
	 struct error *error)
{
	struct address address;

	if (!server || !*server)
		server = secure_getenv("TRIPLANE_SERVER");
	if (!server || !*server)
		return dial_default(timeout_ms, where, error);

	snprintf(where, SOCKET_PATH_SIZE, "%s", server);
	if (!strncasecmp(server, TLS_SCHEME, strlen(TLS_SCHEME)))
		return dial_tls(server, timeout_ms, tls, error);
	if (strstr(server, "://") && access(server, F_OK) < 0)
		return error_set(
			error, "'%s' is not a socket's path, HOST:PORT or " TLS_SCHEME "HOST:PORT",
			server);
	if (strchr(server, '/') || !strchr(server, ':'))
		return dial_unix(server, timeout_ms, error);
	if (address_parse(server, &address, error) < 0)
		return -1;
	return dial_tcp(server, &address, "listen.tcp", timeout_ms, error);
}
