/*
 * The names under which the page is served. Any web site can point a name of its own at this
 * machine and have a visitor's browser read from it; only the Host header gives that away.
 */
#ifndef TRIPLANE_WEB_HOSTS_H
#define TRIPLANE_WEB_HOSTS_H

#include <stdbool.h>
#include <stddef.h>

#define HOSTS_MAX 32

/* "localhost" and loopback addresses are always allowed. */
struct hosts {
	const char *names[HOSTS_MAX];
	size_t count;
	/* Set beyond loopback: allows any IP address, and this name, bare or in .local. */
	const char *machine;
};

/* `header` may be NULL. Its port is not compared, because a tunnel changes it. */
bool hosts_allow(const struct hosts *hosts, const char *header);

#endif
