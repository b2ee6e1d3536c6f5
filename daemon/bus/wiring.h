/* Prints a resolved config as the list of wires to make, for a 5 V module behind buffers. */
#ifndef TRIPLANE_BUS_WIRING_H
#define TRIPLANE_BUS_WIRING_H

#include <stdio.h>

#include "daemon/bus/config.h"

/* How every list of wires begins. */
#define WIRING_SWITCH_OFF "First shut the Pi down, and unplug its power supply.\n\n"

/* What only the controller knows. */
struct wiring_notes {
	/* Prints the module's pins that do not lead to the host, each after wiring_print_pin(). */
	void (*print_pins)(const struct bus_config *config, FILE *out);
	/* Jumpers on the module choose its interface. */
	bool strapped;
};

/* Module pin, buffer, BCM number and header pin for each wire. */
void wiring_print_buffered(const struct bus_config *config, const struct wiring_notes *notes,
			   FILE *out);

/* Starts the row of a module's pin, whose number is 0 where it is not known. */
void wiring_print_pin(FILE *out, int pin, const char *signal);

#endif
