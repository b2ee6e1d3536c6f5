/* A graph's values and looks, kept in its surface's annotation from one run to the next. */
#ifndef TRIPLANE_CLI_HISTORY_H
#define TRIPLANE_CLI_HISTORY_H

#include "clients/cli/updater.h"

/* All zeros is an empty history. */
struct history {
	/* Oldest first, with NAN for a gap. */
	float values[WIDGET_MAX_POINTS];
	size_t count;
	/* What the remembered options point into. */
	char texts[TRIPLANE_MAX_ANNOTATION];
};

/* The oldest value makes room where it must. */
void history_add(struct history *history, float value);

/* Replaces `out`. `mark` is NULL unless a running command owns the graph. */
int history_encode(const struct history *history, const struct options *options,
		   const uint8_t mark[UPDATER_MARK_SIZE], struct buffer *out, struct error *error);

/* Whether two annotations that history_decode() accepts, or that are empty, remember the same. */
bool history_same_options(const struct buffer *a, const struct buffer *b);

/*
 * Loads the values, and gives `options` the remembered ones that it lacks. Returns false, with the
 * history empty, for an annotation that is not a graph's.
 */
bool history_decode(struct history *history, struct options *options, const uint8_t *data,
		    size_t size);

#endif
