/* The modules that can be driven: presets by name, and any size by controller. */
#ifndef TRIPLANE_PANEL_MODEL_H
#define TRIPLANE_PANEL_MODEL_H

#include <stdbool.h>
#include <stddef.h>

#include "common/error.h"

enum model_controller {
	MODEL_SED1335,
	MODEL_ST7920,
};

struct model {
	/* As the user writes it: "hs320240a" or "sed1335:240x128". */
	char name[24];
	enum model_controller controller;
	/* Of the glass, before rotation. */
	int width, height;

	/* The rest is of SED1335 modules only. */

	/* The TC/R of the module's manual, or 0 where there is none. */
	int line_period;
	/* The slowest crystal that such a module is known to carry. */
	int slowest_crystal_khz;
	/* Whether it can be strapped for the 6800 bus as well as the 8080, and ships that way. */
	bool has_6800, ships_6800;
};

/* Takes a preset's name, "sed1335:WxH" or "st7920:WxH", in any case. */
int model_parse(struct model *model, const char *name, struct error *error);

/* What is simulated when no panel is named. */
const struct model *model_default(void);

/* The presets in turn, then NULL. */
const struct model *model_preset(size_t index);

/* "sed1335" or "st7920". */
const char *model_controller_name(enum model_controller controller);

#endif
