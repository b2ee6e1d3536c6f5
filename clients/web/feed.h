/*
 * What viewers are sent: the newest message on each topic, and nothing older. A viewer that reads
 * slowly misses the ones between, so it holds up nobody and costs one message of memory.
 */
#ifndef TRIPLANE_WEB_FEED_H
#define TRIPLANE_WEB_FEED_H

#include <jansson.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum topic {
	TOPIC_PICTURE,
	TOPIC_SCENE,
	TOPIC_STATE,
	TOPIC_READINGS,
	TOPIC_COUNT,
};

struct message;

/* All zeros is a feed with nothing to say. */
struct feed {
	struct message *newest[TOPIC_COUNT];
	uint64_t serial;
};

/* One viewer's place in the feed. All zeros has seen nothing. */
struct feed_cursor {
	struct message *message;
	size_t offset;
	uint64_t seen[TOPIC_COUNT];
};

/* Forgets every message. */
void feed_clear(struct feed *feed);

/* Takes over `value`, which may be NULL. It is dropped if it repeats the last on its topic. */
void feed_publish(struct feed *feed, enum topic topic, json_t *value);

/* Gives the next bytes of a text/event-stream, or 0 when the viewer is up to date. */
size_t feed_read(const struct feed *feed, struct feed_cursor *cursor, char *out, size_t size);
void feed_cursor_finish(struct feed_cursor *cursor);

#endif
