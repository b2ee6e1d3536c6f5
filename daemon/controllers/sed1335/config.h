/* The SED1335's modules, its settings and its interfaces. */
#ifndef TRIPLANE_SED1335_CONFIG_H
#define TRIPLANE_SED1335_CONFIG_H

#include "daemon/panel/controller.h"

struct sed1335_settings {
	/* panel.crystal, or 0 where it is not known. */
	int crystal_khz;
	/* panel.dual: the glass is driven as two halves (W/S = 1). */
	bool dual;
	/* panel.split: a part of the picture may scroll alone, through the split screen. */
	bool split;
	/* panel.memory: 32 or 64. */
	int memory_kib;
	/* panel.snow_free: touch memory only between the scan's lines. Needs a bus that reads. */
	bool snow_free;
};

/* What a model's `details` point to. */
struct sed1335_module {
	/* The TC/R of the module's manual, or 0 where there is none. */
	int line_period;
	/* The slowest crystal that such a module is known to carry. */
	int slowest_crystal_khz;
	/* Whether it can be strapped for the 6800 bus as well as the 8080, and ships that way. */
	bool has_6800, ships_6800;
	struct connector connector;
};

extern const struct controller_family sed1335_family;

static inline struct sed1335_settings *sed1335_settings(const struct panel_config *config)
{
	return panel_config_settings(config, &sed1335_family);
}

#endif
