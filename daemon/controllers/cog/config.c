/* The COG controllers' models, presets, settings and interfaces. */
#include "daemon/controllers/cog/config.h"

#include <linux/input-event-codes.h>
#include <string.h>

#include "daemon/bus/board.h"
#include "daemon/bus/transfers.h"
#include "daemon/sim/cog/cog.h"

/* A model's details. */
struct cog_board {
	enum cog_chip_id chip;
	struct board wiring;
	/* Of a board that has only one. */
	enum bus_kind bus;
	/* In place of the usual glass's, where the contrast is not 0. */
	int contrast, ratio;
	/* Its glass is turned by 180 degrees from the usual one. */
	bool turned;
};

#define JOYSTICK(up, down, left, right, press)                                        \
	{ "up", up, KEY_UP }, { "down", down, KEY_DOWN }, { "left", left, KEY_LEFT }, \
		{ "right", right, KEY_RIGHT },                                        \
	{                                                                             \
		"press", press, KEY_ENTER                                             \
	}

static const struct cog_board waveshare_oled_hat = {
	.chip = COG_SH1106,
	.turned = true,
	.wiring.title = "Waveshare 1.3\" OLED HAT",
	.bus = BUS_KIND_SPI,
	.wiring.dc_pin = 24,
	.wiring.reset_pin = 25,
	.wiring.buttons = { JOYSTICK(6, 19, 5, 26, 13),
			    { "KEY1", 21, KEY_1 },
			    { "KEY2", 20, KEY_2 },
			    { "KEY3", 16, KEY_3 } },
};

static const struct cog_board adafruit_oled_bonnet = {
	.chip = COG_SSD1306,
	.wiring.title = "Adafruit 128x64 OLED Bonnet",
	.bus = BUS_KIND_I2C,
	.wiring.buttons = { JOYSTICK(17, 22, 27, 23, 4), { "A", 5, KEY_A }, { "B", 6, KEY_B } },
};

static const struct cog_board adafruit_pioled = {
	.chip = COG_SSD1306,
	.wiring.title = "Adafruit PiOLED",
	.bus = BUS_KIND_I2C,
};

static const struct cog_board pimoroni_gfx_hat = {
	.chip = COG_ST7567,
	.wiring.title = "Pimoroni GFX HAT",
	.wiring.note =
		"Its backlight and its touch buttons are other chips, on I2C, which Triplane does not drive.",
	.bus = BUS_KIND_SPI,
	.wiring.dc_pin = 6,
	.wiring.reset_pin = 5,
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

/* Where most tutorials and boards have them. */
#define USUAL_PINS .wiring.dc_pin = 24, .wiring.reset_pin = 25

static const struct cog_board bare_chips[COG_CHIPS] = {
	{ COG_SSD1306, USUAL_PINS },
	{ COG_SSD1309, USUAL_PINS },
	{ COG_SH1106, USUAL_PINS },
	{ COG_SH1107, USUAL_PINS },
	{ COG_ST7565, USUAL_PINS },
	{ COG_ST7567, USUAL_PINS },
	{ COG_UC1701, USUAL_PINS },
	{ COG_PCD8544, USUAL_PINS,
	  .wiring.note =
		  "Add 10 kOhm from RST to ground: the chip can be damaged if it is not reset at power-on." },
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
	/* Indexes of their names. */
	int mirror, com_pins;
	/* Each may be PANEL_AUTO. */
	int column_offset, row_offset, bias, ratio;

	/* Set by resolve(). */
	struct cog_glass glass;
	struct sim_cog_module simulated;
};

_Static_assert(sizeof(struct cog_settings) <= CONTROLLER_SETTINGS_BYTES, "the config holds them");

static const struct cog_settings default_settings = {
	.column_offset = PANEL_AUTO,
	.row_offset = PANEL_AUTO,
	.bias = PANEL_AUTO,
	.ratio = PANEL_AUTO,
};

/* Data sheets write 1/9. */
static int parse_bias(const struct setting_value *value, struct error *error)
{
	struct setting_value divisor = *value;

	if (strncmp(value->text, "1/", 2) == 0)
		divisor.text += 2;
	return value_integer_or_auto.parse(&divisor, error);
}

static const struct value_type value_bias = { .parse = parse_bias };

#define FIELD(member) SETTING_FIELD(struct cog_settings, member)

static const struct setting settings[] = {
	{ "panel.mirror", &value_word, FIELD(mirror), .words = mirror_names },
	{ "panel.column_offset", &value_integer_or_auto, FIELD(column_offset),
	  SETTING_RANGE(0, 131) },
	{ "panel.row_offset", &value_integer_or_auto, FIELD(row_offset), SETTING_RANGE(0, 127) },
	{ "panel.com_pins", &value_word, FIELD(com_pins), .words = com_pins_names },
	{ "panel.bias", &value_bias, FIELD(bias), SETTING_RANGE(0, 9) },
	{ "panel.ratio", &value_integer_or_auto, FIELD(ratio), SETTING_RANGE(0, 7) },
	{ 0 },
};

/* Enough for the slowest of the chips. */
#define INTERFACE                                              \
	.optional = PINS_SWITCHES, .long_reset_is_safe = true, \
	.timing = { .reset_ns = 1000000, .reset_wait_ns = 6000000 }

static const struct bus_interface *interfaces_of(const struct cog_board *board)
{
	static const struct bus_interface both[] = { { TRANSFERS_I2C, INTERFACE },
						     { TRANSFERS_SPI(0), INTERFACE },
						     { 0 } };
	static const struct bus_interface only_i2c[] = { { TRANSFERS_I2C, INTERFACE }, { 0 } };
	static const struct bus_interface only_spi[] = { { TRANSFERS_SPI(0), INTERFACE }, { 0 } };
	static const struct bus_interface spi_with_reset[] = {
		{ TRANSFERS_SPI(PINS_RESET), INTERFACE }, { 0 }
	};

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
	if (own->row_offset != PANEL_AUTO && chip->family != COG_FAMILY_OLED)
		return refuse_unused("panel.row_offset", chip, error);
	if (own->com_pins && !chip->has_com_pins)
		return refuse_unused("panel.com_pins", chip, error);
	if (own->bias != PANEL_AUTO && chip->family == COG_FAMILY_OLED)
		return refuse_unused("panel.bias", chip, error);
	if (own->ratio != PANEL_AUTO && chip->family != COG_FAMILY_LCD)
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
	if (chip->family == COG_FAMILY_LCD && own->bias != PANEL_AUTO && own->bias != 7 &&
	    own->bias != 9)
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
	return setting == PANEL_AUTO ? usual : setting;
}

static void apply_settings(struct cog_settings *own, const struct cog_board *board)
{
	struct cog_glass *glass = &own->glass;

	if (board->contrast) {
		glass->contrast = board->contrast;
		glass->ratio = board->ratio;
	}
	cog_glass_mirror(glass, board->turned, board->turned);
	cog_glass_mirror(glass, own->mirror & MIRROR_X, own->mirror & MIRROR_Y);
	glass->first_column = unless_auto(own->column_offset, glass->first_column);
	glass->display_offset = unless_auto(own->row_offset, glass->display_offset);
	glass->bias = unless_auto(own->bias, glass->bias);
	glass->ratio = unless_auto(own->ratio, glass->ratio);
	if (own->com_pins)
		glass->com_pins = com_pins_values[own->com_pins];
}

/* The simulator is told only what the user says. It has its own table of the usual boards. */
static void describe_module(struct cog_settings *own, struct bus_config *bus)
{
	own->simulated = (struct sim_cog_module){
		.chip = own->glass.chip->name,
		.name = bus->module.name,
		.mirrored_x = own->mirror & MIRROR_X,
		.mirrored_y = own->mirror & MIRROR_Y,
		.has_first_column = own->column_offset != PANEL_AUTO,
		.has_display_offset = own->row_offset != PANEL_AUTO,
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
					error) < 0)
		return -1;
	apply_settings(own, board);
	if (config->contrast != PANEL_AUTO)
		own->glass.contrast = cog_contrast(own->glass.chip, config->contrast);
	describe_module(own, bus);
	return board_resolve(bus, &board->wiring, own->glass.chip->name,
			     own->glass.chip->spi_max_hz, error);
}

static void print_wiring(const struct panel_config *config, FILE *out)
{
	const struct cog_board *board = config->model.details;

	board_print_wiring(&config->bus, &board->wiring, cog_chips[board->chip].name, out);
}

const struct cog_glass *cog_config_glass(const struct panel_config *config)
{
	const struct cog_settings *own = panel_config_settings(config, &cog_family);

	return &own->glass;
}

const struct controller_family cog_family = {
	.name = "OLED and small LCD",
	.has_contrast = true,
	.has_i2c = true,
	.presets = presets,
	.other_models = "ssd1306|ssd1309|sh1106|sh1107|st7565|st7567|uc1701|pcd8544[:WxH]",
	.parse_model = parse_model,
	.settings = settings,
	.default_settings = &default_settings,
	.settings_size = sizeof(struct cog_settings),
	.resolve = resolve,
	.print_wiring = print_wiring,
	.detect = cog_detect,
};
