/*
 * Black-and-white e-paper with an SSD1680 or an SSD1683, on SPI with reset and BUSY. The glass is
 * 122x250, 176x264 or 400x300, as memory lies; 250x122 and 264x176 are the first two in landscape.
 */
#ifndef TRIPLANE_DAEMON_SIM_EPAPER_H
#define TRIPLANE_DAEMON_SIM_EPAPER_H

#include "daemon/sim/sim.h"

/* The config's `variant`. */
struct sim_epaper_module {
	/* The glass is of a kind that does not swap its memories after a partial refresh. */
	bool does_not_swap;
	/* For other drivers' traces: habits are only noted. Otherwise each is a violation. */
	bool allows_habits;
	/* By sim_set_host_ms(): the time between refreshes, and how many in it may come sooner. */
	uint32_t interval_ms;
	int early_max;
	/* The most partial refreshes in a row. */
	int partials_max;
};

/* What works on real glass, as far as is known, but is not safe. */
enum sim_epaper_habit {
	SIM_EPAPER_FALSE_TEMPERATURE = 1 << 0,
	/* The high voltage stays on after a refresh, until another command lowers it. */
	SIM_EPAPER_KEEPS_VOLTAGE = 1 << 1,
	/* A refresh without both memories freshly written. */
	SIM_EPAPER_TRUSTS_MEMORY = 1 << 2,
	/* A refresh with a setting left out, or set for the other kind of refresh. */
	SIM_EPAPER_TRUSTS_DEFAULTS = 1 << 3,
	SIM_EPAPER_STAYS_AWAKE = 1 << 4,
	/* An entry mode other than 03, which is replaced before memory is written. */
	SIM_EPAPER_OTHER_ENTRY_MODE = 1 << 5,
};

struct sim_epaper_stats {
	int full_refreshes, partial_refreshes;
	/* Of enum sim_epaper_habit. */
	unsigned int habits;
	/* In deep sleep, or with no supply. */
	bool at_rest;
};

extern const struct sim_chip sim_epaper_chip;

struct sim_epaper_stats sim_epaper_stats(const struct sim *sim);

#endif
