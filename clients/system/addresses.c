#include "clients/system/addresses.h"

#include <arpa/inet.h>
#include <errno.h>
#include <linux/rtnetlink.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "common/macros.h"

enum rank {
	RANK_IPV4,
	RANK_IPV6,
	RANK_BRIDGE,
	RANK_LEFT_OUT,
};

static const void *number_of(const struct sockaddr *address)
{
	if (address->sa_family == AF_INET)
		return &((const struct sockaddr_in *)address)->sin_addr;
	return &((const struct sockaddr_in6 *)address)->sin6_addr;
}

static enum rank rank_of(const struct ifaddrs *entry, const char *interface)
{
	static const char *const bridges[] = {
		"docker", "br-", "veth", "virbr", "podman", "lxcbr"
	};
	int family = entry->ifa_addr ? entry->ifa_addr->sa_family : AF_UNSPEC;

	if ((family != AF_INET && family != AF_INET6) || !(entry->ifa_flags & IFF_RUNNING))
		return RANK_LEFT_OUT;
	if (interface ? strcmp(entry->ifa_name, interface) != 0 : entry->ifa_flags & IFF_LOOPBACK)
		return RANK_LEFT_OUT;
	if (family == AF_INET6 && IN6_IS_ADDR_LINKLOCAL(number_of(entry->ifa_addr)))
		return RANK_LEFT_OUT;
	for (size_t i = 0; i < ARRAY_SIZE(bridges); i++)
		if (strncmp(entry->ifa_name, bridges[i], strlen(bridges[i])) == 0)
			return RANK_BRIDGE;
	return family == AF_INET ? RANK_IPV4 : RANK_IPV6;
}

struct addresses addresses_choose(const struct ifaddrs *all, const char *interface)
{
	struct addresses chosen = { 0 };

	for (enum rank rank = 0; rank < RANK_LEFT_OUT; rank++) {
		for (const struct ifaddrs *entry = all; entry; entry = entry->ifa_next) {
			if (chosen.count == ADDRESSES_MAX || rank_of(entry, interface) != rank)
				continue;
			snprintf(chosen.list[chosen.count].interface, IF_NAMESIZE, "%s",
				 entry->ifa_name);
			inet_ntop(entry->ifa_addr->sa_family, number_of(entry->ifa_addr),
				  chosen.list[chosen.count++].text, INET6_ADDRSTRLEN);
		}
	}
	return chosen;
}

int addresses_read(struct addresses *addresses, const char *interface)
{
	struct ifaddrs *all;

	addresses->count = 0;
	if (getifaddrs(&all) < 0)
		return -1;
	*addresses = addresses_choose(all, interface);
	freeifaddrs(all);
	return 0;
}

static void subscribe(struct address_watch *watch)
{
	const struct sockaddr_nl changes = {
		.nl_family = AF_NETLINK,
		.nl_groups = RTMGRP_LINK | RTMGRP_IPV4_IFADDR | RTMGRP_IPV6_IFADDR,
	};

	watch->fd = socket(AF_NETLINK, SOCK_RAW | SOCK_CLOEXEC | SOCK_NONBLOCK, NETLINK_ROUTE);
	if (watch->fd < 0)
		return;
	watch->is_open = bind(watch->fd, (const struct sockaddr *)&changes, sizeof(changes)) == 0;
	if (!watch->is_open)
		close(watch->fd);
}

const struct addresses *address_watch_read(struct address_watch *watch, const char *interface)
{
	if (!watch->is_open) {
		subscribe(watch);
		watch->is_current = false;
	}
	/* What the messages say does not matter. ENOBUFS means that some were lost. */
	while (watch->is_open && (recv(watch->fd, &(char){ 0 }, 1, 0) > 0 || errno == ENOBUFS))
		watch->is_current = false;
	if (!watch->is_current)
		watch->is_current = addresses_read(&watch->addresses, interface) == 0;
	return watch->is_current ? &watch->addresses : NULL;
}

void address_watch_finish(struct address_watch *watch)
{
	if (watch->is_open)
		close(watch->fd);
}
