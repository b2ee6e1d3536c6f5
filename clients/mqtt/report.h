/* What the bridge publishes, other than its availability: errors, input, state and discovery. */
#ifndef TRIPLANE_MQTT_REPORT_H
#define TRIPLANE_MQTT_REPORT_H

#include <jansson.h>
#include <triplane.h>

#include "clients/mqtt/broker.h"

struct report {
	const struct bridge_options *options;
	struct broker *broker;
	/* From each retained topic to what was last published on it. May be NULL. */
	json_t *published;
};

/* Whether a topic that ends so is one that panels publish on, and so no command. */
bool report_is_own(const char *path);

void report_error(struct report *report, const char *topic, const struct error *error);

/* Takes a key or a touch. */
void report_input(struct report *report, const struct triplane_event *event);

/* Publishes what has changed in the state and in discovery. */
void report_state(struct report *report, struct triplane *triplane,
		  const struct triplane_scene *scene);

/*
 * Takes a message that matches discovery_get_old_filter(), and says whether it did. It withdraws
 * this panel's own, after which report_state() is due.
 */
bool report_take_old_discovery(struct report *report, const struct message *message);

/* Frees what it remembers, so that all is published again: a new broker may have none of it. */
void report_forget(struct report *report);

#endif
