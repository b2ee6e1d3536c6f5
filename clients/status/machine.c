#include "clients/status/machine.h"

#include <errno.h>
#include <limits.h>
#include <math.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#define NO_VALUE ((struct probe_value){ .number = NAN, .free_bytes = NAN })

static int add_gauge(struct machine *machine, size_t id, const char *kind, const char *subject,
		     struct error *error)
{
	struct gauge *gauge = &machine->gauges[id];
	char what[PATH_MAX + 16];

	snprintf(what, sizeof(what), "%s %s", kind, subject ? subject : "");
	*gauge = (struct gauge){ .probe = probe_create(what, machine->root, error),
				 .exists = subject,
				 .value = NO_VALUE };
	if (gauge->probe && machine->fahrenheit)
		probe_use_fahrenheit(gauge->probe);
	return gauge->probe ? 0 : -1;
}

int machine_init(struct machine *machine, struct error *error)
{
	const struct {
		const char *kind, *subject;
	} wanted[GAUGE_DISK] = {
		[GAUGE_HOSTNAME] = { "hostname", NULL },
		[GAUGE_UPTIME] = { "uptime", NULL },
		[GAUGE_CPU] = { "cpu", NULL },
		[GAUGE_MEMORY] = { "memory", NULL },
		[GAUGE_TEMPERATURE] = { "temperature", machine->sensor },
		[GAUGE_LOAD] = { "load", NULL },
		[GAUGE_RECEIVED] = { "received", machine->interface },
		[GAUGE_SENT] = { "sent", machine->interface },
		[GAUGE_READ] = { "read", NULL },
		[GAUGE_WRITTEN] = { "written", NULL },
	};

	if (access(machine->root, X_OK) < 0)
		return error_set(error, "cannot open %s: %s", machine->root, strerror(errno));
	for (size_t id = 0; id < GAUGE_DISK; id++)
		if (add_gauge(machine, id, wanted[id].kind, wanted[id].subject, error) < 0)
			return -1;
	for (size_t i = 0; i < machine->disk_count; i++)
		if (add_gauge(machine, GAUGE_DISK + i, "disk", machine->disks[i], error) < 0)
			return -1;
	return 0;
}

void machine_finish(struct machine *machine)
{
	for (size_t id = 0; id < GAUGE_COUNT; id++)
		probe_destroy(machine->gauges[id].probe);
}

/* False if it has to be asked again soon. */
static bool read_gauge(struct gauge *gauge, uint64_t now_ms, struct log *log)
{
	struct probe_value value;
	struct error error;
	int result = probe_read(gauge->probe, now_ms, &value, &error);

	gauge->exists |= result >= 0;
	if (result == PROBE_LATER)
		return false;
	if (result < 0 && gauge->exists && !gauge->has_failed)
		log_warning(log, "%s", error.text);
	gauge->has_failed = result < 0;
	gauge->value = result < 0 ? NO_VALUE : value;
	gauge->is_new = true;
	return true;
}

/* All are read at one time, so that the panel gets them in one update. */
uint64_t machine_measure(struct machine *machine, uint64_t now_ms, struct log *log)
{
	bool is_due = now_ms >= machine->next_ms;
	uint64_t next_ms;

	if (is_due) {
		machine->next_ms = now_ms + machine->interval_ms;
		addresses_read(&machine->addresses, machine->interface);
	}
	next_ms = machine->next_ms;
	for (struct gauge *gauge = machine->gauges; gauge < machine->gauges + GAUGE_COUNT;
	     gauge++) {
		if (!gauge->probe)
			continue;
		if (is_due || now_ms >= gauge->retry_ms)
			gauge->retry_ms = read_gauge(gauge, now_ms, log) ? UINT64_MAX
									 : now_ms + PROBE_RETRY_MS;
		next_ms = MIN(next_ms, gauge->retry_ms);
	}
	return next_ms;
}
