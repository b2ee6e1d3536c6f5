#include "clients/mqtt/sensor.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "clients/mqtt/members.h"
#include "common/text/decode.h"
#include "common/text/printable.h"

/* An option that has been taken off the command line must go from the reading too. */
#define EVERY_FIELD                                                                        \
	(TRIPLANE_PUT_VALUE | TRIPLANE_PUT_LABEL | TRIPLANE_PUT_UNIT | TRIPLANE_PUT_ICON | \
	 TRIPLANE_PUT_STYLE | TRIPLANE_PUT_MIN | TRIPLANE_PUT_MAX | TRIPLANE_PUT_SCREEN |  \
	 TRIPLANE_PUT_STALE)

/* No topic can have a #, so it needs no escape. */
int sensor_parse(struct sensor *sensor, const char *text, struct error *error)
{
	size_t name_size = strcspn(text, "=");
	const char *topic = text + name_size + (text[name_size] != '\0');
	size_t topic_size = strcspn(topic, "#");

	if (!name_size || !topic_size || !printable_check(text, strlen(text)))
		return error_set(error, "'%.80s' is not NAME=TOPIC or NAME=TOPIC#FIELD", text);
	if (name_size > COMMAND_MAX_NAME || topic_size > SENSOR_MAX_TOPIC)
		return error_set(error, "a name has at most %d bytes, and a topic %d",
				 COMMAND_MAX_NAME, SENSOR_MAX_TOPIC);
	*sensor = (struct sensor){ .field = topic[topic_size] ? topic + topic_size + 1 : NULL };
	if (memchr(topic, '+', topic_size) || (sensor->field && !*sensor->field))
		return error_set(error, "'%.80s' has a wildcard; give the topic of one sensor",
				 topic);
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

static int read_field(const struct sensor *sensor, char *text, struct command *command,
		      struct error *error)
{
	json_t *root = members_load(text, 0, error), *parent = root, *value;
	int result;

	if (!root)
		return -1;
	value = sensor->field ? find_field(&parent, sensor->field) : root;
	command->json = json_is_null(value) ? json_string("") : members_to_string(value);
	if (command->json) {
		result =
			members_read_one(command, "value", json_string_value(command->json), error);
	} else if (value) {
		result = name_fields(value, "it is not one value, so add a field to --map", error);
	} else {
		/* Some sensors send only what has changed. --stale shows when one has stopped. */
		if (sensor->put.stale_ms)
			command->put.given &= ~TRIPLANE_PUT_VALUE;
		result = name_fields(parent, "the message has no such field", error);
	}
	json_decref(root);
	return result;
}

int sensor_read(const struct sensor *sensor, const void *payload, size_t size,
		struct command *command, struct error *error)
{
	char *text;

	*command =
		(struct command){ .kind = COMMAND_PUT, .name = sensor->name, .put = sensor->put };
	command->put.given = EVERY_FIELD;
	if (size > COMMAND_MAX_PAYLOAD)
		return error_set(error, "the payload has more than %d bytes", COMMAND_MAX_PAYLOAD);
	if (decode_text(payload, size, NULL, &command->text, error) < 0)
		return -1;
	text = (char *)command->text.data;
	text += strspn(text, " \t\n");
	if (*text == '{' || (*text && sensor->field))
		return read_field(sensor, text, command, error);
	return members_read_one(command, "value", text, error);
}
