#include "clients/collect/reading.h"

#include <stdlib.h>
#include <string.h>

#include "clients/actions/put.h"
#include "clients/collect/plugin.h"
#include "common/value/shown.h"

#define DIGITS "0123456789"

static long find_status(const char *cause)
{
	const char *word = strstr(cause, "status ");

	return word ? strtol(word + strlen("status "), NULL, 10) : 0;
}

/* Of the numbers only the status counts, since a cause may have a time or a process id in it. */
static bool is_same_cause(const char *a, const char *b)
{
	if (find_status(a) != find_status(b))
		return false;
	for (;; a++, b++) {
		a += strspn(a, DIGITS);
		b += strspn(b, DIGITS);
		if (*a != *b || !*a)
			return *a == *b;
	}
}

static void record(struct reading *reading, const struct error *cause, uint64_t now_ms,
		   struct log *log)
{
	struct result *result = &reading->result;
	const char *before = result->exists ? result->cause.text : "";

	if (cause && !is_same_cause(cause->text, before))
		log_warning(log, "[%s] %s", reading->source->name, cause->text);
	else if (!cause && *before)
		log_info(log, "[%s] works again", reading->source->name);
	if (cause)
		result->cause = *cause;
	else
		result->cause.text[0] = '\0';
	result->exists = result->is_new = true;
	result->taken_ms = now_ms;
}

void reading_fail(struct reading *reading, const struct error *cause, uint64_t now_ms,
		  struct log *log)
{
	latest_clear(&reading->result.latest);
	reading->result.level = TRIPLANE_LEVEL_OK;
	record(reading, cause, now_ms, log);
}

/* A value that fails is still sent, since a limit may name it. */
static int check_value(const struct reading *reading, struct error *cause)
{
	const struct latest *latest = &reading->result.latest;
	struct action put;
	struct shown shown;

	if (latest->counter.kind == NUMBER_VALUE ||
	    number_parse_reading(latest->value).kind == NUMBER_VALUE)
		return 0;
	if (!latest->value[0])
		return error_set(cause, "the value is empty");
	put = latest_to_put(latest, reading->source);
	if (action_show(&put, &shown, cause) < 0)
		return -1;
	if (shown.kind == SHOWN_NONE)
		return error_set(cause, "'%.40s' means that there is no value", latest->value);
	if (shown.kind == SHOWN_TEXT && shown.meter != SHOWN_NO_METER)
		return error_set(cause, "a bar or a graph needs a number, and the value is text");
	return 0;
}

void reading_take(struct reading *reading, struct document *document, enum triplane_level level,
		  uint64_t now_ms, struct log *log)
{
	struct latest *latest = &reading->result.latest;
	struct error cause;
	int result = (reading->source->kind == SOURCE_CHECK ? plugin_take : latest_take)(
		latest, reading->source, document, now_ms, &cause);

	if (result < 0)
		latest_clear(latest);
	else
		result = check_value(reading, &cause);
	reading->result.level = level;
	record(reading, result < 0 ? &cause : NULL, now_ms, log);
}

void reading_take_line(struct reading *reading, struct document *line, uint64_t now_ms,
		       struct log *log)
{
	const struct source *source = reading->source;
	bool picks = source->pick.kind != PICK_ALL;
	struct error miss = { 0 };
	const char *value;

	if (picks && !*document_get_text(line))
		return;
	if (!source_wants(source, line))
		error_format(&miss, 0, "no line has %s=%s", source->where.text,
			     source->where_value);
	else if (!picks || pick_apply(&source->pick, line, &value, &miss) == 0)
		reading_take(reading, line, TRIPLANE_LEVEL_OK, now_ms, log);
	/* It is reported if no better line comes in time. */
	if (!reading->result.exists)
		reading->result.cause = miss;
}

struct action reading_to_put(const struct reading *reading)
{
	struct action put = latest_to_put(&reading->result.latest, reading->source);
	struct error error;

	if (reading->result.level != TRIPLANE_LEVEL_OK)
		action_set(&put, "level", level_name(reading->result.level), &error);
	return put;
}
