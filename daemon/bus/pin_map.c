/* From the pins in a config to masks of lines. */
#include "daemon/bus/pins.h"

/* clang-format off */
const int pin_map_order[PINS_COUNT] = {
	BUS_LINE(BUS_POWER), BUS_LINE(BUS_BACKLIGHT),
	BUS_LINE(BUS_RD), BUS_LINE(BUS_WR), BUS_LINE(BUS_CS), BUS_LINE(BUS_A0), BUS_LINE(BUS_RESET),
	BUS_LINE(BUS_DIR),
	7, 6, 5, 4, 3, 2, 1, 0,
	BUS_LINE(BUS_BUSY),
};
/* clang-format on */

static void add_line(struct pin_map *map, int line, int pin)
{
	if (pin < 0)
		return;
	map->offset[line] = (unsigned int)pin;
	map->used |= 1U << line;
}

struct pin_map pin_map_from_config(const struct bus_config *config)
{
	struct pin_map map = { 0 };

	for (int i = 0; i < config->data_count; i++)
		add_line(&map, 8 - config->data_count + i, config->data[i]);
	for (int i = 0; i < BUS_CONTROLS; i++)
		add_line(&map, BUS_LINE(i), config->control[i]);
	map.wired = map.used & ~PINS_BUSY;

	if (config->dir_polarity == BUS_ACTIVE_LOW)
		map.inverted |= PINS_DIR;
	if (config->backlight_polarity == BUS_ACTIVE_LOW)
		map.inverted |= PINS_BACKLIGHT;
	if (config->power_polarity == BUS_ACTIVE_LOW)
		map.inverted |= PINS_POWER;
	map.idle = (config->interface->idle | PINS_RESET | PINS_DIR) ^ map.inverted;
	return map;
}

const char *pin_map_key(int line)
{
	static const char *const keys[BUS_CONTROLS] = {
		[BUS_A0] = "pins.a0",
		[BUS_WR] = "pins.wr",
		[BUS_RD] = "pins.rd",
		[BUS_CS] = "pins.cs",
		[BUS_RESET] = "pins.reset",
		[BUS_DIR] = "pins.dir",
		[BUS_BACKLIGHT] = "pins.backlight",
		[BUS_POWER] = "pins.power",
		[BUS_BUSY] = "pins.busy",
	};

	return line < 8 ? "pins.data" : keys[line - 8];
}
