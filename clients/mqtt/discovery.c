#include "clients/mqtt/discovery.h"

#include <stdio.h>
#include <string.h>

/* Sent bare, a text that starts with { would be taken for JSON. */
#define AS_TEXT "\"command_template\": \"{\\\"text\\\": {{ value | tojson }} }\""
#define FROM_STATE "\"state_topic\": \"~/state\", \"value_template\": "

#define SWITCH(name, id)                                                                          \
	"{\"name\": \"" name "\", \"command_topic\": \"~/" id "\", \"retain\": true, " FROM_STATE \
	"\"{{ 'ON' if value_json." id " else 'OFF' }}\"}"

/* Sent bare, a screen named "next" would be taken for a step. */
#define AS_SCREEN                                                                         \
	"\"command_template\": \"{% if value == 'auto' %}auto{% else %}{\\\"screen\\\": " \
	"{{ value | tojson }} }{% endif %}\""

/* "~" stands for the panel's own topics. */
static const struct entity {
	const char *component, *id;
	enum {
		NEEDS_NOTHING,
		NEEDS_INPUT,
		NEEDS_CONTRAST
	} need;
	const char *members;
} entities[] = {
	{ "notify", "notify", NEEDS_NOTHING,
	  "{\"name\": \"Notice\", \"command_topic\": \"~/notify\", " AS_TEXT "}" },
	{ "text", "text", NEEDS_NOTHING,
	  "{\"name\": \"Text\", \"command_topic\": \"~/text\", \"retain\": true, " AS_TEXT "}" },
	{ "switch", "backlight", NEEDS_NOTHING, SWITCH("Backlight", "backlight") },
	{ "switch", "power", NEEDS_NOTHING, SWITCH("Power", "power") },
	{ "number", "contrast", NEEDS_CONTRAST,
	  "{\"name\": \"Contrast\", \"command_topic\": \"~/contrast\", \"retain\": true, " FROM_STATE
	  "\"{{ value_json.contrast }}\", \"min\": 0, \"max\": 100, \"unit_of_measurement\": \"%\"}" },
	{ "select", "screen", NEEDS_NOTHING,
	  "{\"name\": \"Screen\", \"command_topic\": \"~/screen\", \"retain\": true, " FROM_STATE
	  "\"{{ value_json.pinned or 'auto' }}\", \"options\": [\"auto\"], " AS_SCREEN "}" },
	{ "event", "key", NEEDS_INPUT,
	  "{\"name\": \"Key\", \"state_topic\": \"~/key\", \"device_class\": \"button\", "
	  "\"event_types\": [\"down\", \"repeat\", \"up\"]}" },
	{ "event", "touch", NEEDS_INPUT,
	  "{\"name\": \"Touch\", \"state_topic\": \"~/touch\", "
	  "\"event_types\": [\"down\", \"up\"]}" },
};

static bool is_present(const struct bridge_options *options, const struct triplane_info *panel,
		       const struct entity *entity)
{
	if (entity->need == NEEDS_CONTRAST)
		return panel->features & TRIPLANE_FEATURE_CONTRAST;
	return entity->need != NEEDS_INPUT || options->input;
}

static bool has_own_prefix(const struct bridge_options *options)
{
	return strcmp(options->prefix, options_default.prefix) != 0;
}

/* A prefix may have characters that this topic may not, so its FNV-1a hash stands for it. */
static void name_topic(char out[TOPIC_SIZE], const struct bridge_options *options,
		       const struct entity *entity)
{
	uint32_t hash = 2166136261u;
	char suffix[16] = "";

	for (const char *byte = options->prefix; *byte; byte++)
		hash = (hash ^ (uint8_t)*byte) * 16777619u;
	if (has_own_prefix(options))
		snprintf(suffix, sizeof(suffix), "-%08x", (unsigned int)hash);
	snprintf(out, TOPIC_SIZE, "%s/%s/triplane-%s%s/%s/config", options->discovery_prefix,
		 entity->component, options->id, suffix, entity->id);
}

bool discovery_get_old_filter(const struct bridge_options *options, char out[TOPIC_SIZE])
{
	snprintf(out, TOPIC_SIZE, "%s/+/triplane-%s/+/config", options->discovery_prefix,
		 options->id);
	return options->discovery && has_own_prefix(options);
}

bool discovery_is_own(const struct bridge_options *options, const void *payload, size_t size)
{
	json_t *config = json_loadb(payload, size, 0, NULL);
	json_t *base = json_sprintf("%s/%s", options->prefix, options->id);
	bool is_own = json_equal(base, json_object_get(config, "~"));

	json_decref(base);
	json_decref(config);
	return is_own;
}

static json_t *describe_shared(const struct bridge_options *options,
			       const struct triplane_info *panel, const struct entity *entity)
{
	const char *prefix = options->prefix, *id = options->id;

	return json_pack("{s:s++, s:s++++, s:s, s:i, s:{s:[s++], s:s, s:s, s:s}, s:{s:s, s:s}}",
			 "~", prefix, "/", id, "unique_id", prefix, "/", id, "/", entity->id,
			 "availability_topic", "~/availability", "qos", 1, "device", "identifiers",
			 prefix, "/", id, "name", id, "model", panel->model, "sw_version",
			 panel->version, "origin", "name", "triplane-mqtt", "sw_version",
			 PACKAGE_VERSION);
}

static json_t *describe_entity(const struct bridge_options *options,
			       const struct triplane_info *panel,
			       const struct triplane_scene *scene, const struct entity *entity)
{
	json_t *config = json_loads(entity->members, 0, NULL);
	json_t *choices = json_object_get(config, "options");
	int result = json_object_update_new(config, describe_shared(options, panel, entity));

	for (size_t i = 0; choices && i < scene->screen_count; i++)
		if (strcmp(scene->screens[i]->name, "auto") != 0)
			result |= json_array_append_new(choices,
							json_string(scene->screens[i]->name));
	if (result == 0)
		return config;
	json_decref(config);
	return NULL;
}

json_t *discovery_describe(const struct bridge_options *options, const struct triplane_info *panel,
			   const struct triplane_scene *scene)
{
	json_t *topics = json_object();

	for (const struct entity *entity = entities; entity < entities + ARRAY_SIZE(entities);
	     entity++) {
		json_t *config = is_present(options, panel, entity)
					 ? describe_entity(options, panel, scene, entity)
					 : json_null();
		char topic[TOPIC_SIZE];

		name_topic(topic, options, entity);
		if (json_object_set_new(topics, topic, config) < 0) {
			json_decref(topics);
			return NULL;
		}
	}
	return topics;
}
