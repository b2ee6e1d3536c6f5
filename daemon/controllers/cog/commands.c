/* The command codes of the COG controllers and of the PCD8544, and the order that they take. */
#include "daemon/controllers/cog/commands.h"

#include "daemon/bus/transfers.h"

enum {
	COLUMN_LOW = 0x00,
	COLUMN_HIGH = 0x10,
	MODE = 0x20,
	MODE_WINDOW = 0x00,
	MODE_STRIPE = 0x02,
	WINDOW_COLUMNS = 0x21,
	WINDOW_STRIPES = 0x22,
	START_LINE = 0x40,
	CONTRAST = 0x81,
	SEGMENT_ORDER = 0xa0,
	SHOW_MEMORY = 0xa4,
	SHOW_ALL_LIT = 0xa5,
	NOT_INVERSE = 0xa6,
	DISPLAY_OFF = 0xae,
	DISPLAY_ON = 0xaf,
	STRIPE = 0xb0,
	COMMONS_FORWARD = 0xc0,
	COMMONS_REVERSED = 0xc8,
	NOTHING = 0xe3,

	OLED_MULTIPLEX = 0xa8,
	OLED_REFERENCE = 0xad,
	OLED_REFERENCE_INTERNAL = 0x30,
	OLED_DISPLAY_OFFSET = 0xd3,
	OLED_COM_PINS = 0xda,
	OLED_START_COLUMN = 0xdc,

	LCD_RATIO = 0x20,
	LCD_BOOSTER_ON = 0x2c,
	LCD_REGULATOR_ON = 0x2e,
	LCD_FOLLOWER_ON = 0x2f,
	LCD_BIAS_9 = 0xa2,
	LCD_BIAS_7 = 0xa3,
	LCD_RESET = 0xe2,

	PCD8544_BLANK = 0x08,
	PCD8544_NORMAL = 0x0c,
	PCD8544_BASIC = 0x20,
	PCD8544_EXTENDED = 0x21,
	PCD8544_POWER_DOWN = 0x24,
	PCD8544_STRIPE = 0x40,
	PCD8544_COLUMN = 0x80,
	/* In the extended set. */
	PCD8544_TEMPERATURE = 0x06,
	PCD8544_BIAS = 0x10,
	PCD8544_VOP = 0x80,
};

#define LCD_RESET_NS 2000000
#define LCD_SUPPLY_STEP_NS 50000000

static void send_all(struct bus *bus, const uint8_t *commands, size_t count)
{
	for (size_t i = 0; i < count; i++)
		bus_command(bus, commands[i]);
}

#define SEND(bus, ...) \
	send_all(bus, (const uint8_t[]){ __VA_ARGS__ }, sizeof((const uint8_t[]){ __VA_ARGS__ }))

static bool is_pcd8544(const struct cog_chip *chip)
{
	return chip->family == COG_FAMILY_PCD8544;
}

void cog_send_nothing(struct bus *bus)
{
	SEND(bus, NOTHING);
}

/* Another program, or noise, may have left the chip waiting for the parameters of a command. */
static void end_any_command(struct bus *bus, const struct cog_chip *chip)
{
	for (int i = 0; i < chip->parameters_max; i++)
		cog_send_nothing(bus);
}

static uint8_t lcd_bias(const struct cog_glass *glass)
{
	return glass->bias == 7 ? LCD_BIAS_7 : LCD_BIAS_9;
}

void cog_send_reset(struct bus *bus, const struct cog_glass *glass)
{
	static const uint8_t supplies[] = { LCD_BOOSTER_ON, LCD_REGULATOR_ON, LCD_FOLLOWER_ON };

	bus_reset(bus);
	if (glass->chip->family != COG_FAMILY_LCD) {
		cog_send_off(bus, glass);
		return;
	}
	end_any_command(bus, glass->chip);
	SEND(bus, LCD_RESET);
	bus_wait(bus, LCD_RESET_NS);
	SEND(bus, DISPLAY_OFF, SHOW_MEMORY, lcd_bias(glass));
	for (size_t i = 0; i < ARRAY_SIZE(supplies); i++) {
		SEND(bus, supplies[i]);
		bus_wait(bus, LCD_SUPPLY_STEP_NS);
	}
}

void cog_send_contrast(struct bus *bus, const struct cog_glass *glass)
{
	if (is_pcd8544(glass->chip))
		SEND(bus, PCD8544_EXTENDED, PCD8544_VOP | glass->contrast, PCD8544_BASIC);
	else
		SEND(bus, CONTRAST, glass->contrast);
}

/* The data sheets do not say whether the window's columns also limit stripe mode. */
static void widen_window(struct bus *bus, const struct cog_glass *glass)
{
	SEND(bus, WINDOW_COLUMNS, glass->first_column, glass->first_column + glass->width - 1);
}

static void set_up_oled(struct bus *bus, const struct cog_glass *glass)
{
	const struct cog_chip *chip = glass->chip;
	/* An SH1107 scans all of its commons, and the glass has those in the middle. */
	int multiplex = chip->scroll == COG_SCROLL_COLUMNS ? chip->lines : glass->height;

	SEND(bus, OLED_MULTIPLEX, multiplex - 1, OLED_DISPLAY_OFFSET, glass->display_offset);
	if (chip->has_window) {
		SEND(bus, MODE, MODE_WINDOW);
		widen_window(bus, glass);
	}
	if (chip->has_com_pins)
		SEND(bus, OLED_COM_PINS, glass->com_pins);
	if (glass->internal_reference)
		SEND(bus, OLED_REFERENCE, OLED_REFERENCE_INTERNAL);
}

void cog_send_set_up(struct bus *bus, const struct cog_glass *glass)
{
	const struct cog_chip *chip = glass->chip;

	if (is_pcd8544(chip)) {
		SEND(bus, PCD8544_EXTENDED, PCD8544_TEMPERATURE, PCD8544_BIAS | glass->bias,
		     PCD8544_VOP | glass->contrast, PCD8544_BASIC);
		return;
	}
	end_any_command(bus, chip);
	send_all(bus, chip->set_up, chip->set_up_size);
	if (chip->family == COG_FAMILY_OLED)
		set_up_oled(bus, glass);
	else
		SEND(bus, lcd_bias(glass), LCD_FOLLOWER_ON, LCD_RATIO | glass->ratio);
	cog_send_contrast(bus, glass);
	SEND(bus, SEGMENT_ORDER | glass->segments_reversed,
	     glass->commons_reversed ? COMMONS_REVERSED : COMMONS_FORWARD, SHOW_MEMORY,
	     NOT_INVERSE);
}

void cog_send_start(struct bus *bus, const struct cog_glass *glass, int start)
{
	if (glass->chip->scroll == COG_SCROLL_LINES)
		SEND(bus, START_LINE | start);
	else if (glass->chip->scroll == COG_SCROLL_COLUMNS)
		SEND(bus, OLED_START_COLUMN, start);
}

void cog_send_on(struct bus *bus, const struct cog_glass *glass)
{
	SEND(bus, is_pcd8544(glass->chip) ? PCD8544_NORMAL : DISPLAY_ON);
}

void cog_send_off(struct bus *bus, const struct cog_glass *glass)
{
	if (is_pcd8544(glass->chip)) {
		SEND(bus, PCD8544_BASIC, PCD8544_BLANK, PCD8544_POWER_DOWN);
		return;
	}
	end_any_command(bus, glass->chip);
	SEND(bus, DISPLAY_OFF);
	/* On an LCD that is off, this stops the booster and the scan. */
	if (glass->chip->family == COG_FAMILY_LCD)
		SEND(bus, SHOW_ALL_LIT);
}

void cog_cost_modes(struct cog_geometry *geometry, const struct cog_chip *chip,
		    const struct bus_config *bus)
{
	int column_size = is_pcd8544(chip) ? 1 : 2;

	geometry->by_stripe = (struct cog_mode){
		.stripes_max = 1,
		.new_stripes_cost = transfers_cost(bus, 1 + column_size, true),
		.same_stripes_cost = transfers_cost(bus, column_size, true),
	};
	geometry->by_window = (struct cog_mode){
		.stripes_max = chip->has_window ? COG_STRIPES_MAX : 0,
		.new_stripes_cost = transfers_cost(bus, 6, true),
		.same_stripes_cost = transfers_cost(bus, 3, true),
		/* To change the mode, and to widen the window again. */
		.fixed_cost = 2 + transfers_cost(bus, 3, false),
	};
}

/* `last` is the area that was just written, or NULL. */
static void send_address(struct bus *bus, const struct cog_glass *glass, bool by_window,
			 const struct cog_area *area, const struct cog_area *last)
{
	const struct cog_chip *chip = glass->chip;
	int column = glass->first_column + area->first_column;
	bool same_stripes = last && last->first_stripe == area->first_stripe;

	if (by_window) {
		/* A window that has been filled is at its first column and stripe again. */
		if (!last || last->first_column != area->first_column ||
		    last->last_column != area->last_column)
			SEND(bus, WINDOW_COLUMNS, column, glass->first_column + area->last_column);
		if (!same_stripes)
			SEND(bus, WINDOW_STRIPES, area->first_stripe, area->last_stripe);
	} else if (is_pcd8544(chip)) {
		/* After the last column it goes on at the start of the next stripe. */
		if (last && last->last_column == chip->columns - 1 && column == 0 &&
		    last->first_stripe + 1 == area->first_stripe)
			return;
		if (!same_stripes)
			SEND(bus, PCD8544_STRIPE | area->first_stripe);
		SEND(bus, PCD8544_COLUMN | column);
	} else {
		if (!same_stripes)
			SEND(bus, STRIPE | area->first_stripe);
		SEND(bus, COLUMN_HIGH | column >> 4, COLUMN_LOW | (column & 15));
	}
}

void cog_send_first_address(struct bus *bus, const struct cog_glass *glass, bool by_window)
{
	send_address(bus, glass, by_window, &(struct cog_area){ .last_column = glass->width - 1 },
		     NULL);
}

/* No address is carried over from the last update, so that a lost byte spoils only one. */
void cog_send_areas(struct bus *bus, const struct cog_glass *glass,
		    const struct cog_planner *planner, bool was_by_window)
{
	const struct cog_area *last = NULL;

	if (glass->chip->has_window && planner->by_window != was_by_window)
		SEND(bus, MODE, planner->by_window ? MODE_WINDOW : MODE_STRIPE);
	for (int i = 0; i < planner->area_count; i++) {
		const struct cog_area *area = &planner->areas[i];

		send_address(bus, glass, planner->by_window, area, last);
		last = area;
		for (int stripe = area->first_stripe; stripe <= area->last_stripe; stripe++) {
			uint8_t bytes[COG_COLUMNS_MAX];
			size_t size = 0;

			for (int column = area->first_column; column <= area->last_column; column++)
				bytes[size++] = cog_planner_byte(planner, stripe, column);
			bus_write(bus, bytes, size);
		}
	}
	if (planner->by_window && last && last->last_column - last->first_column + 1 < glass->width)
		widen_window(bus, glass);
}
