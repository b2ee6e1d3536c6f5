/*
 * Connections to the daemon, each as the owner of one token. The daemon alone knows which tokens
 * are good. For any thread.
 */
#ifndef TRIPLANE_WEBHOOK_POOL_H
#define TRIPLANE_WEBHOOK_POOL_H

#include <pthread.h>

#include "clients/webhook/request.h"

#define POOL_MAX_IDLE 16

struct pool {
	const char *server;
	pthread_mutex_t mutex;
	/* The one that was used last comes last. */
	struct pool_entry {
		char token[REQUEST_TOKEN_SIZE];
		struct triplane *triplane;
	} idle[POOL_MAX_IDLE];
	size_t count;
};

/* `server` is as for triplane_connect(), and must outlive the pool. */
void pool_init(struct pool *pool, const char *server);
void pool_finish(struct pool *pool);

/* A connection for the caller alone. NULL on failure: ERROR_TOKEN if the daemon refuses it. */
struct triplane *pool_take(struct pool *pool, const char *token, struct error *error);

/* Gives it back, for the next request with that token. */
void pool_return(struct pool *pool, const char *token, struct triplane *triplane);

#endif
