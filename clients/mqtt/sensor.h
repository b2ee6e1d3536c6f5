/* One reading that follows a sensor's topic: what its messages say, and how old it is. No I/O. */
#ifndef TRIPLANE_MQTT_SENSOR_H
#define TRIPLANE_MQTT_SENSOR_H

#include "clients/sources/latest.h"

/* All zeros but for the source is a sensor that has not been heard. */
struct sensor {
	const struct source *source;
	/* It comes from --map, not from a sources file. */
	bool is_map;

	/* `latest` has been set, if only to no value; and when that was true, by clock_now_ms(). */
	bool is_heard;
	struct latest latest;
	int64_t value_ms;
	/* False for a replay that states no time. A daemon that has that value knows better. */
	bool has_age;
	/* The daemon may have it already. */
	bool replayed;
	/* Some message has had its field. */
	bool has_field;
	/* A replay can bring nothing newer than it has. */
	bool is_current;
	/* As its availability topic says. */
	bool is_offline;

	/* For the caller: whether the daemon needs sensor_to_put(), and what has been reported. */
	bool changed, is_failing, is_refused, had_text;
};

struct sensor_clock {
	/* When the message came, by clock_now_ms() and since 1970. */
	uint64_t now_ms, wall_ms;
	/* It waited unread, so that is only the earliest that it can have come. */
	bool is_estimate;
};

/* A message on its topic. Returns 0, or -1 if that has no value for it and should have one. */
int sensor_take(struct sensor *sensor, struct document *document, bool replayed,
		struct sensor_clock clock, struct error *error);

/* A message on its availability topic. Returns 0, or -1 if it is neither online nor offline. */
int sensor_take_availability(struct sensor *sensor, struct document *document, struct error *error);

/* What it had is no longer true. */
void sensor_clear(struct sensor *sensor, uint64_t now_ms);

/* Points into the sensor and its source. */
struct action sensor_to_put(const struct sensor *sensor, uint64_t now_ms);

#endif
