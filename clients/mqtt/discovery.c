#include "clients/mqtt/discovery.h"

#include <string.h>

/* Sent bare, a text that starts with { would be taken for JSON. */
#define AS_TEXT "\"command_template\": \"{\\\"text\\\": {{ value | tojson }} }\""
#define FROM_STATE "\"state_topic\": \"~/state\", \"value_template\": "

/* "~" stands for the panel's own topics. */
static const struct entity {
	const char *component, *id;
	bool is_input;
	const char *members;
} entities[] = {
	{ "notify", "notify", false,
	  "{\"name\": \"Notice\", \"command_topic\": \"~/notify\", " AS_TEXT "}" },
	{ "text", "text", false,
	  "{\"name\": \"Text\", \"command_topic\": \"~/text\", \"retain\": true, " AS_TEXT "}" },
	{ "switch", "backlight", false,
	  "{\"name\": \"Backlight\", \"command_topic\": \"~/backlight\", \"retain\": true, " FROM_STATE
	  "\"{{ 'ON' if value_json.backlight else 'OFF' }}\"}" },
	{ "select", "screen", false,
	  "{\"name\": \"Screen\", \"command_topic\": \"~/screen\", \"retain\": true, " FROM_STATE
	  "\"{{ value_json.pinned or 'auto' }}\", \"options\": [\"auto\"]}" },
	{ "event", "key", true,
	  "{\"name\": \"Key\", \"state_topic\": \"~/key\", \"device_class\": \"button\", "
	  "\"event_types\": [\"down\", \"repeat\", \"up\"]}" },
	{ "event", "touch", true,
	  "{\"name\": \"Touch\", \"state_topic\": \"~/touch\", "
	  "\"event_types\": [\"down\", \"up\"]}" },
};

static json_t *describe_shared(const struct options *options, const struct triplane_info *panel,
			       const struct entity *entity)
{
	const char *prefix = options->prefix, *id = options->id;

	return json_pack("{s:s++, s:s++++, s:s, s:i, s:{s:[s++], s:s, s:s, s:s}, s:{s:s, s:s}}",
			 "~", prefix, "/", id, "unique_id", prefix, "/", id, "/", entity->id,
			 "availability_topic", "~/availability", "qos", 1, "device", "identifiers",
			 prefix, "/", id, "name", id, "model", panel->model, "sw_version",
			 panel->version, "origin", "name", "triplane-mqtt", "sw_version",
			 PACKAGE_VERSION);
}

static json_t *describe_entity(const struct options *options, const struct triplane_info *panel,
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

json_t *discovery_describe(const struct options *options, const struct triplane_info *panel,
			   const struct triplane_scene *scene)
{
	json_t *topics = json_object();

	for (const struct entity *entity = entities; entity < entities + ARRAY_SIZE(entities);
	     entity++) {
		json_t *config = entity->is_input && !options->input
					 ? json_null()
					 : describe_entity(options, panel, scene, entity);
		char topic[TOPIC_SIZE];

		snprintf(topic, sizeof(topic), "%s/%s/triplane-%s/%s/config",
			 options->discovery_prefix, entity->component, options->id, entity->id);
		if (json_object_set_new(topics, topic, config) < 0) {
			json_decref(topics);
			return NULL;
		}
	}
	return topics;
}
