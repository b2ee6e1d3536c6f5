#include "clients/web/feed.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "common/macros.h"

struct message {
	unsigned int references;
	uint64_t serial;
	size_t size;
	char text[];
};

static const char *const topic_names[TOPIC_COUNT] = {
	[TOPIC_PICTURE] = "picture",
	[TOPIC_SCENE] = "scene",
	[TOPIC_STATE] = "state",
	[TOPIC_READINGS] = "readings",
};

static void release(struct message **message)
{
	if (*message && --(*message)->references == 0)
		free(*message);
	*message = NULL;
}

void feed_clear(struct feed *feed)
{
	for (int topic = 0; topic < TOPIC_COUNT; topic++)
		release(&feed->newest[topic]);
}

/* Compact JSON is one line whatever its strings hold, so no name can forge an event. */
static struct message *message_create(enum topic topic, const json_t *value)
{
	char *json = json_dumps(value, JSON_COMPACT);
	size_t room = json ? strlen(json) + 32 : 0;
	struct message *message = json ? malloc(sizeof(*message) + room) : NULL;

	if (message) {
		message->references = 1;
		message->size = snprintf(message->text, room, "event: %s\ndata: %s\n\n",
					 topic_names[topic], json);
	}
	free(json);
	return message;
}

void feed_publish(struct feed *feed, enum topic topic, json_t *value)
{
	struct message *message = message_create(topic, value);
	struct message **newest = &feed->newest[topic];

	json_decref(value);
	if (!message || (*newest && strcmp((*newest)->text, message->text) == 0)) {
		free(message);
		return;
	}
	release(newest);
	message->serial = ++feed->serial;
	*newest = message;
}

/* The topic that has waited longest goes first, so that a video cannot starve the others. */
static void take_next(const struct feed *feed, struct feed_cursor *cursor)
{
	int next = -1;

	for (int topic = 0; topic < TOPIC_COUNT; topic++)
		if (feed->newest[topic] && feed->newest[topic]->serial > cursor->seen[topic] &&
		    (next < 0 || cursor->seen[topic] < cursor->seen[next]))
			next = topic;
	if (next < 0)
		return;
	cursor->message = feed->newest[next];
	cursor->message->references++;
	cursor->offset = 0;
	cursor->seen[next] = feed->serial;
}

size_t feed_read(const struct feed *feed, struct feed_cursor *cursor, char *out, size_t size)
{
	if (!cursor->message)
		take_next(feed, cursor);
	if (!cursor->message)
		return 0;
	size = MIN(size, cursor->message->size - cursor->offset);
	memcpy(out, cursor->message->text + cursor->offset, size);
	cursor->offset += size;
	if (cursor->offset == cursor->message->size)
		release(&cursor->message);
	return size;
}

void feed_cursor_finish(struct feed_cursor *cursor)
{
	release(&cursor->message);
}
