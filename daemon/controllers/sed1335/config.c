#include "daemon/controllers/sed1335/config.h"

#include <string.h>

#include "common/value/number.h"
#include "daemon/bus/pins.h"
#include "daemon/bus/wiring.h"
#include "daemon/controllers/sed1335/signalling.h"
#include "daemon/sim/sed1335/sed1335.h"

/* A connector is: its name, ground, supply, D0, A0, WR, RD, CS, reset, a strap, V0 and VEE. */
static const struct sed1335_module hs320240a = {
	.line_period = 0x44,
	.slowest_crystal_khz = 6000,
	.has_6800 = true,
	.connector = { "J1, the 20-pin header", 1, 2, 9, 7, 4, 5, 6, 8, 0, 3, 18 },
};

static const struct sed1335_module ocm320240 = {
	/* Its manual gives no TC/R; this is the one that drivers for it use. */
	.line_period = 0x39,
	.slowest_crystal_khz = 6000,
	.has_6800 = true,
	.connector = { "its 20-pin connector", 1, 2, 9, 7, 4, 5, 6, 8, 0, 3, 18 },
};

static const struct sed1335_module zx320240 = {
	.line_period = 0x42,
	.slowest_crystal_khz = 6000,
	.connector = { "its 16-pin connector", 1, 2, 9, 7, 4, 5, 6, 8, 0, 3, 0 },
};

static const struct sed1335_module edm1628 = {
	.line_period = 0x28,
	.slowest_crystal_khz = 4000,
	.has_6800 = true,
	.ships_6800 = true,
	.connector = { "its 17-pin connector", 4, 3, 10, 9, 5, 6, 8, 7, 0, 0, 0 },
};

static const struct sed1335_module any_module = { .slowest_crystal_khz = 6000, .has_6800 = true };

static const struct preset presets[] = {
	{ "hs320240a", 320, 240, &hs320240a },
	{ "ocm320240", 320, 240, &ocm320240 },
	{ "zx320240", 320, 240, &zx320240 },
	{ "edm1628", 160, 160, &edm1628 },
	{ 0 },
};

static int parse_model(struct model *model, const char *name, struct error *error)
{
	int found = model_parse_size(model, name, "sed1335", error);

	if (found <= 0)
		return found;
	if (model->width < 8 || model->width > 640 || model->height < 2 || model->height > 256)
		return error_set(error, "an SED1335 drives from 8x2 to 640x256 pixels, not %dx%d",
				 model->width, model->height);
	model->details = &any_module;
	return 1;
}

static int parse_crystal(const struct setting_value *value, struct error *error)
{
	const char *expected = "auto or a frequency, such as 10MHz";
	double hz = 0;

	if (strcasecmp(value->text, "auto") != 0 &&
	    number_parse_quantity(value->text, "Hz", 1e6, expected, &hz, error) < 0)
		return -1;
	if (hz != 0 && value_check_range(value, hz / 1000, 1000, "MHz", error) < 0)
		return -1;
	return value_put_int(value, (int64_t)(hz / 1000 + 0.5));
}

static int parse_memory(const struct setting_value *value, struct error *error)
{
	double bytes;

	if (number_parse_quantity(value->text, "B", 1024, "", &bytes, error) < 0 ||
	    (bytes != 32 * 1024 && bytes != 64 * 1024))
		return value_refuse(value, "32K or 64K", error);
	return value_put_int(value, (int64_t)bytes / 1024);
}

static const struct value_type value_crystal = { .parse = parse_crystal };
static const struct value_type value_memory = { .parse = parse_memory };

#define FIELD(member) SETTING_FIELD(struct sed1335_settings, member)

static const struct setting settings[] = {
	{ "panel.crystal", &value_crystal, FIELD(crystal_khz), SETTING_RANGE(1000, 20000) },
	{ "panel.dual", &value_switch, FIELD(dual) },
	{ "panel.split", &value_switch, FIELD(split) },
	{ "panel.memory", &value_memory, FIELD(memory_kib) },
	{ "panel.snow_free", &value_switch, FIELD(snow_free) },
	{ 0 },
};

static const struct sed1335_settings defaults = { .split = true, .memory_kib = 32 };

/* A cycle takes four periods of the crystal on top of this. The time-out is more than a frame. */
#define PARALLEL                                                                   \
	.kind = BUS_KIND_GPIO, .signalling = &sed1335_signalling, .data_count = 8, \
	.optional = PINS_SWITCHES | PINS_WR | PINS_RD | PINS_DIR | PINS_CS,        \
	.ends_default_wiring = PINS_DATA | PINS_A0 | PINS_WR | PINS_RD,            \
	.tied_high = PINS_RESET | PINS_RD, .tied_low = PINS_WR | PINS_CS,          \
	.timing = {                                                                \
		.cycle_ns = 250,                                                   \
		.strobe_ns = 220,                                                  \
		.address_setup_ns = 30,                                            \
		.data_setup_ns = 120,                                              \
		.hold_ns = 10,                                                     \
		.access_ns = 130,                                                  \
		.turnaround_ns = 100,                                              \
		.reset_ns = 1000000,                                               \
		.reset_wait_ns = 3000000,                                          \
		.gap_timeout_ns = 20000000,                                        \
	}

static const struct bus_interface interfaces[] = {
	{
		.name = "8080",
		.simulated = SIM_8080,
		.required = PINS_A0 | PINS_WR,
		.idle = PINS_WR | PINS_RD | PINS_CS,
		.rd_reads = true,
		.signals = { "A0", "/WR", "/RD" },
		PARALLEL,
	},
	{
		.name = "6800",
		.simulated = SIM_6800,
		.required = PINS_A0 | PINS_RD,
		.idle = PINS_CS,
		.signals = { "A0", "R/W", "E" },
		PARALLEL,
	},
	{ 0 },
};

static int check(const struct panel_config *config, struct error *error)
{
	const struct sed1335_settings *own = sed1335_settings(config);
	const struct model *model = &config->model;
	const struct sed1335_module *module = model->details;

	if (config->bus.interface->simulated == SIM_6800 && !module->has_6800)
		return error_set_keys(error, "panel.interface", NULL,
				      "the %s has only the 8080 bus: set panel.interface = 8080",
				      model->name);
	if (own->dual && model->height % 2)
		return error_set_keys(error, "panel.dual", NULL,
				      "panel.dual needs two equal halves, but %s has %d lines",
				      model->name, model->height);
	if (own->snow_free && !config->bus.read)
		return error_set_keys(
			error, "panel.snow_free", "panel.read",
			"panel.snow_free has to read the panel's status: wire a level translator and set panel.read = on");
	return 0;
}

static int resolve(struct panel_config *config, struct error *error)
{
	const struct sed1335_settings *own = sed1335_settings(config);
	const struct sed1335_module *module = config->model.details;
	int crystal_khz = own->crystal_khz ? own->crystal_khz : module->slowest_crystal_khz;
	struct bus_config *bus = &config->bus;

	if (bus_config_choose_interface(bus, interfaces, module->ships_6800 ? "6800" : "8080",
					error) < 0 ||
	    check(config, error) < 0)
		return -1;
	bus->data_sheet.cycle_ns += DIV_ROUND_UP(4000000U, (uint32_t)crystal_khz);
	bus->module.connector = module->connector;
	bus->module.sim.chip = &sim_sed1335_chip;
	bus->module.sim.crystal_hz = (uint32_t)crystal_khz * 1000;
	bus->module.sim.memory_bytes = (uint32_t)own->memory_kib * 1024;
	bus->module.sim.dual_panel = own->dual;
	return 0;
}

static void print_contrast_pins(const struct bus_config *config, FILE *out)
{
	const struct connector *connector = &config->module.connector;

	if (connector->name && !connector->v0)
		return;
	wiring_print_pin(out, connector->v0, "V0");
	fputs("contrast: the wiper of 10 to 20 kOhm between VDD and VEE\n", out);
	wiring_print_pin(out, connector->vee, "VEE");
	fprintf(out, "that potentiometer%s%s\n",
		connector->name && !connector->vee ? ", from a negative supply of your own" : "",
		config->control[BUS_POWER] >= 0 ? ", through the power switch" : "");
}

static void print_wiring(const struct panel_config *config, FILE *out)
{
	static const struct wiring_notes notes = { print_contrast_pins, .strapped = true };

	wiring_print_buffered(&config->bus, &notes, out);
}

const struct controller_family sed1335_family = {
	.name = "sed1335",
	.presets = presets,
	.other_models = "sed1335:WxH",
	.parse_model = parse_model,
	.settings = settings,
	.default_settings = &defaults,
	.settings_size = sizeof(defaults),
	.resolve = resolve,
	.print_wiring = print_wiring,
};
