#include "daemon/bus/board.h"

#include <inttypes.h>
#include <string.h>

#include "daemon/bus/pinout.h"
#include "daemon/bus/wiring.h"

/* All of the chips take it, and so do loose wires. */
#define SPI_SPEED_HZ 4000000

/* BCM numbers, or -1 where the bus is not one of the usual ones on a Pi's header. */
struct bus_pins {
	int data, clock, select;
};

static struct bus_pins find_bus_pins(const struct bus_config *bus)
{
	bool i2c = bus->interface->kind == BUS_KIND_I2C;

	if (i2c && strcmp(bus->i2c_device, "/dev/i2c-1") == 0)
		return (struct bus_pins){ 2, 3, -1 };
	if (!i2c && strcmp(bus->spi_device, "/dev/spidev0.0") == 0)
		return (struct bus_pins){ 10, 11, 8 };
	if (!i2c && strcmp(bus->spi_device, "/dev/spidev0.1") == 0)
		return (struct bus_pins){ 10, 11, 7 };
	return (struct bus_pins){ -1, -1, -1 };
}

/* A Pi's kernel would take such a pin from the bus, and not give it back until a reboot. */
static int check_bus_pins(const struct bus_config *bus, struct error *error)
{
	const struct bus_pins pins = find_bus_pins(bus);

	for (int i = 0; i < BUS_CONTROLS && pins.data >= 0 && pinout_is_pi(bus); i++) {
		const char *key = pin_map_key(BUS_LINE(i));

		if (bus->control[i] == pins.data || bus->control[i] == pins.clock)
			return error_set_keys(
				error, key, NULL,
				"%s is %d, which the %s bus itself uses; choose another pin, by its BCM number",
				key, bus->control[i], bus->interface->name);
	}
	return 0;
}

static void set_usual_pin(struct bus_config *bus, enum bus_control control, int pin)
{
	if (bus->control[control] == BUS_PIN_UNSET && pin)
		bus->control[control] = pin;
}

int board_resolve(struct bus_config *bus, const struct board *board, const char *chip,
		  uint32_t spi_max_hz, struct error *error)
{
	if (bus->interface->kind != BUS_KIND_SPI)
		return check_bus_pins(bus, error);
	/* Whoever describes their own wiring never has a pin driven that they left out. */
	if (board->title || bus->control[BUS_A0] == BUS_PIN_UNSET) {
		set_usual_pin(bus, BUS_A0, board->dc_pin);
		set_usual_pin(bus, BUS_RESET, board->reset_pin);
		set_usual_pin(bus, BUS_POWER, board->power_pin);
		set_usual_pin(bus, BUS_BUSY, board->busy_pin);
	}
	if (!bus->spi_speed_hz)
		bus->spi_speed_hz = SPI_SPEED_HZ;
	if (bus->spi_speed_hz > spi_max_hz)
		return error_set_keys(error, "spi.speed", NULL,
				      "spi.speed is %" PRIu32 "; the %s takes up to %" PRIu32 " Hz",
				      bus->spi_speed_hz, chip, spi_max_hz);
	return check_bus_pins(bus, error);
}

static void print_wire(const struct bus_config *bus, const char *signal, int pin, const char *note,
		       FILE *out)
{
	fprintf(out, "  %-22s -> ", signal);
	if (!pinout_is_pi(bus))
		fprintf(out, "line %d%s\n", pin, note);
	else if (pinout_header_pin(pin))
		fprintf(out, "BCM %-2d -> pin %d%s\n", pin, pinout_header_pin(pin), note);
	else
		fprintf(out, "BCM %-2d -> not on the header%s\n", pin, note);
}

/* `pin` is that of the Pi's usual bus, or -1 on any other. */
static void print_bus_wire(const struct bus_config *bus, const char *signal, int pin,
			   const char *line, const char *device, FILE *out)
{
	if (pin >= 0 && pinout_is_pi(bus))
		print_wire(bus, signal, pin, "", out);
	else
		fprintf(out, "  %-22s -> %s of %s\n", signal, line, device);
}

static void print_switch(const struct bus_config *bus, const char *signal, enum bus_control control,
			 enum bus_polarity polarity, FILE *out)
{
	if (bus->control[control] >= 0)
		print_wire(bus, signal, bus->control[control],
			   polarity == BUS_ACTIVE_LOW ? "; low is on" : "; high is on", out);
}

static void print_wires(const struct bus_config *bus, FILE *out)
{
	bool pi = pinout_is_pi(bus), i2c = bus->interface->kind == BUS_KIND_I2C;
	const struct bus_pins pins = find_bus_pins(bus);

	fputs("Read the labels on the module: the order of its pins differs between makers.\n\n",
	      out);
	fprintf(out, "  %-22s -> %s\n", "module", pi ? "GPIO   -> header" : "GPIO");
	fprintf(out, "  %-22s -> ground%s\n", "GND", pi ? " -> pin 6" : "");
	fprintf(out, "  %-22s -> 3.3 V%s\n", "VCC or VDD", pi ? "  -> pin 1" : "");
	if (i2c) {
		print_bus_wire(bus, "SDA", pins.data, "SDA", bus->i2c_device, out);
		print_bus_wire(bus, "SCL or SCK", pins.clock, "SCL", bus->i2c_device, out);
	} else {
		print_bus_wire(bus, "DIN, MOSI, SDA or D1", pins.data, "MOSI", bus->spi_device,
			       out);
		print_bus_wire(bus, "CLK, SCK, SCL or D0", pins.clock, "SCLK", bus->spi_device,
			       out);
		print_bus_wire(bus, "CS or CE", pins.select, "chip select", bus->spi_device, out);
		print_wire(bus, "DC, A0 or RS", bus->control[BUS_A0], "", out);
	}
	if (bus->control[BUS_RESET] >= 0)
		print_wire(bus, "RES or RST", bus->control[BUS_RESET], "", out);
	if (bus->control[BUS_BUSY] >= 0)
		print_wire(bus, "BUSY", bus->control[BUS_BUSY], "", out);
	print_switch(bus, "backlight's switch", BUS_BACKLIGHT, bus->backlight_polarity, out);
	print_switch(bus, "panel supply's switch", BUS_POWER, bus->power_polarity, out);
	if (bus->control[BUS_RESET] < 0)
		fputs("\nIf the module has a RES or RST pin, connect it to a free GPIO and set pins.reset.",
		      out);
	fputs("\nDo not supply the module from 5 V: it could put 5 V on the Pi's pins and destroy them.\n",
	      out);
}

static void print_config_txt(const struct bus_config *bus, const struct board *board, FILE *out)
{
	bool i2c = bus->interface->kind == BUS_KIND_I2C, usual = find_bus_pins(bus).data >= 0;

	if (!usual) {
		fprintf(out,
			"\nThe kernel must provide %s. On a Pi, /boot/firmware/overlays/README lists the overlays for other buses.\n",
			i2c ? bus->i2c_device : bus->spi_device);
		if (!board->buttons->name)
			return;
	}
	fputs("\nAdd to /boot/firmware/config.txt, and reboot:\n\n", out);
	if (i2c && usual)
		fputs("dtparam=i2c_arm=on\ndtparam=i2c_arm_baudrate=400000\n", out);
	if (!i2c && usual)
		fputs("dtparam=spi=on\n", out);
	for (const struct board_button *button = board->buttons; button->name; button++)
		fprintf(out, "dtoverlay=gpio-key,gpio=%d,keycode=%d,label=%s\n", button->pin,
			button->key_code, button->name);
	if (i2c)
		fputs("\nAdd to /etc/modules:\n\ni2c-dev\n", out);
}

static void print_settings(const struct bus_config *bus, const struct board *board, FILE *out)
{
	if (bus->kind != BUS_KIND_SIM && !board->buttons->name)
		return;
	fputs("\nSet in triplane.conf:\n", out);
	if (bus->kind == BUS_KIND_SIM)
		fprintf(out, "\n[panel]\nmodel = %s\nbus = %s\n", bus->module.name,
			bus->interface->name);
	if (!board->buttons->name)
		return;
	fputs("\n[input]\ndevices =", out);
	for (const struct board_button *button = board->buttons; button->name; button++)
		fprintf(out, " button@%x%s", button->pin, button[1].name ? "," : "\n");
}

void board_print_wiring(const struct bus_config *bus, const struct board *board, const char *chip,
			FILE *out)
{
	fprintf(out, WIRING_SWITCH_OFF "%s", bus->module.name);
	if (board->title)
		fprintf(out, " (%s, with the %s)", board->title, chip);
	if (bus->interface->kind == BUS_KIND_I2C)
		fprintf(out, ", at address 0x%02x on %s.\n", bus->i2c_address, bus->i2c_device);
	else
		fprintf(out, ", on %s.\n", bus->spi_device);

	if (!board->title) {
		print_wires(bus, out);
	} else {
		fputs("Plug the board on to the header. It needs no wires.\n", out);
		if (bus->control[BUS_A0] >= 0 && bus->control[BUS_RESET] >= 0)
			fprintf(out, "D/C is BCM %d, and reset is BCM %d.\n", bus->control[BUS_A0],
				bus->control[BUS_RESET]);
		if (bus->control[BUS_BUSY] >= 0)
			fprintf(out, "BUSY is BCM %d.\n", bus->control[BUS_BUSY]);
		if (bus->control[BUS_POWER] >= 0)
			fprintf(out, "The supply's switch is BCM %d.\n", bus->control[BUS_POWER]);
	}
	if (board->note)
		fprintf(out, "%s\n", board->note);
	print_config_txt(bus, board, out);
	print_settings(bus, board, out);
}
