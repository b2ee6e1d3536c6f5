/*
 * Carries commands and data over spidev with a D/C line, over i2c-dev, or to the simulator.
 *
 * bus_command() is D/C low, and bus_write() is D/C high. On I2C a control byte says the same. A
 * chip's data sheet says which of the two its parameters travel as.
 */
#ifndef TRIPLANE_BUS_TRANSFERS_H
#define TRIPLANE_BUS_TRANSFERS_H

#include "daemon/bus/pins.h"

extern const struct signalling transfers_signalling;

/* Members of a struct bus_interface. The controller adds the lines that it uses, and its timing. */
#define TRANSFERS_INTERFACE \
	.signalling = &transfers_signalling, .simulated = SIM_TRANSFERS, .signals = { "D/C" }
#define TRANSFERS_I2C .name = "i2c", .kind = BUS_KIND_I2C, TRANSFERS_INTERFACE
#define TRANSFERS_SPI(lines) \
	.name = "spi", .kind = BUS_KIND_SPI, .required = PINS_A0 | (lines), TRANSFERS_INTERFACE

/* The bytes on the bus, beside the data, for some commands and any data after them. */
int transfers_cost(const struct bus_config *config, int commands, bool before_data);

/*
 * On I2C: selects the chip's status with a control byte, and reads it. Returns false if there is
 * no answer. Many modules take writes only, so a read that fails does not fail the bus.
 */
bool transfers_read_status(struct bus *bus, uint8_t *status);

#endif
