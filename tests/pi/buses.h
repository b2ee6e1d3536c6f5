/* Decodes I2C and SPI from the levels of the header's pins, for a simulated module. */
#ifndef TRIPLANE_TESTS_PI_BUSES_H
#define TRIPLANE_TESTS_PI_BUSES_H

#include "daemon/sim/sim.h"

/* Starts as zeros. */
struct decoder {
	uint32_t levels;
	/* Since a start, or since the select line fell. */
	bool active;
	int spi_mode;
	unsigned int word, bits;
	/* An address, and i2c-dev's longest message. */
	uint8_t message[1 + 8192];
	size_t size;
};

/* Give them every change of any pin. A pin that is not an output is high. */
void decode_i2c(struct decoder *decoder, uint32_t levels, struct sim *sim);
void decode_spi(struct decoder *decoder, uint32_t levels, struct sim *sim);

#endif
