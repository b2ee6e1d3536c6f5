/* One request from its head to its answer: the token, the body, and what the daemon does. */
#ifndef TRIPLANE_WEBHOOK_EXCHANGE_H
#define TRIPLANE_WEBHOOK_EXCHANGE_H

#include <stdatomic.h>

#include "clients/webhook/pool.h"
#include "clients/webhook/routes.h"

/* What the threads of all requests share. */
struct service {
	struct pool pool;
	/* Of the large bodies that are in memory. */
	atomic_size_t body_bytes;
	/* A picture may take much memory to read, so they are read one at a time. */
	pthread_mutex_t picture_mutex;
};

/* Start with all zeros but `service`. */
struct exchange {
	struct service *service;
	struct request request;
	const struct route *route;
	char token[REQUEST_TOKEN_SIZE];
	struct buffer body;
	size_t counted_bytes;

	/* The first refusal. Its text is empty while there is none. */
	struct error error;
	/* Of a request that has succeeded. May be NULL. */
	json_t *reply;
};

static inline bool exchange_is_refused(const struct exchange *exchange)
{
	return exchange->error.text[0];
}

/* Judges all of the request but its body, which is to have `size` bytes, or an unknown 0. */
void exchange_start(struct exchange *exchange, uint64_t size);

/* These two do nothing after a refusal. */
void exchange_add_to_body(struct exchange *exchange, const void *data, size_t size);
void exchange_carry_out(struct exchange *exchange);

void exchange_finish(struct exchange *exchange);

#endif
