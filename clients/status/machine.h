/* What is measured about the machine, and its recent past. */
#ifndef TRIPLANE_STATUS_MACHINE_H
#define TRIPLANE_STATUS_MACHINE_H

#include "clients/system/kernel.h"
#include "clients/system/sensor.h"

/* Enough to fill a graph as wide as the widest panel. */
#define SERIES_LENGTH 320
#define MACHINE_MAX_DISKS 4

enum measure {
	MEASURE_CPU,	     /* percent */
	MEASURE_MEMORY,	     /* percent */
	MEASURE_TEMPERATURE, /* degrees */
	MEASURE_LOAD,
	MEASURE_RECEIVED, /* bytes a second, as are the rest */
	MEASURE_SENT,
	MEASURE_READ,
	MEASURE_WRITTEN,
	MEASURE_COUNT,
};

struct series {
	/* Oldest first, with NAN for a gap. A rate has none until its second sample. */
	float values[SERIES_LENGTH];
	size_t count;
	/* Whether its source answered last time. */
	bool present;
};

/* Set the first group and zero the rest. */
struct machine {
	/* A descriptor of the folder that holds proc and sys. */
	int root;
	/* As for kernel_parse_network() and sensor_find(). */
	const char *interface, *sensor_name;
	bool fahrenheit;
	/* A path on each file system to show. */
	const char *disks[MACHINE_MAX_DISKS];
	size_t disk_count;

	struct series series[MEASURE_COUNT];
	struct counters cpu, network, transfers;
	struct sensor sensor;
	uint64_t sampled_ms, next_search_ms;
};

/* Adds a value to each series that has one to give. */
void machine_sample(struct machine *machine, uint64_t now_ms);

/* The newest value, or NAN. */
double series_latest(const struct series *series);

struct disk_space {
	/* As df has it. NAN if the file system cannot be read. */
	double used_percent;
	double free_bytes;
};

struct disk_space machine_disk_space(const char *path);

#endif
