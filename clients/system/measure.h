/* How each kind of probe gets its value. */
#ifndef TRIPLANE_SYSTEM_MEASURE_H
#define TRIPLANE_SYSTEM_MEASURE_H

#include "clients/system/addresses.h"
#include "clients/system/probe.h"
#include "clients/system/sensor.h"

/* One probe's question, its answer, and what it keeps from one time to the next. */
struct measurement {
	/* The folder that holds proc and sys. */
	const char *root;
	/* The interface, sensor or path, or NULL. */
	const char *subject;
	uint64_t now_ms;

	struct probe_value value;
	struct error error;

	struct kernel_file file;
	struct address_watch addresses;
	struct counters counters;
	uint64_t counted_ms;
	struct sensor sensor, voltage_alarm;
	uint64_t next_search_ms;
	bool was_mounted;
};

void measurement_finish(struct measurement *measurement);

/* Each sets the value or the error, and returns as probe_read() does. */
typedef int measure_function(struct measurement *measurement);

measure_function measure_hostname, measure_address, measure_uptime;
measure_function measure_cpu, measure_load, measure_memory, measure_temperature, measure_throttled;
measure_function measure_received, measure_sent, measure_read, measure_written, measure_disk;

#define THROTTLED_BY_VOLTAGE "Undervoltage"
#define THROTTLED_BY_HEAT "Hot"

#endif
