/* What the parts of a simulated COG module share. */
#ifndef TRIPLANE_DAEMON_SIM_COG_MODULE_H
#define TRIPLANE_DAEMON_SIM_COG_MODULE_H

#include "daemon/sim/cog/cog.h"
#include "daemon/sim/module.h"

/* Bits, so that a command can name the chips that have it. */
enum {
	SSD1306 = 1 << 0,
	SSD1309 = 1 << 1,
	SH1106 = 1 << 2,
	SH1107 = 1 << 3,
	ST7565 = 1 << 4,
	ST7567 = 1 << 5,
	UC1701 = 1 << 6,
	PCD8544 = 1 << 7,

	SOLOMON = SSD1306 | SSD1309,
	SINO = SH1106 | SH1107,
	OLEDS = SOLOMON | SINO,
	SITRONIX = ST7565 | ST7567 | UC1701,
};

/* Of the largest memories. */
#define SIM_COG_STRIPES 16
#define SIM_COG_COLUMNS 132

struct sim_cog_part {
	const char *name;
	unsigned int bit;
	/* Of memory. A stripe past `lines` holds icons. */
	int columns, stripes, lines;
	bool has_i2c;
	uint32_t spi_max_hz;
	/* The reset pulse, and the wait after it. */
	uint32_t reset_ns, after_reset_ns;
	/* The low bits of an OLED's status. */
	uint8_t identity;
};

/* How the glass is connected, as the register values under which its picture is upright. */
struct sim_cog_glass {
	bool segments_reversed, commons_reversed;
	int first_segment, display_offset, com_pins, multiplex;
	/* Along the segments and along the commons, in pixels. */
	int segments, commons;
	bool x_is_commons;
};

enum sim_cog_stepping {
	STEP_WINDOW_ACROSS,
	STEP_WINDOW_DOWN,
	STEP_COLUMN,
	STEP_STRIPE,
};

struct sim_cog_registers {
	int column, stripe;
	enum sim_cog_stepping stepping;
	int first_column, last_column, first_stripe, last_stripe;

	bool on, supplied, all_lit, inverse;
	/* Of the last change from off to on. */
	uint64_t lit_ns;
	/* An OLED's: the parameter of D5. */
	int clock;
	bool segments_reversed, commons_reversed;
	int start_line, display_offset, com_pins, multiplex;
	struct sim_cog_drive drive;

	/* SSD1306 and SSD1309. */
	bool scrolling, locked, internal_reference;
	/* PCD8544. */
	bool extended;

	/* A command that is waiting for parameters. */
	uint8_t command[8];
	int command_size;
};

struct sim_cog {
	/* What this is the state of. */
	struct sim *sim;
	const struct sim_cog_part *chip;
	struct sim_cog_glass glass;

	struct sim_cog_registers registers;
	uint8_t memory[SIM_COG_STRIPES][SIM_COG_COLUMNS];

	bool was_reset;
	enum sim_cog_answers answers;
	unsigned int reads;
};

#define sim_cog_report(state, ...) sim_report((state)->sim, __VA_ARGS__)

static inline void sim_cog_scramble_memory(struct sim_cog *state)
{
	sim_random_fill(state->sim, state->memory, sizeof(state->memory));
}

/* commands.c */

void sim_cog_reset_registers(struct sim_cog *state);
void sim_cog_command(struct sim_cog *state, uint8_t byte);
void sim_cog_data(struct sim_cog *state, uint8_t byte);

/* glass.c */

int sim_cog_connect_glass(struct sim_cog *state, struct error *error);
bool sim_cog_display_on(const struct sim *sim);
void sim_cog_scan(struct sim *sim, enum sim_phase phase, uint8_t *rows, size_t stride);
void sim_cog_flip_shown_bit(struct sim *sim);

#endif
