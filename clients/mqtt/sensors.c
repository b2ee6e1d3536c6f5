#include "clients/mqtt/sensors.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "clients/actions/apply.h"
#include "clients/actions/message.h"
#include "clients/actions/remarks.h"
#include "clients/mqtt/filter.h"
#include "common/clock.h"

/* A sensor may send the same fault every second, so only the first is reported. */
static void note_result(struct sensors *sensors, bool *failing, int result, const char *topic,
			const struct error *error)
{
	if (result < 0 && !*failing) {
		log_warning(sensors->log, "%s: %s", topic, error->text);
		report_error(sensors->report, topic, error);
	}
	*failing = result < 0;
}

static void put(struct sensors *sensors, struct triplane *triplane, struct sensor *sensor)
{
	struct remarks remarks = { .knows_pace = true };
	struct action action;
	struct error error;
	int result;

	/* The age is taken once the daemon answers, since it may have been paused. */
	triplane_sync(triplane);
	action = sensor_to_put(sensor, clock_now_ms());
	result = apply_message(triplane, "", &action, &error);
	if (!triplane_is_connected(triplane))
		return;
	sensor->changed = false;
	sensor->replayed = sensors->has_put = true;
	note_result(sensors, &sensor->is_refused, result, sensor->source->text, &error);
	if (result == 0 && !sensor->had_text)
		remarks_note(&remarks, &action);
	sensor->had_text = remarks_is_text(&action);
	remarks_log(&remarks, triplane, sensors->log);
	remarks_finish(&remarks);
}

/* Makes the file's readings, in its order, and drops those whose sections have gone. */
static void list(struct sensors *sensors, struct triplane *triplane)
{
	struct action *puts = calloc(sensors->count + 1, sizeof(*puts));
	struct error error = { .text = "out of memory" };
	size_t count = 0;

	for (size_t i = 0; puts && i < sensors->count; i++)
		if (!sensors->items[i].is_map)
			puts[count++] = sensors->items[i].source->put;
	if (!puts || roster_apply(sensors->roster, triplane, puts, count, &error) < 0)
		log_warning(sensors->log, "%s", error.text);
	sensors->is_listed = true;
	free(puts);
}

void sensors_update(struct sensors *sensors)
{
	struct triplane *triplane = link_get(sensors->link);

	if (sensors->is_loaded && !sensors->is_listed && triplane_is_connected(triplane))
		list(sensors, triplane);
	for (size_t i = 0; i < sensors->count; i++)
		if (sensors->items[i].changed && triplane_is_connected(triplane))
			put(sensors, triplane, &sensors->items[i]);
}

void sensors_resend(struct sensors *sensors)
{
	sensors->is_listed = false;
	for (size_t i = 0; i < sensors->count; i++)
		sensors->items[i].changed |=
			sensors->items[i].is_heard || sensors->items[i].is_offline;
}

/* A wildcard does not take the panel's own topics from it. */
static bool matches(const struct sensors *sensors, const char *filter, const char *topic)
{
	return filter && filter_covers(filter, topic) &&
	       (strcmp(filter, topic) == 0 || !options_find_path(sensors->options, topic));
}

bool sensors_take(struct sensors *sensors, const struct message *message, struct sensor_clock clock)
{
	struct document document = { 0 };
	struct error unread = { 0 };
	bool taken = false;

	for (struct sensor *sensor = sensors->items; sensor < sensors->items + sensors->count;
	     sensor++) {
		bool is_state = matches(sensors, sensor->source->availability, message->topic);
		struct error error;
		int result = -1;

		if (!is_state && !matches(sensors, sensor->source->text, message->topic))
			continue;
		if (!taken && message->size > ACTION_MAX_PAYLOAD)
			error_format(&unread, 0, "the payload has more than %d bytes",
				     ACTION_MAX_PAYLOAD);
		else if (!taken &&
			 document_init(&document, message->payload, message->size, &error) < 0)
			unread = error;
		taken = true;
		error = unread;
		if (unread.text[0])
			sensor_clear(sensor, clock.now_ms);
		else if (is_state)
			result = sensor_take_availability(sensor, &document, &error);
		else
			result = sensor_take(sensor, &document, message->replayed, clock, &error);
		if (result < 0)
			error_format_context(
				&error, is_state ? "the availability of '%s'" : "no value for '%s'",
				sensor->source->name);
		/* A message that was not for this reading does not end its fault. */
		if (result < 0 || (sensor->changed && !is_state))
			note_result(sensors, &sensor->is_failing, result, message->topic, &error);
	}
	document_finish(&document);
	if (taken)
		sensors_update(sensors);
	return taken;
}

/* The availability topics come first, so that no value is shown of a sensor that is offline. */
static const char *filter_at(const struct sensors *sensors, size_t index)
{
	return index < sensors->count ? sensors->items[index].source->availability
				      : sensors->items[index - sensors->count].source->text;
}

/* A broker sends a message once for each subscription that it matches. */
static bool is_covered(const struct sensors *sensors, size_t index)
{
	const char *filter = filter_at(sensors, index);

	for (size_t i = 0; i < 2 * sensors->count; i++) {
		const char *other = filter_at(sensors, i);

		if (other && filter_covers(other, filter) &&
		    (i < index || strcmp(other, filter) != 0))
			return true;
	}
	return false;
}

static void change_subscriptions(const struct sensors *sensors,
				 void (*change)(struct broker *broker, const char *filter))
{
	for (size_t i = 0; i < 2 * sensors->count; i++)
		if (filter_at(sensors, i) && !is_covered(sensors, i))
			change(sensors->broker, filter_at(sensors, i));
}

void sensors_subscribe(struct sensors *sensors)
{
	for (size_t i = 0; i < sensors->count; i++)
		sensors->items[i].is_current = false;
	change_subscriptions(sensors, broker_subscribe);
}

static int check_section(const struct bridge_options *options, const struct source *source,
			 struct error *error)
{
	for (size_t i = 0; i < options->map_count; i++)
		if (strcmp(options->maps[i].name, source->name) == 0)
			return error_set(error, "a --map is named '%s' too", source->name);
	if (!filter_is_valid(source->text) ||
	    (source->availability && !filter_is_valid(source->availability)))
		return error_set(error,
				 "in a topic, + and # stand for whole levels, as in a/+/c or a/#");
	return 0;
}

/* What a section knew stays, unless it now says that the value comes from somewhere else. */
static struct sensor inherit(const struct sensors *sensors, const struct source *source,
			     bool is_map)
{
	struct sensor sensor = { 0 };

	for (size_t i = 0; i < sensors->count; i++) {
		const struct sensor *old = &sensors->items[i];

		if (strcmp(old->source->name, source->name) != 0)
			continue;
		if (!source_same_value(old->source, source)) {
			sensor_clear(&sensor, clock_now_ms());
			break;
		}
		sensor = *old;
		sensor.is_current = old->latest.value[0] != '\0';
		sensor.changed = true;
	}
	sensor.source = source;
	sensor.is_map = is_map;
	return sensor;
}

/* Takes over the file, unless it fails. */
static int use(struct sensors *sensors, const struct sources *file, struct error *error)
{
	const struct bridge_options *options = sensors->options;
	struct sensor *items;
	size_t count = 0;

	for (size_t i = 0; i < file->count; i++)
		if (file->items[i].kind == SOURCE_TOPIC &&
		    check_section(options, &file->items[i], error) < 0)
			return error_context(error, "%s: line %d", options->sources,
					     file->items[i].line);
	items = calloc(options->map_count + file->count + 1, sizeof(*items));
	if (!items)
		return error_set(error, "out of memory");
	for (size_t i = 0; i < options->map_count; i++)
		items[count++] = inherit(sensors, &options->maps[i], true);
	for (size_t i = 0; i < file->count; i++)
		if (file->items[i].kind == SOURCE_TOPIC)
			items[count++] = inherit(sensors, &file->items[i], false);
	change_subscriptions(sensors, broker_unsubscribe);
	free(sensors->items);
	sources_finish(&sensors->file);
	sensors->items = items;
	sensors->count = count;
	sensors->file = *file;
	change_subscriptions(sensors, broker_subscribe);
	return 0;
}

static int load(struct sensors *sensors, struct error *error)
{
	const struct bridge_options *options = sensors->options;
	struct sources file;

	if (sources_load(&file, options->sources, error) < 0)
		return -1;
	if (!sensors->roster)
		sensors->roster = roster_create("triplane-mqtt", options->sources, options->server,
						sensors->log, error);
	if (!sensors->roster || use(sensors, &file, error) < 0) {
		sources_finish(&file);
		return -1;
	}
	sensors->is_listed = false;
	sensors->is_loaded = true;
	return 0;
}

static void on_file_changed(void *data)
{
	struct sensors *sensors = data;
	struct error error;

	if (load(sensors, &error) < 0)
		log_warning(sensors->log, "%s; the readings stay as they were", error.text);
	else
		log_info(sensors->log, "read %s", sensors->options->sources);
}

int sensors_start(struct sensors *sensors, uv_loop_t *uv, struct error *error)
{
	const struct bridge_options *options = sensors->options;

	if (use(sensors, &(struct sources){ 0 }, error) < 0)
		return -1;
	if (!options->sources)
		return 0;
	sensors->watch =
		(struct watch){ options->sources, on_file_changed, sensors, .log = sensors->log };
	watch_start(&sensors->watch, uv);
	if (!options->sources_are_optional)
		return load(sensors, error);
	if (access(options->sources, F_OK) == 0 || errno != ENOENT)
		on_file_changed(sensors);
	return 0;
}

void sensors_finish(struct sensors *sensors)
{
	watch_finish(&sensors->watch);
	roster_destroy(sensors->roster);
	sources_finish(&sensors->file);
	free(sensors->items);
}
