/* What is measured about the machine, and the newest value of each. */
#ifndef TRIPLANE_STATUS_MACHINE_H
#define TRIPLANE_STATUS_MACHINE_H

#include <stdbool.h>

#include "clients/system/addresses.h"
#include "clients/system/probe.h"
#include "common/log.h"

#define MACHINE_MAX_DISKS 4

enum gauge_id {
	GAUGE_HOSTNAME,
	GAUGE_UPTIME,
	GAUGE_CPU,
	GAUGE_MEMORY,
	GAUGE_TEMPERATURE,
	GAUGE_LOAD,
	GAUGE_RECEIVED,
	GAUGE_SENT,
	GAUGE_READ,
	GAUGE_WRITTEN,
	/* The first of the disks. */
	GAUGE_DISK,
	GAUGE_COUNT = GAUGE_DISK + MACHINE_MAX_DISKS,
};

struct gauge {
	/* NULL for a disk that was not asked for. */
	struct probe *probe;
	/* Whether the user named it or it has ever answered, and whether it failed last time. */
	bool exists, has_failed;
	/* With no number and no text, it has no value. */
	struct probe_value value;
	/* Set with each value or failure, for whoever shows it to clear. */
	bool is_new;
	uint64_t retry_ms;
};

/* Set the first group and zero the rest. */
struct machine {
	/* As for probe_create(). The interface and the sensor may be NULL. */
	const char *root, *interface, *sensor;
	bool fahrenheit;
	const char *disks[MACHINE_MAX_DISKS];
	size_t disk_count;
	uint32_t interval_ms;

	struct gauge gauges[GAUGE_COUNT];
	struct addresses addresses;
	uint64_t next_ms;
};

/* Finish it either way. */
int machine_init(struct machine *machine, struct error *error);
void machine_finish(struct machine *machine);

/* Reads what is due, and returns when more is. It logs the failure of a gauge that exists. */
uint64_t machine_measure(struct machine *machine, uint64_t now_ms, struct log *log);

#endif
