/* The COG controllers' models, presets, settings and interfaces. */
#include "daemon/controllers/cog/config.h"

#include <inttypes.h>
#include <linux/input-event-codes.h>
#include <stdlib.h>
#include <string.h>

#include "common/value/number.h"
#include "daemon/bus/pinout.h"
#include "daemon/bus/pins.h"
#include "daemon/controllers/cog/signalling.h"
#include "daemon/sim/cog/cog.h"

enum {
	AUTO = -1,
	/* All of the chips take it, and so do loose wires. */
	SPI_SPEED_HZ = 4000000,
	/* Where most tutorials and boards have them. */
	USUAL_DC_PIN = 24,
	USUAL_RESET_PIN = 25,
};

#define JOYSTICK(up, down, left, right, press)                                        \
	{ "up", up, KEY_UP }, { "down", down, KEY_DOWN }, { "left", left, KEY_LEFT }, \
		{ "right", right, KEY_RIGHT },                                        \
	{                                                                             \
		"press", press, KEY_ENTER                                             \
	}

static const struct cog_board waveshare_oled_hat = {
	.chip = COG_SH1106,
	.title = "Waveshare 1.3\" OLED HAT",
	.bus = BUS_KIND_SPI,
	.dc_pin = 24,
	.reset_pin = 25,
	.buttons = { JOYSTICK(6, 19, 5, 26, 13),
		     { "KEY1", 21, KEY_1 },
		     { "KEY2", 20, KEY_2 },
		     { "KEY3", 16, KEY_3 } },
};

static const struct cog_board adafruit_oled_bonnet = {
	.chip = COG_SSD1306,
	.title = "Adafruit 128x64 OLED Bonnet",
	.bus = BUS_KIND_I2C,
	.buttons = { JOYSTICK(17, 22, 27, 23, 4), { "A", 5, KEY_A }, { "B", 6, KEY_B } },
};

static const struct cog_board adafruit_pioled = {
	.chip = COG_SSD1306,
	.title = "Adafruit PiOLED",
	.bus = BUS_KIND_I2C,
};

static const struct cog_board pimoroni_gfx_hat = {
	.chip = COG_ST7567,
	.title = "Pimoroni GFX HAT",
	.note = "Its backlight and its touch buttons are other chips, on I2C, which Triplane does not drive.",
	.bus = BUS_KIND_SPI,
	.dc_pin = 6,
	.reset_pin = 5,
	.contrast = 0x3a,
	.ratio = 3,
};

static const struct preset presets[] = {
	{ "adafruit-oled-bonnet", 128, 64, &adafruit_oled_bonnet },
	{ "adafruit-pioled", 128, 32, &adafruit_pioled },
	{ "pimoroni-gfx-hat", 128, 64, &pimoroni_gfx_hat },
	{ "waveshare-oled-hat", 128, 64, &waveshare_oled_hat },
	{ 0 },
};

static const struct cog_board bare_chips[COG_CHIPS] = {
	{ .chip = COG_SSD1306 }, { .chip = COG_SSD1309 }, { .chip = COG_SH1106 },
	{ .chip = COG_SH1107 },	 { .chip = COG_ST7565 },  { .chip = COG_ST7567 },
	{ .chip = COG_UC1701 },	 { .chip = COG_PCD8544 },
};

static int parse_model(struct model *model, const char *name, struct error *error)
{
	for (const struct cog_board *bare = bare_chips; bare < bare_chips + COG_CHIPS; bare++) {
		const struct cog_chip *chip = &cog_chips[bare->chip];
		struct cog_glass glass;
		char sized[32];
		int found;

		/* A chip's name alone stands for its most common size. */
		snprintf(sized, sizeof(sized), "%s:%dx%d", chip->name, MIN(chip->columns, 128),
			 MIN(chip->lines, 64));
		found = model_parse_size(model, strcasecmp(name, chip->name) == 0 ? sized : name,
					 chip->name, error);
		if (found == 0)
			continue;
		if (found < 0 ||
		    cog_glass_init(&glass, chip, model->width, model->height, error) < 0)
			return -1;
		model->details = bare;
		return 1;
	}
	return 0;
}

/* The values are bits. */
enum mirror {
	MIRROR_X = 1,
	MIRROR_Y = 2
};

static const char *const mirror_names[] = { "none", "x", "y", "both", NULL };
static const char *const com_pins_names[] = {
	"auto", "sequential", "alternating", "sequential-swapped", "alternating-swapped", NULL
};
static const int com_pins_values[] = { 0, COG_COM_SEQUENTIAL, COG_COM_ALTERNATING,
				       COG_COM_SEQUENTIAL | COG_COM_SWAPPED,
				       COG_COM_ALTERNATING | COG_COM_SWAPPED };

struct cog_settings {
	char i2c_device[128];
	int i2c_address;
	/* Indexes of their names. */
	int mirror, com_pins;
	/* Each may be AUTO. */
	int column_offset, row_offset, contrast, bias, ratio;

	/* Set by resolve(). */
	struct cog_glass glass;
	struct sim_cog_module simulated;
};

_Static_assert(sizeof(struct cog_settings) <= CONTROLLER_SETTINGS_BYTES, "the config holds them");

static const struct cog_settings default_settings = {
	.i2c_device = "/dev/i2c-1",
	.i2c_address = 0x3c,
	.column_offset = AUTO,
	.row_offset = AUTO,
	.contrast = AUTO,
	.bias = AUTO,
	.ratio = AUTO,
};

static int parse_or_auto(const struct value *value, struct error *error)
{
	if (strcasecmp(value->text, "auto") == 0)
		return value_put_int(value, AUTO);
	return value_integer.parse(value, error);
}

static int parse_percent(const struct value *value, struct error *error)
{
	size_t size = strlen(value->text);

	if (size > 1 && value->text[size - 1] == '%')
		value->text[size - 1] = '\0';
	return parse_or_auto(value, error);
}

/* Data sheets write 1/9. */
static int parse_bias(const struct value *value, struct error *error)
{
	struct value divisor = *value;

	if (strncmp(value->text, "1/", 2) == 0)
		divisor.text += 2;
	return parse_or_auto(&divisor, error);
}

/*
 * In hex, as i2cdetect prints it. Boards print 0x78 or 0x7A, which is the address times two. Two
 * digits alone, as in 60, might be decimal.
 */
static int parse_address(const struct value *value, struct error *error)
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

static const struct value_type value_or_auto = { .parse = parse_or_auto };
static const struct value_type value_percent = { .parse = parse_percent };
static const struct value_type value_bias = { .parse = parse_bias };
static const struct value_type value_address = { .parse = parse_address };

#define FIELD(member) SETTING_FIELD(struct cog_settings, member)

static const struct setting settings[] = {
	{ "panel.contrast", &value_percent, FIELD(contrast), SETTING_RANGE(0, 100) },
	{ "panel.mirror", &value_word, FIELD(mirror), .words = mirror_names },
	{ "panel.column_offset", &value_or_auto, FIELD(column_offset), SETTING_RANGE(0, 131) },
	{ "panel.row_offset", &value_or_auto, FIELD(row_offset), SETTING_RANGE(0, 127) },
	{ "panel.com_pins", &value_word, FIELD(com_pins), .words = com_pins_names },
	{ "panel.bias", &value_bias, FIELD(bias), SETTING_RANGE(0, 9) },
	{ "panel.ratio", &value_or_auto, FIELD(ratio), SETTING_RANGE(0, 7) },
	{ "i2c.device", &value_array, FIELD(i2c_device) },
	{ "i2c.address", &value_address, FIELD(i2c_address) },
	{ 0 },
};

/* Enough for the slowest of the chips. */
#define INTERFACE                                                                             \
	.signalling = &cog_signalling, .simulated = SIM_TRANSFERS, .optional = PINS_SWITCHES, \
	.long_reset_is_safe = true, .signals = { "D/C" },                                     \
	.timing = { .reset_ns = 1000000, .reset_wait_ns = 6000000 }
#define I2C                                                    \
	{                                                      \
		.name = "i2c", .kind = BUS_KIND_I2C, INTERFACE \
	}
#define SPI(lines)                                                                  \
	{                                                                           \
		.name = "spi", .kind = BUS_KIND_SPI, .required = (lines), INTERFACE \
	}

static const struct bus_interface *interfaces_of(const struct cog_board *board)
{
	static const struct bus_interface both[] = { I2C, SPI(PINS_A0), { 0 } };
	static const struct bus_interface only_i2c[] = { I2C, { 0 } };
	static const struct bus_interface only_spi[] = { SPI(PINS_A0), { 0 } };
	static const struct bus_interface spi_with_reset[] = { SPI(PINS_A0 | PINS_RESET), { 0 } };

	/* It has no reset of its own, and may be damaged without one. */
	if (board->chip == COG_PCD8544)
		return spi_with_reset;
	if (board->bus == BUS_KIND_SPI || !cog_chips[board->chip].has_i2c)
		return only_spi;
	return board->bus == BUS_KIND_I2C ? only_i2c : both;
}

static const char *usual_interface(const struct bus_config *bus, const struct cog_board *board)
{
	const struct bus_interface *interfaces = interfaces_of(board);

	if (!interfaces[1].name || bus->kind == BUS_KIND_I2C)
		return interfaces->name;
	if (bus->kind == BUS_KIND_SPI || bus->control[BUS_A0] >= 0)
		return "spi";
	return cog_chips[board->chip].family == COG_FAMILY_OLED ? "i2c" : "spi";
}

static int resolve_spi(struct bus_config *bus, const struct cog_board *board, struct error *error)
{
	const struct cog_chip *chip = &cog_chips[board->chip];

	/* Whoever describes their own wiring never has a pin driven that they left out. */
	if (bus->control[BUS_RESET] == BUS_PIN_UNSET &&
	    (board->title || bus->control[BUS_A0] == BUS_PIN_UNSET))
		bus->control[BUS_RESET] = board->title ? board->reset_pin : USUAL_RESET_PIN;
	if (bus->control[BUS_A0] == BUS_PIN_UNSET)
		bus->control[BUS_A0] = board->title ? board->dc_pin : USUAL_DC_PIN;
	if (!bus->spi_speed_hz)
		bus->spi_speed_hz = SPI_SPEED_HZ;
	if (bus->spi_speed_hz > chip->spi_max_hz)
		return error_set_keys(error, "spi.speed", NULL,
				      "spi.speed is %" PRIu32 "; the %s takes up to %" PRIu32 " Hz",
				      bus->spi_speed_hz, chip->name, chip->spi_max_hz);
	return 0;
}

/* A Pi's kernel would take such a pin from the bus, and not give it back until a reboot. */
static int check_bus_pins(const struct bus_config *bus, struct error *error)
{
	const struct cog_bus_pins pins = cog_bus_pins(bus);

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

static int refuse_unused(const char *key, const struct cog_chip *chip, struct error *error)
{
	return error_set_keys(error, key, "panel.model", "the %s has no use for %s; remove it",
			      chip->name, key);
}

static int check_settings(const struct cog_settings *own, struct error *error)
{
	const struct cog_chip *chip = own->glass.chip;
	int spare = cog_glass_spare_columns(&own->glass);

	if (own->mirror && chip->family == COG_FAMILY_PCD8544)
		return refuse_unused("panel.mirror", chip, error);
	if (own->row_offset != AUTO && chip->family != COG_FAMILY_OLED)
		return refuse_unused("panel.row_offset", chip, error);
	if (own->com_pins && !chip->has_com_pins)
		return refuse_unused("panel.com_pins", chip, error);
	if (own->bias != AUTO && chip->family == COG_FAMILY_OLED)
		return refuse_unused("panel.bias", chip, error);
	if (own->ratio != AUTO && chip->family != COG_FAMILY_LCD)
		return refuse_unused("panel.ratio", chip, error);

	if (own->column_offset > spare)
		return error_set_keys(
			error, "panel.column_offset", "panel.model",
			"panel.column_offset is %d, but the %s has %d spare columns beside this glass%s",
			own->column_offset, chip->name, spare,
			chip == &cog_chips[COG_SSD1306] && !spare ? "; the module may be an sh1106"
								  : "");
	if (own->row_offset >= chip->lines)
		return error_set_keys(error, "panel.row_offset", "panel.model",
				      "panel.row_offset is %d; the %s takes up to %d",
				      own->row_offset, chip->name, chip->lines - 1);
	if (com_pins_values[own->com_pins] & COG_COM_SWAPPED && chip == &cog_chips[COG_SH1106])
		return error_set_keys(
			error, "panel.com_pins", "panel.model",
			"the sh1106 takes panel.com_pins = sequential or alternating");
	if (chip->family == COG_FAMILY_LCD && own->bias != AUTO && own->bias != 7 && own->bias != 9)
		return error_set_keys(error, "panel.bias", "panel.model",
				      "the %s takes panel.bias = 1/7 or 1/9", chip->name);
	if (chip->family == COG_FAMILY_PCD8544 && own->bias > 7)
		return error_set_keys(
			error, "panel.bias", "panel.model",
			"the pcd8544 takes panel.bias from 0 to 7, and most need 3 or 4");
	return 0;
}

static int unless_auto(int setting, int usual)
{
	return setting == AUTO ? usual : setting;
}

static void apply_settings(struct cog_settings *own, const struct cog_board *board)
{
	struct cog_glass *glass = &own->glass;

	if (board->contrast) {
		glass->contrast = board->contrast;
		glass->ratio = board->ratio;
	}
	cog_glass_mirror(glass, own->mirror & MIRROR_X, own->mirror & MIRROR_Y);
	glass->first_column = unless_auto(own->column_offset, glass->first_column);
	glass->display_offset = unless_auto(own->row_offset, glass->display_offset);
	glass->bias = unless_auto(own->bias, glass->bias);
	glass->ratio = unless_auto(own->ratio, glass->ratio);
	if (own->com_pins)
		glass->com_pins = com_pins_values[own->com_pins];
	if (own->contrast != AUTO)
		glass->contrast = cog_contrast(glass->chip, own->contrast);
}

/* The simulator is told only what the user says. It has its own table of the usual boards. */
static void describe_module(struct cog_settings *own, struct bus_config *bus)
{
	own->simulated = (struct sim_cog_module){
		.chip = own->glass.chip->name,
		.i2c_address = bus->interface->kind == BUS_KIND_I2C ? own->i2c_address : 0,
		.mirrored_x = own->mirror & MIRROR_X,
		.mirrored_y = own->mirror & MIRROR_Y,
		.has_first_column = own->column_offset != AUTO,
		.has_display_offset = own->row_offset != AUTO,
		.first_column = own->column_offset,
		.display_offset = own->row_offset,
		.com_pins = com_pins_values[own->com_pins],
	};
	bus->module.sim.chip = &sim_cog_chip;
	bus->module.sim.variant = &own->simulated;
}

static int resolve(struct panel_config *config, struct error *error)
{
	struct cog_settings *own = panel_config_settings(config, &cog_family);
	const struct model *model = &config->model;
	const struct cog_board *board = model->details;
	struct bus_config *bus = &config->bus;

	if (cog_glass_init(&own->glass, &cog_chips[board->chip], model->width, model->height,
			   error) < 0 ||
	    check_settings(own, error) < 0 ||
	    bus_config_choose_interface(bus, interfaces_of(board), usual_interface(bus, board),
					error) < 0 ||
	    (bus->interface->kind == BUS_KIND_SPI && resolve_spi(bus, board, error) < 0))
		return -1;
	apply_settings(own, board);
	describe_module(own, bus);
	snprintf(bus->i2c_device, sizeof(bus->i2c_device), "%s", own->i2c_device);
	bus->i2c_address = own->i2c_address;
	return check_bus_pins(bus, error);
}

const struct cog_glass *cog_config_glass(const struct panel_config *config)
{
	const struct cog_settings *own = panel_config_settings(config, &cog_family);

	return &own->glass;
}

const struct controller_family cog_family = {
	.name = "OLED and small LCD",
	.presets = presets,
	.other_models = "ssd1306|ssd1309|sh1106|sh1107|st7565|st7567|uc1701|pcd8544[:WxH]",
	.parse_model = parse_model,
	.settings = settings,
	.default_settings = &default_settings,
	.settings_size = sizeof(struct cog_settings),
	.resolve = resolve,
	.print_wiring = cog_print_wiring,
	.detect = cog_detect,
};
