#include "daemon/bus/wiring.h"

#include <string.h>

#include "daemon/bus/pinout.h"

#define SPI0_MOSI 10
#define SPI0_SCLK 11

void wiring_print_pin(FILE *out, int pin, const char *signal)
{
	if (pin)
		fprintf(out, "  %3d %-10s -> ", pin, signal);
	else
		fprintf(out, "      %-10s -> ", signal);
}

static void print_host_end(const struct bus_config *config, const char *buffer, unsigned int offset,
			   FILE *out)
{
	fprintf(out, "%-20s -> ", buffer);
	if (!pinout_is_pi(config))
		fprintf(out, "line %u\n", offset);
	else if (pinout_header_pin(offset))
		fprintf(out, "BCM %-2u -> pin %d\n", offset, pinout_header_pin(offset));
	else
		fprintf(out, "BCM %-2u -> not on the header\n", offset);
}

/* Data goes through U1 and the controls through U2, each on the channel of its own number. */
static void name_buffer(const struct pin_map *map, int line, char *text, size_t size)
{
	uint32_t bit = 1U << line;
	int channel = line % 8 + 1;

	if (bit == PINS_DIR)
		snprintf(text, size, "U1 DIR, %s writes", map->inverted & bit ? "low" : "high");
	else if (bit & (PINS_BACKLIGHT | PINS_POWER))
		snprintf(text, size, "switch, %s is on", map->inverted & bit ? "low" : "high");
	else
		snprintf(text, size, "U%d B%d, A%d", line < 8 ? 1 : 2, channel, channel);
}

/* What to do with a module's pin that the host does not drive, or NULL if it has no such pin. */
static const char *tie(const struct bus_config *config, uint32_t bit)
{
	const struct bus_interface *interface = config->interface;

	if (bit & interface->tied_high)
		return "tie to 5 V";
	if (bit & interface->tied_low)
		return "tie to ground";
	return bit & PINS_DATA && interface->data_count ? "leave open" : NULL;
}

static void print_line(const struct bus_config *config, const struct pin_map *map, int line,
		       FILE *out)
{
	uint32_t bit = 1U << line;
	bool by_spi = config->kind == BUS_KIND_SPI && bit & (PINS_WR | PINS_RD);
	char buffer[32];

	if (!(map->wired & bit) && !by_spi && !tie(config, bit))
		return;
	wiring_print_pin(out, pinout_module_pin(config, line), pinout_signal(config, line));
	name_buffer(map, line, buffer, sizeof(buffer));
	if (map->wired & bit)
		print_host_end(config, buffer, map->offset[line], out);
	else if (!by_spi)
		fprintf(out, "%s\n", tie(config, bit));
	else if (pinout_is_pi(config) && strstr(config->spi_device, "spidev0."))
		print_host_end(config, buffer, bit == PINS_WR ? SPI0_MOSI : SPI0_SCLK, out);
	else
		fprintf(out, "%-20s -> the SPI bus's %s\n", buffer,
			bit == PINS_WR ? "MOSI" : "SCLK");
}

static void print_supply(const struct bus_config *config, FILE *out)
{
	const struct connector *connector = &config->module.connector;
	bool pi = pinout_is_pi(config);

	wiring_print_pin(out, connector->ground, "VSS");
	fprintf(out, "ground%s\n", pi ? " (pin 6)" : "");
	wiring_print_pin(out, connector->supply, "VDD");
	fprintf(out, "5 V%s\n", pi ? " (pin 2)" : "");
}

static void print_pulls(const struct bus_config *config, uint32_t lines, const char *resistor,
			FILE *out)
{
	const char *separator = ": ";

	if (!lines)
		return;
	fputs(resistor, out);
	for (int line = 0; line < PINS_COUNT; line++) {
		if (!(lines >> line & 1))
			continue;
		fprintf(out, "%s%s", separator, pinout_signal(config, line));
		separator = ", ";
	}
	fputs(".\n", out);
}

/*
 * The pins are inputs until the daemon starts and, on some kernels, again once it stops. A halted
 * Pi may also drop 3.3 V and keep 5 V. The buffers are then off, and the module's side must rest.
 */
static void print_resistors(const struct bus_config *config, const struct pin_map *map, FILE *out)
{
	uint32_t controls = map->wired & ~(PINS_DATA | PINS_A0);
	uint32_t buffered = controls & (PINS_WR | PINS_RD | PINS_CS | PINS_RESET);

	if (config->kind == BUS_KIND_SPI)
		buffered |= PINS_WR | PINS_RD;
	print_pulls(config, controls & map->idle, "4.7 kOhm to 3.3 V, on the host's side", out);
	print_pulls(config, controls & ~map->idle, "4.7 kOhm to ground, on the host's side", out);
	print_pulls(config, buffered & map->idle, "10 kOhm to 5 V, on the module's side only", out);
	print_pulls(config, buffered & ~map->idle, "10 kOhm to ground, on the module's side", out);
	if (map->wired & map->inverted & PINS_POWER)
		fputs("Warning: this power switch turns ON when a halted Pi switches 3.3 V off.\n"
		      "That can damage the glass. Use a switch that is on when high.\n",
		      out);
}

static void print_notes(const struct bus_config *config, const struct pin_map *map, bool strapped,
			FILE *out)
{
	fputs("\nEach buffer has its A side to the host, and its B side to the module.\n", out);
	if (config->read)
		fputs("U1: a level translator (74LVC8T245), VCCA at 3.3 V, VCCB at 5 V, /OE to ground.\n",
		      out);
	else if (config->data_count)
		fputs("U1: a 74AHCT245 on 5 V, DIR to 5 V, /OE to Q1.\n", out);
	fputs("U2: a 74AHCT245 on 5 V, DIR to 5 V, /OE to Q1.\n"
	      "Q1: an NPN transistor (BC547 or 2N3904), emitter to ground, collector to /OE.\n"
	      "    10 kOhm from /OE to 5 V; from the base, 10 kOhm to 3.3 V and 3.3 kOhm to ground.\n"
	      "    It turns the buffers off when a halted Pi switches 3.3 V off and keeps 5 V on.\n",
	      out);
	print_resistors(config, map, out);
	if (strapped)
		fprintf(out, "The module must be strapped for the %s interface.\n",
			config->interface->name);
	fputs("Never wire a 5 V module straight to 3.3 V pins: its outputs can destroy them.\n",
	      out);
	if (config->kind == BUS_KIND_SIM)
		fputs("panel.bus is sim, so none of these pins is driven until you change that.\n",
		      out);
}

void wiring_print_buffered(const struct bus_config *config, const struct wiring_notes *notes,
			   FILE *out)
{
	const struct connector *connector = &config->module.connector;
	const struct pin_map map = pin_map_from_config(config);

	fputs(WIRING_SWITCH_OFF, out);
	fprintf(out, "%s, %s interface, %s.\n", config->module.name, config->interface->name,
		config->read ? "reading" : "write-only");
	if (connector->name)
		fprintf(out, "Module pins are those of %s.\n", connector->name);
	else
		fputs("Take the module's pin numbers from its manual.\n", out);

	fprintf(out, "\n  %-14s -> %-20s -> %s\n", "module", "buffer",
		pinout_is_pi(config) ? "GPIO   -> header" : "GPIO");
	print_supply(config, out);
	notes->print_pins(config, out);
	for (int line = 0; line < PINS_COUNT; line++)
		print_line(config, &map, line, out);
	print_notes(config, &map, notes->strapped, out);
}
