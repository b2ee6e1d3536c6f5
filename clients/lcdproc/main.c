/* triplane-lcdproc: takes the place of LCDd. */
#include <limits.h>
#include <stdio.h>

#include "clients/common/loop.h"
#include "clients/lcdproc/display.h"
#include "clients/lcdproc/listener.h"
#include "clients/lcdproc/turns.h"
#include "common/clock.h"

/* A client sends a screen as many small writes, which should reach the panel together. */
#define GATHER_MS 20

struct bridge {
	struct model model;
	struct display display;
	struct listener listener;
	struct loop loop;
	/* When the display next needs an update, or NEVER. */
	uint64_t due_ms;
	bool announced;
};

static int update(void *data)
{
	struct bridge *bridge = data;
	uint64_t now_ms = clock_now_ms();
	struct error error;

	if (!bridge->announced) {
		printf("%s\n", bridge->listener.bound.text);
		fflush(stdout);
		bridge->announced = true;
	}
	if (bridge->display.has_events || now_ms >= bridge->due_ms) {
		model_set_time(&bridge->model, now_ms);
		bridge->due_ms = display_update(&bridge->display);
		listener_flush(&bridge->listener);
	}
	/* "hello" cannot be answered until the daemon has said how large the panel is. */
	if (bridge->model.grid.columns && listener_start(&bridge->listener, &error) < 0)
		loop_fail(&bridge->loop, &error);
	return bridge->due_ms == NEVER ? -1
				       : (int)MIN(MAX(bridge->due_ms, now_ms) - now_ms, INT_MAX);
}

static void clients_changed(struct listener *listener)
{
	struct bridge *bridge = CONTAINER_OF(listener, struct bridge, listener);

	bridge->due_ms = MIN(bridge->due_ms, clock_now_ms() + GATHER_MS);
}

static int run(void *data, struct log *log, struct error *error)
{
	const struct options *options = data;
	struct bridge bridge = {
		.listener = { .model = &bridge.model, .log = log, .changed = clients_changed },
	};
	int result;

	if (loop_init(&bridge.loop, error) < 0)
		return -1;
	model_init(&bridge.model, (struct grid){ 0 }, 0);
	result = listener_open(&bridge.listener, &bridge.loop.uv, &options->listen, error);
	if (result == 0)
		result = display_init(&bridge.display, &bridge.model, options, log, error);
	if (result == 0)
		result = loop_run(&bridge.loop, bridge.display.link, update, &bridge, error);
	listener_close(&bridge.listener);
	loop_finish(&bridge.loop);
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
