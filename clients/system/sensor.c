#include "clients/system/sensor.h"

#include <dirent.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "common/macros.h"

struct sensor_class {
	const char *folder, *name_file, *value_file;
	double (*read)(struct sensor *sensor, const char *root);
};

static const struct sensor_class thermometers[] = {
	{ "sys/class/thermal", "type", "temp", sensor_read_celsius },
	{ "sys/class/hwmon", "name", "temp1_input", sensor_read_celsius },
};

static const struct sensor_class voltage_alarms = { "sys/class/hwmon", "name", "in0_lcrit_alarm",
						    sensor_read };

/* Parts of the names of processors' sensors. The last, being empty, is part of any name. */
static const char *const preferred[] = { "cpu", "x86_pkg", "coretemp", "k10temp", "soc", "" };

double sensor_read(struct sensor *sensor, const char *root)
{
	return sensor->path[0] ? kernel_parse_number(kernel_read(&sensor->file, root, sensor->path))
			       : NAN;
}

double sensor_read_celsius(struct sensor *sensor, const char *root)
{
	double celsius = sensor_read(sensor, root) / 1000;

	return celsius > -100 && celsius < 250 ? celsius : NAN;
}

/* Leaves the sensor closed. */
static bool try_device(struct sensor *sensor, const char *root, const struct sensor_class *class,
		       const char *device, const char *wanted, bool whole)
{
	const char *name;
	bool answers;

	snprintf(sensor->path, sizeof(sensor->path), "%s/%s/%s", class->folder, device,
		 class->name_file);
	name = kernel_read(&sensor->file, root, sensor->path);
	snprintf(sensor->name, sizeof(sensor->name), "%.*s", (int)strcspn(name, "\n"), name);
	kernel_close(&sensor->file);
	if (!sensor->name[0] ||
	    (whole ? strcmp(sensor->name, wanted) != 0 : !strstr(sensor->name, wanted)))
		return false;
	snprintf(sensor->path, sizeof(sensor->path), "%s/%s/%s", class->folder, device,
		 class->value_file);
	answers = !isnan(class->read(sensor, root));
	kernel_close(&sensor->file);
	return answers;
}

static bool find_in_class(struct sensor *sensor, const char *root, const struct sensor_class *class,
			  const char *wanted, bool whole)
{
	struct dirent **devices = NULL;
	char folder[PATH_MAX];
	int count = scandir(kernel_path(folder, root, class->folder), &devices, NULL, versionsort);
	struct sensor tried = { 0 };
	bool found = false;

	for (int i = 0; i < count; i++) {
		found = found || try_device(&tried, root, class, devices[i]->d_name, wanted, whole);
		free(devices[i]);
	}
	free(devices);
	if (found) {
		kernel_close(&sensor->file);
		*sensor = tried;
	}
	return found;
}

bool sensor_find(struct sensor *sensor, const char *root, const char *name)
{
	for (size_t i = 0; i < (name ? 1 : ARRAY_SIZE(preferred)); i++)
		for (size_t j = 0; j < ARRAY_SIZE(thermometers); j++)
			if (find_in_class(sensor, root, &thermometers[j],
					  name ? name : preferred[i], name))
				return true;
	return false;
}

bool sensor_find_voltage_alarm(struct sensor *sensor, const char *root)
{
	return find_in_class(sensor, root, &voltage_alarms, "rpi_volt", true);
}
