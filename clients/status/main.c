/* triplane-status: this machine's name, addresses, clock and load, on screens that take turns. */
#include <string.h>
#include <unistd.h>

#include "clients/common/loop.h"
#include "clients/status/options.h"
#include "common/clock.h"

#define MINUTE_MS 60000

struct runner {
	struct status *status;
	struct loop loop;
	/* When the screens' readings are next put. */
	uint64_t next_ms;
};

static int update(void *data)
{
	struct runner *runner = data;
	struct machine *machine = &runner->status->machine;
	struct status_screens *screens = &runner->status->screens;
	struct display *display = &screens->display;
	uint64_t now_ms = clock_now_ms();
	struct error error;

	/* After connecting, the panel may have another size. */
	if (now_ms >= runner->next_ms || (display->triplane && display->must_lay_out) ||
	    strcmp(screens->shown_screen, display->shown_screen) != 0) {
		runner->next_ms = MIN(machine_measure(machine, now_ms, display->log),
				      now_ms + MINUTE_MS - clock_wall_ms() % MINUTE_MS);
		if (status_screens_update(screens, machine, &error) < 0)
			loop_fail(&runner->loop, &error);
	}

	int own_ms = (int)(runner->next_ms - now_ms), display_ms = display_update(display);

	return display_ms < 0 ? own_ms : MIN(own_ms, display_ms);
}

static int keep_up(struct status *status, struct log *log, struct error *error)
{
	struct runner runner = { .status = status };
	struct link *link;
	int result;

	if (loop_init(&runner.loop, error) < 0)
		return -1;
	/* A speed needs two counts, and a tile's room follows its first value. */
	machine_measure(&status->machine, clock_now_ms(), log);
	usleep(MIN(status->machine.interval_ms, PROBE_RETRY_MS) * 1000);
	link = link_create(status->server, "triplane-status", &display_handler,
			   &status->screens.display, log, error);
	result = link ? loop_run(&runner.loop, link, update, &runner, error) : -1;
	loop_finish(&runner.loop);
	link_destroy(link);
	return result;
}

static int run(void *data, struct log *log, struct error *error)
{
	struct status *status = data;
	int result = machine_init(&status->machine, error);

	status->screens.display.log = log;
	if (result == 0)
		result = keep_up(status, log, error);
	display_finish(&status->screens.display);
	machine_finish(&status->machine);
	return result;
}

int main(int argc, char **argv)
{
	static const struct program program = {
		.name = "triplane-status",
		.summary = "Show this machine's name, addresses, clock and load, screen by screen.",
		.table = status_options_table,
		.complete = status_options_complete,
		.run = run,
	};
	struct status status = { 0 };

	status_options_init(&status);
	return program_main(&program, &status, argc, argv);
}
