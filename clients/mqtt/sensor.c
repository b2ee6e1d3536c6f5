#include "clients/mqtt/sensor.h"

#include <string.h>

#include "common/text/printable.h"
#include "common/value/timestamp.h"

/* The year 2001. A device whose clock was never set counts from 1970. */
#define EARLIEST_TIME_MS INT64_C(978307200000)
/* A time is written in whole seconds, and clocks differ a little. */
#define CLOCK_TOLERANCE_MS 2000

static int read_time(const struct pick *pick, struct document *document, int64_t *wall_ms,
		     struct error *error)
{
	const char *text;

	if (pick_apply(pick, document, &text, error) < 0 ||
	    timestamp_parse(text, wall_ms, error) < 0)
		return -1;
	return *wall_ms < EARLIEST_TIME_MS ? error_set(error, "the sensor's clock is not set") : 0;
}

/*
 * Returns 1 with the time that the message states, 0 if it states none, or -1. Without a
 * time_field, only a replay is dated: a new message is fresh, even from a device in the wrong zone.
 */
static int find_time(const struct source *source, struct document *document, bool replayed,
		     int64_t *wall_ms, struct error *error)
{
	static const struct pick usual[] = {
		{ .kind = PICK_FIELD, .text = "last_seen" },
		{ .kind = PICK_FIELD, .text = "Time" },
	};
	struct error ignored;

	if (source->time_field.kind != PICK_ALL)
		return read_time(&source->time_field, document, wall_ms, error) < 0
			       ? error_context(error, "time_field")
			       : 1;
	for (size_t i = 0; replayed && i < ARRAY_SIZE(usual); i++)
		if (read_time(&usual[i], document, wall_ms, &ignored) == 0)
			return 1;
	return 0;
}

void sensor_clear(struct sensor *sensor, uint64_t now_ms)
{
	latest_clear(&sensor->latest);
	sensor->value_ms = (int64_t)now_ms;
	sensor->is_heard = sensor->changed = true;
	sensor->replayed = false;
	sensor->has_age = true;
}

/*
 * Tasmota sends its Time, and an object for each probe but those that have failed. An object that
 * lacks only the field, as from a meter or a Zigbee device, has just what has changed.
 */
static bool has_lost_probe(const char *field, struct document *document)
{
	struct error ignored;
	const json_t *json = document_get_json(document, &ignored);
	const char *probe = field + (strncmp(field, "$.", 2) == 0 ? 2 : 0);
	size_t size = strcspn(probe, ".[");

	return probe[size] && json_object_get(json, "Time") && !json_object_getn(json, probe, size);
}

/* Many sensors send only what has changed. A --map with no --stale still shows a lost probe. */
static int take_absence(struct sensor *sensor, struct document *document, uint64_t now_ms)
{
	const struct source *source = sensor->source;

	if (sensor->is_map && !source->put.options.stale_ms && source->pick.kind == PICK_FIELD &&
	    has_lost_probe(source->pick.text, document)) {
		sensor_clear(sensor, now_ms);
		return -1;
	}
	/* A field that has never been there may be a spelling mistake. */
	sensor->changed |= !sensor->is_heard;
	return sensor->has_field ? 0 : -1;
}

int sensor_take(struct sensor *sensor, struct document *document, bool replayed,
		struct sensor_clock clock, struct error *error)
{
	const struct source *source = sensor->source;
	struct latest latest = sensor->latest;
	int64_t wall_ms = 0, value_ms = (int64_t)clock.now_ms;
	struct error time_error;
	int dated, result;

	if ((replayed && sensor->is_current) || !source_wants(source, document))
		return 0;
	dated = find_time(source, document, replayed, &wall_ms, &time_error);
	if (dated > 0 && wall_ms + CLOCK_TOLERANCE_MS < (int64_t)clock.wall_ms)
		value_ms -= (int64_t)clock.wall_ms - wall_ms;
	/* Of the retained messages that a wildcard brings, the newest counts. */
	if (replayed && dated > 0 && sensor->latest.value[0] && value_ms < sensor->value_ms)
		return 0;
	/* A speed needs the time between two counts, which only their arrival tells well. */
	if (source->rate && (replayed || clock.is_estimate))
		return 0;
	/* An empty message withdraws a retained one. */
	if (!document_get_text(document)[0]) {
		sensor_clear(sensor, clock.now_ms);
		return 0;
	}
	result = latest_take(&latest, source, document, clock.now_ms, error);
	if (result == PICK_ABSENT)
		return take_absence(sensor, document, clock.now_ms);
	if (result == 0 && dated < 0)
		*error = time_error;
	sensor->has_field = true;
	sensor->is_current |= !replayed;
	if (result < 0 || dated < 0) {
		sensor_clear(sensor, clock.now_ms);
		return -1;
	}
	if (replayed && !dated && sensor->is_heard &&
	    strcmp(latest.value, sensor->latest.value) == 0)
		return 0;
	sensor->latest = latest;
	sensor->value_ms = value_ms;
	sensor->is_heard = sensor->changed = true;
	sensor->replayed = replayed;
	sensor->has_age = dated || !replayed;
	return 0;
}

int sensor_take_availability(struct sensor *sensor, struct document *document, struct error *error)
{
	/* Tasmota, zigbee2mqtt and ESPHome; Shelly; Homie. With no message, nothing is known. */
	static const struct choice words[] = {
		{ "online", false },
		{ "offline", true },
		{ "true", false },
		{ "false", true },
		{ "1", false },
		{ "0", true },
		{ "ready", false },
		{ "lost", true },
		{ "disconnected", true },
		{ "", false },
		{ 0 },
	};
	struct pick pick = { .kind = document_get_text(document)[0] == '{' ? PICK_FIELD : PICK_ALL,
			     .text = "state" };
	const char *text;
	char word[64];
	int is_offline;

	if (pick_apply(&pick, document, &text, error) < 0)
		return -1;
	snprintf(word, sizeof(word), "%s", text);
	printable_flatten(word);
	if (choice_parse(words, 0, 0, word, &is_offline, error) < 0)
		return error_set(error, "'%.40s' is neither online nor offline", word);
	sensor->changed |= sensor->is_offline != is_offline;
	sensor->is_offline = is_offline;
	return 0;
}

struct action sensor_to_put(const struct sensor *sensor, uint64_t now_ms)
{
	struct action put = latest_to_put(&sensor->latest, sensor->source);

	put.replayed = sensor->replayed || sensor->is_offline;
	if (sensor->is_offline)
		put.subject = "";
	else if (!sensor->is_heard)
		put.subject = NULL;
	else if (sensor->has_age)
		put.age_ms = MAX((int64_t)now_ms - sensor->value_ms, 1);
	return put;
}
