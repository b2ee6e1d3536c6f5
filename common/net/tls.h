/*
 * TLS 1.2 or later on a connected socket, for the daemon and for libtriplane. OpenSSL is loaded
 * when the first context is made. No call waits for the peer or raises SIGPIPE.
 */
#ifndef TRIPLANE_COMMON_NET_TLS_H
#define TRIPLANE_COMMON_NET_TLS_H

#include <openssl/types.h>
#include <sys/types.h>

#include "common/error.h"

#define TLS_SCHEME "tls://"

enum {
	/* The most data that one record holds. */
	TLS_RECORD_SIZE = 16 * 1024,
	/* The first byte that a client sends. */
	TLS_HANDSHAKE_BYTE = 0x16,
};

/* One connection. */
struct tls;

/* The files are in PEM form. Without a `ca_file`, a client trusts the system's authorities. */
SSL_CTX *tls_context_for_server(const char *cert_file, const char *key_file, struct error *error);
SSL_CTX *tls_context_for_client(const char *ca_file, struct error *error);

/* Its connections keep working. Takes NULL. */
void tls_context_release(SSL_CTX *context);

/* Fails if, by this machine's clock, the daemon's certificate has expired or is not valid yet. */
int tls_context_check_dates(const SSL_CTX *context, struct error *error);

/*
 * A client gives the `host` that the certificate must name, and the daemon gives NULL. The socket
 * stays the caller's. NULL when out of memory.
 */
struct tls *tls_create(SSL_CTX *context, int fd, const char *host);

/* Sends nothing, so a child process may destroy its copy. Takes NULL. */
void tls_destroy(struct tls *tls);

/* 0 when it is complete, POLLIN or POLLOUT to wait for before the next call, or -1. */
int tls_handshake(struct tls *tls, struct error *error);

/*
 * As recv() and send() on `fd`, and exactly those where `tls` is NULL. Broken TLS is EPROTO.
 *
 * A receive must have room for TLS_RECORD_SIZE bytes. OpenSSL then holds no data back, so poll() on
 * the socket tells whether there is more. After EAGAIN, the next send must start with the same
 * data.
 */
ssize_t tls_receive(struct tls *tls, int fd, void *data, size_t size);
ssize_t tls_send(struct tls *tls, int fd, const void *data, size_t size);

/* Tells the peer that no more will be sent, if that is possible at once. Takes NULL. */
void tls_shutdown(struct tls *tls);

#endif
