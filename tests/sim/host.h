/*
 * A plain host for a simulated module, written from the data sheets and apart from the daemon's
 * bus, so that the simulator can be tested without it.
 */
#ifndef TRIPLANE_TESTS_SIM_HOST_H
#define TRIPLANE_TESTS_SIM_HOST_H

#include "daemon/sim/sed1335/sed1335.h"
#include "daemon/sim/st7920/st7920.h"

/* host_init() sets each to its minimum; a test may then cut one short. */
struct host_timing {
	uint32_t strobe_ns, cycle_ns;
	uint32_t address_setup_ns, address_hold_ns;
	uint32_t data_setup_ns, data_hold_ns;
	uint32_t access_ns, release_ns;
	uint32_t reset_ns, after_reset_ns;
	/* ST7920: from the end of one write to the end of the next. */
	uint32_t execution_ns, clear_ns;
	/* The same at start-up. */
	uint32_t first_function_ns, first_clear_ns;
};

struct host {
	struct sim *sim;
	struct sim_config config;
	struct host_timing timing;
	uint64_t next_cycle_ns, idle_ns;
	/* Serial: the last sync byte, or 0. */
	uint8_t sync;
	/* ST7920, since reset: whether more than function sets were sent, and a clear. */
	bool started, cleared;
	/* As of the last host_scan(). */
	uint8_t *glass;
	size_t stride;
};

/* Makes a module, powers its glass, selects it and waits until it takes commands. */
int host_init(struct host *host, const struct sim_config *config, struct error *error);
void host_finish(struct host *host);

/* Pulses the reset line. An ST7920 on four lines is then put in 4-bit mode. */
void host_reset(struct host *host);

/* One write strobe, whatever the chip makes of it, with no wait for an ST7920 to be idle. */
void host_strobe(struct host *host, bool a0, uint8_t data);
/* Serial: the top `count` of eight bits. */
void host_shift(struct host *host, uint8_t bits, int count);

/* Whole bus cycles, on any interface. Serial cannot read. */
void host_command(struct host *host, uint8_t code);
void host_write(struct host *host, uint8_t data);
uint8_t host_read(struct host *host);
uint8_t host_status(struct host *host);

void host_scan(struct host *host, enum sim_phase phase);

static inline bool host_pixel(const struct host *host, int x, int y)
{
	return host->glass[y * host->stride + x / 8] & 0x80 >> x % 8;
}

#endif
