/* Finds and reads a temperature sensor, or the alarm for a low supply voltage. */
#ifndef TRIPLANE_SYSTEM_SENSOR_H
#define TRIPLANE_SYSTEM_SENSOR_H

#include "clients/system/kernel.h"

struct sensor {
	/* Under the root, or "" for none. */
	char path[320];
	/* As the kernel calls it. */
	char name[64];
	/* For the owner to close. */
	struct kernel_file file;
};

/*
 * The thermal zone of that type or the hwmon device of that name. NULL takes the processor's, or
 * else any that answers. If there is none, the sensor stays as it was.
 */
bool sensor_find(struct sensor *sensor, const char *root, const char *name);

/* NAN if it does not answer, or is out of all reason. */
double sensor_read_celsius(struct sensor *sensor, const char *root);

/* That of a Raspberry Pi. */
bool sensor_find_voltage_alarm(struct sensor *sensor, const char *root);

/* The number in its file, or NAN. An alarm has 1 if the voltage was too low in the last 2 s. */
double sensor_read(struct sensor *sensor, const char *root);

#endif
