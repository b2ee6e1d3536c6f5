#include "clients/collect/check.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>

#include "clients/actions/put.h"
#include "common/text/printable.h"
#include "common/value/format.h"
#include "common/value/shown.h"

static bool is_complete(const struct collector *collector)
{
	for (size_t i = 0; i < collector->count; i++)
		if (!collector->readings[i].result.exists)
			return false;
	return true;
}

static int update(void *data)
{
	struct collector *collector = data;

	collector_run(collector);
	if (is_complete(collector))
		uv_stop(collector->uv);
	return collector_get_wait_ms(collector, UINT64_MAX);
}

/* Later lines are indented, so that none looks like another reading's. */
static void print_lines(const char *text)
{
	for (; *text; text++)
		if (*text == '\n')
			fputs("\n    ", stdout);
		else
			putchar(*text);
}

/* Returns false for a failure. */
static bool print_reading(const struct reading *reading)
{
	const struct latest *latest = &reading->result.latest;
	struct action put = reading_to_put(reading);
	struct error cause = reading->result.cause;
	char line[SHOWN_LINE_SIZE];
	struct shown shown;

	printf("%s: ", reading->source->name);
	if (!latest->value[0] && !cause.text[0]) {
		printf("the counter is at %s; its rate needs a second count",
		       format_exact(line, latest->counter.value));
	} else if (action_show(&put, &shown, &cause) == 0) {
		print_lines(shown_line(&shown, line));
		if (shown.value_level != TRIPLANE_LEVEL_OK)
			printf(" (%s)", level_name(shown.value_level));
	}
	if (cause.text[0])
		printf(" (%s)", printable_copy(line, sizeof(line), cause.text));
	putchar('\n');
	return !cause.text[0];
}

static int print_readings(const struct collector *collector, struct error *error)
{
	const struct reading *reading = collector->readings;
	size_t failures = 0;

	for (size_t i = 0; i < collector->sources.count; i++) {
		const struct source *source = &collector->sources.items[i];

		if (source->kind == SOURCE_TOPIC)
			printf("%s: not tried; a topic is for triplane-mqtt --sources\n",
			       source->name);
		else
			failures += !print_reading(reading++);
	}
	if (fflush(stdout) != 0)
		return error_set(error, "cannot write to standard output: %s", strerror(errno));
	return failures ? error_set(error, "%zu of %zu sources failed", failures, collector->count)
			: 0;
}

int check_run(const char *path, struct collector *collector, struct loop *loop, struct error *error)
{
	if (collector_load(collector, path, error) < 0)
		return -1;
	if (collector->sources.count == 0)
		printf("%s has no sections\n", path);
	list_for_each(struct task, task, &collector->tasks, link)
		task->runs_once = true;
	if (loop_run(loop, NULL, update, collector, error) < 0)
		return -1;
	return is_complete(collector) ? print_readings(collector, error)
				      : error_set(error, "stopped by a signal");
}
