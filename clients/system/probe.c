#include "clients/system/probe.h"

#include <math.h>
#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "clients/common/job.h"
#include "clients/system/measure.h"

/* How long the caller waits for a thread, and how long the thread has before it counts as hung. */
#define WAIT_MS 5
#define PATIENCE_MS 3000

#define PERCENT_BAR .unit = "%", .as = "bar", .decimals = "0"
#define SPEED .unit = "B/s", .every_ms = 2000

static const struct kind {
	const char *name;
	measure_function *measure;
	/* What may follow the name, or NULL. */
	const char *subject;
	/* Whether a subject may be something that hangs. */
	bool may_hang;
	struct probe_defaults defaults;
} kinds[] = {
	{ "hostname", measure_hostname,
	  .defaults = { "Host", "server", .as = "text", .every_ms = 30000 } },
	{ "address", measure_address, "INTERFACE",
	  .defaults = { "IP", "sitemap", .as = "text", .warn = ADDRESSES_NONE, .every_ms = 5000 } },
	{ "uptime", measure_uptime,
	  .defaults = { "Uptime", "time", "s", .as = "duration", .every_ms = 10000 } },
	{ "cpu", measure_cpu, .defaults = { "CPU", "cpu", PERCENT_BAR, .every_ms = 2000 } },
	{ "load", measure_load,
	  .defaults = { "Load", "dashboard", .decimals = "2", .every_ms = 5000 } },
	{ "memory", measure_memory,
	  .defaults = { "Memory", "memory", PERCENT_BAR, .warn = "above 90", .every_ms = 5000 } },
	{ "temperature", measure_temperature, "SENSOR", true,
	  .defaults = { "Temp", "temperature", "°C", .decimals = "0", .warn = "above 70",
			.critical = "above 80", .every_ms = 2000 } },
	{ "throttled", measure_throttled,
	  .defaults = { "Power", "power", .as = "text", .warn = THROTTLED_BY_HEAT,
			.critical = THROTTLED_BY_VOLTAGE, .every_ms = 2000 } },
	{ "received", measure_received, "INTERFACE", .defaults = { "In", "download", SPEED } },
	{ "sent", measure_sent, "INTERFACE", .defaults = { "Out", "upload", SPEED } },
	{ "read", measure_read, .defaults = { "Read", "disk", SPEED } },
	{ "written", measure_written, .defaults = { "Write", "disk", SPEED } },
	{ "disk", measure_disk, "PATH", true,
	  .defaults = { "Disk", "disk", PERCENT_BAR, .warn = "above 85", .critical = "above 95",
			.every_ms = 30000 } },
};

struct probe {
	struct job job;
	const struct kind *kind;
	struct probe_defaults defaults;
	char *root, *subject;
	bool fahrenheit;
	/* While the job runs, the measurement and its result are the thread's. */
	bool running;
	uint64_t started_ms;
	struct measurement measurement;
	int result;
};

static void run(struct job *job)
{
	struct probe *probe = CONTAINER_OF(job, struct probe, job);
	struct measurement *measurement = &probe->measurement;

	measurement->value = (struct probe_value){ .number = NAN, .free_bytes = NAN };
	probe->result = probe->kind->measure(measurement);
}

static void destroy(struct job *job)
{
	struct probe *probe = CONTAINER_OF(job, struct probe, job);

	measurement_finish(&probe->measurement);
	free(probe->root);
	free(probe->subject);
	free(probe);
}

static const struct kind *find_kind(const char *name, size_t length, struct error *error)
{
	char names[256];
	int used = 0;

	for (const struct kind *kind = kinds; kind < kinds + ARRAY_SIZE(kinds); kind++) {
		if (strlen(kind->name) == length && strncasecmp(kind->name, name, length) == 0)
			return kind;
		used += snprintf(names + used, sizeof(names) - used, "%s%s", used ? ", " : "",
				 kind->name);
	}
	error_format(error, 0, "the system has no reading '%.*s'; choose from %s",
		     (int)MIN(length, 64), name, names);
	return NULL;
}

struct probe *probe_create(const char *what, const char *root, struct error *error)
{
	size_t length = strcspn(what, " \t");
	const char *subject = what + length + strspn(what + length, " \t");
	const struct kind *kind = find_kind(what, length, error);
	struct probe *probe;

	if (!kind)
		return NULL;
	if (subject[0] && !kind->subject) {
		error_format(error, 0, "nothing may follow '%s'", kind->name);
		return NULL;
	}
	if (!root)
		root = "/";
	if (!subject[0] && kind->measure == measure_disk)
		subject = root;
	probe = malloc(sizeof(*probe));
	if (probe) {
		*probe = (struct probe){ .job = { .run = run, .destroy = destroy },
					 .kind = kind,
					 .defaults = kind->defaults,
					 .root = strdup(root),
					 .subject = strdup(subject) };
		probe->measurement.root = probe->root;
		probe->measurement.subject = subject[0] ? probe->subject : NULL;
		if (probe->root && probe->subject)
			return probe;
	}
	probe_destroy(probe);
	error_format(error, 0, "out of memory");
	return NULL;
}

void probe_destroy(struct probe *probe)
{
	if (probe && probe->running)
		job_cancel(&probe->job);
	else if (probe)
		destroy(&probe->job);
}

void probe_use_fahrenheit(struct probe *probe)
{
	if (probe->kind->measure != measure_temperature)
		return;
	probe->fahrenheit = true;
	probe->defaults.unit = "°F";
	probe->defaults.warn = "above 158";
	probe->defaults.critical = "above 176";
}

const struct probe_defaults *probe_get_defaults(const struct probe *probe)
{
	return &probe->defaults;
}

/* If the root file system hangs, so does everything, and a thread would not help. */
static bool needs_thread(const struct probe *probe)
{
	return probe->kind->may_hang && probe->subject[0] && strcmp(probe->subject, "/") != 0;
}

/* There is one thread at most, however long it hangs. Returns 0 once it has ended. */
static int run_on_thread(struct probe *probe, uint64_t now_ms, struct error *error)
{
	if (!probe->running) {
		probe->measurement.now_ms = probe->started_ms = now_ms;
		if (job_start(&probe->job, error) < 0)
			return -1;
		probe->running = true;
		poll(&(struct pollfd){ .fd = probe->job.fd, .events = POLLIN }, 1, WAIT_MS);
	}
	if (job_is_done(&probe->job)) {
		job_join(&probe->job);
		probe->running = false;
		return 0;
	}
	if (now_ms - probe->started_ms < PATIENCE_MS)
		return PROBE_LATER;
	return error_set(error, "'%s' does not answer", probe->subject);
}

int probe_read(struct probe *probe, uint64_t now_ms, struct probe_value *value, struct error *error)
{
	if (needs_thread(probe)) {
		int result = run_on_thread(probe, now_ms, error);

		if (result != 0)
			return result;
	} else {
		probe->measurement.now_ms = now_ms;
		run(&probe->job);
	}
	if (probe->result < 0)
		*error = probe->measurement.error;
	*value = probe->measurement.value;
	if (probe->fahrenheit)
		value->number = value->number * 9 / 5 + 32;
	return probe->result;
}
