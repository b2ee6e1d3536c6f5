/* An input is the value of --map, a newline, and a payload. */
#include <stdlib.h>
#include <string.h>

#include "clients/mqtt/sensor.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	const uint8_t *end = memchr(data, '\n', size);
	char *map = end ? strndup((const char *)data, end - data) : NULL;
	struct action action;
	struct sensor sensor;
	struct error error;

	if (map && sensor_parse(&sensor, map, &error) == 0) {
		sensor_read(&sensor, end + 1, data + size - end - 1, &action, &error);
		action_finish(&action);
	}
	free(map);
	return 0;
}
