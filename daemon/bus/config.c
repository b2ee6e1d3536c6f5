/* Checks how a panel is said to be wired, and fills in what was left unsaid. */
#include "daemon/bus/config.h"

#include <inttypes.h>

#include "daemon/bus/pins.h"
#include "daemon/bus/timing.h"

#define SPI_SPEED_MIN_HZ 1000
#define SPI_SPEED_MAX_HZ 2500000

const char *const bus_kind_names[] = { "sim", "gpio", "spi", NULL };
const char *const bus_interface_names[] = {
	"auto", "8080", "6800", "8bit", "4bit", "serial", NULL,
};
const char *const bus_registers_names[] = { "auto", "on", "off", NULL };
const char *const bus_polarity_names[] = { "high", "low", NULL };

/* The default wiring leaves I2C, the UART, SPI0 and the HAT EEPROM's pins free. */
#define DEFAULT_D0 20
static const int default_control[BUS_CONTROLS] = {
	[BUS_A0] = 17, [BUS_WR] = 16, [BUS_RD] = 19, [BUS_CS] = 13, [BUS_RESET] = 12, [BUS_DIR] = 6,
};

/* The lines that an interface cannot do without, and the others that it has a use for. */
struct needs {
	const char *name;
	int data_count;
	uint32_t required, optional;
};

void bus_config_init(struct bus_config *config)
{
	*config = (struct bus_config){ .spi_device = "/dev/spidev0.0", .spi_speed_hz = 200000 };
	for (int i = 0; i < BUS_CONTROLS; i++)
		config->control[i] = BUS_PIN_UNSET;
}

static struct needs needs_of(const struct bus_config *config)
{
	const uint32_t always = PINS_RESET | PINS_BACKLIGHT | PINS_POWER;
	const uint32_t parallel = always | PINS_WR | PINS_RD | PINS_DIR;
	const uint32_t to_read = config->read ? PINS_WR | PINS_RD : 0;

	if (config->kind == BUS_KIND_SPI)
		return (struct needs){ "spi", 0, 0, always | PINS_CS };
	switch (config->interface) {
	case BUS_INTERFACE_8080:
		return (struct needs){ "8080", 8, PINS_A0 | PINS_WR | to_read, parallel | PINS_CS };
	case BUS_INTERFACE_6800:
		return (struct needs){ "6800", 8, PINS_A0 | PINS_RD | to_read, parallel | PINS_CS };
	case BUS_INTERFACE_8BIT:
		return (struct needs){ "8bit", 8, PINS_A0 | PINS_RD | to_read, parallel };
	case BUS_INTERFACE_4BIT:
		return (struct needs){ "4bit", 4, PINS_A0 | PINS_RD | to_read, parallel };
	default:
		return (struct needs){ "serial", 0, PINS_WR | PINS_RD, always | PINS_CS };
	}
}

static enum bus_interface infer_interface(const struct bus_config *config)
{
	const int *pin = config->control;

	if (config->module.controller == BUS_ST7920) {
		bool serial_pins = pin[BUS_CS] >= 0 || (pin[BUS_WR] >= 0 && pin[BUS_RD] >= 0);

		if (config->kind == BUS_KIND_SPI ||
		    (serial_pins && !config->data_count && pin[BUS_A0] < 0))
			return BUS_INTERFACE_SERIAL;
		if (config->data_count == 4)
			return BUS_INTERFACE_4BIT;
	}
	if (config->module.interface != BUS_INTERFACE_AUTO)
		return config->module.interface;
	return config->module.controller == BUS_ST7920 ? BUS_INTERFACE_8BIT : BUS_INTERFACE_8080;
}

static int check_interface(const struct bus_config *config, struct error *error)
{
	const char *name = bus_interface_names[config->interface], *module = config->module.name;
	bool is_sed1335 = config->module.controller == BUS_SED1335;
	bool for_sed1335 =
		config->interface == BUS_INTERFACE_8080 || config->interface == BUS_INTERFACE_6800;

	if (is_sed1335 && config->kind == BUS_KIND_SPI)
		return error_set(error, "%s has no serial interface; set panel.bus to gpio",
				 module);
	if (is_sed1335 != for_sed1335)
		return error_set(error, "%s has no %s interface; set panel.interface to %s", module,
				 name, is_sed1335 ? "8080 or 6800" : "8bit, 4bit or serial");
	if (is_sed1335 && !config->module.crystal_hz)
		return error_set(error, "the crystal of %s is not known; set panel.crystal",
				 module);
	if (config->kind == BUS_KIND_SPI && config->interface != BUS_INTERFACE_SERIAL)
		return error_set(
			error,
			"panel.bus = spi cannot drive the %s interface; set panel.interface to serial, or panel.bus to gpio",
			name);
	if (config->read && config->interface == BUS_INTERFACE_SERIAL)
		return error_set(error, "the serial interface cannot read; turn panel.read off");
	if (config->kind == BUS_KIND_SPI &&
	    (config->spi_speed_hz < SPI_SPEED_MIN_HZ || config->spi_speed_hz > SPI_SPEED_MAX_HZ))
		return error_set(error, "spi.speed is %" PRIu32 "; the ST7920 takes %d to %d Hz",
				 config->spi_speed_hz, SPI_SPEED_MIN_HZ, SPI_SPEED_MAX_HZ);
	return 0;
}

/* All or nothing: whoever describes their own wiring never has a pin driven that they left out. */
static bool wants_default_wiring(const struct bus_config *config)
{
	const int *pin = config->control;

	if (config->kind == BUS_KIND_SPI)
		return pin[BUS_CS] == BUS_PIN_UNSET;
	return !config->data_count && pin[BUS_A0] == BUS_PIN_UNSET &&
	       pin[BUS_WR] == BUS_PIN_UNSET && pin[BUS_RD] == BUS_PIN_UNSET;
}

static void apply_default_wiring(struct bus_config *config, const struct needs *needs)
{
	uint32_t lines = (needs->required | needs->optional) & ~(config->read ? 0 : PINS_DIR);

	if (!config->data_count) {
		config->data_count = needs->data_count;
		for (int i = 0; i < needs->data_count; i++)
			config->data[i] = DEFAULT_D0 + 8 - needs->data_count + i;
	}
	for (int i = 0; i < BUS_CONTROLS; i++) {
		if (config->control[i] == BUS_PIN_UNSET && default_control[i] &&
		    lines & PINS_CONTROL(i))
			config->control[i] = default_control[i];
	}
}

static int check_data(const struct bus_config *config, const struct needs *needs,
		      struct error *error)
{
	if (config->data_count && !needs->data_count)
		return error_set(error, "the %s interface has no use for pins.data; remove it",
				 needs->name);
	if (config->data_count != needs->data_count)
		return error_set(error,
				 "pins.data has %d pins; the %s interface needs %d, %s first",
				 config->data_count, needs->name, needs->data_count,
				 needs->data_count == 4 ? "D4" : "D0");
	for (int i = 0; i < config->data_count; i++) {
		if (config->data[i] < 0)
			return error_set(error, "pins.data needs a pin for every data line");
	}
	return 0;
}

static int check_controls(const struct pin_map *map, const struct needs *needs, bool read,
			  struct error *error)
{
	for (int line = 8; line < PINS_COUNT; line++) {
		uint32_t bit = 1U << line;

		if (bit & needs->required & ~map->wired)
			return error_set(
				error,
				"the %s interface needs %s%s; set it, or set no pins to get the default wiring",
				needs->name, pin_map_key(line),
				read ? " when panel.read is on" : "");
		if (bit & map->wired & ~(needs->required | needs->optional))
			return error_set(error, "the %s interface has no use for %s; remove it",
					 needs->name, pin_map_key(line));
	}
	return 0;
}

static int check_distinct(const struct pin_map *map, bool by_default, struct error *error)
{
	for (int a = 0; a < PINS_COUNT; a++) {
		for (int b = a + 1; b < PINS_COUNT; b++) {
			if (!(map->wired >> a & map->wired >> b & 1) ||
			    map->offset[a] != map->offset[b])
				continue;
			if (b < 8)
				return error_set(
					error,
					"pin %u is given twice in pins.data, for D%d and D%d; give each line its own pin",
					map->offset[a], a, b);
			return error_set(
				error,
				"pin %u is given twice, in %s and in %s%s; give each line its own pin",
				map->offset[a], pin_map_key(a), pin_map_key(b),
				by_default ? " (with the default wiring in use)" : "");
		}
	}
	return 0;
}

int bus_config_resolve(struct bus_config *config, const struct bus_module *module,
		       struct error *error)
{
	bool by_default = wants_default_wiring(config);
	struct needs needs;
	struct pin_map map;

	config->module = *module;
	if (config->interface == BUS_INTERFACE_AUTO)
		config->interface = infer_interface(config);
	if (check_interface(config, error) < 0)
		return -1;

	needs = needs_of(config);
	if (by_default)
		apply_default_wiring(config, &needs);
	for (int i = 0; i < BUS_CONTROLS; i++) {
		if (config->control[i] < 0)
			config->control[i] = BUS_PIN_NONE;
	}
	if (check_data(config, &needs, error) < 0)
		return -1;
	map = pin_map_from_config(config);
	if (check_controls(&map, &needs, config->read, error) < 0 ||
	    check_distinct(&map, by_default, error) < 0)
		return -1;

	timing_resolve(config);
	return 0;
}
