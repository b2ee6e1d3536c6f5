/* Opens the listening sockets. */
#include "daemon/listen/sockets.h"

#include <errno.h>
#include <fcntl.h>
#include <libgen.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <systemd/sd-daemon.h>
#include <unistd.h>

#include "common/net/address.h"
#include "common/net/tls.h"

union any_address {
	struct sockaddr any;
	struct sockaddr_un local;
	struct sockaddr_storage storage;
};

static union any_address address_of(int fd)
{
	union any_address address = { .storage = { 0 } };
	socklen_t size = sizeof(address);

	getsockname(fd, &address.any, &size);
	return address;
}

bool socket_is_remote(int fd)
{
	union any_address address = address_of(fd);

	return address.any.sa_family != AF_UNIX && !address_is_loopback(&address.any);
}

static int needs_token(const struct sockaddr *address, struct error *error)
{
	char text[ADDRESS_TEXT_SIZE];

	return error_set(error,
			 "%s is beyond loopback, which needs a token; set listen.token_file or the "
			 "systemd credential \"tokens\", or listen on 127.0.0.1",
			 address_format(text, address));
}

static int add(struct sockets *sockets, int fd, struct error *error)
{
	if (sockets->count == SOCKETS_MAX) {
		close(fd);
		return error_set(error, "there are more than %d sockets to listen on", SOCKETS_MAX);
	}
	sockets->fds[sockets->count++] = fd;
	return 0;
}

/* Only checks where `sockets` is NULL. A name may have addresses that this host cannot use. */
static int listen_on_all(struct sockets *sockets, const struct addrinfo *found, bool have_tokens,
			 struct error *error)
{
	bool listening = !sockets;

	for (const struct addrinfo *each = found; each; each = each->ai_next)
		if (!have_tokens && !address_is_loopback(each->ai_addr))
			return needs_token(each->ai_addr, error);
	for (const struct addrinfo *each = found; sockets && each; each = each->ai_next) {
		int fd = address_listen(each->ai_addr, error);

		if (fd < 0 ? errno != EADDRNOTAVAIL && errno != EAFNOSUPPORT
			   : add(sockets, fd, error) < 0)
			return -1;
		listening |= fd >= 0;
	}
	return listening ? 0 : -1;
}

static int open_list(struct sockets *sockets, const struct config_list *addresses, bool have_tokens,
		     struct error *error)
{
	for (size_t i = 0; i < addresses->count; i++) {
		struct addrinfo *found = NULL;
		struct address address;

		if (address_parse(addresses->items[i], &address, error) == 0)
			found = address_resolve(&address, error);

		int result = found ? listen_on_all(sockets, found, have_tokens, error) : -1;

		if (found)
			freeaddrinfo(found);
		if (result < 0)
			return -1;
	}
	return 0;
}

static int open_tcp(struct sockets *sockets, const struct listen_config *config, bool have_tokens,
		    struct error *error)
{
	if (open_list(sockets, &config->tcp, have_tokens, error) < 0)
		return error_context(error, "listen.tcp");

	size_t plain_count = sockets ? sockets->count : 0;

	if (open_list(sockets, &config->tls, have_tokens, error) < 0)
		return error_context(error, "listen.tls");
	for (size_t i = plain_count; sockets && i < sockets->count; i++)
		sockets->tls[i] = true;
	return 0;
}

int sockets_check(const struct listen_config *config, bool have_tokens, struct error *error)
{
	return open_tcp(NULL, config, have_tokens, error);
}

static int adopt_passed(struct sockets *sockets, bool have_tokens, struct error *error)
{
	int count = sd_listen_fds(true);

	for (int fd = SD_LISTEN_FDS_START; fd < SD_LISTEN_FDS_START + count; fd++) {
		union any_address address = address_of(fd);

		if (add(sockets, fd, error) < 0)
			return -1;
		if (sd_is_socket(fd, AF_UNSPEC, SOCK_STREAM, 1) <= 0)
			return error_set(error, "systemd passed something other than a listening "
						"socket; use ListenStream= with Accept=no");
		if (!have_tokens && socket_is_remote(fd))
			return needs_token(&address.any, error);
		fcntl(fd, F_SETFL, fcntl(fd, F_GETFL) | O_NONBLOCK);
		if (address.any.sa_family == AF_UNIX && !sockets->path[0])
			memcpy(sockets->path, address.local.sun_path,
			       sizeof(address.local.sun_path));
	}
	return 0;
}

/* Removes an old socket file, unless a daemon is listening or the file is something else. */
static int remove_abandoned(const struct sockaddr_un *address, struct error *error)
{
	const char *path = address->sun_path;
	struct stat file;

	if (lstat(path, &file) < 0)
		return 0;
	if (!S_ISSOCK(file.st_mode))
		return error_set(error, "%s exists and is not a socket; choose another --socket",
				 path);

	int probe = socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC | SOCK_NONBLOCK, 0);
	int cause =
		connect(probe, (const struct sockaddr *)address, sizeof(*address)) < 0 ? errno : 0;

	if (probe >= 0)
		close(probe);
	if (cause == 0 || cause == EAGAIN)
		return error_set(error,
				 "another daemon is already listening on %s; stop it, or choose "
				 "another --socket",
				 path);
	if (cause != ECONNREFUSED || unlink(path) < 0)
		return error_set(error, "cannot replace the socket %s: %s", path,
				 strerror(cause == ECONNREFUSED ? errno : cause));
	return 0;
}

static int choose_path(char path[SOCKET_PATH_SIZE], const char *named, struct error *error)
{
	char folder[SOCKET_PATH_SIZE];

	if (named)
		snprintf(path, SOCKET_PATH_SIZE, "%s", named);
	else if (getenv("RUNTIME_DIRECTORY") && !getenv("XDG_RUNTIME_DIR"))
		snprintf(path, SOCKET_PATH_SIZE, "%s", SOCKET_PATH_SYSTEM);
	else
		socket_path_of_user(path);

	/* If this fails, bind() says why. */
	memcpy(folder, path, SOCKET_PATH_SIZE);
	mkdir(dirname(folder), 0755);
	if (!named && !socket_path_is_trusted(path))
		return error_set(
			error, "the folder of %s is another user's; choose another --socket", path);
	return 0;
}

static int open_unix(struct sockets *sockets, const struct listen_config *config,
		     struct error *error)
{
	struct sockaddr_un address;

	if (choose_path(sockets->path, config->socket, error) < 0 ||
	    socket_path_to_address(sockets->path, &address, error) < 0 ||
	    remove_abandoned(&address, error) < 0)
		return -1;

	int fd = socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC | SOCK_NONBLOCK, 0);

	if (fd >= 0 && add(sockets, fd, error) < 0)
		return -1;
	/* Nobody can connect before listen(), and by then the mode is right. */
	if (fd < 0 || bind(fd, (struct sockaddr *)&address, sizeof(address)) < 0 ||
	    lstat(sockets->path, &sockets->made) < 0 ||
	    chmod(sockets->path, config->socket_mode) < 0 || listen(fd, SOMAXCONN) < 0)
		return error_set(error, "cannot listen on %s: %s; choose another --socket",
				 sockets->path, strerror(errno));
	return 0;
}

int sockets_open(struct sockets *sockets, const struct listen_config *config, bool have_tokens,
		 struct log *log, struct error *error)
{
	*sockets = (struct sockets){ 0 };
	/* TCP comes first, so that all is listening by the time the socket file is seen. */
	if (adopt_passed(sockets, have_tokens, error) < 0 ||
	    open_tcp(sockets, config, have_tokens, error) < 0 ||
	    (!sockets->path[0] && open_unix(sockets, config, error) < 0))
		return -1;

	for (size_t i = 0; i < sockets->count; i++) {
		union any_address address = address_of(sockets->fds[i]);
		char text[ADDRESS_TEXT_SIZE];

		log_info(log, "listening on %s%s", sockets->tls[i] ? TLS_SCHEME : "",
			 address.any.sa_family == AF_UNIX ? address.local.sun_path
							  : address_format(text, &address.any));
	}
	return 0;
}

void sockets_close(struct sockets *sockets)
{
	struct stat file;

	/* It may have been removed, and another daemon may have its place. */
	if (sockets->made.st_mode && lstat(sockets->path, &file) == 0 &&
	    file.st_dev == sockets->made.st_dev && file.st_ino == sockets->made.st_ino)
		unlink(sockets->path);
	sockets->made = (struct stat){ 0 };
	while (sockets->count)
		close(sockets->fds[--sockets->count]);
}
