#include "clients/status/machine.h"

#include <math.h>
#include <string.h>
#include <sys/statvfs.h>

/* A sensor's driver may be loaded later, or come back under another number. */
#define SENSOR_SEARCH_PERIOD_MS 30000

/* NAN adds a gap while the source is absent, and otherwise nothing. */
static void record(struct series *series, bool present, double value)
{
	series->present = present;
	if (isnan(value) && (present || series->count == 0))
		return;
	if (series->count == SERIES_LENGTH)
		memmove(series->values, series->values + 1, --series->count * sizeof(float));
	series->values[series->count++] = value;
}

double series_latest(const struct series *series)
{
	return series->present && series->count ? series->values[series->count - 1] : NAN;
}

struct growth {
	double first, second;
};

/* NAN where a counter has wrapped, or a device has come or gone: that would show as a spike. */
static struct growth advance(struct counters *last, struct counters now)
{
	struct growth growth = { NAN, NAN };

	if (now.sources && now.sources == last->sources && now.first >= last->first &&
	    now.second >= last->second)
		growth = (struct growth){ now.first - last->first, now.second - last->second };
	*last = now;
	return growth;
}

static double percent(double part, double whole)
{
	return whole > 0 ? 100 * part / whole : NAN;
}

static void sample_processor(struct machine *machine)
{
	FILE *file = kernel_open(machine->root, "proc/stat");
	struct growth ticks = advance(&machine->cpu, kernel_parse_cpu(file));
	double load = kernel_read_number(machine->root, "proc/loadavg");

	kernel_close(file);
	record(&machine->series[MEASURE_CPU], machine->cpu.sources,
	       percent(ticks.first, ticks.first + ticks.second));
	record(&machine->series[MEASURE_LOAD], !isnan(load), load);
}

static void sample_memory(struct machine *machine)
{
	FILE *file = kernel_open(machine->root, "proc/meminfo");
	struct counters bytes = kernel_parse_memory(file);

	kernel_close(file);
	record(&machine->series[MEASURE_MEMORY], bytes.sources, percent(bytes.first, bytes.second));
}

static void sample_temperature(struct machine *machine, uint64_t now_ms)
{
	double celsius = sensor_read_celsius(&machine->sensor, machine->root);

	if (isnan(celsius) && now_ms >= machine->next_search_ms) {
		machine->next_search_ms = now_ms + SENSOR_SEARCH_PERIOD_MS;
		sensor_find(&machine->sensor, machine->root, machine->sensor_name);
		celsius = sensor_read_celsius(&machine->sensor, machine->root);
	}
	record(&machine->series[MEASURE_TEMPERATURE], !isnan(celsius),
	       machine->fahrenheit ? celsius * 9 / 5 + 32 : celsius);
}

/* Into `pair` and the series after it. */
static void record_rates(struct series *pair, struct counters *last, struct counters now,
			 double seconds)
{
	struct growth bytes = advance(last, now);

	record(&pair[0], now.sources, bytes.first / seconds);
	record(&pair[1], now.sources, bytes.second / seconds);
}

void machine_sample(struct machine *machine, uint64_t now_ms)
{
	double seconds =
		now_ms > machine->sampled_ms ? (now_ms - machine->sampled_ms) / 1000.0 : NAN;
	FILE *network = kernel_open(machine->root, "proc/net/dev");
	FILE *disks = kernel_open(machine->root, "proc/diskstats");

	record_rates(&machine->series[MEASURE_RECEIVED], &machine->network,
		     kernel_parse_network(network, machine->root, machine->interface), seconds);
	record_rates(&machine->series[MEASURE_READ], &machine->transfers,
		     kernel_parse_disks(disks, machine->root), seconds);
	kernel_close(network);
	kernel_close(disks);
	sample_processor(machine);
	sample_memory(machine);
	sample_temperature(machine, now_ms);
	machine->sampled_ms = now_ms;
}

struct disk_space machine_disk_space(const char *path)
{
	struct statvfs space;

	if (statvfs(path, &space) < 0)
		return (struct disk_space){ NAN, NAN };

	double used = (double)space.f_blocks - space.f_bfree;

	return (struct disk_space){ ceil(percent(used, used + space.f_bavail)),
				    (double)space.f_bavail * space.f_frsize };
}
