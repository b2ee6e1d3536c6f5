#include "daemon/controllers/st7920/config.h"

#include <inttypes.h>

#include "daemon/bus/pins.h"
#include "daemon/bus/wiring.h"
#include "daemon/controllers/st7920/signalling.h"
#include "daemon/sim/st7920/st7920.h"

enum {
	/* At this speed the 16 clocks of a byte last as long as the instruction before it. */
	SPI_SPEED_HZ = 185000,
	SPI_SPEED_MAX_HZ = 2500000,
};

/* A model's details are its connector: name, ground, supply, D0, RS, R/W, E, CS, reset, PSB, V0. */
static const struct connector ocmj4x4c = {
	"its 18-pin connector", 3, 4, 9, 6, 7, 8, 6, 18, 17, 0, 0
};
static const struct connector usual_128x64 = {
	"the usual header (check yours)", 1, 2, 7, 4, 5, 6, 4, 17, 15, 3, 18
};

static const struct preset presets[] = {
	{ "ocmj4x4c", 64, 64, &ocmj4x4c },
	{ 0 },
};

static int parse_model(struct model *model, const char *name, struct error *error)
{
	int found = model_parse_size(model, name, "st7920", error);
	/* The chip drives 32 lines of 256 pixels; a taller glass is those lines folded in two. */
	int widest = model->height == 64 ? 128 : 256;

	if (found <= 0)
		return found;
	if ((model->height != 32 && model->height != 64) || model->width < 16 ||
	    model->width > widest || model->width % 16)
		return error_set(
			error,
			"an ST7920 drives up to 256x32 or 128x64 pixels, 32 or 64 high and in steps of 16 across, not %dx%d",
			model->width, model->height);
	model->details = model->width == 128 && model->height == 64 ? &usual_128x64 : NULL;
	return 1;
}

static const char *const rom_names[] = { "gb2312", "big5", NULL };

static const struct setting settings[] = {
	{ "panel.rom", &value_word, SETTING_FIELD(struct st7920_settings, rom),
	  .words = rom_names },
	{ 0 },
};

/* Each is a little over what the slowest oscillator, 470 kHz, needs. */
#define WAITS \
	.reset_ns = 1000000, .reset_wait_ns = 50000000, .execute_ns = 85000, .clear_ns = 1900000

#define PARALLEL                                                                                 \
	.kind = BUS_KIND_GPIO, .signalling = &st7920_parallel_signalling,                        \
	.required = PINS_A0 | PINS_RD, .optional = PINS_SWITCHES | PINS_WR | PINS_DIR,           \
	.ends_default_wiring = PINS_DATA | PINS_A0 | PINS_WR | PINS_RD, .tied_high = PINS_RESET, \
	.tied_low = PINS_WR, .signals = { "RS", "R/W", "E" },                                    \
	.timing = {                                                                              \
		.cycle_ns = 1200,                                                                \
		.strobe_ns = 140,                                                                \
		.address_setup_ns = 10,                                                          \
		.data_setup_ns = 40,                                                             \
		.hold_ns = 20,                                                                   \
		.access_ns = 100,                                                                \
		.turnaround_ns = 100,                                                            \
		WAITS,                                                                           \
	}

/* SCLK rests high, as in SPI mode 3, and chip select is active high. */
#define SERIAL                                                                                   \
	.name = "serial", .signalling = &st7920_serial_signalling, .simulated = SIM_SERIAL,      \
	.optional = PINS_SWITCHES | PINS_CS, .idle = PINS_RD, .tied_high = PINS_RESET | PINS_CS, \
	.rd_is_clock = true, .signals = { NULL, "SID", "SCLK", "CS" },                           \
	.timing = {                                                                              \
		.cycle_ns = 400,                                                                 \
		.strobe_ns = 200,                                                                \
		.address_setup_ns = 60,                                                          \
		.data_setup_ns = 40,                                                             \
		.hold_ns = 60,                                                                   \
		WAITS,                                                                           \
	}

static const struct bus_interface interfaces[] = {
	{ .name = "8bit", .simulated = SIM_8BIT, .data_count = 8, PARALLEL },
	{ .name = "4bit", .simulated = SIM_4BIT, .data_count = 4, PARALLEL },
	{
		.kind = BUS_KIND_GPIO,
		.required = PINS_WR | PINS_RD,
		.ends_default_wiring = PINS_DATA | PINS_A0 | PINS_WR | PINS_RD,
		SERIAL,
	},
	{ .kind = BUS_KIND_SPI, .ends_default_wiring = PINS_CS, SERIAL },
	{ 0 },
};

static const char *infer_interface(const struct bus_config *bus)
{
	const int *pin = bus->control;
	bool serial_pins = pin[BUS_CS] >= 0 || (pin[BUS_WR] >= 0 && pin[BUS_RD] >= 0);

	if (bus->kind == BUS_KIND_SPI || (serial_pins && !bus->data_count && pin[BUS_A0] < 0))
		return "serial";
	return bus->data_count == 4 ? "4bit" : "8bit";
}

static int resolve(struct panel_config *config, struct error *error)
{
	const struct connector *connector = config->model.details;
	struct bus_config *bus = &config->bus;

	if (bus_config_choose_interface(bus, interfaces, infer_interface(bus), error) < 0)
		return -1;
	if (!bus->spi_speed_hz)
		bus->spi_speed_hz = SPI_SPEED_HZ;
	if (bus->kind == BUS_KIND_SPI && bus->spi_speed_hz > SPI_SPEED_MAX_HZ)
		return error_set_keys(error, "spi.speed", NULL,
				      "spi.speed is %" PRIu32 "; the ST7920 takes up to %d Hz",
				      bus->spi_speed_hz, SPI_SPEED_MAX_HZ);
	if (connector)
		bus->module.connector = *connector;
	bus->module.sim.chip = &sim_st7920_chip;
	if (st7920_settings(config)->rom == ST7920_ROM_BIG5)
		bus->module.sim.variant = &sim_st7920_big5;
	return 0;
}

static void print_strap_and_contrast(const struct bus_config *config, FILE *out)
{
	const struct connector *connector = &config->module.connector;

	wiring_print_pin(out, connector->strap, "PSB");
	fprintf(out, "tie to %s\n", config->data_count ? "5 V" : "ground");
	if (connector->name && !connector->v0)
		return;
	wiring_print_pin(out, connector->v0, "V0");
	fputs("contrast: the board's own trimmer, or as its sheet says\n", out);
}

static void print_wiring(const struct panel_config *config, FILE *out)
{
	static const struct wiring_notes notes = { .print_pins = print_strap_and_contrast };

	wiring_print_buffered(&config->bus, &notes, out);
}

const struct controller_family st7920_family = {
	.name = "st7920",
	.presets = presets,
	.other_models = "st7920:WxH",
	.parse_model = parse_model,
	.settings = settings,
	.settings_size = sizeof(struct st7920_settings),
	.resolve = resolve,
	.print_wiring = print_wiring,
};
