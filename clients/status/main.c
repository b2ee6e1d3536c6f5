/* triplane-status: this machine's name, addresses, clock and load, on screens that take turns. */
#include <errno.h>
#include <fcntl.h>
#include <math.h>
#include <string.h>
#include <unistd.h>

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

static void keep_up(struct options *options, struct link *link, struct log *log)
{
	uint64_t next_sample_ms = clock_now_ms() + MIN(options->interval_ms, FIRST_INTERVAL_MS);
	uint64_t minute = clock_wall_ms() / MINUTE_MS;
	struct error error;

	for (int wait_ms = 0; link_wait(link, -1, wait_ms) != LINK_WAKE_STOP;) {
		uint64_t now_ms = clock_now_ms(), wall_ms = clock_wall_ms();

		if (now_ms >= next_sample_ms) {
			machine_sample(&options->machine, now_ms);
			next_sample_ms = now_ms + options->interval_ms;
			options->display.stale = true;
		}
		options->display.stale |= wall_ms / MINUTE_MS != minute;
		minute = wall_ms / MINUTE_MS;
		if (display_refresh(&options->display, &error) < 0)
			log_warning(log, "cannot draw: %s", error.text);
		wait_ms = MIN(next_sample_ms - now_ms, MINUTE_MS - wall_ms % MINUTE_MS);
	}
}

static int run(void *data, struct log *log, struct error *error)
{
	struct options *options = data;

	options->machine.root = open(options->root, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
	if (options->machine.root < 0)
		return error_set(error, "cannot open %s: %s", options->root, strerror(errno));
	machine_sample(&options->machine, clock_now_ms());
	warn_of_absences(&options->machine, log);

	struct link *link = link_create(options->server, "triplane-status", &display_handler,
					&options->display, log, error);
	int result = link ? 0 : -1;

	if (link)
		keep_up(options, link, log);
	link_destroy(link);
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
