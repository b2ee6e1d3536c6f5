/* A simulated COG module as a whole: its chip and its faults. */
#include "daemon/sim/cog/module.h"

#include <string.h>

/* The ST7565 family's SPI limit and reset times are what other drivers use. */
static const struct sim_cog_part chips[] = {
	{ "ssd1306", SSD1306, 128, 8, 64, true, 10000000, 3000, 3000 },
	{ "ssd1309", SSD1309, 128, 8, 64, true, 10000000, 3000, 3000 },
	{ "sh1106", SH1106, 132, 8, 64, true, 4000000, 10000, 2000 },
	{ "sh1107", SH1107, 128, 16, 128, true, 4000000, 10000, 2000 },
	{ "st7565", ST7565, 132, 9, 64, false, 4000000, 1000000, 6000000 },
	{ "st7567", ST7567, 132, 9, 64, true, 4000000, 1000000, 6000000 },
	{ "uc1701", UC1701, 132, 9, 64, false, 4000000, 1000000, 6000000 },
	{ "pcd8544", PCD8544, 84, 6, 48, false, 4000000, 100, 0 },
};

static int init(struct sim *sim, struct error *error)
{
	const struct sim_cog_module *module = sim->config.variant;
	struct sim_cog *state = sim->state;

	for (size_t i = 0; i < ARRAY_SIZE(chips); i++) {
		if (strcmp(chips[i].name, module->chip) == 0)
			state->chip = &chips[i];
	}
	if (!state->chip)
		return error_set(error, "the simulator has no chip named %s", module->chip);
	if (sim->config.i2c_address && !state->chip->has_i2c)
		return error_set(error, "the %s has no I2C interface", module->chip);
	state->sim = sim;
	sim->timing.spi_max_hz = state->chip->spi_max_hz;
	sim->timing.reset_ns = state->chip->reset_ns;
	sim->timing.after_reset_ns = state->chip->after_reset_ns;
	return sim_cog_connect_glass(state, error);
}

static void scramble_memory(struct sim *sim)
{
	sim_cog_scramble_memory(sim->state);
}

/* Any state that commands can reach, which may be the middle of one. */
static void scramble_registers(struct sim *sim)
{
	struct sim_stats stats = sim->stats;

	for (uint32_t left = 300 + sim_random(sim) % 64; left > 0; left--)
		sim_cog_command(sim->state, sim_random(sim));
	sim->stats = stats;
}

static void reset(struct sim *sim)
{
	struct sim_cog *state = sim->state;
	bool by_line = sim->stats.resets && !(sim->levels & SIM_RESET);

	sim_cog_reset_registers(state);
	state->was_reset |= by_line;
	/* It has no power-on reset. */
	if (state->chip->bit == PCD8544 && !by_line)
		scramble_registers(sim);
}

static void write_byte(struct sim *sim, bool is_data, uint8_t byte)
{
	struct sim_cog *state = sim->state;

	if (state->chip->bit == PCD8544 && !state->was_reset)
		sim_report(sim, SIM_VIOLATION_RESET, "the pcd8544 has not been reset");
	if (is_data)
		sim_cog_data(state, byte);
	else
		sim_cog_command(state, byte);
}

static uint64_t frame_ns(const struct sim *sim)
{
	/* Their own oscillators give about 100 frames a second. */
	return sim_cog_display_on(sim) ? 10000000 : 0;
}

const struct sim_chip sim_cog_chip = {
	.state_size = sizeof(struct sim_cog),
	.init = init,
	.reset = reset,
	.write = write_byte,
	.scan = sim_cog_scan,
	.display_on = sim_cog_display_on,
	.frame_ns = frame_ns,
	.scramble_memory = scramble_memory,
	.scramble_registers = scramble_registers,
	.flip_shown_bit = sim_cog_flip_shown_bit,
};

struct sim_cog_drive sim_cog_get_drive(const struct sim *sim)
{
	return ((const struct sim_cog *)sim->state)->registers.drive;
}
