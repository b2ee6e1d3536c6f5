/* The readings that follow sensors' own topics: each --map, and the topics of a sources file. */
#ifndef TRIPLANE_MQTT_SENSORS_H
#define TRIPLANE_MQTT_SENSORS_H

#include "clients/common/link.h"
#include "clients/common/watch.h"
#include "clients/mqtt/report.h"
#include "clients/mqtt/sensor.h"
#include "clients/sources/roster.h"
#include "clients/sources/sources.h"

/* Set the first group, and zero the rest. It must not move. */
struct sensors {
	const struct bridge_options *options;
	struct broker *broker;
	struct link *link;
	struct report *report;
	struct log *log;

	struct sensor *items;
	size_t count;
	struct sources file;
	struct watch watch;
	struct roster *roster;
	/* A good file has been read; and the daemon has the readings of its sections. */
	bool is_loaded, is_listed;
	/* The daemon has been given a value. */
	bool has_put;
};

/* Reads the file, and reads it again whenever it is saved. Returns 0, or -1. */
int sensors_start(struct sensors *sensors, uv_loop_t *uv, struct error *error);

/* After loop_finish(). It is safe after a start that failed, or none. */
void sensors_finish(struct sensors *sensors);

/* For a new session with the broker. */
void sensors_subscribe(struct sensors *sensors);

/* For a new connection to the daemon, which may have lost the last values. */
void sensors_resend(struct sensors *sensors);

/* Says whether the topic is a sensor's. */
bool sensors_take(struct sensors *sensors, const struct message *message,
		  struct sensor_clock clock);

/* Gives the daemon, if it is there, what it lacks. While it is away, only the last values wait. */
void sensors_update(struct sensors *sensors);

#endif
