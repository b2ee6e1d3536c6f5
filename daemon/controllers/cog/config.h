/* What can be configured of a COG controller, and what is printed to help with that. */
#ifndef TRIPLANE_CONTROLLERS_COG_CONFIG_H
#define TRIPLANE_CONTROLLERS_COG_CONFIG_H

#include "daemon/controllers/cog/chips.h"
#include "daemon/panel/controller.h"

#define COG_BUTTONS_MAX 8

/* It pulls its pin low. */
struct cog_button {
	const char *name;
	int pin, key_code;
};

/* A model's details. All but the chip is zeros, unless it is a board that plugs on to a Pi. */
struct cog_board {
	enum cog_chip_id chip;
	const char *title, *note;
	enum bus_kind bus;
	int dc_pin, reset_pin;
	/* In place of the usual glass's, where the contrast is not 0. */
	int contrast, ratio;
	/* They end in one with no name. */
	struct cog_button buttons[COG_BUTTONS_MAX + 1];
};

extern const struct controller_family cog_family;

/* Of a resolved config, with its settings applied. */
const struct cog_glass *cog_config_glass(const struct panel_config *config);

/* wiring.c */
/* BCM numbers, or -1 where the bus is not one of the usual ones on a Pi's header. */
struct cog_bus_pins {
	int data, clock, select;
};

struct cog_bus_pins cog_bus_pins(const struct bus_config *bus);
void cog_print_wiring(const struct panel_config *config, FILE *out);

/* detect.c */
void cog_detect(const char *root, FILE *out);

#endif
