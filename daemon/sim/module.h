/* What the parts of a simulated module share: its state, and what a chip must do for the pins. */
#ifndef TRIPLANE_DAEMON_SIM_MODULE_H
#define TRIPLANE_DAEMON_SIM_MODULE_H

#include "daemon/sim/rom.h"
#include "daemon/sim/sim.h"

/* The time of what has not happened: far enough before 0, modulo 2^64, to meet any minimum. */
#define LONG_AGO_NS (UINT64_C(1) << 63)
#define NEVER_NS UINT64_MAX

/* The least that the host must allow. */
struct sim_timing {
	uint32_t strobe_ns, cycle_ns;
	/* From the end of one strobe, however long it was, to the start of the next. */
	uint32_t rest_ns;
	uint32_t address_setup_ns, address_hold_ns;
	uint32_t data_setup_ns, data_hold_ns;
	/* For the chip's outputs to turn on, and off again. */
	uint32_t access_ns, release_ns;
	uint32_t reset_ns, after_reset_ns, after_power_on_ns;
	/* For sim_spi(). */
	uint32_t spi_max_hz;
};

struct sim_chip {
	/* Of what sim->state points to. It starts as zeros. */
	size_t state_size;
	/* Whether reset leaves DC on the glass. */
	bool reset_stops_scan;
	/* Whether the glass shows its picture without a supply. */
	bool keeps_picture;
	/* Whether scan() heeds its phase. */
	bool can_blink;

	/* Refuses a module that cannot exist, or else sets sim->timing, and sim->rom if it has one.
	 */
	int (*init)(struct sim *sim, struct error *error);
	/* Registers only: memory keeps what it holds. */
	void (*reset)(struct sim *sim);
	/* Decodes edges; sim->levels is already the new levels. May be NULL. */
	void (*change_lines)(struct sim *sim, uint32_t changed);
	/* A write strobe has latched the data lines, or a transfer has brought a byte. */
	void (*write)(struct sim *sim, bool a0, uint8_t data);
	/* A read strobe has begun: what the chip puts on the data lines. */
	uint8_t (*read)(struct sim *sim, bool a0);
	/* For sim_i2c_read(), and returns as that does. May be NULL. */
	bool (*answer_i2c)(struct sim *sim, bool after_data, uint8_t *byte);
	/* The host samples BUSY. NULL where there is no such line. */
	bool (*read_busy)(struct sim *sim);

	/* Called only while the display is on, with rows that are blank. */
	void (*scan)(struct sim *sim, enum sim_phase phase, uint8_t *rows, size_t stride);
	bool (*display_on)(const struct sim *sim);
	uint64_t (*frame_ns)(const struct sim *sim);

	void (*scramble_memory)(struct sim *sim);
	void (*scramble_registers)(struct sim *sim);
	void (*flip_shown_bit)(struct sim *sim);
};

enum sim_cycle {
	SIM_CYCLE_NONE,
	SIM_CYCLE_WRITE,
	SIM_CYCLE_READ,
};

struct sim_parallel {
	enum sim_cycle cycle;
	uint32_t address_lines, data_lines;
	uint8_t answer;
	bool contending;
	uint64_t began_ns, ended_ns, written_ns, read_ns;
};

struct sim {
	struct sim_config config;
	struct sim_timing timing;
	uint64_t now_ns, host_ms;
	uint64_t random_state;

	/* The host's end of the cable, and the module's. */
	uint32_t host_levels, levels;
	bool host_drives;
	uint32_t stuck, stuck_levels, shorted;

	uint64_t address_changed_ns, data_changed_ns, reset_began_ns;
	/* When the chip has recovered from reset or power-on, and ended its last instruction. */
	uint64_t ready_ns, busy_until_ns;
	struct sim_parallel parallel;

	/* With SIM_TRANSFERS. */
	bool unplugged, unplug_pending;
	uint32_t unplug_after;
	uint64_t bus_bytes;
	/* The last I2C control byte announced data. */
	bool after_data;

	/* Whether the glass is supplied but not scanned, and when that counts as harm. */
	bool asleep, under_dc;
	uint64_t dc_limit_ns;

	bool fault_pending;
	enum sim_fault fault;
	uint32_t fault_after;

	struct sim_stats stats;
	struct sim_rom_glyphs *rom;
	void *state;
};

/* Each file below calls only those that come before it. */

/* violations.c */

void sim_report(struct sim *sim, enum sim_violation kind, const char *format, ...) PRINTF(3, 4);

/* Reports `what` if less than `least_ns` has passed since `since_ns`. */
static inline void sim_require(struct sim *sim, enum sim_violation kind, const char *what,
			       uint64_t since_ns, uint32_t least_ns)
{
	uint64_t passed_ns = sim->now_ns - since_ns;

	if (passed_ns < least_ns)
		sim_report(sim, kind, "%s was %u ns, and must be %u ns", what,
			   (unsigned int)passed_ns, (unsigned int)least_ns);
}

/* Whether the chip takes a cycle now. Reports it if not. */
bool sim_check_ready(struct sim *sim);
/* To be called when the scan may have stopped or started. */
void sim_watch_dc(struct sim *sim);
void sim_report_dc(struct sim *sim);

/* faults.c */

uint32_t sim_random(struct sim *sim);
void sim_random_fill(struct sim *sim, void *bytes, size_t size);
/* Counts a write strobe, and says whether sim->fault falls on it. */
bool sim_fault_due(struct sim *sim);

/* parallel.c */

void sim_parallel_init(struct sim *sim);
void sim_parallel_change(struct sim *sim, uint32_t changed);
void sim_parallel_turn(struct sim *sim);
uint8_t sim_parallel_sample(struct sim *sim);

/* lines.c */

void sim_lines_init(struct sim *sim);

#endif
