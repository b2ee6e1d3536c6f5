#include "clients/actions/remarks.h"

#include <string.h>

#include "clients/common/value.h"

/* A commit waits for a refresh that is nearer than this. */
#define SOON_MS 5000

void remarks_finish(struct remarks *remarks)
{
	buffer_finish(&remarks->names);
}

void remarks_forget(struct remarks *remarks)
{
	remarks->names.size = 0;
	remarks->has_put = remarks->has_notice = false;
	remarks->ttl_ms = 0;
}

bool remarks_is_text(const struct action *action)
{
	return action->kind == ACTION_PUT && action->subject &&
	       number_parse_reading(action->subject).kind == NUMBER_TEXT;
}

void remarks_note(struct remarks *remarks, const struct action *action)
{
	const char *name = options_name(&action->options);

	remarks->has_put |= action->kind == ACTION_PUT;
	remarks->has_notice |= action->kind == ACTION_NOTIFY && !action->empty;
	if (remarks_is_text(action))
		buffer_append(&remarks->names, name, strlen(name) + 1);
}

/* A client is not told which owner it is, but it has just put the youngest of that name. */
static const struct triplane_reading *find_youngest(const struct triplane_readings *all,
						    const char *name)
{
	const struct triplane_reading *found = NULL;

	for (size_t i = 0; i < all->count; i++)
		if (strcmp(all->readings[i]->name, name) == 0 &&
		    (!found || all->readings[i]->age_ms < found->age_ms))
			found = all->readings[i];
	return found;
}

/* Only the daemon knows the options that a reading remembers. */
static void warn_of_text(const struct buffer *names, struct triplane *triplane, struct log *log)
{
	const struct triplane_readings *all = triplane_get_readings(
		triplane, TRIPLANE_READINGS_CHANGED | TRIPLANE_READINGS_DETAILS);
	const char *name = (const char *)names->data, *end = name + names->size;

	for (; all && name < end; name += strlen(name) + 1) {
		const struct triplane_reading *reading = find_youngest(all, name);
		struct shown shown;

		if (!reading)
			continue;
		value_show(&shown, reading);
		if (shown.meter != SHOWN_NO_METER && shown.kind == SHOWN_TEXT)
			log_warning(
				log,
				"'%s' is a %s, but '%.60s' is not a number, so it is shown only as text",
				name, shown.meter == SHOWN_BAR ? "bar" : "graph", reading->value);
	}
}

static bool has_stat(const struct triplane_stat *const *stats, const char *key, const char *text)
{
	for (; stats && *stats; stats++)
		if (strcmp((*stats)->key, key) == 0)
			return (*stats)->text && strcmp((*stats)->text, text) == 0;
	return false;
}

static void warn_if_dark(struct triplane *triplane, struct log *log)
{
	const struct triplane_stat *const *stats = triplane_get_stats(triplane);

	if (has_stat(stats, "power", "off"))
		log_warning(log, "the notice was not seen, because the panel is off%s",
			    has_stat(stats, "off_reason", "night")
				    ? " for the night; only an urgent notice lights it"
				    : "; 'triplane power on' switches it on");
}

/*
 * A reading is drawn later, by another program, so its picture may not be waiting yet. As an alarm
 * or a first picture, it may then come early.
 */
static void tell_pace(struct remarks *remarks, struct triplane *triplane, struct log *log)
{
	const struct triplane_pace *pace = triplane_get_pace(triplane);
	char time[FORMAT_SIZE];

	if (!pace || !(remarks->has_put ? pace->next_ms > SOON_MS : pace->waiting))
		return;
	format_duration(time, ceil(pace->next_ms / 1000.0));
	if (remarks->ttl_ms && remarks->ttl_ms <= pace->next_ms)
		log_warning(
			log,
			"this will not be seen: its --ttl ends before the panel's next refresh, in %s",
			time);
	else
		log_warning(log, "the panel is slow, so the picture will appear in %s%s", time,
			    remarks->has_put ? ", or sooner" : "");
	remarks->knows_pace = true;
}

void remarks_log(struct remarks *remarks, struct triplane *triplane, struct log *log)
{
	if (remarks->names.size)
		warn_of_text(&remarks->names, triplane, log);
	if (remarks->has_notice)
		warn_if_dark(triplane, log);
	if (!remarks->knows_pace)
		tell_pace(remarks, triplane, log);
	remarks_forget(remarks);
}
