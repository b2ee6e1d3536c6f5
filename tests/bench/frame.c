/*
 * The real time of a full frame through the register path, with a block of memory standing in for
 * the registers, beside the least that the controller allows. Other programs can only add to a
 * frame's time, so the best frame is the one held to the target; the median shows what they added.
 */
#include <dlfcn.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/mman.h>

#include "common/clock.h"
#include "daemon/bus/host_clock.h"
#include "daemon/bus/registers.h"
#include "daemon/controllers/sed1335/config.h"
#include "tests/support/random.h"

#define SED1335_RUNS 201
#define ST7920_RUNS 11
#define SED1335_BYTES (320 * 240 / 8)
#define ST7920_BYTES (128 * 64 / 8)
#define TARGET_RATIO 1.15

static const struct workload {
	const char *name;
	const char *interface;
	uint32_t crystal_mhz;
	bool slow_clock, counted;
} workloads[] = {
	{ "320x240, 8080, 10 MHz", "8080", .crystal_mhz = 10 },
	{ "320x240, 8080, 6 MHz", "8080", .crystal_mhz = 6 },
	{ "320x240, 6800, 10 MHz", "6800", .crystal_mhz = 10 },
	{ "320x240, 6800, 6 MHz", "6800", .crystal_mhz = 6 },
	{ "1 us clock, waits timed", "8080", .crystal_mhz = 6, .slow_clock = true },
	{ "1 us clock, waits counted", "8080", .crystal_mhz = 6, .slow_clock = true,
	  .counted = true },
	{ "128x64, 8bit", "8bit", .crystal_mhz = 0 },
	{ "128x64, serial", "serial", .crystal_mhz = 0 },
};

static bool slow_clock;
static uint64_t clock_reads;

/* As on a 32-bit kernel, the bus's clock can take 1 us to read, and have steps of 1 us. */
int clock_gettime(clockid_t id, struct timespec *tp)
{
	static int (*real)(clockid_t, struct timespec *);
	struct timespec now;

	if (!real)
		real = (int (*)(clockid_t, struct timespec *))dlsym(RTLD_NEXT, "clock_gettime");
	clock_reads += id == CLOCK_MONOTONIC_RAW;
	if (!slow_clock || id != CLOCK_MONOTONIC_RAW)
		return real(id, tp);
	real(id, tp);
	do
		real(id, &now);
	while (now.tv_sec == tp->tv_sec && now.tv_nsec < tp->tv_nsec + 1000);
	tp->tv_nsec -= tp->tv_nsec % 1000;
	return 0;
}

/* A virtual machine does not tell its speed. On x86-64 a multiplication takes three cycles. */
static uint32_t measure_cpu_khz(void)
{
	struct pins one_gigahertz = { .spin_khz = 1000000 };
	uint64_t least_ns = UINT64_MAX;

	for (int i = 0; i < 20; i++) {
		uint64_t began_ns = clock_now_ns();

		host_clock_spin(&one_gigahertz, 1000000);
		least_ns = MIN(least_ns, clock_now_ns() - began_ns + 1);
	}
	return (uint32_t)(1.5e12 / (double)least_ns);
}

static struct bus *open_on_memory(const struct workload *workload, struct error *error)
{
	const struct register_set *layout = register_set_find("pinctrl-bcm2711");
	struct panel_config config;
	struct pins *pins = NULL;
	struct pin_map map;
	void *memory;

	panel_config_init(&config);
	sed1335_settings(&config)->crystal_khz = (int)workload->crystal_mhz * 1000;
	snprintf(config.bus.interface_name, sizeof(config.bus.interface_name), "%s",
		 workload->interface);
	if ((!workload->crystal_mhz && model_parse(&config.model, "st7920:128x64", error) < 0) ||
	    panel_config_resolve(&config, error) < 0)
		return NULL;
	map = pin_map_from_config(&config.bus);
	memory = mmap(NULL, layout->size, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1,
		      0);
	slow_clock = workload->slow_clock;
	if (memory != MAP_FAILED)
		pins = pins_registers_create(layout, memory, &map, NULL);
	if (!pins) {
		error_format(error, 0, "out of memory");
		return NULL;
	}
	pins->spin_khz = workload->counted ? measure_cpu_khz() : 0;
	return bus_open_on(&config.bus, pins, NULL, error);
}

static int compare(const void *a, const void *b)
{
	return (*(const uint64_t *)a > *(const uint64_t *)b) -
	       (*(const uint64_t *)a < *(const uint64_t *)b);
}

static void measure(const struct workload *workload, struct bus *bus, const uint8_t *noise)
{
	const struct bus_timing *timing = &bus_get_config(bus)->timing;
	size_t size = workload->crystal_mhz ? SED1335_BYTES : ST7920_BYTES;
	double least_ns = (double)size * MAX(timing->cycle_ns, timing->execute_ns), ratio;
	int runs = workload->crystal_mhz ? SED1335_RUNS : ST7920_RUNS;
	uint64_t times_ns[SED1335_RUNS], median_ns, total_ns = 0;
	clock_t began = clock();
	struct error error;

	clock_reads = 0;
	for (int run = 0; run < runs; run++) {
		uint64_t began_ns = clock_now_ns();

		bus_write(bus, noise, size);
		bus_end_frame(bus, &error);
		times_ns[run] = clock_now_ns() - began_ns;
		total_ns += times_ns[run];
	}
	qsort(times_ns, runs, sizeof(*times_ns), compare);
	median_ns = times_ns[runs / 2];
	ratio = times_ns[0] / least_ns;
	printf("| %-25s | %7.2f | %10.2f | %5.3f | %6.3f | %3.0f%% | ", workload->name,
	       times_ns[0] / 1e6, least_ns / 1e6, ratio, median_ns / least_ns,
	       100.0 * (clock() - began) / CLOCKS_PER_SEC * 1e9 / total_ns);
	printf("%18.1f | ", (double)clock_reads / runs / (double)size);
	if (workload->crystal_mhz && !workload->slow_clock)
		printf("%.2f, %-6s |\n", TARGET_RATIO, ratio <= TARGET_RATIO ? "met" : "MISSED");
	else
		printf("%-12s |\n", "none");
}

int main(void)
{
	struct random random = { 1 };
	uint8_t noise[SED1335_BYTES];

	for (size_t i = 0; i < sizeof(noise); i++)
		noise[i] = (uint8_t)random_next(&random);
	printf("A frame of noise through the register path, on memory. The best and the median of\n"
	       "%d frames (ST7920: %d) are given as multiples of the minimum.\n\n",
	       SED1335_RUNS, ST7920_RUNS);
	puts("| Frame                     | Best ms | Minimum ms |  Best | Median |  CPU | Clock reads a byte | Target       |\n"
	     "|---------------------------|--------:|-----------:|------:|-------:|-----:|-------------------:|--------------|");
	for (size_t i = 0; i < ARRAY_SIZE(workloads); i++) {
		struct error error;
		struct bus *bus = open_on_memory(&workloads[i], &error);

		if (!bus) {
			fprintf(stderr, "frame: %s\n", error.text);
			return EXIT_FAILURE;
		}
		measure(&workloads[i], bus, noise);
		bus_close(bus);
	}
	return EXIT_SUCCESS;
}
