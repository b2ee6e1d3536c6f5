#include "clients/webhook/exchange.h"

#include "clients/actions/apply.h"
#include "clients/actions/picture.h"

#define SURFACE_PREFIX "webhook-"
/* Up to here a body is not counted, so large ones cannot keep a reading out. */
#define SMALL_BODY (64 << 10)
#define MAX_LARGE_BODIES (4 * ACTION_MAX_PAYLOAD)

struct daemon_sink {
	struct action_sink sink;
	struct service *service;
	struct triplane *triplane;
};

static int check_size(const struct exchange *exchange, uint64_t size, struct error *error)
{
	if (size <= exchange->route->max_body)
		return 0;
	return error_set_code(error, ERROR_TOO_LARGE, "a body for this path has at most %zu bytes",
			      exchange->route->max_body);
}

static int check_token(struct exchange *exchange, struct error *error)
{
	struct pool *pool = &exchange->service->pool;
	struct triplane *triplane;

	if (request_find_token(&exchange->request, exchange->token, error) < 0 ||
	    !(triplane = pool_take(pool, exchange->token, error)))
		return -1;
	pool_return(pool, exchange->token, triplane);
	return 0;
}

void exchange_start(struct exchange *exchange, uint64_t size)
{
	struct error error;

	exchange->route = route_find(exchange->request.path);
	if (exchange_is_refused(exchange))
		return;
	if (check_token(exchange, &error) < 0 ||
	    route_check_method(exchange->route, exchange->request.method, &error) < 0 ||
	    check_size(exchange, size, &error) < 0)
		exchange->error = error;
}

static void forget_body(struct exchange *exchange)
{
	atomic_fetch_sub(&exchange->service->body_bytes, exchange->counted_bytes);
	exchange->counted_bytes = 0;
	buffer_finish(&exchange->body);
}

static int keep(struct exchange *exchange, const void *data, size_t size, struct error *error)
{
	if (check_size(exchange, exchange->body.size + size, error) < 0)
		return -1;
	if (exchange->body.size + size > SMALL_BODY) {
		exchange->counted_bytes += size;
		if (atomic_fetch_add(&exchange->service->body_bytes, size) > MAX_LARGE_BODIES)
			return error_set_code(error, ERROR_BUSY,
					      "too many large bodies are arriving; try again");
	}
	if (!buffer_append(&exchange->body, data, size))
		return error_set_code(error, TRIPLANE_ERROR_NO_MEMORY, "out of memory");
	return 0;
}

void exchange_add_to_body(struct exchange *exchange, const void *data, size_t size)
{
	if (!exchange_is_refused(exchange) && keep(exchange, data, size, &exchange->error) < 0)
		forget_body(exchange);
}

static int apply_picture(struct daemon_sink *daemon, struct action *action, struct error *error)
{
	struct picture *picture =
		picture_create(action, triplane_get_info(daemon->triplane), error);
	int result = -1;

	if (!picture)
		return -1;
	pthread_mutex_lock(&daemon->service->picture_mutex);
	picture->job.run(&picture->job);
	action->picture = &picture->frame.image;
	if (picture->error.text[0])
		*error = picture->error;
	else
		result = apply_message(daemon->triplane, SURFACE_PREFIX, action, error);
	picture->job.destroy(&picture->job);
	pthread_mutex_unlock(&daemon->service->picture_mutex);
	return result;
}

/* MQTT needs such an empty message to clear a retained one. Over HTTP it is a mistake. */
static bool does_nothing(const struct action *action)
{
	if (action->kind == ACTION_NOTIFY)
		return action->empty && !options_has(&action->options, OPTION_NAME);
	return action->empty && action->kind > ACTION_LAST_NAMED && action->kind != ACTION_SCREEN;
}

static int take_action(struct action_sink *sink, struct action *action, struct error *error)
{
	struct daemon_sink *daemon = CONTAINER_OF(sink, struct daemon_sink, sink);

	if (does_nothing(action))
		return usage_error(error, "the body is empty; send the %s in it",
				   action_types[action->kind].subject);
	if (action->kind == ACTION_IMAGE && !action->empty)
		return apply_picture(daemon, action, error);
	return apply_message(daemon->triplane, SURFACE_PREFIX, action, error);
}

void exchange_carry_out(struct exchange *exchange)
{
	struct daemon_sink daemon = { .sink.take = take_action, .service = exchange->service };
	struct pool *pool = &exchange->service->pool;
	struct error error;

	if (exchange_is_refused(exchange))
		return;
	exchange->request.body = exchange->body.size ? exchange->body.data : (const void *)"";
	exchange->request.size = exchange->body.size;
	daemon.triplane = pool_take(pool, exchange->token, &exchange->error);
	if (!daemon.triplane)
		return;
	if (exchange->route->translate(&exchange->request, &daemon.sink, &exchange->reply, &error) <
	    0)
		exchange->error = error;
	pool_return(pool, exchange->token, daemon.triplane);
}

void exchange_finish(struct exchange *exchange)
{
	forget_body(exchange);
	json_decref(exchange->reply);
}
