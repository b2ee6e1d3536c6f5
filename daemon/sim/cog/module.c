/* A simulated COG module as a whole: its chip and its faults. */
#include "daemon/sim/cog/module.h"

#include <string.h>

#define STATUS_BUSY 0x80
#define STATUS_OFF 0x40
/* The SH1107's outputs follow "display on" after this long. The status may be as late. */
#define LIGHTING_NS 100000000

/* The ST7565 family's SPI limit and reset times are what other drivers use. */
static const struct sim_cog_part chips[] = {
	{ "ssd1306", SSD1306, 128, 8, 64, true, 10000000, 3000, 3000, 0x03 },
	{ "ssd1309", SSD1309, 128, 8, 64, true, 10000000, 3000, 3000, 0x01 },
	{ "sh1106", SH1106, 132, 8, 64, true, 4000000, 10000, 2000, 0x08 },
	{ "sh1107", SH1107, 128, 16, 128, true, 4000000, 10000, 2000, 0x07 },
	{ "st7565", ST7565, 132, 9, 64, false, 4000000, 1000000, 6000000, 0 },
	{ "st7567", ST7567, 132, 9, 64, true, 4000000, 1000000, 6000000, 0 },
	{ "uc1701", UC1701, 132, 9, 64, false, 4000000, 1000000, 6000000, 0 },
	{ "pcd8544", PCD8544, 84, 6, 48, false, 4000000, 100, 0, 0 },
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

static uint8_t read_status(struct sim_cog *state)
{
	const struct sim_cog_registers *registers = &state->registers;
	bool off = !registers->on || state->sim->now_ns - registers->lit_ns < LIGHTING_NS;
	uint8_t status = state->chip->identity | (off ? STATUS_OFF : 0);

	switch (state->answers) {
	case SIM_COG_OFTEN_BUSY:
		return state->reads++ % 3 ? status : status ^ (STATUS_BUSY | STATUS_OFF);
	case SIM_COG_ALWAYS_ON:
		return status & ~STATUS_OFF;
	case SIM_COG_ALWAYS_OFF:
		return status | STATUS_OFF;
	case SIM_COG_ALL_ONES:
		return 0xff;
	default:
		return status;
	}
}

static bool answer_i2c(struct sim *sim, bool after_data, uint8_t *byte)
{
	struct sim_cog *state = sim->state;
	struct sim_cog_registers *registers = &state->registers;

	if (!(state->chip->bit & OLEDS) || state->answers == SIM_COG_NO_ANSWER)
		return false;
	if (state->answers == SIM_COG_MEMORY || (after_data && state->chip->bit & SINO)) {
		registers->column = MIN(registers->column, state->chip->columns - 1);
		*byte = state->memory[registers->stripe][registers->column++];
	} else {
		*byte = read_status(state);
	}
	return true;
}

static uint64_t frame_ns(const struct sim *sim)
{
	const struct sim_cog *state = sim->state;
	const struct sim_cog_registers *registers = &state->registers;

	if (!sim_cog_display_on(sim))
		return 0;
	/* 104 frames a second at 128 commons. The low bits of its clock's setting divide that. */
	if (state->chip->bit == SH1107)
		return UINT64_C(1000000000) / 104 * ((registers->clock & 15) + 1) *
		       registers->multiplex / 128;
	/* Their own oscillators give about 100 frames a second. */
	return 10000000;
}

const struct sim_chip sim_cog_chip = {
	.state_size = sizeof(struct sim_cog),
	.init = init,
	.reset = reset,
	.write = write_byte,
	.answer_i2c = answer_i2c,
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

void sim_cog_set_answers(struct sim *sim, enum sim_cog_answers answers)
{
	((struct sim_cog *)sim->state)->answers = answers;
}
