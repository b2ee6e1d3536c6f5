/*
 * Modules with a COG controller or a PCD8544, at their I2C or SPI connector. Give sim_create()
 * this chip, SIM_TRANSFERS, and a struct sim_cog_module as the variant.
 */
#ifndef TRIPLANE_DAEMON_SIM_COG_COG_H
#define TRIPLANE_DAEMON_SIM_COG_COG_H

#include "daemon/sim/sim.h"

extern const struct sim_chip sim_cog_chip;

/* Zeros but for the chip are the usual board of the size. */
struct sim_cog_module {
	/* ssd1306, ssd1309, sh1106, sh1107, st7565, st7567, uc1701 or pcd8544. */
	const char *chip;

	/* The glass is connected in the opposite order to the usual board's. */
	bool mirrored_x, mirrored_y;
	/* What gives a right picture on this board. The last two are parameters of D3 and DA. */
	bool has_first_column, has_display_offset;
	int first_column, display_offset, com_pins;
};

/* Registers that change how strong the picture is, and not its pixels. */
struct sim_cog_drive {
	int contrast;
	/* LCDs. The bias is the n of 1/n, or on a PCD8544 its register. */
	int bias, ratio;
};

struct sim_cog_drive sim_cog_get_drive(const struct sim *sim);

#endif
