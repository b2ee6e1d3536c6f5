#include "clients/common/loop.h"

#include <signal.h>

int loop_init(struct loop *loop, struct error *error)
{
	int result;

	*loop = (struct loop){ 0 };
	result = uv_loop_init(&loop->uv);
	if (result < 0)
		return error_set(error, "cannot make an event loop: %s", uv_strerror(result));
	loop->uv.data = loop;
	uv_prepare_init(&loop->uv, &loop->prepare);
	uv_timer_init(&loop->uv, &loop->timer);
	return 0;
}

/* It only has to end the wait. */
static void on_timer(uv_timer_t *timer)
{
	(void)timer;
}

static void before_wait(uv_prepare_t *prepare)
{
	struct loop *loop = prepare->loop->data;
	int wait_ms = loop->update(loop->data);

	uv_update_time(&loop->uv);
	if (wait_ms < 0)
		uv_timer_stop(&loop->timer);
	else
		uv_timer_start(&loop->timer, on_timer, wait_ms, 0);
}

static void on_link_readable(uv_poll_t *poll, int status, int events)
{
	struct loop *loop = poll->loop->data;

	(void)status, (void)events;
	link_dispatch(loop->link);
}

static void on_signal(uv_signal_t *signal, int number)
{
	(void)number;
	uv_stop(signal->loop);
}

static int start_handles(struct loop *loop)
{
	static const int numbers[ARRAY_SIZE(loop->signals)] = { SIGINT, SIGTERM };
	int result = 0;

	if (loop->link)
		result = uv_poll_init(&loop->uv, &loop->link_poll, link_get_fd(loop->link));
	if (loop->link && result == 0)
		result = uv_poll_start(&loop->link_poll, UV_READABLE, on_link_readable);
	for (size_t i = 0; result == 0 && i < ARRAY_SIZE(numbers); i++) {
		result = uv_signal_init(&loop->uv, &loop->signals[i]);
		if (result == 0)
			result = uv_signal_start(&loop->signals[i], on_signal, numbers[i]);
	}
	return result < 0 ? result : uv_prepare_start(&loop->prepare, before_wait);
}

int loop_run(struct loop *loop, struct link *link, loop_update *update, void *data,
	     struct error *error)
{
	int result;

	loop->link = link;
	loop->update = update;
	loop->data = data;
	result = start_handles(loop);
	if (result < 0)
		return error_set(error, "cannot wait for events: %s", uv_strerror(result));
	uv_run(&loop->uv, UV_RUN_DEFAULT);
	uv_prepare_stop(&loop->prepare);
	if (link)
		uv_poll_stop(&loop->link_poll);
	*error = loop->failure;
	return error->text[0] ? -1 : 0;
}

void loop_fail(struct loop *loop, const struct error *error)
{
	loop->failure = *error;
	uv_stop(&loop->uv);
}

static void close_handle(uv_handle_t *handle, void *data)
{
	(void)data;
	if (!uv_is_closing(handle))
		uv_close(handle, NULL);
}

void loop_finish(struct loop *loop)
{
	uv_walk(&loop->uv, close_handle, NULL);
	uv_run(&loop->uv, UV_RUN_DEFAULT);
	uv_loop_close(&loop->uv);
}
