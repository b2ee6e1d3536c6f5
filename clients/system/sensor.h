/* Finds and reads a temperature sensor, or the alarm for a low supply voltage. */
#ifndef TRIPLANE_SYSTEM_SENSOR_H
#define TRIPLANE_SYSTEM_SENSOR_H

#include <stdbool.h>

struct sensor {
	/* Under the root, or "" for none. */
	char path[320];
	/* As the kernel calls it. */
	char name[64];
};

/*
 * The thermal zone of that type or the hwmon device of that name. NULL takes the processor's, or
 * else any that answers. If there is none, the sensor stays as it was.
 */
bool sensor_find(struct sensor *sensor, int root, const char *name);

/* NAN if it does not answer, or is out of all reason. */
double sensor_read_celsius(const struct sensor *sensor, int root);

/* That of a Raspberry Pi. */
bool sensor_find_voltage_alarm(struct sensor *sensor, int root);

/* 1 if the voltage was too low in the last two seconds, 0 if not, and NAN with no answer. */
double sensor_read_alarm(const struct sensor *sensor, int root);

#endif
