/* The clock of real pins. It counts a crystal, so neither CPU frequency nor NTP can hurry it. */
#include "daemon/bus/host_clock.h"

#include <glob.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/prctl.h>
#include <time.h>

#include "daemon/bus/pins.h"

#define SECOND_NS 1000000000
/* Below this, going to sleep and waking costs as much as the wait. */
#define SPIN_MAX_NS 10000
/* The default, 50 us, would nearly double the wait for each instruction of a slow chip. */
#define TIMER_SLACK_NS 1000UL
/* A clock with steps this large, or a reading that takes this long, more than doubles a cycle. */
#define SLOW_CLOCK_NS 250
#define CPU_SPEEDS "/sys/devices/system/cpu/cpufreq/policy*/cpuinfo_max_freq"
/* No CPU has the result of a multiplication ready in fewer cycles. */
#define MULTIPLY_CYCLES 2
#define SPIN_TRIAL_NS 1000000

static uint64_t read_ns(void)
{
	struct timespec now;

	clock_gettime(CLOCK_MONOTONIC_RAW, &now);
	return (uint64_t)now.tv_sec * SECOND_NS + (uint64_t)now.tv_nsec;
}

/*
 * clock_getres() says 1 ns whatever the counter, so the tick is measured. A clock that never reads
 * the same twice ticks faster than it can be read, and a quick reading then covers its lag.
 */
static uint32_t measure_step_ns(bool *repeats)
{
	uint64_t last_ns = read_ns(), step_ns = UINT32_MAX;

	for (int steps = 0; steps < 64;) {
		uint64_t now_ns = read_ns();

		if (now_ns == last_ns) {
			*repeats = true;
			continue;
		}
		step_ns = MIN(step_ns, now_ns - last_ns);
		last_ns = now_ns;
		steps++;
	}
	return (uint32_t)step_ns;
}

/* Of the fastest core, or 0 where the kernel does not tell. */
static uint32_t cpu_max_khz(void)
{
	unsigned long fastest = 0;
	glob_t paths;

	if (glob(CPU_SPEEDS, 0, NULL, &paths) != 0)
		return 0;
	for (size_t i = 0; i < paths.gl_pathc; i++) {
		FILE *file = fopen(paths.gl_pathv[i], "re");
		char line[32];

		if (file && fgets(line, sizeof(line), file))
			fastest = MAX(fastest, strtoul(line, NULL, 10));
		if (file)
			fclose(file);
	}
	globfree(&paths);
	return (uint32_t)fastest;
}

/*
 * Each multiplication needs the result of the one before. So the chain takes its time even at the
 * CPU's highest speed, and a lower speed or an interrupt only makes it longer.
 */
void host_clock_spin(struct pins *pins, uint32_t duration_ns)
{
	/* 538 / 2^29 is a little more than 1 / 1,000,000; 32-bit ARM divides slowly. */
	uint32_t cycles = (uint32_t)((uint64_t)duration_ns * pins->spin_khz * 538 >> 29);
	uint32_t product = 3;

	for (uint32_t i = 0; i <= cycles / MULTIPLY_CYCLES; i++) {
		__asm__ volatile("" : "+r"(product));
		product *= product;
	}
}

/* Checks the kernel's figure against the clock. */
static uint32_t choose_spin_khz(const struct host_clock *clock)
{
	struct pins trial = { .spin_khz = cpu_max_khz() };
	uint64_t began_ns = host_clock_now_ns(clock);

	host_clock_spin(&trial, SPIN_TRIAL_NS);
	return read_ns() >= began_ns + SPIN_TRIAL_NS ? trial.spin_khz : 0;
}

void host_clock_init(struct host_clock *clock)
{
	bool repeats = false;
	uint32_t step_ns = measure_step_ns(&repeats);

	clock->tick_ns = repeats || step_ns >= SLOW_CLOCK_NS ? step_ns : 0;
	clock->spin_khz = step_ns >= SLOW_CLOCK_NS ? choose_spin_khz(clock) : 0;
	prctl(PR_SET_TIMERSLACK, TIMER_SLACK_NS, 0UL, 0UL, 0UL);
}

uint64_t host_clock_now_ns(const struct host_clock *clock)
{
	return read_ns() + clock->tick_ns;
}

void host_clock_wait_until(struct pins *pins, uint64_t time_ns)
{
	(void)pins;
	for (uint64_t now_ns = read_ns(); now_ns < time_ns; now_ns = read_ns()) {
		uint64_t left_ns = time_ns - now_ns;

		if (left_ns > SPIN_MAX_NS)
			nanosleep(&(struct timespec){ .tv_sec = left_ns / SECOND_NS,
						      .tv_nsec = left_ns % SECOND_NS },
				  NULL);
	}
}
