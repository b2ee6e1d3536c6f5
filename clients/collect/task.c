#include "clients/collect/task.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

#define STALE_INTERVALS 3
#define MIN_STALE_MS 3000
/* After a start of the machine, the network or the server is often late. */
#define FIRST_RETRY_MS 5000

static const struct fetch_type *const fetch_types[] = {
	[SOURCE_SYSTEM] = &fetch_system, [SOURCE_COMMAND] = &fetch_command,
	[SOURCE_FILE] = &fetch_file,	 [SOURCE_URL] = &fetch_url,
	[SOURCE_CHECK] = &fetch_check,
};

static uint64_t get_now_ms(const struct task *task)
{
	return uv_now(task->fetch->uv);
}

/* The cause is logged for the first reading only. */
static void fail_all(struct task *task, const struct error *cause)
{
	struct log *log = task->log;

	list_for_each(struct reading, reading, &task->readings, link) {
		reading_fail(reading, cause, get_now_ms(task), log);
		log = NULL;
	}
}

static void plan_retry(struct task *task, bool is_unreachable)
{
	task->retry_ms =
		is_unreachable ? CLAMP(2 * task->retry_ms, FIRST_RETRY_MS, task->every_ms) : 0;
	if (is_unreachable && task->retry_ms < task->every_ms)
		task->due_ms = MIN(task->due_ms, get_now_ms(task) + task->retry_ms);
}

static void set_default_stale(struct task *task)
{
	uint64_t stale_ms = MAX(STALE_INTERVALS * task->every_ms, MIN_STALE_MS) + task->late_ms;
	struct error error;

	list_for_each(struct reading, reading, &task->readings, link) {
		struct action *put = &reading->source->put;

		if (options_has(&put->options, OPTION_STALE) && !reading->stale[0])
			continue;
		snprintf(reading->stale, sizeof(reading->stale), "%" PRIu64 "ms", stale_ms);
		action_set(put, "stale", reading->stale, &error);
	}
}

/* A source that takes longer than its interval, but works, must not look stale between values. */
static void note_duration(struct task *task)
{
	uint64_t taken_ms = get_now_ms(task) - task->started_ms;

	if (taken_ms > MAX(task->every_ms, MIN_STALE_MS / 2) && taken_ms > task->late_ms) {
		task->late_ms = DIV_ROUND_UP(taken_ms, 1000) * 1000;
		set_default_stale(task);
	}
}

static void on_report(void *data, const struct fetched *fetched)
{
	struct task *task = data;
	struct document document;
	struct error cause;

	task->is_awaited &= fetched->is_line;
	plan_retry(task, fetched->is_unreachable);
	if (fetched->failure) {
		fail_all(task, fetched->failure);
		return;
	}
	if (!fetched->is_line)
		note_duration(task);
	if (document_init(&document, fetched->data, fetched->size, &cause) < 0) {
		fail_all(task, &cause);
	} else if (fetched->is_line) {
		list_for_each(struct reading, reading, &task->readings, link)
			reading_take_line(reading, &document, get_now_ms(task), task->log);
	} else {
		list_for_each(struct reading, reading, &task->readings, link)
			reading_take(reading, &document, fetched->level, get_now_ms(task),
				     task->log);
	}
	document_finish(&document);
}

struct task *task_create(const struct source *source, uv_loop_t *uv, struct log *log,
			 struct error *error)
{
	struct task *task = calloc(1, sizeof(*task));
	const struct fetch fetch = { .type = fetch_types[source->kind],
				     .uv = uv,
				     .source = source,
				     .report = on_report,
				     .data = task };

	if (!task) {
		error_format(error, 0, "out of memory");
		return NULL;
	}
	task->fetch = fetch.type->create(&fetch, error);
	if (!task->fetch) {
		free(task);
		return NULL;
	}
	task->log = log;
	list_init(&task->link);
	list_init(&task->readings);
	return task;
}

void task_destroy(struct task *task)
{
	list_remove(&task->link);
	task->fetch->type->destroy(task->fetch);
	free(task);
}

void task_settle(struct task *task)
{
	struct fetch *fetch = task->fetch;
	uint32_t every_ms = UINT32_MAX, timeout_ms = 0, before_ms = task->every_ms;
	bool lacks_result = false;

	fetch->source = NULL;
	list_for_each(struct reading, reading, &task->readings, link) {
		fetch->source = reading->source;
		if (reading->source->every_ms)
			every_ms = MIN(every_ms, reading->source->every_ms);
		timeout_ms = MAX(timeout_ms, reading->source->timeout_ms);
		lacks_result |= !reading->result.exists;
	}
	if (!fetch->source) {
		task->is_awaited = false;
		fetch->type->abort(fetch);
		return;
	}
	task->every_ms = every_ms < UINT32_MAX ? every_ms : fetch->type->every_ms;
	task->timeout_ms = timeout_ms ? timeout_ms : fetch->type->timeout_ms;
	set_default_stale(task);
	if (lacks_result && fetch->source->stream && fetch->is_busy) {
		task->started_ms = get_now_ms(task);
		task->is_awaited = true;
	} else if ((lacks_result && !task->is_awaited) || task->every_ms != before_ms) {
		task->due_ms = 0;
	}
}

uint64_t task_get_due_ms(const struct task *task)
{
	if (task->is_awaited)
		return task->started_ms + task->timeout_ms;
	if (task->fetch->is_busy || !task->fetch->source || (task->runs_once && task->started_ms))
		return UINT64_MAX;
	return task->due_ms;
}

/* It goes on running, since it may only have nothing to say yet. */
static void time_out_stream(struct task *task)
{
	list_for_each(struct reading, reading, &task->readings, link) {
		struct error cause = reading->result.cause;

		if (reading->result.exists)
			continue;
		if (!cause.text[0])
			error_format(&cause, 0,
				     "the command has printed no line in %g s; if it collects its "
				     "output first, put \"stdbuf -oL\" before it",
				     task->timeout_ms / 1000.0);
		reading_fail(reading, &cause, get_now_ms(task), task->log);
	}
}

static void time_out(struct task *task)
{
	struct fetch *fetch = task->fetch;
	struct error cause;

	task->is_awaited = false;
	if (fetch->source->stream) {
		time_out_stream(task);
		return;
	}
	fetch->type->abort(fetch);
	error_format(&cause, 0, "timed out after %g s%s", task->timeout_ms / 1000.0,
		     fetch->source->kind == SOURCE_COMMAND
			     ? "; give a longer timeout, or stream = yes if it keeps running"
			     : "");
	plan_retry(task, fetch->source->kind == SOURCE_URL);
	fail_all(task, &cause);
}

void task_run(struct task *task, uint64_t epoch_ms)
{
	uint64_t now_ms = get_now_ms(task), earliest_ms = now_ms + task->every_ms / 2;

	if (task->is_awaited) {
		time_out(task);
		return;
	}
	task->due_ms = earliest_ms + task->every_ms - (earliest_ms - epoch_ms) % task->every_ms;
	task->started_ms = now_ms;
	task->is_awaited = true;
	task->fetch->type->start(task->fetch, task->timeout_ms);
}
