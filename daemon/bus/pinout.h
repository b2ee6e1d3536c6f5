/* Where each line ends: on the module's connector, and on the Raspberry Pi's header. */
#ifndef TRIPLANE_BUS_PINOUT_H
#define TRIPLANE_BUS_PINOUT_H

#include "daemon/bus/pins.h"

/* The module's pin for a line, or 0. */
int pinout_module_pin(const struct bus_config *config, int line);

/* What the line is called on this interface. */
const char *pinout_signal(const struct bus_config *config, int line);

/* Whether the config's pins are BCM numbers. */
bool pinout_is_pi(const struct bus_config *config);

/* The pin of the 40-pin header that carries a BCM number, or 0. */
int pinout_header_pin(unsigned int bcm);

#endif
