/*
 * Modules with a COG controller or a PCD8544, at their I2C or SPI connector. Give sim_create()
 * this chip, SIM_TRANSFERS, and a struct sim_cog_module as the variant. D/C is SIM_A0.
 *
 * For sim_inject(), a strobe is a command or data byte.
 */
#ifndef TRIPLANE_DAEMON_SIM_COG_COG_H
#define TRIPLANE_DAEMON_SIM_COG_COG_H

#include "daemon/sim/sim.h"

extern const struct sim_chip sim_cog_chip;

/* Zeros but for the chip are the usual board of the size, with SPI. */
struct sim_cog_module {
	/* ssd1306, ssd1309, sh1106, sh1107, st7565, st7567, uc1701 or pcd8544. */
	const char *chip;
	int i2c_address;

	/* The glass is connected in the opposite order to the usual board's. */
	bool mirrored_x, mirrored_y;
	/* What gives a right picture on this board. The last two are parameters of D3 and DA. */
	bool has_first_column, has_display_offset;
	int first_column, display_offset, com_pins;
};

/* Neither takes simulated time. */

/* One write, from start to stop, with its control bytes. False if it is not acknowledged. */
bool sim_cog_i2c(struct sim *sim, int address, const uint8_t *bytes, size_t size);
void sim_cog_spi(struct sim *sim, int mode, uint32_t speed_hz, const uint8_t *bytes, size_t size);

/* All that crossed the bus, with I2C's addresses and control bytes, which are not cycles. */
uint64_t sim_cog_bus_bytes(const struct sim *sim);

/* Registers that change how strong the picture is, and not its pixels. */
struct sim_cog_drive {
	int contrast;
	/* LCDs. The bias is the n of 1/n, or on a PCD8544 its register. */
	int bias, ratio;
};

struct sim_cog_drive sim_cog_get_drive(const struct sim *sim);

/* The module loses its cable and its supply once `after` more cycles have reached it. */
void sim_cog_unplug(struct sim *sim, uint32_t after);
void sim_cog_plug_in(struct sim *sim);

#endif
