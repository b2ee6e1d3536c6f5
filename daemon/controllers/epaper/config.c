/* The e-paper boards, and what can be configured for them. */
#include "daemon/controllers/epaper/config.h"

#include <linux/input-event-codes.h>
#include <string.h>

#include "daemon/bus/transfers.h"
#include "daemon/panel/pace.h"

#define SPI_MAX_HZ 20000000
#define MS_NS 1000000

#define WAVESHARE_PINS .reset_pin = 17, .dc_pin = 25, .busy_pin = 24, .power_pin = 18

static const struct epaper_board waveshare_2in13_v4 = {
	.chip = "ssd1680",
	.columns = 122,
	.rows = 250,
	.sets_rows = true,
	.sets_options = true,
	.full_options = { 0x00, 0x80 },
	.partial_options = { 0x00, 0x80 },
	.reset_high_ms = 20,
	.wiring = {
		.title = "Waveshare 2.13\" e-Paper HAT",
		.note = "It must be the black-and-white V4. Do not use an older version, or a (B), (C), (D) or (G).",
		WAVESHARE_PINS,
	},
};

static const struct epaper_board waveshare_2in7_v2 = {
	.chip = "ssd1680",
	.columns = 176,
	.rows = 264,
	.reset_high_ms = 200,
	.wiring = {
		.title = "Waveshare 2.7\" e-Paper HAT",
		.note = "It must be the black-and-white V2. Do not use the first version, or a (B).",
		WAVESHARE_PINS,
		.buttons = { { "KEY1", 5, KEY_1 }, { "KEY2", 6, KEY_2 }, { "KEY3", 13, KEY_3 },
			     { "KEY4", 19, KEY_4 } },
	},
};

/* A module with wires, or bare glass for a driver HAT that has the same pins. */
static const struct epaper_board waveshare_4in2_v2 = {
	.chip = "ssd1683",
	.columns = 400,
	.rows = 300,
	.sets_rows = true,
	.sets_options = true,
	.full_options = { 0x40, 0x00 },
	.partial_options = { 0x00, 0x00 },
	.reset_high_ms = 100,
	.wiring = {
		.note = "It must be the black-and-white V2. Do not use the first version, or a (B), (C) or (G).\n"
			"The supply's switch is the pin named PWR. If the module has none, leave that wire out.",
		WAVESHARE_PINS,
	},
};

static const struct preset presets[] = {
	{ "waveshare-2in13-v4", 250, 122, &waveshare_2in13_v4 },
	{ "waveshare-2in7-v2", 264, 176, &waveshare_2in7_v2 },
	{ "waveshare-4in2-v2", 400, 300, &waveshare_4in2_v2 },
	{ 0 },
};

/* The chip does not tell what the glass needs, so there is no model beside the presets. */
static int parse_model(struct model *model, const char *name, struct error *error)
{
	static const char *const similar[] = { "waveshare-1in", "waveshare-2in", "waveshare-4in",
					       "waveshare-7in", "ssd168",	 "epd",
					       "epaper",	"e-paper" };

	(void)model;
	for (size_t i = 0; i < ARRAY_SIZE(similar); i++) {
		if (strncasecmp(name, similar[i], strlen(similar[i])) == 0)
			return error_set(
				error,
				"the only e-paper boards that work are %s, %s and %s; do not use those names for another board or version, because that can damage its glass",
				presets[0].name, presets[1].name, presets[2].name);
	}
	return 0;
}

#define FIELD(member) SETTING_FIELD(struct epaper_settings, member)

static const struct setting settings[] = {
	{ "epaper.min_interval", &value_ms, FIELD(min_interval_ms), SETTING_RANGE(1000, 86400000) },
	{ "epaper.full_every", &value_integer, FIELD(full_every), SETTING_RANGE(0, 100) },
	{ 0 },
};

/* What the makers of the glass recommend. */
static const struct epaper_settings default_settings = { .min_interval_ms = 180000,
							 .full_every = 5 };

static const struct bus_interface interfaces[] = {
	{
		TRANSFERS_SPI(PINS_RESET | PINS_BUSY),
		.optional = PINS_POWER,
		/* A daemon that starts must not cut a refresh that an earlier one began. */
		.idle = PINS_POWER,
		.long_reset_is_safe = true,
		.timing.reset_ns = 2 * MS_NS,
	},
	{ 0 },
};

static int resolve(struct panel_config *config, struct error *error)
{
	struct epaper_settings *own = panel_config_settings(config, &epaper_family);
	const struct epaper_board *board = config->model.details;
	struct bus_config *bus = &config->bus;

	if (bus_config_choose_interface(bus, interfaces, "spi", error) < 0)
		return -1;
	bus->data_sheet.reset_wait_ns = board->reset_high_ms * MS_NS;
	own->simulated = (struct sim_epaper_module){
		.interval_ms = own->min_interval_ms,
		.early_max = PACE_EARLY_MAX,
		.partials_max = own->full_every,
	};
	bus->module.sim.chip = &sim_epaper_chip;
	bus->module.sim.variant = &own->simulated;
	return board_resolve(bus, &board->wiring, board->chip, SPI_MAX_HZ, error);
}

static void print_wiring(const struct panel_config *config, FILE *out)
{
	const struct epaper_board *board = config->model.details;

	board_print_wiring(&config->bus, &board->wiring, board->chip, out);
}

const struct controller_family epaper_family = {
	.name = "e-paper",
	.presets = presets,
	.parse_model = parse_model,
	.settings = settings,
	.default_settings = &default_settings,
	.settings_size = sizeof(struct epaper_settings),
	.resolve = resolve,
	.print_wiring = print_wiring,
};
