/* The addresses at which others can reach this machine. */
#ifndef TRIPLANE_SYSTEM_ADDRESSES_H
#define TRIPLANE_SYSTEM_ADDRESSES_H

#include <ifaddrs.h>
#include <net/if.h>
#include <netinet/in.h>
#include <stdbool.h>

#define ADDRESSES_MAX 4
/* Is shown in place of an address. */
#define ADDRESSES_NONE "no network"

struct addresses {
	struct {
		char interface[IF_NAMESIZE], text[INET6_ADDRSTRLEN];
	} list[ADDRESSES_MAX];
	int count;
};

/*
 * The most useful first: IPv4, then IPv6, then those of containers' bridges. Loopback, and IPv6
 * addresses that need a scope, are left out. `interface` may name the only one to look at.
 */
struct addresses addresses_choose(const struct ifaddrs *all, const char *interface);

/* The same, of this machine's. Returns 0, or -1 with errno set and no addresses. */
int addresses_read(struct addresses *addresses, const char *interface);

/* Listing addresses is slow, so it is done only when the kernel tells of a change. Start with
 * zeros. */
struct address_watch {
	bool is_open, is_current;
	int fd;
	struct addresses addresses;
};

/* As addresses_read(), always for the same `interface`. NULL with errno set. */
const struct addresses *address_watch_read(struct address_watch *watch, const char *interface);
void address_watch_finish(struct address_watch *watch);

#endif
