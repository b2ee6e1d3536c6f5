/* triplane-status: this machine's name, addresses, clock and load, on screens that take turns. */
#include <errno.h>
#include <fcntl.h>
#include <math.h>
#include <string.h>
#include <unistd.h>

#include "clients/common/loop.h"
#include "clients/status/options.h"
#include "common/clock.h"

#define MINUTE_MS 60000

/* A rate needs two samples, so the second comes soon. */
#define FIRST_INTERVAL_MS 250

/* What was asked for by name may yet appear, so its absence is no reason to stop. */
static void warn_of_absences(const struct machine *machine, struct log *log)
{
	if (machine->sensor_name && !machine->series[MEASURE_TEMPERATURE].present)
		log_warning(log,
			    "no sensor named '%s' answers; the names are in "
			    "/sys/class/thermal/*/type and /sys/class/hwmon/*/name",
			    machine->sensor_name);
	if (machine->interface && !machine->series[MEASURE_RECEIVED].present)
		log_warning(log, "there is no interface '%s' now; \"ip link\" lists them",
			    machine->interface);
	for (size_t i = 0; i < machine->disk_count; i++)
		if (isnan(machine_disk_space(machine->disks[i]).used_percent))
			log_warning(log, "cannot tell the free space at '%s'; is it mounted?",
				    machine->disks[i]);
}

struct status {
	struct options *options;
	struct log *log;
	uint64_t next_sample_ms, minute;
};

static int update(void *data)
{
	struct status *status = data;
	struct options *options = status->options;
	uint64_t now_ms = clock_now_ms(), wall_ms = clock_wall_ms();
	struct error error;

	if (now_ms >= status->next_sample_ms) {
		machine_sample(&options->machine, now_ms);
		status->next_sample_ms = now_ms + options->interval_ms;
		options->display.stale = true;
	}
	options->display.stale |= wall_ms / MINUTE_MS != status->minute;
	status->minute = wall_ms / MINUTE_MS;
	if (display_refresh(&options->display, &error) < 0)
		log_warning(status->log, "cannot draw: %s", error.text);
	return (int)MIN(status->next_sample_ms - now_ms, MINUTE_MS - wall_ms % MINUTE_MS);
}

static int keep_up(struct options *options, struct log *log, struct error *error)
{
	struct status status = {
		.options = options,
		.log = log,
		.next_sample_ms = clock_now_ms() + MIN(options->interval_ms, FIRST_INTERVAL_MS),
	};
	struct link *link;
	struct loop loop;
	int result;

	if (loop_init(&loop, error) < 0)
		return -1;
	link = link_create(options->server, "triplane-status", &display_handler, &options->display,
			   log, error);
	result = link ? loop_run(&loop, link, update, &status, error) : -1;
	loop_finish(&loop);
	link_destroy(link);
	return result;
}

static int run(void *data, struct log *log, struct error *error)
{
	struct options *options = data;

	options->machine.root = open(options->root, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
	if (options->machine.root < 0)
		return error_set(error, "cannot open %s: %s", options->root, strerror(errno));
	machine_sample(&options->machine, clock_now_ms());
	warn_of_absences(&options->machine, log);

	int result = keep_up(options, log, error);

	close(options->machine.root);
	return result;
}

int main(int argc, char **argv)
{
	static const struct program program = {
		.name = "triplane-status",
		.summary = "Show this machine's name, addresses, clock and load, screen by screen.",
		.table = options_table,
		.complete = options_complete,
		.run = run,
	};
	struct options options = options_default;

	return program_main(&program, &options, argc, argv);
}
