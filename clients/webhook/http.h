/* Serves requests through libmicrohttpd, with a thread for each connection. */
#ifndef TRIPLANE_WEBHOOK_HTTP_H
#define TRIPLANE_WEBHOOK_HTTP_H

#include "clients/webhook/exchange.h"
#include "clients/webhook/senders.h"

struct http {
	struct service *service;
	struct senders *senders;
	/* In PEM, or both NULL for plain HTTP. */
	const char *certificate, *key;

	struct MHD_Daemon *daemon;
};

/* Set the first group of members, which must outlive it. Takes over `listen_fd` if it succeeds. */
int http_start(struct http *http, int listen_fd, struct error *error);

/* Waits for the requests that are being carried out. */
void http_stop(struct http *http);

#endif
