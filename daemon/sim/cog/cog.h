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
	/* A board that is sold under this name may differ from the usual one. May be NULL. */
	const char *name;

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

/* What a read on I2C gives. An OLED starts with the first, and an LCD never answers. */
enum sim_cog_answers {
	/* Bit 6 is set while it is off, and until 100 ms after "display on". */
	SIM_COG_STATUS,
	/* The same, but every third answer is "busy", with bit 6 the wrong way. */
	SIM_COG_OFTEN_BUSY,
	SIM_COG_ALWAYS_ON,
	SIM_COG_ALWAYS_OFF,
	/* It acknowledges, and nothing drives the line. */
	SIM_COG_ALL_ONES,
	/* The byte at its address, which then moves. An SH110x also gives that after data. */
	SIM_COG_MEMORY,
	/* It acknowledges writes only. */
	SIM_COG_NO_ANSWER,
};

void sim_cog_set_answers(struct sim *sim, enum sim_cog_answers answers);

#endif
