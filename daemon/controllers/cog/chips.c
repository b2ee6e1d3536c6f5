/* What differs between the chips, and between the boards that carry them. */
#include "daemon/controllers/cog/chips.h"

#define SET_UP(...) .set_up = { __VA_ARGS__ }, .set_up_size = sizeof((uint8_t[]){ __VA_ARGS__ })

#define OLED .family = COG_FAMILY_OLED, .has_i2c = true, .contrast_max = 255
#define SSD13XX                                                                            \
	OLED, .columns = 128, .lines = 64, .scroll = COG_SCROLL_LINES, .has_window = true, \
	      .has_com_pins = true, .spi_max_hz = 10000000
#define SH110X OLED, .set_up_needs_off = true
/* Their data sheets' limit is not known. Other drivers use 4 MHz. */
#define ST7565_FAMILY                                                                      \
	.family = COG_FAMILY_LCD, .columns = 132, .lines = 64, .scroll = COG_SCROLL_LINES, \
	.spi_max_hz = 4000000, .parameters_max = 1, .contrast_max = 63

#define CLOCK 0xd5
#define PRECHARGE 0xd9
#define VCOMH 0xdb
#define STOP_SCROLLING 0x2e
#define CHARGE_PUMP_ON 0x8d, 0x14
#define UNLOCK 0xfd, 0x12
#define CONVERTER_ON 0xad, 0x8b
#define STEP_COLUMNS 0x20
#define BOOSTER_4X 0xf8, 0x00

const struct cog_chip cog_chips[COG_CHIPS] = {
	[COG_SSD1306] = { "ssd1306", SSD13XX, .parameters_max = 6,
			  SET_UP(STOP_SCROLLING, CLOCK, 0x80, PRECHARGE, 0xf1, VCOMH, 0x40,
				 CHARGE_PUMP_ON) },
	[COG_SSD1309] = { "ssd1309", SSD13XX, .parameters_max = 7,
			  SET_UP(UNLOCK, STOP_SCROLLING, CLOCK, 0xa0, PRECHARGE, 0xd3, VCOMH,
				 0x20) },
	[COG_SH1106] = { "sh1106", SH110X, .columns = 132, .lines = 64, .scroll = COG_SCROLL_LINES,
			 .has_com_pins = true, .spi_max_hz = 4000000, .parameters_max = 1,
			 SET_UP(CLOCK, 0x80, PRECHARGE, 0x22, VCOMH, 0x35, CONVERTER_ON) },
	[COG_SH1107] = { "sh1107", SH110X, .columns = 128, .lines = 128,
			 .scroll = COG_SCROLL_COLUMNS, .spi_max_hz = 4000000, .parameters_max = 1,
			 SET_UP(STEP_COLUMNS, CLOCK, 0x50, PRECHARGE, 0x22, VCOMH, 0x35) },
	[COG_ST7565] = { "st7565", ST7565_FAMILY, SET_UP(BOOSTER_4X) },
	[COG_ST7567] = { "st7567", ST7565_FAMILY, .has_i2c = true },
	[COG_UC1701] = { "uc1701", ST7565_FAMILY },
	/* Vop is 3.06 V and 0.06 V a step, and must stay under 8.5 V. */
	[COG_PCD8544] = { "pcd8544", COG_FAMILY_PCD8544, .columns = 84, .lines = 48,
			  .spi_max_hz = 4000000, .contrast_max = 90 },
};

#define CENTRED (-1)
#define A1 .segments_reversed = true
#define C8 .commons_reversed = true
#define USUAL_OLED A1, C8, .first_column = CENTRED, .com_pins = COG_COM_ALTERNATING

/* The first row that fits is used. A size of 0 fits any. */
static const struct cog_glass boards[] = {
	{ &cog_chips[COG_SSD1306], 128, 32, A1, C8, .contrast = 0x8f,
	  .com_pins = COG_COM_SEQUENTIAL },
	{ &cog_chips[COG_SSD1306], 96, 16, A1, C8, .contrast = 0xaf,
	  .com_pins = COG_COM_SEQUENTIAL },
	{ &cog_chips[COG_SSD1306], 72, 40, USUAL_OLED, .contrast = 0xaf,
	  .internal_reference = true },
	{ &cog_chips[COG_SSD1306], USUAL_OLED, .contrast = 0xcf },
	{ &cog_chips[COG_SSD1309], USUAL_OLED, .contrast = 0x7f },
	{ &cog_chips[COG_SH1106], USUAL_OLED, .contrast = 0x7f },
	{ &cog_chips[COG_SH1107], 64, 128, .contrast = 0x7f, .display_offset = 0x60 },
	/* The same glass on its side: to exchange x and y and then mirror one is to turn. */
	{ &cog_chips[COG_SH1107], 128, 64, C8, .contrast = 0x7f, .display_offset = 0x60 },
	{ &cog_chips[COG_SH1107], 128, 128, .contrast = 0x7f },
	{ &cog_chips[COG_ST7565], 128, 32, A1, .first_column = 4, .contrast = 0x0a, .bias = 9,
	  .ratio = 3 },
	{ &cog_chips[COG_ST7565], A1, .contrast = 0x18, .bias = 9, .ratio = 7 },
	{ &cog_chips[COG_ST7567], C8, .contrast = 0x39, .bias = 7, .ratio = 2 },
	{ &cog_chips[COG_UC1701], 102, 64, A1, .contrast = 0x0e, .bias = 9, .ratio = 7 },
	{ &cog_chips[COG_UC1701], C8, .contrast = 0x27, .bias = 9, .ratio = 3 },
	{ &cog_chips[COG_PCD8544], 84, 48, .contrast = 56, .bias = 4 },
};

/* The SH1107's stripes lie along its segments, and its columns along its commons. */
static bool is_sideways(const struct cog_chip *chip)
{
	return chip->scroll == COG_SCROLL_COLUMNS;
}

static bool fits(const struct cog_glass *board, int width, int height)
{
	if (board->width)
		return board->width == width && board->height == height;
	return width >= 16 && width <= board->chip->columns && height >= 16 &&
	       height <= board->chip->lines && height % 8 == 0;
}

int cog_glass_init(struct cog_glass *glass, const struct cog_chip *chip, int width, int height,
		   struct error *error)
{
	for (size_t i = 0; i < ARRAY_SIZE(boards); i++) {
		if (boards[i].chip != chip || !fits(&boards[i], width, height))
			continue;
		*glass = boards[i];
		glass->width = width;
		glass->height = height;
		if (glass->first_column == CENTRED)
			glass->first_column = cog_glass_spare_columns(glass) / 2;
		return 0;
	}
	if (is_sideways(chip) || chip->family == COG_FAMILY_PCD8544)
		return error_set(error, "the %s drives %s pixels, not %dx%d", chip->name,
				 is_sideways(chip) ? "64x128, 128x64 or 128x128" : "84x48", width,
				 height);
	return error_set(
		error, "the %s drives from 16x16 to %dx%d pixels, in steps of 8 down, not %dx%d%s",
		chip->name, chip->columns, chip->lines, width, height,
		height > chip->lines ? "; to turn the picture, set panel.rotation" : "");
}

int cog_glass_spare_columns(const struct cog_glass *glass)
{
	return is_sideways(glass->chip) ? 0 : glass->chip->columns - glass->width;
}

static bool is_transposed(const struct cog_glass *glass)
{
	return is_sideways(glass->chip) && glass->width > glass->height;
}

void cog_glass_mirror(struct cog_glass *glass, bool x, bool y)
{
	bool x_is_commons = is_sideways(glass->chip) && !is_transposed(glass);

	if (x_is_commons ? y : x) {
		glass->segments_reversed = !glass->segments_reversed;
		glass->first_column = cog_glass_spare_columns(glass) - glass->first_column;
	}
	if (x_is_commons ? x : y)
		glass->commons_reversed = !glass->commons_reversed;
}

struct cog_geometry cog_glass_geometry(const struct cog_glass *glass)
{
	bool transposed = is_transposed(glass);

	return (struct cog_geometry){
		.columns = transposed ? glass->height : glass->width,
		.lines = transposed ? glass->width : glass->height,
		.transposed = transposed,
		.scroll = glass->chip->scroll,
	};
}
