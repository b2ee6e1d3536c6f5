#include "clients/mqtt/retained.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* As many as the daemon can have surfaces and readings. */
#define MAX_TOPICS 2048

void retained_finish(struct retained *retained)
{
	json_decref(retained->current);
	json_decref(retained->listed);
}

/* A message that is published after a subscription comes back after its replay. */
void retained_start_replay(struct retained *retained)
{
	char topic[TOPIC_SIZE];

	retained_finish(retained);
	retained->current = json_object();
	retained->listed = json_object();
	retained->changed = true;
	snprintf(retained->marker, sizeof(retained->marker), "replay %u", ++retained->replay_count);
	broker_publish(retained->broker, options_topic(retained->options, topic, RETAINED_LEAF),
		       retained->marker, false);
}

bool retained_take(struct retained *retained, const struct message *message)
{
	char topic[TOPIC_SIZE];

	if (strcmp(message->topic, options_topic(retained->options, topic, RETAINED_LEAF)) != 0)
		return false;
	if (message->replayed && message->size <= ACTION_MAX_PAYLOAD) {
		json_decref(retained->listed);
		retained->listed = json_loadb(message->payload, message->size, 0, NULL);
	} else if (message->size == strlen(retained->marker) &&
		   memcmp(message->payload, retained->marker, message->size) == 0) {
		retained->marker[0] = '\0';
	}
	return true;
}

/* NULL for an action that an empty message does not undo. Surfaces of all kinds share names. */
static json_t *undo_path(const struct action *action)
{
	if (action_is_momentary(action))
		return NULL;
	if (action->kind == ACTION_SCREEN)
		return json_string("screen");
	if (action->kind > ACTION_LAST_NAMED)
		return NULL;
	return json_sprintf("%s/%s", action->kind == ACTION_PUT ? "put" : "text",
			    options_name(&action->options));
}

void retained_note(struct retained *retained, const char *topic, const struct action *action,
		   bool is_retained)
{
	json_t *path = undo_path(action);
	bool is_known = json_equal(path, json_object_get(retained->current, topic));

	if (action->empty && (is_retained || is_known)) {
		retained->changed |= json_object_del(retained->current, topic) == 0;
	} else if (is_retained && path && !is_known &&
		   json_object_size(retained->current) < MAX_TOPICS) {
		json_object_set(retained->current, topic, path);
		retained->changed = true;
	}
	json_decref(path);
}

static bool is_current(const struct retained *retained, const char *topic, const json_t *path)
{
	const char *other_topic;
	json_t *other_path;

	if (json_object_get(retained->current, topic))
		return true;
	json_object_foreach(retained->current, other_topic, other_path)
		if (json_equal(path, other_path))
			return true;
	return false;
}

static void publish_list(struct retained *retained)
{
	char *text = json_object_size(retained->current)
			     ? json_dumps(retained->current, JSON_COMPACT)
			     : strdup("");
	char topic[TOPIC_SIZE];

	if (!text)
		return;
	broker_publish(retained->broker, options_topic(retained->options, topic, RETAINED_LEAF),
		       text, true);
	free(text);
	json_decref(retained->listed);
	retained->listed = json_copy(retained->current);
}

void retained_update(struct retained *retained, bool (*undo)(void *data, const char *path),
		     void *data)
{
	const char *topic;
	json_t *path;

	if (retained->marker[0] || !retained->changed)
		return;
	json_object_foreach(retained->listed, topic, path)
		if (json_is_string(path) && !is_current(retained, topic, path) &&
		    !undo(data, json_string_value(path)))
			return;
	if (!json_equal(retained->current, retained->listed))
		publish_list(retained);
	retained->changed = false;
}
