/* A graph's values and options, kept in its surface's annotation from one value to the next. */
#ifndef TRIPLANE_ACTIONS_HISTORY_H
#define TRIPLANE_ACTIONS_HISTORY_H

#include "clients/actions/surface.h"

/* All zeros is an empty history. */
struct history {
	/* Oldest first, with NAN for a gap. */
	float values[WIDGET_MAX_POINTS];
	size_t count;
	/* As history_decode() found them: the options, and the text of the last value or NULL. */
	struct options options;
	const char *last_value;
	/* What those point into. */
	char texts[TRIPLANE_MAX_ANNOTATION];
};

/* The oldest value makes room where it must. */
void history_add(struct history *history, float value);

/* Replaces `out`. `value` may be NULL, and `mark` is unless a running command owns the graph. */
int history_encode(const struct history *history, const struct options *options, const char *value,
		   const uint8_t mark[SURFACE_MARK_SIZE], struct buffer *out, struct error *error);

/* Returns false, with the history empty, for an annotation that is not a history. */
bool history_decode(struct history *history, const uint8_t *data, size_t size);

/* Gives `options` the remembered ones that it lacks. */
void history_recall(const struct history *history, struct options *options);

/* Whether history_encode() would store the options that the history has. */
bool history_has_options(const struct history *history, const struct options *options);

#endif
