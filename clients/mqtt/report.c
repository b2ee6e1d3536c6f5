#include "clients/mqtt/report.h"

#include <mosquitto.h>
#include <stdlib.h>
#include <string.h>

#include "clients/mqtt/discovery.h"
#include "clients/mqtt/retained.h"
#include "common/text/printable.h"

bool report_is_own(const char *path)
{
	static const char *const leaves[] = { "availability", "status", "state",
					      "key",	      "touch",	RETAINED_LEAF };

	for (size_t i = 0; i < ARRAY_SIZE(leaves); i++)
		if (strcmp(path, leaves[i]) == 0)
			return true;
	return false;
}

/* Null withdraws a retained message. */
static void publish(struct report *report, const char *topic, const json_t *value, bool retain)
{
	char *text = json_is_null(value) ? strdup("") : json_dumps(value, JSON_COMPACT);

	if (text)
		broker_publish(report->broker, topic, text, retain);
	free(text);
}

static void publish_event(struct report *report, const char *leaf, json_t *value)
{
	char topic[TOPIC_SIZE];

	publish(report, options_topic(report->options, topic, leaf), value, false);
	json_decref(value);
}

static void publish_if_changed(struct report *report, const char *topic, json_t *value)
{
	if (!report->published)
		report->published = json_object();
	if (json_equal(value, json_object_get(report->published, topic)))
		return;
	publish(report, topic, value, true);
	json_object_set(report->published, topic, value);
}

static const char *or_null(const char *name)
{
	return name && *name ? name : NULL;
}

void report_error(struct report *report, const char *topic, const struct error *error)
{
	char where[2 * TOPIC_SIZE], what[2 * sizeof(error->text)];

	publish_event(report, "status",
		      json_pack("{s:s, s:s}", "topic", printable_copy(where, sizeof(where), topic),
				"error", printable_copy(what, sizeof(what), error->text)));
}

/* Home Assistant's event entities look for "event_type". A moving finger would flood them. */
void report_input(struct report *report, const struct triplane_event *event)
{
	bool repeats = event->action == TRIPLANE_ACTION_HELD;
	const char *type = repeats				   ? "repeat"
			   : event->action == TRIPLANE_ACTION_DOWN ? "down"
								   : "up";

	if (event->type == TRIPLANE_EVENT_KEY)
		publish_event(report, "key",
			      json_pack("{s:s, s:s, s:i, s:s?}", "event_type", type, "key",
					event->key_name, "code", event->key, "screen",
					or_null(event->screen)));
	else if (!repeats)
		publish_event(report, "touch",
			      json_pack("{s:s, s:i, s:i}", "event_type", type, "x", event->x, "y",
					event->y));
}

static const struct triplane_stat *find_stat(const struct triplane_stat *const *stats,
					     const char *key)
{
	while (stats && *stats && strcmp((*stats)->key, key) != 0)
		stats++;
	return stats ? *stats : NULL;
}

static bool is_on(const struct triplane_stat *stat)
{
	return stat && stat->text && strcmp(stat->text, "on") == 0;
}

static json_t *describe_state(struct triplane *triplane, const struct triplane_scene *scene)
{
	const struct triplane_stat *const *stats = triplane_get_stats(triplane);
	const char *shown = NULL, *pinned = NULL;
	const struct triplane_stat *contrast = find_stat(stats, "contrast");
	json_t *state;

	if (!stats)
		return NULL;
	for (size_t i = 0; i < scene->screen_count; i++) {
		if (scene->screens[i]->shown)
			shown = scene->screens[i]->name;
		if (scene->screens[i]->pinned)
			pinned = scene->screens[i]->name;
	}
	state = json_pack("{s:s?, s:s?, s:b, s:b}", "screen", shown, "pinned", pinned, "backlight",
			  is_on(find_stat(stats, "backlight")), "power",
			  is_on(find_stat(stats, "power")));
	if (triplane_get_info(triplane)->features & TRIPLANE_FEATURE_CONTRAST)
		json_object_set_new(state, "contrast",
				    contrast ? json_integer((json_int_t)contrast->number)
					     : json_null());
	return state;
}

void report_state(struct report *report, struct triplane *triplane,
		  const struct triplane_scene *scene)
{
	const struct bridge_options *options = report->options;
	json_t *configs = NULL, *value;
	char own[TOPIC_SIZE];
	const char *topic;

	/* A screen must be among the choices before it is the state. */
	if (options->discovery)
		configs = discovery_describe(options, triplane_get_info(triplane), scene);
	json_object_foreach(configs, topic, value)
		publish_if_changed(report, topic, value);
	json_decref(configs);

	value = describe_state(triplane, scene);
	if (value)
		publish_if_changed(report, options_topic(options, own, "state"), value);
	json_decref(value);
}

bool report_take_old_discovery(struct report *report, const struct message *message)
{
	char filter[TOPIC_SIZE];
	bool matches = false;

	if (discovery_get_old_filter(report->options, filter))
		mosquitto_topic_matches_sub(filter, message->topic, &matches);
	if (matches && discovery_is_own(report->options, message->payload, message->size)) {
		broker_publish(report->broker, message->topic, "", true);
		/* Home Assistant ignored the new entity while it had the old one. */
		report_forget(report);
	}
	return matches;
}

void report_forget(struct report *report)
{
	json_decref(report->published);
	report->published = NULL;
}
