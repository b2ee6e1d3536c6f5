/* The table of chips, and how the usual board of each size connects its glass. */
#ifndef TRIPLANE_CONTROLLERS_PAGE_CHIPS_H
#define TRIPLANE_CONTROLLERS_PAGE_CHIPS_H

#include "common/error.h"
#include "daemon/controllers/page/planner.h"

enum page_chip_id {
	PAGE_SSD1306,
	PAGE_SSD1309,
	PAGE_SH1106,
	PAGE_SH1107,
	PAGE_ST7565,
	PAGE_ST7567,
	PAGE_UC1701,
	PAGE_PCD8544,
	PAGE_CHIPS,
};

/* Chips of a family take the same set-up. */
enum page_family {
	PAGE_FAMILY_OLED,
	PAGE_FAMILY_LCD,
	PAGE_FAMILY_PCD8544,
};

struct page_chip {
	const char *name;
	enum page_family family;
	/* Of memory. */
	int columns, lines;
	enum page_scroll scroll;
	bool has_window, has_com_pins, has_i2c;
	uint32_t spi_max_hz;
	/* The most parameters that one of its commands takes. */
	int parameters_max;
	int contrast_max;
	/* The part of its set-up that is the same for every glass. */
	uint8_t set_up[16];
	size_t set_up_size;
};

extern const struct page_chip page_chips[PAGE_CHIPS];

#define PAGE_COM_SEQUENTIAL 0x02
#define PAGE_COM_ALTERNATING 0x12
#define PAGE_COM_SWAPPED 0x20

/* A chip with its glass: the values of the registers that give a right picture. */
struct page_glass {
	const struct page_chip *chip;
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
int page_glass_init(struct page_glass *glass, const struct page_chip *chip, int width, int height,
		    struct error *error);

/* For a glass that is connected in the other order. */
void page_glass_mirror(struct page_glass *glass, bool x, bool y);

/* The columns of memory that are not on the glass, where the first column can be chosen. */
int page_glass_spare_columns(const struct page_glass *glass);

/* The value of the contrast register. */
static inline int page_contrast(const struct page_chip *chip, int percent)
{
	return (MIN(percent, 100) * chip->contrast_max + 50) / 100;
}

/* Without its modes, whose costs depend on the bus. */
struct page_layout page_glass_layout(const struct page_glass *glass);

#endif
