/* The clock of real pins. It counts a crystal, so neither CPU frequency nor NTP can hurry it. */
#ifndef TRIPLANE_BUS_HOST_CLOCK_H
#define TRIPLANE_BUS_HOST_CLOCK_H

#include <stdint.h>

struct pins;

struct host_clock {
	/* How far a reading can lag: 1 us on the first Pis, 52 ns on a Pi 3. */
	uint32_t tick_ns;
	/* For struct pins. */
	uint32_t spin_khz;
};

/* Also asks for punctual sleeps for this thread, and for those that it starts. */
void host_clock_init(struct host_clock *clock);

/* Never behind the true time. */
uint64_t host_clock_now_ns(const struct host_clock *clock);

/* For struct pins_operations. Spins only for what is too short to sleep. */
void host_clock_wait_until(struct pins *pins, uint64_t time_ns);
void host_clock_spin(struct pins *pins, uint32_t duration_ns);

#endif
