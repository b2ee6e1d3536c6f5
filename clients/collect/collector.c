#include "clients/collect/collector.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>

#include "clients/collect/system.h"

/* In one turn of the loop, so that the first results are not kept waiting, nor their threads. */
#define MAX_STARTS 16
/* For a process to end after SIGKILL. */
#define KILL_WAIT_MS 200

void collector_init(struct collector *collector, uv_loop_t *uv, struct log *log)
{
	*collector = (struct collector){ .uv = uv, .log = log, .epoch_ms = uv_now(uv) };
	list_init(&collector->tasks);
}

static struct task *find_task(const struct collector *collector, const struct source *source)
{
	list_for_each(struct task, task, &collector->tasks, link)
		if (task->fetch->source && source_same_fetch(task->fetch->source, source))
			return task;
	return NULL;
}

/* A new task has no readings yet, so it goes again if the file turns out to have a mistake. */
static int prepare_task(struct collector *collector, struct source *source, struct error *error)
{
	struct task *task = find_task(collector, source);

	if (!task) {
		task = task_create(source, collector->uv, collector->log, error);
		if (!task)
			return -1;
		list_append(&collector->tasks, &task->link);
	}
	return source->kind == SOURCE_SYSTEM ? system_add_defaults(task->fetch, source, error) : 0;
}

static int prepare_tasks(struct collector *collector, struct sources *sources, const char *path,
			 struct error *error)
{
	for (struct source *source = sources->items; source < sources->items + sources->count;
	     source++)
		if (source->kind != SOURCE_TOPIC && prepare_task(collector, source, error) < 0)
			return error_context(error, "%s: line %d: [%s]", path, source->line,
					     source->name);
	return 0;
}

static void keep_result(const struct collector *collector, struct reading *reading)
{
	for (size_t i = 0; i < collector->count; i++) {
		const struct reading *old = &collector->readings[i];

		if (strcmp(old->source->name, reading->source->name) == 0 &&
		    source_same_value(old->source, reading->source))
			reading->result = old->result;
	}
}

/* Returns their number. */
static size_t make_readings(struct collector *collector, struct sources *sources,
			    struct reading *readings)
{
	size_t count = 0;

	list_for_each(struct task, task, &collector->tasks, link)
		list_init(&task->readings);
	for (size_t i = 0; i < sources->count; i++) {
		struct source *source = &sources->items[i];

		if (source->kind == SOURCE_TOPIC)
			continue;
		readings[count].source = source;
		keep_result(collector, &readings[count]);
		list_append(&find_task(collector, source)->readings, &readings[count++].link);
	}
	return count;
}

int collector_load(struct collector *collector, const char *path, struct error *error)
{
	struct sources sources, unused;
	struct reading *readings;
	int result;

	if (sources_load(&sources, path, error) < 0)
		return -1;
	unused = sources;
	readings = calloc(sources.count + 1, sizeof(*readings));
	result = readings ? prepare_tasks(collector, &sources, path, error)
			  : error_set(error, "out of memory");
	if (result == 0) {
		collector->count = make_readings(collector, &sources, readings);
		free(collector->readings);
		collector->readings = readings;
		unused = collector->sources;
		collector->sources = sources;
	} else {
		free(readings);
	}
	list_for_each(struct task, task, &collector->tasks, link)
		task_settle(task);
	sources_finish(&unused);
	return result;
}

void collector_run(struct collector *collector)
{
	struct list done;
	int starts = 0;

	list_init(&done);
	uv_update_time(collector->uv);
	list_for_each(struct task, task, &collector->tasks, link) {
		if (!task->fetch->source && !task->fetch->is_busy) {
			task_destroy(task);
		} else if (task_get_due_ms(task) <= uv_now(collector->uv) && starts < MAX_STARTS) {
			task_run(task, collector->epoch_ms);
			starts += task->fetch->is_busy;
			/* On a machine that cannot keep up, all must still get their turn. */
			list_remove(&task->link);
			list_append(&done, &task->link);
		}
	}
	list_for_each(struct task, task, &done, link) {
		list_remove(&task->link);
		list_append(&collector->tasks, &task->link);
	}
}

int collector_get_wait_ms(const struct collector *collector, uint64_t latest_ms)
{
	uint64_t due_ms = latest_ms;

	list_for_each(struct task, task, &collector->tasks, link)
		due_ms = MIN(due_ms, task_get_due_ms(task));
	if (due_ms == UINT64_MAX)
		return -1;
	uv_update_time(collector->uv);
	return (int)MIN(due_ms - MIN(due_ms, uv_now(collector->uv)), INT_MAX);
}

bool collector_awaits(const struct collector *collector, uint64_t since_ms)
{
	list_for_each(struct task, task, &collector->tasks, link)
		if (task->is_awaited && task->started_ms >= since_ms)
			return true;
	return false;
}

static bool is_busy(const struct collector *collector, const struct fetch_type *type)
{
	list_for_each(struct task, task, &collector->tasks, link)
		if (task->fetch->type == type && task->fetch->is_busy)
			return true;
	return false;
}

static void on_limit(uv_timer_t *timer)
{
	uv_stop(timer->loop);
}

bool collector_finish(struct collector *collector, struct loop *loop)
{
	uv_timer_t limit;
	bool is_safe;

	list_for_each(struct task, task, &collector->tasks, link) {
		list_init(&task->readings);
		task_settle(task);
	}
	uv_update_time(collector->uv);
	uv_timer_init(collector->uv, &limit);
	uv_timer_start(&limit, on_limit, FETCH_GRACE_MS + KILL_WAIT_MS, 0);
	while ((is_busy(collector, &fetch_command) || is_busy(collector, &fetch_check)) &&
	       uv_is_active((uv_handle_t *)&limit))
		uv_run(collector->uv, UV_RUN_ONCE);
	is_safe = !is_busy(collector, &fetch_url);
	loop_finish(loop);
	list_for_each(struct task, task, &collector->tasks, link)
		task_destroy(task);
	free(collector->readings);
	sources_finish(&collector->sources);
	return is_safe;
}
