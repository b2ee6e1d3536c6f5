/* A 3.3 V board on I2C, or on SPI with a D/C line: its usual pins, and how to connect it. */
#ifndef TRIPLANE_BUS_BOARD_H
#define TRIPLANE_BUS_BOARD_H

#include <stdio.h>

#include "daemon/bus/config.h"

#define BOARD_BUTTONS_MAX 8

/* It pulls its pin low. */
struct board_button {
	const char *name;
	int pin, key_code;
};

struct board {
	/* Of one that plugs on to a Pi's header. NULL for a module that is wired by hand. */
	const char *title;
	/* A sentence for --wiring, or NULL. */
	const char *note;
	/* On SPI. 0 is a line that it lacks. */
	int dc_pin, reset_pin, power_pin, busy_pin;
	/* They end in one with no name. */
	struct board_button buttons[BOARD_BUTTONS_MAX + 1];
};

/*
 * After bus_config_choose_interface(): fills in the pins and the speed that were not set. Refuses
 * a speed that the chip does not take, and a pin that the bus itself uses.
 */
int board_resolve(struct bus_config *bus, const struct board *board, const char *chip,
		  uint32_t spi_max_hz, struct error *error);

/* For --wiring: the wires, and the config.txt lines for the bus and the buttons. */
void board_print_wiring(const struct bus_config *bus, const struct board *board, const char *chip,
			FILE *out);

#endif
