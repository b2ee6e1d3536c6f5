/* The table of chips, and how the usual board of each size connects its glass. */
#ifndef TRIPLANE_CONTROLLERS_COG_CHIPS_H
#define TRIPLANE_CONTROLLERS_COG_CHIPS_H

#include "common/error.h"
#include "daemon/controllers/cog/planner.h"

enum cog_chip_id {
	COG_SSD1306,
	COG_SSD1309,
	COG_SH1106,
	COG_SH1107,
	COG_ST7565,
	COG_ST7567,
	COG_UC1701,
	COG_PCD8544,
	COG_CHIPS,
};

/* Chips of a family take the same set-up. */
enum cog_family {
	COG_FAMILY_OLED,
	COG_FAMILY_LCD,
	COG_FAMILY_PCD8544,
};

struct cog_chip {
	const char *name;
	enum cog_family family;
	/* Of memory. */
	int columns, lines;
	enum cog_scroll scroll;
	bool has_window, has_com_pins, has_i2c;
	uint32_t spi_max_hz;
	/* The most parameters that one of its commands takes. */
	int parameters_max;
	int contrast_max;
	/* The part of its set-up that is the same for every glass. */
	uint8_t set_up[16];
	size_t set_up_size;
	/* While it is lit, part of its set-up is forbidden, and "display on" may make it blink. */
	bool set_up_needs_off;
};

extern const struct cog_chip cog_chips[COG_CHIPS];

#define COG_COM_SEQUENTIAL 0x02
#define COG_COM_ALTERNATING 0x12
#define COG_COM_SWAPPED 0x20

/* A chip with its glass: the values of the registers that give a right picture. */
struct cog_glass {
	const struct cog_chip *chip;
	int width, height;
	/* Commands A1 and C8, in place of A0 and C0. */
	bool segments_reversed, commons_reversed;
	int first_column;
	int contrast;

	/* OLEDs. The first two are the parameters of commands D3 and DA. */
	int display_offset, com_pins;
	bool internal_reference;
	/* LCDs. The bias is the n of 1/n, or a PCD8544's register. */
	int bias, ratio;
};

/* Refuses a size that the chip cannot drive. */
int cog_glass_init(struct cog_glass *glass, const struct cog_chip *chip, int width, int height,
		   struct error *error);

/* For a glass that is connected in the other order. */
void cog_glass_mirror(struct cog_glass *glass, bool x, bool y);

/* The columns of memory that are not on the glass, where the first column can be chosen. */
int cog_glass_spare_columns(const struct cog_glass *glass);

/* The value of the contrast register. */
static inline int cog_contrast(const struct cog_chip *chip, int percent)
{
	return (MIN(percent, 100) * chip->contrast_max + 50) / 100;
}

/* Without its modes, whose costs depend on the bus. */
struct cog_geometry cog_glass_geometry(const struct cog_glass *glass);

#endif
