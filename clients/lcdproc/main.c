/* triplane-lcdproc: takes the place of LCDd. */
#include <signal.h>
#include <stdio.h>

#include "clients/lcdproc/display.h"
#include "clients/lcdproc/listener.h"
#include "clients/lcdproc/turns.h"

/* A client sends a screen as many small writes, which should reach the panel together. */
#define GATHER_MS 20

struct bridge {
	struct model model;
	struct display display;
	struct listener listener;
	uv_loop_t loop;
	uv_poll_t daemon;
	uv_timer_t timer;
	uv_signal_t interrupt, terminate;
	/* Why the loop was stopped, if not by a signal. */
	struct error *error;
	int result;
};

static void timer_due(uv_timer_t *timer);

static void update(struct bridge *bridge)
{
	uint64_t next_ms = display_update(&bridge->display);

	if (next_ms == NEVER)
		uv_timer_stop(&bridge->timer);
	else
		uv_timer_start(&bridge->timer, timer_due, next_ms - bridge->model.now_ms, 0);
	listener_flush(&bridge->listener);

	/* "hello" cannot be answered until the daemon has said how large the panel is. */
	if (bridge->model.grid.columns && listener_start(&bridge->listener, bridge->error) < 0) {
		bridge->result = -1;
		uv_stop(&bridge->loop);
	}
}

static void timer_due(uv_timer_t *timer)
{
	struct bridge *bridge = timer->loop->data;

	model_set_time(&bridge->model, uv_now(&bridge->loop));
	update(bridge);
}

static void daemon_readable(uv_poll_t *poll, int status, int events)
{
	struct bridge *bridge = poll->loop->data;

	(void)status, (void)events;
	model_set_time(&bridge->model, uv_now(&bridge->loop));
	link_dispatch(bridge->display.link);
	update(bridge);
}

static void clients_changed(struct listener *listener)
{
	uv_timer_t *timer = &CONTAINER_OF(listener, struct bridge, listener)->timer;

	if (!uv_is_active((uv_handle_t *)timer) || uv_timer_get_due_in(timer) > GATHER_MS)
		uv_timer_start(timer, timer_due, GATHER_MS, 0);
}

static void stop(uv_signal_t *signal, int number)
{
	(void)number;
	uv_stop(signal->loop);
}

static int watch_signal(uv_loop_t *loop, uv_signal_t *signal, int number)
{
	int result = uv_signal_init(loop, signal);

	return result < 0 ? result : uv_signal_start(signal, stop, number);
}

static int watch(struct bridge *bridge)
{
	int result =
		uv_poll_init(&bridge->loop, &bridge->daemon, link_get_fd(bridge->display.link));

	if (result == 0)
		result = uv_poll_start(&bridge->daemon, UV_READABLE, daemon_readable);
	if (result == 0)
		result = watch_signal(&bridge->loop, &bridge->interrupt, SIGINT);
	if (result == 0)
		result = watch_signal(&bridge->loop, &bridge->terminate, SIGTERM);
	return result < 0 ? error_set(bridge->error, "cannot wait: %s", uv_strerror(result)) : 0;
}

static int serve(struct bridge *bridge, const struct options *options, struct log *log)
{
	if (listener_open(&bridge->listener, &bridge->loop, &options->listen, bridge->error) < 0 ||
	    display_init(&bridge->display, &bridge->model, options, log, bridge->error) < 0 ||
	    watch(bridge) < 0)
		return -1;
	printf("%s\n", bridge->listener.bound.text);
	fflush(stdout);
	uv_timer_start(&bridge->timer, timer_due, 0, 0);
	uv_run(&bridge->loop, UV_RUN_DEFAULT);
	return bridge->result;
}

static void close_handle(uv_handle_t *handle, void *data)
{
	(void)data;
	if (!uv_is_closing(handle))
		uv_close(handle, NULL);
}

static int run(void *options, struct log *log, struct error *error)
{
	struct bridge bridge = {
		.listener = { .model = &bridge.model, .log = log, .changed = clients_changed },
		.error = error,
	};
	int result = uv_loop_init(&bridge.loop);

	if (result < 0)
		return error_set(error, "cannot make a loop: %s", uv_strerror(result));
	bridge.loop.data = &bridge;
	uv_timer_init(&bridge.loop, &bridge.timer);
	model_init(&bridge.model, (struct grid){ 0 }, 0);

	result = serve(&bridge, options, log);

	listener_close(&bridge.listener);
	uv_walk(&bridge.loop, close_handle, NULL);
	uv_run(&bridge.loop, UV_RUN_DEFAULT);
	uv_loop_close(&bridge.loop);
	display_finish(&bridge.display);
	return result;
}

int main(int argc, char **argv)
{
	static const struct program program = {
		.name = "triplane-lcdproc",
		.summary = "Take the place of LCDd, so that LCDproc clients draw on the panel.",
		.table = options_table,
		.run = run,
	};
	struct options options = options_default;

	return program_main(&program, &options, argc, argv);
}
