/* A bar or a graph: its value, its history, and its picture for when the value is stale. */
#ifndef TRIPLANE_ACTIONS_METER_H
#define TRIPLANE_ACTIONS_METER_H

#include "clients/actions/action.h"
#include "clients/actions/content.h"
#include "clients/actions/history.h"
#include "common/value/number.h"

/* All zeros may be finished. It must not move. */
struct meter {
	/* As given, with what a graph remembers, and the unit that a value came with. */
	struct options options;
	char unit[NUMBER_MAX_UNIT + 1];
	struct content content;
	struct history history;
	/* When the last value came, or 0. */
	uint64_t value_ms;
};

/* Makes the widget of meter->options, with no value. */
int meter_describe(struct meter *meter, enum action_kind kind, struct error *error);
void meter_finish(struct meter *meter);

/* Sets a bar's value, or adds to a graph's. Text that is no number is an error. */
int meter_take(struct meter *meter, const char *text, struct error *error);

/* With a stale time, the daemon is also given the picture to show once that has passed. */
int meter_draw(struct transaction *transaction, struct kept_surface *kept,
	       const struct meter *meter, struct error *error);

/* Stores the history in the surface. `value` and `mark` are as for history_encode(). */
int meter_annotate(struct kept_surface *kept, const struct meter *meter, const char *value,
		   const uint8_t *mark, struct error *error);

/*
 * For apply(). A value that is no number ends the old one, which is no longer true, and makes no
 * new surface. That is staged like any other change, and `refusal` then has text.
 */
int meter_stage(struct transaction *transaction, const struct action *action, struct error *refusal,
		struct error *error);

#endif
