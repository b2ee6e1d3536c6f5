/* An input is a topic filter that is also taken for a field, a newline, and a sensor's payload. */
#include <assert.h>
#include <stdlib.h>
#include <string.h>

#include "clients/mqtt/filter.h"
#include "clients/mqtt/sensor.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	const struct sensor_clock clock = { 1000, UINT64_C(1767225600000), false };
	const uint8_t *end = memchr(data, '\n', size);
	char *line = end ? strndup((const char *)data, end - data) : NULL;
	struct source source = { .pick = { .kind = PICK_FIELD, .text = line } };
	struct sensor sensor = { .source = &source, .is_map = size % 2 };
	struct document document;
	struct error error;

	if (!line)
		return 0;
	assert(!filter_is_valid(line) || filter_covers(line, line));
	if (document_init(&document, end + 1, data + size - end - 1, &error) == 0) {
		sensor_take(&sensor, &document, true, clock, &error);
		sensor_take_availability(&sensor, &document, &error);
		assert(sensor_to_put(&sensor, clock.now_ms).age_ms <= clock.wall_ms);
	}
	document_finish(&document);
	free(line);
	return 0;
}
