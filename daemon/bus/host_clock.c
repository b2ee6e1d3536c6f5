/* The clock of real pins. It counts a crystal, so neither CPU frequency nor NTP can hurry it. */
#include "daemon/bus/host_clock.h"

#include <stdbool.h>
#include <sys/prctl.h>
#include <time.h>

#include "common/macros.h"

#define SECOND_NS 1000000000
/* Below this, going to sleep and waking costs as much as the wait. */
#define SPIN_MAX_NS 10000
/* The default, 50 us, would nearly double the wait for each instruction of a slow chip. */
#define TIMER_SLACK_NS 1000UL

static uint64_t read_ns(void)
{
	struct timespec now;

	clock_gettime(CLOCK_MONOTONIC_RAW, &now);
	return (uint64_t)now.tv_sec * SECOND_NS + (uint64_t)now.tv_nsec;
}

/*
 * clock_getres() says 1 ns whatever the counter, so the tick is measured. A clock that never reads
 * the same twice ticks faster than it can be read, and the reading itself then covers its lag.
 */
static uint32_t measure_tick_ns(void)
{
	uint64_t last_ns = read_ns(), step_ns = UINT32_MAX;
	bool repeats = false;

	for (int steps = 0; steps < 64;) {
		uint64_t now_ns = read_ns();

		if (now_ns == last_ns) {
			repeats = true;
			continue;
		}
		step_ns = MIN(step_ns, now_ns - last_ns);
		last_ns = now_ns;
		steps++;
	}
	return repeats ? (uint32_t)step_ns : 0;
}

void host_clock_init(struct host_clock *clock)
{
	clock->tick_ns = measure_tick_ns();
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
