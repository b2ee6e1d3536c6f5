/* The ST7920's basic and extended instructions, and its access to memory. */
#include <string.h>

#include "daemon/sim/st7920/st7920.h"

/* An instruction is known by its highest set bit; the bits below are its arguments. */
enum {
	CLEAR = 0x01,
	HOME = 0x02,
	ENTRY_MODE = 0x04,
	DISPLAY_CONTROL = 0x08,
	SHIFT = 0x10,
	FUNCTION_SET = 0x20,
	CGRAM_ADDRESS = 0x40,
	DDRAM_ADDRESS = 0x80,
};

enum {
	STANDBY = 0x01,
	SCROLL_SELECT = 0x02,
	REVERSE = 0x04,
	SCROLL_ADDRESS = 0x40,
	GDRAM_ADDRESS = 0x80,
};

/* With the slowest oscillator. */
#define CLEAR_NS 1840000
/* At start-up the sheet asks for more than 100 us and 10 ms, and the busy flag does not tell. */
#define FIRST_FUNCTION_SETS_NS 100001
#define FIRST_CLEAR_NS 10000001

static void step_address(struct sim_st7920_registers *registers, bool up)
{
	unsigned int words = registers->memory == ST_GDRAM ? ST_ROW_WORDS : ST_WORDS;

	registers->address = (registers->address + (up ? 1 : words - 1)) % words;
}

static void shift_text(struct sim_st7920_registers *registers, bool left)
{
	registers->shift = (registers->shift + (left ? 1 : ST_ROW_WORDS - 1)) % ST_ROW_WORDS;
}

static void point_at(struct sim_st7920_registers *registers, enum sim_st7920_memory memory,
		     uint8_t address)
{
	registers->memory = memory;
	registers->address = address;
}

/*
 * Only the first of DL, RE and G that differs is sure to change. The others keep their values
 * here, and are unsure until a later function set has nothing before them to change.
 */
static void set_function(struct sim_st7920_registers *registers, uint8_t code)
{
	bool eight_bit = code & 0x10, extended = code & 0x04, graphics = code & 0x02;
	bool settled = eight_bit == registers->eight_bit;

	registers->eight_bit = eight_bit;
	if (settled) {
		settled = extended == registers->extended && !registers->extended_unsure;
		registers->extended = extended;
		registers->extended_unsure = false;
	} else if (extended != registers->extended) {
		registers->extended_unsure = true;
	}
	/* In the basic set, G's bit may or may not be heeded. */
	if (settled && extended) {
		registers->graphics = graphics;
		registers->graphics_unsure = false;
	} else if (graphics != registers->graphics) {
		registers->graphics_unsure = true;
	}
}

static void execute_basic(struct sim *sim, uint8_t instruction, uint8_t code)
{
	struct sim_st7920_registers *registers = &st7920_of(sim)->registers;

	switch (instruction) {
	case CLEAR:
		memset(st7920_of(sim)->ddram, ' ', sizeof(st7920_of(sim)->ddram));
		registers->increment = true;
		sim->busy_until_ns = sim->now_ns + CLEAR_NS;
		/* fall through */
	case HOME:
		point_at(registers, ST_DDRAM, 0);
		registers->shift = 0;
		break;
	case ENTRY_MODE:
		registers->increment = code & 0x02;
		registers->shift_on_write = code & 0x01;
		break;
	case DISPLAY_CONTROL:
		registers->display_on = code & 0x04;
		registers->cursor_on = code & 0x02;
		registers->blink_on = code & 0x01;
		break;
	case SHIFT:
		if (code & 0x08)
			shift_text(registers, !(code & 0x04));
		else
			step_address(registers, code & 0x04);
		break;
	case CGRAM_ADDRESS:
		if (registers->scroll_selected)
			sim_report(sim, SIM_VIOLATION_COMMAND, "a CGRAM address needs SR = 0");
		else
			point_at(registers, ST_CGRAM, code % ST_WORDS);
		break;
	case DDRAM_ADDRESS:
		point_at(registers, ST_DDRAM, code % ST_WORDS);
		break;
	}
}

static void execute_extended(struct sim *sim, uint8_t instruction, uint8_t code, bool awaiting_x)
{
	struct sim_st7920_registers *registers = &st7920_of(sim)->registers;

	switch (instruction) {
	case STANDBY:
		registers->standby = true;
		break;
	case SCROLL_SELECT:
		registers->scroll_selected = code & 0x01;
		break;
	case REVERSE:
		registers->reverse_row = code & 0x03;
		registers->reverse_on = !registers->reverse_on;
		break;
	case SCROLL_ADDRESS:
		if (registers->scroll_selected)
			registers->scroll = code % ST_MEMORY_LINES;
		else
			sim_report(sim, SIM_VIOLATION_COMMAND, "a scroll address needs SR = 1");
		break;
	case GDRAM_ADDRESS:
		if (awaiting_x)
			point_at(registers, ST_GDRAM, code % ST_ROW_WORDS);
		else
			registers->y = code % ST_MEMORY_LINES;
		registers->awaiting_x = !awaiting_x;
		break;
	default:
		/* Among them is the sleep instruction, which the maker withdrew. */
		sim_report(sim, SIM_VIOLATION_UNKNOWN, "the extended set has no instruction %02X",
			   code);
	}
}

static void time_start_up(struct sim *sim, uint8_t code)
{
	struct sim_st7920_registers *registers = &st7920_of(sim)->registers;

	registers->started = registers->started || (code & 0xe0) != FUNCTION_SET;
	if (!registers->started)
		sim->ready_ns = sim->now_ns + FIRST_FUNCTION_SETS_NS;
	if (code == CLEAR && !registers->extended && !registers->cleared) {
		registers->cleared = true;
		sim->ready_ns = sim->now_ns + FIRST_CLEAR_NS;
	}
}

void sim_st7920_execute(struct sim *sim, uint8_t code)
{
	struct sim_st7920_registers *registers = &st7920_of(sim)->registers;
	bool awaiting_x = registers->awaiting_x;
	uint8_t instruction = 0x80;

	time_start_up(sim, code);
	if (code == 0)
		return;
	while (!(code & instruction))
		instruction >>= 1;
	if (registers->holding_byte)
		sim_report(sim, SIM_VIOLATION_COMMAND, "instruction %02X came after half a word",
			   code);
	registers->second_byte = registers->holding_byte = false;
	registers->awaiting_x = registers->standby = false;
	registers->fetched = sim_random(sim);
	if (instruction == FUNCTION_SET) {
		set_function(registers, code);
		return;
	}
	if (registers->extended_unsure)
		sim_report(sim, SIM_VIOLATION_UNKNOWN,
			   "instruction %02X followed a change of both DL and RE at once", code);
	if (registers->extended)
		execute_extended(sim, instruction, code, awaiting_x);
	else
		execute_basic(sim, instruction, code);
}

static uint8_t *addressed_word(struct sim *sim)
{
	struct sim_st7920 *chip = st7920_of(sim);
	struct sim_st7920_registers *registers = &chip->registers;

	if (registers->awaiting_x)
		sim_report(sim, SIM_VIOLATION_UNKNOWN, "data followed a graphics Y with no X");
	registers->awaiting_x = false;
	if (registers->memory == ST_GDRAM)
		return &chip->gdram[registers->y][2 * registers->address];
	return &(registers->memory == ST_DDRAM ? chip->ddram : chip->cgram)[2 * registers->address];
}

static void next_byte(struct sim_st7920_registers *registers)
{
	if (registers->second_byte)
		step_address(registers, registers->increment);
	registers->second_byte = !registers->second_byte;
}

void sim_st7920_write_data(struct sim *sim, uint8_t byte)
{
	struct sim_st7920_registers *registers = &st7920_of(sim)->registers;
	uint8_t *word = addressed_word(sim);

	/* A lone half-width character shows at once; pixels wait for their whole word. */
	if (registers->memory == ST_DDRAM) {
		word[registers->second_byte] = byte;
		if (registers->second_byte && registers->shift_on_write)
			shift_text(registers, registers->increment);
	} else if (registers->second_byte) {
		word[0] = registers->first_byte;
		word[1] = byte;
		registers->holding_byte = false;
	} else {
		registers->first_byte = byte;
		registers->holding_byte = true;
	}
	next_byte(registers);
}

/* So the first read after an address is a dummy. */
uint8_t sim_st7920_read_data(struct sim *sim)
{
	struct sim_st7920_registers *registers = &st7920_of(sim)->registers;
	uint8_t byte = registers->fetched;

	registers->fetched = addressed_word(sim)[registers->second_byte];
	next_byte(registers);
	return byte;
}
