#include "clients/web/hosts.h"

#include <arpa/inet.h>
#include <string.h>
#include <strings.h>

#include "common/net/address.h"

/* Leaves out the port, the brackets of an IPv6 address and the dot that may end a name. */
static bool host_of_header(const char *header, char *host, size_t size)
{
	bool bracketed = *header == '[';
	size_t length = strcspn(header + bracketed, bracketed ? "]" : ":");
	const char *rest = header + bracketed + length;

	if (bracketed && *rest++ != ']')
		return false;
	if (*rest == ':')
		rest += 1 + strspn(rest + 1, "0123456789");
	if (*rest || length == 0 || length >= size)
		return false;
	memcpy(host, header + bracketed, length);
	host[length - (host[length - 1] == '.')] = '\0';
	return true;
}

static bool is_machine(const char *machine, const char *host)
{
	size_t length = strcspn(machine, ".");

	return strcasecmp(host, machine) == 0 ||
	       (strncasecmp(host, machine, length) == 0 &&
		(!host[length] || strcasecmp(host + length, ".local") == 0));
}

bool hosts_allow(const struct hosts *hosts, const char *header)
{
	struct sockaddr_in ipv4 = { .sin_family = AF_INET };
	struct sockaddr_in6 ipv6 = { .sin6_family = AF_INET6 };
	char host[256];

	if (!header || !host_of_header(header, host, sizeof(host)))
		return false;
	for (size_t i = 0; i < hosts->count; i++)
		if (strcasecmp(host, hosts->names[i]) == 0)
			return true;
	if (inet_pton(AF_INET, host, &ipv4.sin_addr) == 1)
		return hosts->machine || address_is_loopback((struct sockaddr *)&ipv4);
	if (inet_pton(AF_INET6, host, &ipv6.sin6_addr) == 1)
		return hosts->machine || address_is_loopback((struct sockaddr *)&ipv6);
	return strcasecmp(host, "localhost") == 0 ||
	       (hosts->machine && is_machine(hosts->machine, host));
}
