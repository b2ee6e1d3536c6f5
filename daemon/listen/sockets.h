/* Opens the listening sockets: those that systemd passes, and those that the config names. */
#ifndef TRIPLANE_LISTEN_SOCKETS_H
#define TRIPLANE_LISTEN_SOCKETS_H

#include <sys/stat.h>

#include "common/net/socket_path.h"
#include "daemon/config/config.h"

#define SOCKETS_MAX 64

struct sockets {
	int fds[SOCKETS_MAX];
	/* Whether each is one of listen.tls. */
	bool tls[SOCKETS_MAX];
	size_t count;
	/* Of the Unix socket. */
	char path[SOCKET_PATH_SIZE];
	/* Its file, if that is ours to remove, or else zeros. */
	struct stat made;
};

/* Fails where the config would listen beyond loopback and there are no tokens. Opens nothing. */
int sockets_check(const struct listen_config *config, bool have_tokens, struct error *error);

/* All are non-blocking. Call sockets_close() whether or not it fails. */
int sockets_open(struct sockets *sockets, const struct listen_config *config, bool have_tokens,
		 struct log *log, struct error *error);
void sockets_close(struct sockets *sockets);

/* Whether it is a TCP socket that other hosts can reach. */
bool socket_is_remote(int fd);

#endif
