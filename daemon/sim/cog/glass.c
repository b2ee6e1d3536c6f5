/* How each module's glass is connected to its chip, and the picture that appears on it. */
#include <string.h>

#include "daemon/sim/cog/module.h"

/* In the parameter of command DA. */
#define COMMONS_ALTERNATE 0x10
#define COMMON_HALVES_SWAPPED 0x20

#define CENTRED (-1)

/* The first row that fits is the module. A size of 0 fits any. */
static const struct {
	unsigned int chips;
	int width, height;
	/* Upright under these two commands. */
	uint8_t segment_order, common_order;
	int first_segment, display_offset, com_pins;
} modules[] = {
	{ SSD1306, 128, 32, 0xa1, 0xc8, 0, 0, 0x02 },
	{ SSD1306, 96, 16, 0xa1, 0xc8, 0, 0, 0x02 },
	{ SOLOMON | SH1106, 0, 0, 0xa1, 0xc8, CENTRED, 0, 0x12 },
	{ SH1107, 64, 128, 0xa0, 0xc0, 0, 0x60, 0 },
	/* The same glass, turned a quarter anticlockwise. */
	{ SH1107, 128, 64, 0xa0, 0xc8, 0, 0x60, 0 },
	{ SH1107, 128, 128, 0xa0, 0xc0, 0, 0, 0 },
	{ ST7565, 128, 32, 0xa1, 0xc0, 4, 0, 0 },
	{ ST7565, 0, 0, 0xa1, 0xc0, 0, 0, 0 },
	{ UC1701, 102, 64, 0xa1, 0xc0, 0, 0, 0 },
	{ ST7567 | UC1701, 0, 0, 0xa0, 0xc8, 0, 0, 0 },
	{ PCD8544, 84, 48, 0xa0, 0xc0, 0, 0, 0 },
};

/* An SH1107's segments are the bits of its stripes. Those of the others are their columns. */
static bool is_sideways(const struct sim_cog *state)
{
	return state->chip->bit == SH1107;
}

static int segment_count(const struct sim_cog_part *chip)
{
	return chip->bit == SH1107 ? chip->lines : chip->columns;
}

static void connect_as(struct sim_cog *state, size_t module)
{
	const struct sim_config *size = &state->sim->config;
	const struct sim_cog_module *config = size->variant;
	struct sim_cog_glass *glass = &state->glass;
	bool sideways = is_sideways(state);
	int spare;

	glass->x_is_commons = sideways && size->height == 128;
	glass->segments = glass->x_is_commons ? size->height : size->width;
	glass->commons = glass->x_is_commons ? size->width : size->height;
	glass->multiplex = sideways ? state->chip->lines : glass->commons;
	glass->segments_reversed = modules[module].segment_order & 1;
	glass->commons_reversed = modules[module].common_order & 8;
	glass->display_offset = modules[module].display_offset;
	glass->com_pins = modules[module].com_pins;
	spare = segment_count(state->chip) - glass->segments;
	glass->first_segment = modules[module].first_segment;
	if (glass->first_segment == CENTRED)
		glass->first_segment = spare / 2;

	/* Upright under A0 and C0. */
	if (config->name && strcmp(config->name, "waveshare-oled-hat") == 0)
		glass->segments_reversed = glass->commons_reversed = false;

	if (glass->x_is_commons ? config->mirrored_y : config->mirrored_x) {
		glass->segments_reversed ^= true;
		glass->first_segment = spare - glass->first_segment;
	}
	glass->commons_reversed ^= glass->x_is_commons ? config->mirrored_x : config->mirrored_y;
	if (config->has_first_column)
		glass->first_segment = config->first_column;
	if (config->has_display_offset)
		glass->display_offset = config->display_offset;
	if (config->com_pins)
		glass->com_pins = config->com_pins;
}

int sim_cog_connect_glass(struct sim_cog *state, struct error *error)
{
	const struct sim_cog_glass *glass = &state->glass;
	int width = state->sim->config.width, height = state->sim->config.height;

	for (size_t i = 0; i < ARRAY_SIZE(modules) && width > 0 && height > 0; i++) {
		if (!(modules[i].chips & state->chip->bit) ||
		    (modules[i].width &&
		     (modules[i].width != width || modules[i].height != height)))
			continue;
		connect_as(state, i);
		if (glass->first_segment < 0 || glass->commons > state->chip->lines ||
		    glass->first_segment + glass->segments > segment_count(state->chip))
			break;
		return 0;
	}
	return error_set(error, "the %s cannot drive this glass of %dx%d pixels", state->chip->name,
			 width, height);
}

bool sim_cog_display_on(const struct sim *sim)
{
	const struct sim_cog *state = sim->state;
	const struct sim_cog_registers *registers = &state->registers;
	/* This board has no resistor to set the current. */
	bool needs_reference =
		state->chip->bit == SSD1306 && sim->config.width == 72 && sim->config.height == 40;

	return !sim->unplugged && registers->on && registers->supplied &&
	       (registers->internal_reference || !needs_reference);
}

/* The chip's pin that carries a row of the scan, for these values of its registers. */
static int common_pin(const struct sim_cog *state, int row, bool reversed, int multiplex,
		      int offset, int com_pins)
{
	int lines = state->chip->lines;
	int common = (reversed ? multiplex - 1 - row + offset : row - offset + lines) % lines;

	if (!(state->chip->bit & (SOLOMON | SH1106)))
		return common;
	if (com_pins & COMMONS_ALTERNATE)
		common = common / 2 + common % 2 * 32;
	return com_pins & COMMON_HALVES_SWAPPED ? common ^ 32 : common;
}

/* The index in memory, across the scan, that a pixel along the segments shows. */
static int segment_of(const struct sim_cog *state, int along)
{
	const struct sim_cog_registers *registers = &state->registers;
	bool mirrors = registers->segments_reversed && !(state->chip->bit & SOLOMON);
	int segment = state->glass.first_segment + along;

	if (mirrors != state->glass.segments_reversed)
		segment = segment_count(state->chip) - 1 - segment;
	return registers->scrolling ? (segment + 1) % state->chip->columns : segment;
}

/* The index in memory that a row of the scan shows. */
static int line_of(const struct sim_cog *state, int row)
{
	return (row + state->registers.start_line) % state->chip->lines;
}

void sim_cog_flip_shown_bit(struct sim *sim)
{
	struct sim_cog *state = sim->state;
	int segment = segment_of(state, sim_random(sim) % state->glass.segments);
	int line = line_of(state, sim_random(sim) % state->glass.commons);
	int column = is_sideways(state) ? line : segment, bit = is_sideways(state) ? segment : line;

	state->memory[bit / 8][column] ^= 1 << bit % 8;
}

/* Where memory appears: a pixel's number in the rows is the sum of two of these. -1 is nowhere. */
struct places {
	int of_column[SIM_COG_COLUMNS], of_bit[8 * SIM_COG_STRIPES];
};

static void find_places(const struct sim_cog *state, int row_pixels, struct places *places)
{
	const struct sim_cog_registers *registers = &state->registers;
	const struct sim_cog_glass *glass = &state->glass;
	int *of_segment = is_sideways(state) ? places->of_bit : places->of_column;
	int *of_line = is_sideways(state) ? places->of_column : places->of_bit;
	int row_of_pin[128];

	memset(places, -1, sizeof(*places));
	memset(row_of_pin, -1, sizeof(row_of_pin));
	for (int along = 0; along < glass->segments; along++)
		of_segment[segment_of(state, along)] =
			along * (glass->x_is_commons ? row_pixels : 1);
	for (int row = 0; row < registers->multiplex; row++)
		row_of_pin[common_pin(state, row, registers->commons_reversed, registers->multiplex,
				      registers->display_offset, registers->com_pins)] = row;
	for (int common = 0; common < glass->commons; common++) {
		int row = row_of_pin[common_pin(state, common, glass->commons_reversed,
						glass->multiplex, glass->display_offset,
						glass->com_pins)];

		if (row >= 0)
			of_line[line_of(state, row)] =
				common * (glass->x_is_commons ? 1 : row_pixels);
	}
}

/* It runs after every update, so it visits only the pixels that are lit. */
void sim_cog_scan(struct sim *sim, enum sim_phase phase, uint8_t *rows, size_t stride)
{
	const struct sim_cog *state = sim->state;
	const uint8_t inverted = state->registers.inverse ? 0xff : 0;
	const uint8_t forced = state->registers.all_lit ? 0xff : 0;
	struct places places;

	(void)phase;
	find_places(state, 8 * (int)stride, &places);
	for (int stripe = 0; stripe < state->chip->lines / 8; stripe++) {
		for (int column = 0; column < state->chip->columns; column++) {
			unsigned int lit = (state->memory[stripe][column] ^ inverted) | forced;

			for (; lit && places.of_column[column] >= 0; lit &= lit - 1) {
				int place = places.of_bit[8 * stripe + __builtin_ctz(lit)];
				unsigned int pixel = place + places.of_column[column];

				if (place >= 0)
					rows[pixel / 8] |= 0x80 >> pixel % 8;
			}
		}
	}
}
