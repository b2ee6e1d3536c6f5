/* The state of a simulated e-paper module, which its commands and its lines share. */
#ifndef TRIPLANE_DAEMON_SIM_EPAPER_MODULE_H
#define TRIPLANE_DAEMON_SIM_EPAPER_MODULE_H

#include "daemon/sim/epaper/epaper.h"
#include "daemon/sim/module.h"

#define MS_NS UINT64_C(1000000)

enum {
	MEMORY_BYTES_MAX = 400 / 8,
	MEMORY_ROWS_MAX = 300,
	PARAMETERS_MAX = 4,
	EARLY_KEPT = 8,
	NO_COMMAND = -1,
};

struct glass_kind {
	/* Of the glass, and of the chip's memory. */
	int columns, rows, memory_bytes, memory_rows;
	/* Whether the glass needs command 01, and command 21. */
	bool needs_rows_driven, needs_options;
	/* The parameters of 21, the first in the high byte. */
	uint16_t full_options, partial_options;
	/* A border that serves a full refresh as well as 05 does. */
	uint8_t other_full_border;
};

/* 1 is white. */
struct plane {
	uint8_t rows[MEMORY_ROWS_MAX][MEMORY_BYTES_MAX];
};

enum memory {
	MEMORY_NEW,
	MEMORY_OLD,
	MEMORIES,
};

/* What either kind of reset puts back. */
struct registers {
	/* Which commands have come since. */
	bool sent[256];
	uint8_t entry_mode, border, sequence;
	uint16_t options;
	int first_x, last_x, first_y, last_y, x, y;
	/* The memory was written from the glass's first byte to its last. */
	bool whole[MEMORIES];
};

struct epaper {
	const struct glass_kind *kind;
	const struct sim_epaper_module *module;
	bool landscape;

	enum {
		MODE_NOT_RESET,
		MODE_AWAKE,
		MODE_DEEP_SLEEP,
	} mode;
	struct registers registers;
	struct plane memory[MEMORIES], glass;

	/* The command that takes data now, and what it has had. */
	int command, count;
	uint8_t parameters[PARAMETERS_MAX];
	bool began_at_origin, past_window;

	/* BUSY is high from then to the module's busy_until_ns. */
	uint64_t busy_from_ns;
	uint64_t powered_ns;
	int samples_in_sleep;
	bool refreshed_since_reset, voltage_on;

	int partials_in_a_row;
	/* By the host's clock: the last refresh, and the latest of those that came early. */
	uint64_t refreshed_ms, early_ms[EARLY_KEPT];
	int early_count;
	struct sim_epaper_stats stats;
};

/* commands.c */

void sim_epaper_reset_registers(struct epaper *epaper);
void sim_epaper_write(struct sim *sim, bool is_data, uint8_t byte);
/* Reports a command that has had too few parameters. */
void sim_epaper_end_command(struct sim *sim);

/* refresh.c */

void sim_epaper_note_habit(struct sim *sim, enum sim_epaper_habit habit, const char *what);
/* Command 20. */
void sim_epaper_activate(struct sim *sim);
/* Whatever comes after a refresh, if it is not deep sleep. */
void sim_epaper_check_asleep(struct sim *sim);

#endif
