/* Checks how a panel is said to be wired, and fills in what was left unsaid. */
#include "daemon/bus/config.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "common/text/printable.h"
#include "common/value/number.h"
#include "daemon/bus/signalling.h"
#include "daemon/bus/spi.h"
#include "daemon/bus/timing.h"

const char *const bus_kind_names[] = { "sim", "gpio", "spi", "i2c", "kernel", NULL };
const char *const bus_registers_names[] = { "auto", "on", "off", NULL };
const char *const bus_polarity_names[] = { "high", "low", NULL };

/* The default wiring leaves I2C, the UART, SPI0 and the HAT EEPROM's pins free. */
#define DEFAULT_D0 20
static const int default_control[BUS_CONTROLS] = {
	[BUS_A0] = 17, [BUS_WR] = 16, [BUS_RD] = 19, [BUS_CS] = 13, [BUS_RESET] = 12, [BUS_DIR] = 6,
};

/* Pin-out charts write GPIO17 or BCM17. */
static int read_pin(const char *text, int64_t *pin, struct error *error)
{
	if (strncasecmp(text, "gpio", 4) == 0)
		text += 4;
	else if (strncasecmp(text, "bcm", 3) == 0)
		text += 3;
	return number_parse_integer(text, 0, BUS_PIN_MAX, pin, error);
}

static int parse_pin(const struct setting_value *value, struct error *error)
{
	int64_t pin = BUS_PIN_NONE;

	if (strcasecmp(value->text, "none") != 0 && read_pin(value->text, &pin, error) < 0)
		return value_refuse(value, "a GPIO number or none", error);
	return value_put_int(value, pin);
}

static int parse_data_pins(const struct setting_value *value, struct error *error)
{
	struct bus_config *bus = CONTAINER_OF(value->field, struct bus_config, data);
	size_t count = 0;
	char *rest;

	for (char *word = strtok_r(value->text, ", \t", &rest); word;
	     word = strtok_r(NULL, ", \t", &rest), count++) {
		int64_t pin;

		if (read_pin(word, &pin, error) < 0)
			return -1;
		if (count < ARRAY_SIZE(bus->data))
			bus->data[count] = (int)pin;
	}
	if (count != 8 && count != 4)
		return error_set(error, "needs 8 pins (D0 first) or 4 (D4 first), and has %zu",
				 count);
	bus->data_count = (int)count;
	return 0;
}

/*
 * In hex, as i2cdetect prints it. Boards print 0x78 or 0x7A, which is the address times two. Two
 * digits alone, as in 60, might be decimal.
 */
static int parse_address(const struct setting_value *value, struct error *error)
{
	bool has_prefix = strncasecmp(value->text, "0x", 2) == 0;
	const char *digits = value->text + (has_prefix ? 2 : 0);
	long address = strtol(digits, NULL, 16);
	bool is_hex = strlen(digits) == 2 && strspn(digits, "0123456789abcdefABCDEF") == 2 &&
		      (has_prefix || strspn(digits, "0123456789") < 2);

	if (address >= 0x78 && address <= 0x7e && address % 2 == 0)
		address /= 2;
	if (!is_hex || address < 0x08 || address > 0x77)
		return value_refuse(value, "an I2C address in hex, such as 0x3c", error);
	return value_put_int(value, address);
}

const struct value_type value_pin = { .parse = parse_pin };
const struct value_type value_data_pins = { .parse = parse_data_pins };
const struct value_type value_i2c_address = { .parse = parse_address };

void bus_config_init(struct bus_config *config)
{
	*config = (struct bus_config){
		.interface_name = "auto",
		.spi_device = "/dev/spidev0.0",
		.i2c_device = "/dev/i2c-1",
		.i2c_address = 0x3c,
		.root = "",
	};
	for (int i = 0; i < BUS_CONTROLS; i++)
		config->control[i] = BUS_PIN_UNSET;
}

static bool carries(enum bus_kind kind, const struct bus_interface *interface)
{
	return kind == BUS_KIND_SIM || kind == interface->kind;
}

/* "a, b or c": the names of the interfaces, or of their buses. Each name is listed once. */
static const char *list_choices(const struct bus_interface *interfaces, bool buses, char *text,
				size_t size)
{
	const char *names[8];
	size_t count = 0, used = 0;

	for (; interfaces->name && count < ARRAY_SIZE(names); interfaces++) {
		const char *name = buses ? bus_kind_names[interfaces->kind] : interfaces->name;

		if (!count || strcmp(name, names[count - 1]) != 0)
			names[count++] = name;
	}
	for (size_t i = 0; i < count && used < size; i++)
		used += (size_t)snprintf(text + used, size - used, "%s%s",
					 i == 0 ? "" : (i + 1 < count ? ", " : " or "), names[i]);
	return text;
}

static int refuse_interface(const struct bus_config *config, const struct bus_interface *interfaces,
			    const char *name, struct error *error)
{
	const struct bus_interface *named = NULL, *carried = NULL;
	const char *module = config->module.name, *bus = bus_kind_names[config->kind];
	char choices[64], shown[32];

	for (const struct bus_interface *each = interfaces; each->name; each++) {
		named = strcasecmp(each->name, name) == 0 ? each : named;
		carried = carries(config->kind, each) ? each : carried;
	}
	if (!carried)
		return error_set_keys(error, "panel.bus", "panel.model",
				      "%s does not work with panel.bus = %s; set panel.bus to %s",
				      module, bus,
				      list_choices(interfaces, true, choices, sizeof(choices)));
	if (!named)
		return error_set_keys(error, "panel.interface", NULL,
				      "%s has no %s interface; set panel.interface to %s", module,
				      printable_copy(shown, sizeof(shown), name),
				      list_choices(interfaces, false, choices, sizeof(choices)));
	return error_set_keys(
		error, "panel.bus", "panel.interface",
		"panel.bus = %s cannot drive the %s interface; set panel.interface to %s, or panel.bus to %s",
		bus, named->name, carried->name, bus_kind_names[named->kind]);
}

int bus_config_choose_interface(struct bus_config *config, const struct bus_interface *interfaces,
				const char *usual, struct error *error)
{
	const char *name =
		strcasecmp(config->interface_name, "auto") == 0 ? usual : config->interface_name;
	const struct bus_interface *interface = interfaces;

	while (interface->name &&
	       (strcasecmp(interface->name, name) != 0 || !carries(config->kind, interface)))
		interface++;
	if (!interface->name)
		return refuse_interface(config, interfaces, name, error);
	if (config->read && !interface->signalling->read)
		return error_set_keys(error, "panel.read", NULL,
				      "the %s interface cannot read; turn panel.read off",
				      interface->name);
	config->interface = interface;
	config->data_sheet = interface->timing;
	strncpy(config->interface_name, interface->name, sizeof(config->interface_name) - 1);
	return 0;
}

static uint32_t required_lines(const struct bus_config *config)
{
	return config->interface->required | (config->read ? PINS_WR | PINS_RD : 0);
}

/* On a kernel's bus, it is the bus that decides which pins have a use. */
static const char *name_of(const struct bus_interface *interface)
{
	return interface->kind == BUS_KIND_GPIO ? interface->name : bus_kind_names[interface->kind];
}

/* All or nothing: whoever describes their own wiring never has a pin driven that they left out. */
static bool wants_default_wiring(const struct bus_config *config)
{
	uint32_t set = config->data_count ? PINS_DATA : 0;

	for (int i = 0; i < BUS_CONTROLS; i++)
		set |= config->control[i] == BUS_PIN_UNSET ? 0 : PINS_CONTROL(i);
	return config->interface->ends_default_wiring &&
	       !(set & config->interface->ends_default_wiring);
}

static void apply_default_wiring(struct bus_config *config)
{
	const struct bus_interface *interface = config->interface;
	uint32_t lines =
		(interface->required | interface->optional) & ~(config->read ? 0 : PINS_DIR);

	if (!config->data_count) {
		config->data_count = interface->data_count;
		for (int i = 0; i < interface->data_count; i++)
			config->data[i] = DEFAULT_D0 + 8 - interface->data_count + i;
	}
	for (int i = 0; i < BUS_CONTROLS; i++) {
		if (config->control[i] == BUS_PIN_UNSET && default_control[i] &&
		    lines & PINS_CONTROL(i))
			config->control[i] = default_control[i];
	}
}

static int check_data(const struct bus_config *config, struct error *error)
{
	const struct bus_interface *interface = config->interface;

	if (config->data_count && !interface->data_count)
		return error_set_keys(error, "pins.data", NULL,
				      "the %s interface has no use for pins.data; remove it",
				      name_of(interface));
	if (config->data_count != interface->data_count)
		return error_set_keys(error, "pins.data", NULL,
				      "pins.data has %d pins; the %s interface needs %d, %s first",
				      config->data_count, name_of(interface), interface->data_count,
				      interface->data_count == 4 ? "D4" : "D0");
	return 0;
}

static int check_controls(const struct bus_config *config, const struct pin_map *map,
			  struct error *error)
{
	const struct bus_interface *interface = config->interface;

	for (int line = 8; line < PINS_COUNT; line++) {
		const char *key = pin_map_key(line);
		uint32_t bit = 1U << line;

		if (bit & required_lines(config) & ~map->used)
			return error_set_keys(
				error, key, config->read ? "panel.read" : NULL,
				"the %s interface needs %s%s; set it, or set no pins to get the default wiring",
				name_of(interface), key,
				config->read ? " when panel.read is on" : "");
		if (bit & map->used & ~(interface->required | interface->optional))
			return error_set_keys(error, key, NULL,
					      "the %s interface has no use for %s; remove it",
					      name_of(interface), key);
	}
	return 0;
}

static int check_distinct(const struct pin_map *map, bool by_default, struct error *error)
{
	for (int a = 0; a < PINS_COUNT; a++) {
		for (int b = a + 1; b < PINS_COUNT; b++) {
			if (!(map->used >> a & map->used >> b & 1) ||
			    map->offset[a] != map->offset[b])
				continue;
			if (b < 8)
				return error_set_keys(
					error, "pins.data", NULL,
					"pin %u is given twice in pins.data, for D%d and D%d; give each line its own pin",
					map->offset[a], a, b);
			return error_set_keys(
				error, pin_map_key(a), pin_map_key(b),
				"pin %u is given twice, in %s and in %s%s; give each line its own pin",
				map->offset[a], pin_map_key(a), pin_map_key(b),
				by_default ? " (with the default wiring in use)" : "");
		}
	}
	return 0;
}

int bus_config_resolve(struct bus_config *config, struct error *error)
{
	bool by_default = wants_default_wiring(config);
	struct pin_map map;

	if (by_default)
		apply_default_wiring(config);
	for (int i = 0; i < BUS_CONTROLS; i++) {
		if (config->control[i] < 0)
			config->control[i] = BUS_PIN_NONE;
	}
	if (check_data(config, error) < 0)
		return -1;
	map = pin_map_from_config(config);
	if (check_controls(config, &map, error) < 0 || check_distinct(&map, by_default, error) < 0)
		return -1;
	timing_resolve(config);
	return config->kind == BUS_KIND_SPI ? spi_check_device(config, error) : 0;
}
