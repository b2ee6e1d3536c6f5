/* TCP addresses, written HOST:PORT or [IPv6]:PORT. */
#ifndef TRIPLANE_COMMON_NET_ADDRESS_H
#define TRIPLANE_COMMON_NET_ADDRESS_H

#include <netdb.h>
#include <stdbool.h>
#include <stdint.h>
#include <sys/socket.h>

#include "common/error.h"

enum {
	ADDRESS_TEXT_SIZE = 80
};

struct address {
	/* A name or a number, with no brackets. */
	char host[256];
	/* 0 asks the kernel for a free one. */
	uint16_t port;
};

/* Checks the form only, and looks nothing up. */
int address_parse(const char *text, struct address *address, struct error *error);

/* Every stream address that the host has. The caller calls freeaddrinfo(). NULL on failure. */
struct addrinfo *address_resolve(const struct address *address, struct error *error);

/* For 127.0.0.0/8 and ::1, and the former mapped into IPv6. */
bool address_is_loopback(const struct sockaddr *address);

/* Writes it in numbers, as address_parse() reads it. Returns `out`. */
const char *address_format(char out[ADDRESS_TEXT_SIZE], const struct sockaddr *address);

/*
 * Returns a listening socket, non-blocking and closed on exec, or -1 with errno set too. An IPv6
 * socket takes IPv6 alone, so that 0.0.0.0 and [::] can be given together.
 */
int address_listen(const struct sockaddr *address, struct error *error);

struct bound_address {
	/* In numbers, with the port that the kernel chose for 0. */
	char text[ADDRESS_TEXT_SIZE];
	bool loopback;
};

/* The same, on the first of a host's addresses that will take it. */
int address_listen_first(const struct address *address, struct bound_address *bound,
			 struct error *error);

#endif
