/* What can be configured of a page controller, and what is printed to help with that. */
#ifndef TRIPLANE_CONTROLLERS_PAGE_CONFIG_H
#define TRIPLANE_CONTROLLERS_PAGE_CONFIG_H

#include "daemon/controllers/page/chips.h"
#include "daemon/panel/controller.h"

#define PAGE_BUTTONS_MAX 8

/* It pulls its pin low. */
struct page_button {
	const char *name;
	int pin, key_code;
};

/* A model's details. All but the chip is zeros, unless it is a board that plugs on to a Pi. */
struct page_board {
	enum page_chip_id chip;
	const char *title, *note;
	enum bus_kind bus;
	int dc_pin, reset_pin;
	/* In place of the usual glass's, where the contrast is not 0. */
	int contrast, ratio;
	/* They end in one with no name. */
	struct page_button buttons[PAGE_BUTTONS_MAX + 1];
};

extern const struct controller_family page_family;

/* Of a resolved config, with its settings applied. */
const struct page_glass *page_config_glass(const struct panel_config *config);

/* wiring.c */
/* BCM numbers, or -1 where the bus is not one of the usual ones on a Pi's header. */
struct page_bus_pins {
	int data, clock, select;
};

struct page_bus_pins page_bus_pins(const struct bus_config *bus);
void page_print_wiring(const struct panel_config *config, FILE *out);

/* detect.c */
void page_detect(const char *root, FILE *out);

#endif
