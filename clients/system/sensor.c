#include "clients/system/sensor.h"

#include <dirent.h>
#include <fcntl.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "clients/system/kernel.h"
#include "common/macros.h"

struct sensor_class {
	const char *folder, *name_file, *value_file;
	double (*read)(const struct sensor *sensor, int root);
};

static const struct sensor_class thermometers[] = {
	{ "sys/class/thermal", "type", "temp", sensor_read_celsius },
	{ "sys/class/hwmon", "name", "temp1_input", sensor_read_celsius },
};

static const struct sensor_class voltage_alarms = { "sys/class/hwmon", "name", "in0_lcrit_alarm",
						    sensor_read_alarm };

/* Parts of the names of processors' sensors. The last, being empty, is part of any name. */
static const char *const preferred[] = { "cpu", "x86_pkg", "coretemp", "k10temp", "soc", "" };

double sensor_read_celsius(const struct sensor *sensor, int root)
{
	double celsius = kernel_read_number(root, sensor->path) / 1000;

	return celsius > -100 && celsius < 250 ? celsius : NAN;
}

double sensor_read_alarm(const struct sensor *sensor, int root)
{
	return kernel_read_number(root, sensor->path);
}

static bool find_in_class(struct sensor *sensor, int root, const struct sensor_class *class,
			  const char *wanted, bool whole)
{
	struct dirent **devices = NULL;
	int count = scandirat(root, class->folder, &devices, NULL, versionsort);
	struct sensor tried;
	bool found = false;

	for (int i = 0; i < count && !found; i++) {
		snprintf(tried.path, sizeof(tried.path), "%s/%s/%s", class->folder,
			 devices[i]->d_name, class->name_file);
		if (!kernel_read_line(root, tried.path, tried.name, sizeof(tried.name)) ||
		    (whole ? strcmp(tried.name, wanted) != 0 : !strstr(tried.name, wanted)))
			continue;
		snprintf(tried.path, sizeof(tried.path), "%s/%s/%s", class->folder,
			 devices[i]->d_name, class->value_file);
		found = !isnan(class->read(&tried, root));
	}
	for (int i = 0; i < count; i++)
		free(devices[i]);
	free(devices);
	if (found)
		*sensor = tried;
	return found;
}

bool sensor_find(struct sensor *sensor, int root, const char *name)
{
	for (size_t i = 0; i < (name ? 1 : ARRAY_SIZE(preferred)); i++)
		for (size_t j = 0; j < ARRAY_SIZE(thermometers); j++)
			if (find_in_class(sensor, root, &thermometers[j],
					  name ? name : preferred[i], name))
				return true;
	return false;
}

bool sensor_find_voltage_alarm(struct sensor *sensor, int root)
{
	return find_in_class(sensor, root, &voltage_alarms, "rpi_volt", true);
}
