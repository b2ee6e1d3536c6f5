#include "clients/webhook/pool.h"

#include <stdio.h>
#include <string.h>

#include "clients/common/link.h"
#include "common/net/token.h"

/* Shorter than most senders wait, so that they hear the cause. */
#define DAEMON_TIMEOUT_MS 8000

void pool_init(struct pool *pool, const char *server)
{
	*pool = (struct pool){ .server = server, .mutex = PTHREAD_MUTEX_INITIALIZER };
}

void pool_finish(struct pool *pool)
{
	for (size_t i = 0; i < pool->count; i++)
		triplane_destroy(pool->idle[i].triplane);
	pthread_mutex_destroy(&pool->mutex);
}

static struct pool_entry make_entry(const char *token, struct triplane *triplane)
{
	struct pool_entry entry = { .triplane = triplane };

	snprintf(entry.token, sizeof(entry.token), "%s", token);
	return entry;
}

static struct triplane *remove_entry(struct pool *pool, size_t index)
{
	struct triplane *triplane = pool->idle[index].triplane;

	memmove(&pool->idle[index], &pool->idle[index + 1],
		(--pool->count - index) * sizeof(pool->idle[0]));
	return triplane;
}

static struct triplane *take_idle(struct pool *pool, const char *token)
{
	struct pool_entry wanted = make_entry(token, NULL);
	struct triplane *triplane = NULL;

	pthread_mutex_lock(&pool->mutex);
	for (size_t i = pool->count; !triplane && i-- > 0;)
		if (token_is_same(pool->idle[i].token, wanted.token, sizeof(wanted.token)))
			triplane = remove_entry(pool, i);
	pthread_mutex_unlock(&pool->mutex);
	return triplane;
}

static struct triplane *connect_as(const char *server, const char *token, struct error *error)
{
	struct triplane *triplane = triplane_create();

	triplane_set_timeout(triplane, DAEMON_TIMEOUT_MS);
	if (triplane_require_token(triplane, token) == 0 &&
	    triplane_connect(triplane, server, "triplane-webhook") == 0)
		return triplane;
	if (triplane_error_code(triplane) == TRIPLANE_ERROR_DENIED)
		error_format(error, ERROR_TOKEN, "the token is not one of the daemon's");
	else
		link_failure(triplane, error);
	triplane_destroy(triplane);
	return NULL;
}

struct triplane *pool_take(struct pool *pool, const char *token, struct error *error)
{
	const struct triplane_event *event;
	struct triplane *triplane;

	/* The daemon closes a connection when it restarts, and when the token is taken away. */
	while ((triplane = take_idle(pool, token))) {
		if (triplane_next_event(triplane, 0, &event) >= 0 &&
		    triplane_is_connected(triplane))
			return triplane;
		triplane_destroy(triplane);
	}
	return connect_as(pool->server, token, error);
}

void pool_return(struct pool *pool, const char *token, struct triplane *triplane)
{
	struct triplane *oldest = NULL;

	pthread_mutex_lock(&pool->mutex);
	if (pool->count == POOL_MAX_IDLE)
		oldest = remove_entry(pool, 0);
	pool->idle[pool->count++] = make_entry(token, triplane);
	pthread_mutex_unlock(&pool->mutex);
	triplane_destroy(oldest);
}
