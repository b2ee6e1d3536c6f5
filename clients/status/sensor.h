/* Finds and reads a temperature sensor. */
#ifndef TRIPLANE_STATUS_SENSOR_H
#define TRIPLANE_STATUS_SENSOR_H

#include <stdbool.h>

struct sensor {
	/* Under the root, or "" for none. */
	char path[320];
};

/*
 * The thermal zone of that type or the hwmon device of that name. NULL takes the processor's, or
 * else any that answers.
 */
bool sensor_find(struct sensor *sensor, int root, const char *name);

/* NAN if it does not answer, or is out of all reason. */
double sensor_read_celsius(const struct sensor *sensor, int root);

#endif
