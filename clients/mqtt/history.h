/* What a graph, or a bar that can go stale, remembers in the annotation of its surface. No I/O. */
#ifndef TRIPLANE_MQTT_HISTORY_H
#define TRIPLANE_MQTT_HISTORY_H

#include "clients/mqtt/command.h"

/* All zeros is an empty history. */
struct history {
	/* The last message, with the members that it took over from earlier ones. May be NULL. */
	json_t *members;
	/* Oldest first, with NAN for a gap. */
	float values[WIDGET_MAX_POINTS];
	size_t count;
};

void history_finish(struct history *history);

/* Into an empty history, which stays so if the annotation is not one of these. */
void history_decode(struct history *history, const uint8_t *annotation, size_t size);

/* Appends to `out`. Returns 0, or -1. */
int history_encode(const struct history *history, struct buffer *out, struct error *error);

/*
 * Takes a message for a graph or a bar, and makes `whole`, the command that draws it. That points
 * into the history, and must be finished either way. Returns 1, 0 if the message is replayed and
 * was the last one taken, or -1.
 */
int history_add(struct history *history, const struct command *message, struct command *whole,
		struct error *error);

#endif
