#include "clients/mqtt/sensor.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "common/text/decode.h"
#include "common/text/printable.h"

/* No topic can have a #, so it needs no escape. */
int sensor_parse(struct sensor *sensor, const char *text, struct error *error)
{
	size_t name_size = strcspn(text, "=");
	const char *topic = text + name_size + (text[name_size] != '\0');
	size_t topic_size = strcspn(topic, "#");

	if (!name_size || !topic_size || !printable_check(text, strlen(text)))
		return error_set(error, "'%.80s' is not NAME=TOPIC or NAME=TOPIC#FIELD", text);
	if (name_size > ACTION_MAX_NAME || topic_size > SENSOR_MAX_TOPIC)
		return error_set(error, "a name has at most %d bytes, and a topic %d",
				 ACTION_MAX_NAME, SENSOR_MAX_TOPIC);
	*sensor = (struct sensor){ .field = topic[topic_size] ? topic + topic_size + 1 : NULL };
	if (memchr(topic, '+', topic_size) || (sensor->field && !*sensor->field))
		return error_set(error, "'%.80s' has a wildcard; give the topic of one sensor",
				 topic);
	action_init(&sensor->put, ACTION_PUT, NULL);
	/* An option that has been taken off the command line must go from the reading too. */
	sensor->put.whole = true;
	sensor->put.options.dialect = (struct dialect){ .no_ellipsis = true };
	snprintf(sensor->name, sizeof(sensor->name), "%.*s", (int)name_size, text);
	snprintf(sensor->topic, sizeof(sensor->topic), "%.*s", (int)topic_size, topic);
	return 0;
}

static json_t *get_child(const json_t *parent, const char *key, size_t size)
{
	if (json_is_array(parent) && size > 0 && strspn(key, "0123456789") == size)
		return json_array_get(parent, strtoul(key, NULL, 10));
	return json_object_getn(parent, key, size);
}

/*
 * Follows a path such as "ENERGY.Power". A key may have dots itself, as "PM2.5" has, so the longest
 * key that is there is taken. On failure, *parent is the last that was found.
 */
static json_t *find_field(json_t **parent, const char *path)
{
	for (size_t size = strlen(path); size > 0; size--) {
		json_t *child =
			path[size] == '.' || !path[size] ? get_child(*parent, path, size) : NULL;

		if (child && !path[size])
			return child;
		if (child) {
			*parent = child;
			path += size + 1;
			size = strlen(path) + 1;
		}
	}
	return NULL;
}

static int name_fields(json_t *object, const char *problem, struct error *error)
{
	char keys[256] = "";
	const char *key;
	json_t *value;

	json_object_foreach(object, key, value) {
		size_t used = strlen(keys);

		snprintf(keys + used, sizeof(keys) - used, "%s%s", used ? ", " : "; it has ", key);
	}
	return error_set(error, "%s%s", problem, keys);
}

static int read_field(const struct sensor *sensor, char *text, struct action *action,
		      struct error *error)
{
	json_t *root = members_load(text, 0, error), *parent = root, *value;
	int result;

	if (!root)
		return -1;
	value = sensor->field ? find_field(&parent, sensor->field) : root;
	action->members = json_is_null(value) ? json_string("") : members_to_string(value);
	if (action->members) {
		result = action_set_subject(action, json_string_value(action->members), error);
	} else if (value) {
		result = name_fields(value, "it is not one value, so add a field to --map", error);
	} else {
		/* Some sensors send only what has changed. --stale shows when one has stopped. */
		if (sensor->put.options.stale_ms)
			action->subject = NULL;
		result = name_fields(parent, "the message has no such field", error);
	}
	json_decref(root);
	return result;
}

int sensor_read(const struct sensor *sensor, const void *payload, size_t size,
		struct action *action, struct error *error)
{
	char *text;

	*action = sensor->put;
	action->options.text[OPTION_NAME] = sensor->name;
	action->subject = "";
	if (size > ACTION_MAX_PAYLOAD)
		return error_set(error, "the payload has more than %d bytes", ACTION_MAX_PAYLOAD);
	if (decode_text(payload, size, NULL, &action->file, error) < 0)
		return -1;
	text = (char *)action->file.data;
	text += strspn(text, " \t\n");
	if (*text == '{' || (*text && sensor->field))
		return read_field(sensor, text, action, error);
	return action_set_subject(action, text, error);
}
