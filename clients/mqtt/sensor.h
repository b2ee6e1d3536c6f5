/* A sensor's own topic, shown as a reading: the option --map. No I/O. */
#ifndef TRIPLANE_MQTT_SENSOR_H
#define TRIPLANE_MQTT_SENSOR_H

#include "clients/actions/message.h"

#define SENSOR_MAX_TOPIC 256

struct sensor {
	char name[ACTION_MAX_NAME + 1], topic[SENSOR_MAX_TOPIC + 1];
	/* NULL where the whole payload is the value. */
	const char *field;
	/* The options of the reading. */
	struct action put;
	/* For the bridge: its last message had no value, and the user has been told. */
	bool reported;
};

/* Reads NAME=TOPIC[#FIELD], which must outlive the sensor. Returns 0, or -1. */
int sensor_parse(struct sensor *sensor, const char *text, struct error *error);

/*
 * Makes the action for one of its messages. Returns 0, or -1 if the message has no value to show.
 * The action is good either way, and must be finished.
 */
int sensor_read(const struct sensor *sensor, const void *payload, size_t size,
		struct action *action, struct error *error);

#endif
