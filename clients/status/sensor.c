#include "clients/status/sensor.h"

#include <dirent.h>
#include <fcntl.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "clients/status/kernel.h"
#include "common/macros.h"

static const struct sensor_class {
	const char *folder, *name_file, *value_file;
} classes[] = {
	{ "sys/class/thermal", "type", "temp" },
	{ "sys/class/hwmon", "name", "temp1_input" },
};

/* Parts of the names of processors' sensors. The last, being empty, is part of any name. */
static const char *const preferred[] = { "cpu", "x86_pkg", "coretemp", "k10temp", "soc", "" };

double sensor_read_celsius(const struct sensor *sensor, int root)
{
	double celsius = kernel_read_number(root, sensor->path) / 1000;

	return celsius > -100 && celsius < 250 ? celsius : NAN;
}

static bool find_in_class(struct sensor *sensor, int root, const struct sensor_class *class,
			  const char *wanted, bool whole)
{
	struct dirent **devices = NULL;
	int count = scandirat(root, class->folder, &devices, NULL, versionsort);
	bool found = false;

	for (int i = 0; i < count && !found; i++) {
		char name[64];

		snprintf(sensor->path, sizeof(sensor->path), "%s/%s/%s", class->folder,
			 devices[i]->d_name, class->name_file);
		if (!kernel_read_line(root, sensor->path, name, sizeof(name)) ||
		    (whole ? strcmp(name, wanted) != 0 : !strstr(name, wanted)))
			continue;
		snprintf(sensor->path, sizeof(sensor->path), "%s/%s/%s", class->folder,
			 devices[i]->d_name, class->value_file);
		found = !isnan(sensor_read_celsius(sensor, root));
	}
	for (int i = 0; i < count; i++)
		free(devices[i]);
	free(devices);
	return found;
}

bool sensor_find(struct sensor *sensor, int root, const char *name)
{
	for (size_t i = 0; i < (name ? 1 : ARRAY_SIZE(preferred)); i++)
		for (size_t j = 0; j < ARRAY_SIZE(classes); j++)
			if (find_in_class(sensor, root, &classes[j], name ? name : preferred[i],
					  name))
				return true;
	sensor->path[0] = '\0';
	return false;
}
