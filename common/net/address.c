#include "common/net/address.h"

#include <errno.h>
#include <netinet/in.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "common/text/printable.h"
#include "common/value/number.h"

static int refuse(const char *text, const char *advice, struct error *error)
{
	char shown[100];

	return error_set(error, "'%s' is not HOST:PORT; %s",
			 printable_copy(shown, sizeof(shown), text), advice);
}

int address_parse(const char *text, struct address *address, struct error *error)
{
	bool bracketed = text[0] == '[';
	const char *host = text + bracketed;
	size_t host_size = strcspn(host, bracketed ? "]" : ":");
	const char *colon = host + host_size + (bracketed && host[host_size]);
	int64_t port;

	if (strstr(text, "://"))
		return refuse(text, "leave out everything up to '://'", error);
	if (*colon != ':')
		return refuse(text, "give both, as in 127.0.0.1:7335 or [::1]:7335", error);
	if (!bracketed && strchr(colon + 1, ':'))
		return refuse(text, "put an IPv6 address in brackets, as in [::1]:7335", error);
	if (!host_size || host[0] == '*')
		return refuse(text, "the host is 127.0.0.1 for this machine, or 0.0.0.0 for all",
			      error);
	if (host_size >= sizeof(address->host) || !printable_check(host, host_size) ||
	    strcspn(host, " /,") < host_size)
		return refuse(text, "the host must be a name or an IP address", error);
	if (number_parse_integer(colon + 1, 0, UINT16_MAX, &port, error) < 0)
		return refuse(text, "the port must be a number up to 65535", error);
	*address = (struct address){ .port = (uint16_t)port };
	memcpy(address->host, host, host_size);
	return 0;
}

struct addrinfo *address_resolve(const struct address *address, struct error *error)
{
	struct addrinfo hints = { .ai_socktype = SOCK_STREAM, .ai_flags = AI_NUMERICSERV }, *found;
	char port[8];

	snprintf(port, sizeof(port), "%u", address->port);

	int result = getaddrinfo(address->host, port, &hints, &found);

	if (result == 0)
		return found;
	error_format(error, 0, "cannot find the host '%s': %s", address->host,
		     result == EAI_SYSTEM ? strerror(errno) : gai_strerror(result));
	return NULL;
}

bool address_is_loopback(const struct sockaddr *address)
{
	const struct sockaddr_in *v4 = (const void *)address;
	const struct sockaddr_in6 *v6 = (const void *)address;

	if (address->sa_family == AF_INET)
		return ntohl(v4->sin_addr.s_addr) >> 24 == IN_LOOPBACKNET;
	if (address->sa_family != AF_INET6)
		return false;
	if (IN6_IS_ADDR_V4MAPPED(&v6->sin6_addr))
		return v6->sin6_addr.s6_addr[12] == IN_LOOPBACKNET;
	return IN6_IS_ADDR_LOOPBACK(&v6->sin6_addr);
}

static socklen_t size_of(const struct sockaddr *address)
{
	return address->sa_family == AF_INET6 ? sizeof(struct sockaddr_in6)
					      : sizeof(struct sockaddr_in);
}

const char *address_format(char out[ADDRESS_TEXT_SIZE], const struct sockaddr *address)
{
	char host[64] = "?", port[8] = "?";

	getnameinfo(address, size_of(address), host, sizeof(host), port, sizeof(port),
		    NI_NUMERICHOST | NI_NUMERICSERV);
	snprintf(out, ADDRESS_TEXT_SIZE, address->sa_family == AF_INET6 ? "[%s]:%s" : "%s:%s", host,
		 port);
	return out;
}

static const char *listen_advice(int cause)
{
	switch (cause) {
	case EADDRINUSE:
		return "; stop the program that has the port, or choose another";
	case EADDRNOTAVAIL:
		return "; this machine does not have that address";
	case EACCES:
		return "; choose a port above 1023";
	default:
		return "";
	}
}

int address_listen(const struct sockaddr *address, struct error *error)
{
	int fd = socket(address->sa_family, SOCK_STREAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0), on = 1;
	char text[ADDRESS_TEXT_SIZE];

	if (fd >= 0 && setsockopt(fd, SOL_SOCKET, SO_REUSEADDR, &on, sizeof(on)) == 0 &&
	    (address->sa_family != AF_INET6 ||
	     setsockopt(fd, IPPROTO_IPV6, IPV6_V6ONLY, &on, sizeof(on)) == 0) &&
	    bind(fd, address, size_of(address)) == 0 && listen(fd, SOMAXCONN) == 0)
		return fd;

	int cause = errno;

	if (fd >= 0)
		close(fd);
	error_format(error, 0, "cannot listen on %s: %s%s", address_format(text, address),
		     strerror(cause), listen_advice(cause));
	errno = cause;
	return -1;
}

int address_listen_first(const struct address *address, struct bound_address *bound,
			 struct error *error)
{
	struct addrinfo *candidates = address_resolve(address, error);
	struct sockaddr_storage storage = { 0 };
	struct sockaddr *local = (struct sockaddr *)&storage;
	int fd = -1;

	if (!candidates)
		return -1;
	for (struct addrinfo *each = candidates; each && fd < 0; each = each->ai_next)
		fd = address_listen(each->ai_addr, error);
	freeaddrinfo(candidates);
	if (fd < 0)
		return -1;
	getsockname(fd, local, &(socklen_t){ sizeof(storage) });
	address_format(bound->text, local);
	bound->loopback = address_is_loopback(local);
	return fd;
}
