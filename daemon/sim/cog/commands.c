/* What each chip does with a command byte and with a data byte. */
#include "daemon/sim/cog/module.h"

/* 3.06 V + 90 * 0.06 V is the last step under 8.5 V. */
#define PCD8544_VOP_MAX 90

enum effect {
	/* Accepted, with no effect on the pixels. */
	NONE,
	COLUMN_LOW,
	COLUMN_HIGH,
	STRIPE,
	WINDOW_MODE,
	WINDOW_COLUMNS,
	WINDOW_STRIPES,
	STRIPE_STEPPING,
	START_LINE,
	START_COLUMN,
	SEGMENT_ORDER,
	COMMON_ORDER,
	MULTIPLEX,
	DISPLAY_OFFSET,
	COM_PINS,
	ALL_LIT,
	INVERSE,
	DISPLAY,
	CONTRAST,
	CLOCK,
	CHARGE_PUMP,
	CONVERTER,
	REFERENCE,
	POWER_CONTROL,
	BIAS,
	RATIO,
	SCROLLING,
	LOCK,
	RESET,
};

#define ALL (OLEDS | SITRONIX)

static const struct command {
	uint8_t first, last;
	int parameters;
	unsigned int chips;
	enum effect effect;
} commands[] = {
	{ 0x00, 0x0f, 0, ALL, COLUMN_LOW },
	{ 0x10, 0x17, 0, ALL, COLUMN_HIGH },
	{ 0x18, 0x18, 0, SH1106 | SITRONIX, COLUMN_HIGH },
	{ 0x20, 0x20, 1, SOLOMON, WINDOW_MODE },
	{ 0x20, 0x21, 0, SH1107, STRIPE_STEPPING },
	{ 0x20, 0x27, 0, SITRONIX, RATIO },
	{ 0x21, 0x21, 2, SOLOMON, WINDOW_COLUMNS },
	{ 0x22, 0x22, 2, SOLOMON, WINDOW_STRIPES },
	/* The set-up of continuous scrolling. */
	{ 0x26, 0x27, 6, SSD1306, NONE },
	{ 0x26, 0x27, 7, SSD1309, NONE },
	{ 0x29, 0x2a, 5, SSD1306, NONE },
	{ 0x29, 0x2a, 7, SSD1309, NONE },
	{ 0xa3, 0xa3, 2, SOLOMON, NONE },
	{ 0x2e, 0x2f, 0, SOLOMON, SCROLLING },
	{ 0x28, 0x2f, 0, SITRONIX, POWER_CONTROL },
	/* The pump's voltage. */
	{ 0x30, 0x33, 0, SH1106, NONE },
	{ 0x40, 0x7f, 0, ALL & ~SH1107, START_LINE },
	{ 0x81, 0x81, 1, ALL, CONTRAST },
	{ 0x8d, 0x8d, 1, SSD1306, CHARGE_PUMP },
	{ 0xa0, 0xa1, 0, ALL, SEGMENT_ORDER },
	{ 0xa2, 0xa3, 0, SITRONIX, BIAS },
	{ 0xa4, 0xa5, 0, ALL, ALL_LIT },
	{ 0xa6, 0xa7, 0, ALL, INVERSE },
	{ 0xa8, 0xa8, 1, OLEDS, MULTIPLEX },
	/* The static indicator, off and on. */
	{ 0xac, 0xac, 0, ST7565 | UC1701, NONE },
	{ 0xad, 0xad, 1, ST7565 | UC1701, NONE },
	{ 0xad, 0xad, 1, SSD1306, REFERENCE },
	{ 0xad, 0xad, 1, SH1106, CONVERTER },
	{ 0xad, 0xad, 1, SH1107, NONE },
	{ 0xae, 0xaf, 0, ALL, DISPLAY },
	{ 0xb0, 0xb7, 0, ALL, STRIPE },
	{ 0xb8, 0xb8, 0, SITRONIX, STRIPE },
	{ 0xb8, 0xbf, 0, SH1107, STRIPE },
	{ 0xc0, 0xc0, 0, ALL, COMMON_ORDER },
	{ 0xc8, 0xc8, 0, ALL, COMMON_ORDER },
	{ 0xd3, 0xd3, 1, OLEDS, DISPLAY_OFFSET },
	{ 0xd5, 0xd5, 1, OLEDS, CLOCK },
	/* The precharge time and VCOMH. */
	{ 0xd9, 0xd9, 1, OLEDS, NONE },
	{ 0xdb, 0xdb, 1, OLEDS, NONE },
	{ 0xda, 0xda, 1, SOLOMON | SH1106, COM_PINS },
	{ 0xdc, 0xdc, 1, SH1107, START_COLUMN },
	/* Read-modify-write and its end, which only change what reads do. */
	{ 0xe0, 0xe0, 0, SINO | SITRONIX, NONE },
	{ 0xee, 0xee, 0, SINO | SITRONIX, NONE },
	{ 0xe2, 0xe2, 0, SITRONIX, RESET },
	{ 0xe3, 0xe3, 0, ALL, NONE },
	/* The booster's ratio, and temperature compensation. */
	{ 0xf8, 0xf8, 1, SITRONIX, NONE },
	{ 0xfa, 0xfa, 1, UC1701, NONE },
	{ 0xfd, 0xfd, 1, SSD1309, LOCK },
};

void sim_cog_reset_registers(struct sim_cog *state)
{
	const struct sim_cog_part *chip = state->chip;

	state->registers = (struct sim_cog_registers){
		.stepping = chip->bit == PCD8544 ? STEP_WINDOW_ACROSS : STEP_COLUMN,
		.last_column = chip->columns - 1,
		.last_stripe = chip->stripes - 1,
		.supplied = chip->bit & (SSD1309 | SINO),
		.com_pins = 0x12,
		/* An LCD's is set by pins, to suit its glass. */
		.multiplex = chip->bit & OLEDS ? chip->lines : state->glass.multiplex,
		.drive.contrast = chip->bit & OLEDS ? 0x80 : 0,
	};
}

/* A value out of its range is reported, and brought into it. */
static int within(struct sim_cog *state, int value, int low, int high)
{
	if (value < low || value > high)
		sim_cog_report(state, SIM_VIOLATION_COMMAND,
			       "command %02X takes %02X to %02X, not %02X",
			       state->registers.command[0], low, high, value);
	return CLAMP(value, low, high);
}

static void require_mode(struct sim_cog *state, bool window)
{
	if ((state->registers.stepping < STEP_COLUMN) != window)
		sim_cog_report(state, SIM_VIOLATION_UNKNOWN, "%s",
			       window ? "a window was set in stripe mode"
				      : "a stripe address was set in window mode");
}

/* Returns false if the effect is not on the address. */
static bool run_addressing(struct sim_cog *state, enum effect effect, const uint8_t *bytes)
{
	struct sim_cog_registers *registers = &state->registers;
	int last_column = state->chip->columns - 1, last_stripe = state->chip->stripes - 1;

	switch (effect) {
	case COLUMN_LOW:
		require_mode(state, false);
		registers->column = (registers->column & 0xf0) | bytes[0];
		return true;
	case COLUMN_HIGH:
		require_mode(state, false);
		registers->column = (registers->column & 0x0f) | (bytes[0] & 0x0f) << 4;
		return true;
	case STRIPE:
		require_mode(state, false);
		registers->stripe = bytes[0] & 0x0f;
		return true;
	case WINDOW_MODE:
		registers->stepping = within(state, bytes[1], STEP_WINDOW_ACROSS, STEP_COLUMN);
		return true;
	case WINDOW_COLUMNS:
		require_mode(state, true);
		registers->column = registers->first_column =
			within(state, bytes[1], 0, last_column);
		registers->last_column = within(state, bytes[2], registers->column, last_column);
		return true;
	case WINDOW_STRIPES:
		require_mode(state, true);
		registers->stripe = registers->first_stripe =
			within(state, bytes[1], 0, last_stripe);
		registers->last_stripe = within(state, bytes[2], registers->stripe, last_stripe);
		return true;
	case STRIPE_STEPPING:
		registers->stepping = bytes[0] & 1 ? STEP_STRIPE : STEP_COLUMN;
		return true;
	default:
		return false;
	}
}

/* Returns false if the effect is not on where memory appears on the glass. */
static bool run_scanning(struct sim_cog *state, enum effect effect, const uint8_t *bytes)
{
	struct sim_cog_registers *registers = &state->registers;
	int last_line = state->chip->lines - 1;

	switch (effect) {
	case START_LINE:
		registers->start_line = bytes[0] & 0x3f;
		return true;
	case START_COLUMN:
		registers->start_line = within(state, bytes[1], 0, last_line);
		return true;
	case SEGMENT_ORDER:
		/* Its data sheet gives two answers for what happens to earlier writes. */
		if (state->chip->bit == UC1701 && registers->segments_reversed != (bytes[0] & 1))
			sim_cog_scramble_memory(state);
		registers->segments_reversed = bytes[0] & 1;
		return true;
	case COMMON_ORDER:
		registers->commons_reversed = bytes[0] & 8;
		return true;
	case MULTIPLEX:
		registers->multiplex =
			within(state, bytes[1], state->chip->bit & SOLOMON ? 15 : 0, last_line) + 1;
		return true;
	case DISPLAY_OFFSET:
		registers->display_offset = within(state, bytes[1], 0, last_line);
		return true;
	case COM_PINS:
		if ((bytes[1] & (state->chip->bit == SH1106 ? 0xef : 0xcf)) != 0x02)
			sim_cog_report(state, SIM_VIOLATION_COMMAND,
				       "command DA does not take %02X", bytes[1]);
		registers->com_pins = bytes[1];
		return true;
	case SCROLLING:
		if (registers->scrolling)
			sim_cog_scramble_memory(state);
		registers->scrolling = bytes[0] & 1;
		return true;
	default:
		return false;
	}
}

/* Only what is in ordinary use is known not to make a lit SH1106 or SH1107 blink. */
static void check_while_lit(struct sim_cog *state, enum effect effect, uint8_t code)
{
	if (!(state->chip->bit & SINO) || !state->registers.on)
		return;
	if (effect == COLUMN_LOW || effect == COLUMN_HIGH || effect == STRIPE ||
	    effect == START_LINE || effect == START_COLUMN || effect == CONTRAST || code == 0xae ||
	    code == 0xe3)
		return;
	sim_cog_report(state, code == 0xad ? SIM_VIOLATION_COMMAND : SIM_VIOLATION_UNKNOWN,
		       "command %02X came while the %s was lit", code, state->chip->name);
}

static void run(struct sim_cog *state, enum effect effect, const uint8_t *bytes)
{
	struct sim_cog_registers *registers = &state->registers;

	if (registers->locked && effect != LOCK)
		return;
	if (run_addressing(state, effect, bytes) || run_scanning(state, effect, bytes))
		return;
	switch (effect) {
	case ALL_LIT:
		registers->all_lit = bytes[0] & 1;
		break;
	case INVERSE:
		registers->inverse = bytes[0] & 1;
		break;
	case CLOCK:
		registers->clock = bytes[1];
		break;
	case DISPLAY:
		if (!registers->on)
			registers->lit_ns = state->sim->now_ns;
		registers->on = bytes[0] & 1;
		break;
	case CONTRAST:
		registers->drive.contrast =
			within(state, bytes[1], 0, state->chip->bit & OLEDS ? 255 : 63);
		break;
	case CHARGE_PUMP:
		registers->supplied = bytes[1] & 0x04;
		break;
	case CONVERTER:
		registers->supplied = within(state, bytes[1], 0x8a, 0x8b) & 1;
		break;
	case REFERENCE:
		registers->internal_reference = bytes[1] & 0x10;
		break;
	case POWER_CONTROL:
		registers->supplied = bytes[0] == 0x2f;
		break;
	case BIAS:
		registers->drive.bias = bytes[0] & 1 ? 7 : 9;
		break;
	case RATIO:
		registers->drive.ratio = bytes[0] & 7;
		break;
	case LOCK:
		registers->locked = bytes[1] & 0x04;
		break;
	case RESET:
		sim_cog_reset_registers(state);
		break;
	default:
		break;
	}
}

static void refuse(struct sim_cog *state, uint8_t code)
{
	sim_cog_report(state, SIM_VIOLATION_COMMAND, "the %s has no command %02X",
		       state->chip->name, code);
}

static void run_pcd8544_extended(struct sim_cog *state, uint8_t code)
{
	struct sim_cog_registers *registers = &state->registers;

	if (code & 0x80) {
		registers->drive.contrast = code & 0x7f;
		if (registers->drive.contrast > PCD8544_VOP_MAX)
			sim_cog_report(state, SIM_VIOLATION_COMMAND, "Vop %d is over 8.5 V",
				       registers->drive.contrast);
	} else if ((code & 0xf8) == 0x10) {
		registers->drive.bias = code & 7;
	} else if ((code & 0xfc) != 0x04) {
		refuse(state, code);
	}
}

static void run_pcd8544(struct sim_cog *state, uint8_t code)
{
	struct sim_cog_registers *registers = &state->registers;

	registers->command[0] = code;
	if (code == 0)
		return;
	if ((code & 0xf8) == 0x20) {
		registers->supplied = !(code & 4);
		registers->stepping = code & 2 ? STEP_WINDOW_DOWN : STEP_WINDOW_ACROSS;
		registers->extended = code & 1;
	} else if (registers->extended) {
		run_pcd8544_extended(state, code);
	} else if (code & 0x80) {
		registers->column = within(state, code & 0x7f, 0, registers->last_column);
	} else if ((code & 0xf8) == 0x40) {
		registers->stripe = within(state, code & 7, 0, registers->last_stripe);
	} else if ((code & 0xfa) == 0x08) {
		registers->on = code != 0x08;
		registers->all_lit = code == 0x09;
		registers->inverse = code == 0x0d;
	} else {
		refuse(state, code);
	}
}

static const struct command *find_command(const struct sim_cog *state, uint8_t code)
{
	for (const struct command *c = commands; c < commands + ARRAY_SIZE(commands); c++) {
		if (code >= c->first && code <= c->last && (c->chips & state->chip->bit))
			return c;
	}
	return NULL;
}

void sim_cog_command(struct sim_cog *state, uint8_t byte)
{
	struct sim_cog_registers *registers = &state->registers;
	const struct command *command;

	if (state->chip->bit == PCD8544) {
		run_pcd8544(state, byte);
		return;
	}
	registers->command[registers->command_size++] = byte;
	command = find_command(state, registers->command[0]);
	if (command && registers->command_size <= command->parameters)
		return;
	registers->command_size = 0;
	if (!command) {
		refuse(state, byte);
		return;
	}
	check_while_lit(state, command->effect, registers->command[0]);
	run(state, command->effect, registers->command);
}

/* Returns whether it went round. */
static bool step_within(int *address, int first, int last)
{
	bool wraps = *address >= last;

	*address = wraps ? first : *address + 1;
	return wraps;
}

static void step(struct sim_cog_registers *r)
{
	if (r->stepping == STEP_COLUMN) {
		r->column++;
	} else if (r->stepping == STEP_STRIPE) {
		step_within(&r->stripe, r->first_stripe, r->last_stripe);
	} else if (r->stepping == STEP_WINDOW_ACROSS) {
		if (step_within(&r->column, r->first_column, r->last_column))
			step_within(&r->stripe, r->first_stripe, r->last_stripe);
	} else if (step_within(&r->stripe, r->first_stripe, r->last_stripe)) {
		step_within(&r->column, r->first_column, r->last_column);
	}
}

void sim_cog_data(struct sim_cog *state, uint8_t byte)
{
	struct sim_cog_registers *registers = &state->registers;
	int column = registers->column;

	if (registers->command_size)
		sim_cog_report(state, SIM_VIOLATION_COMMAND,
			       "data came before the parameters of command %02X",
			       registers->command[0]);
	if (registers->scrolling)
		sim_cog_report(state, SIM_VIOLATION_COMMAND,
			       "data came during continuous scrolling");
	if (registers->locked)
		return;
	if (column >= state->chip->columns) {
		sim_cog_report(state, SIM_VIOLATION_MEMORY, "data came past the last column");
		return;
	}
	if (column < registers->first_column || column > registers->last_column)
		sim_cog_report(state, SIM_VIOLATION_UNKNOWN, "data came outside the last window");
	/* These mirror as they write, and the others as they scan. */
	if ((state->chip->bit & SOLOMON) && registers->segments_reversed)
		column = state->chip->columns - 1 - column;
	state->memory[registers->stripe][column] = byte;
	step(registers);
}
