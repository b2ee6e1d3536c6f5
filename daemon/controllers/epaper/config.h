/* The e-paper boards and their settings. */
#ifndef TRIPLANE_CONTROLLERS_EPAPER_CONFIG_H
#define TRIPLANE_CONTROLLERS_EPAPER_CONFIG_H

#include "daemon/bus/board.h"
#include "daemon/panel/controller.h"
#include "daemon/sim/epaper/epaper.h"

/* A model's details. */
struct epaper_board {
	const char *chip;
	/* Of the picture in memory. The model is that in landscape. */
	int columns, rows;
	/* Whether the glass is told how many rows to drive, and is given these options. */
	bool sets_rows, sets_options;
	uint8_t full_options[2], partial_options[2];
	/* The reset line is high for this long before and after a pulse. */
	uint32_t reset_high_ms;
	struct board wiring;
};

struct epaper_settings {
	uint32_t min_interval_ms;
	/* A full refresh comes after this many partial ones. */
	int full_every;

	/* Set by resolve(). */
	struct sim_epaper_module simulated;
};

extern const struct controller_family epaper_family;

#endif
