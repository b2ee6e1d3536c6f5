/* The commands that an e-paper module may be sent, their parameters, and its memories. */
#include <string.h>

#include "daemon/sim/epaper/module.h"

#define SOFT_RESET_NS (5 * MS_NS)
#define ANY_NUMBER (-1)

struct command {
	uint8_t code;
	int parameters;
	/* With all of the parameters, the first in the lowest byte. False refuses them. */
	bool (*run)(struct sim *sim, uint32_t value);
};

void sim_epaper_reset_registers(struct epaper *epaper)
{
	epaper->registers = (struct registers){
		.entry_mode = 0x03,
		.last_x = epaper->kind->memory_bytes - 1,
		.last_y = epaper->kind->memory_rows - 1,
	};
}

static struct registers *registers_of(struct sim *sim)
{
	return &((struct epaper *)sim->state)->registers;
}

static bool set_rows_driven(struct sim *sim, uint32_t value)
{
	const struct glass_kind *kind = ((struct epaper *)sim->state)->kind;

	return kind->needs_rows_driven && value == (uint32_t)kind->rows - 1;
}

static bool sleep_deeply(struct sim *sim, uint32_t value)
{
	struct epaper *epaper = sim->state;

	if (epaper->voltage_on)
		sim_report(sim, SIM_VIOLATION_WEAR, "deep sleep came with the high voltage on");
	epaper->mode = MODE_DEEP_SLEEP;
	epaper->samples_in_sleep = 0;
	epaper->refreshed_since_reset = false;
	return value == 0x01;
}

static bool set_entry_mode(struct sim *sim, uint32_t value)
{
	if (value == 0x01)
		sim_epaper_note_habit(sim, SIM_EPAPER_OTHER_ENTRY_MODE, "entry mode 01 was set");
	registers_of(sim)->entry_mode = value;
	return value == 0x03 || value == 0x01;
}

static bool reset_softly(struct sim *sim, uint32_t value)
{
	struct epaper *epaper = sim->state;

	(void)value;
	sim_epaper_reset_registers(epaper);
	epaper->busy_from_ns = sim->now_ns;
	sim->busy_until_ns = sim->now_ns + SOFT_RESET_NS;
	return true;
}

static bool choose_thermometer(struct sim *sim, uint32_t value)
{
	(void)sim;
	return value == 0x80;
}

static bool give_temperature(struct sim *sim, uint32_t value)
{
	(void)value;
	sim_epaper_note_habit(sim, SIM_EPAPER_FALSE_TEMPERATURE, "1A gave a false temperature");
	return true;
}

static bool activate(struct sim *sim, uint32_t value)
{
	(void)value;
	sim_epaper_activate(sim);
	return true;
}

static bool set_options(struct sim *sim, uint32_t value)
{
	const struct glass_kind *kind = ((struct epaper *)sim->state)->kind;
	uint16_t options = __builtin_bswap16(value);

	registers_of(sim)->options = options;
	return kind->needs_options &&
	       (options == kind->full_options || options == kind->partial_options);
}

static bool choose_sequence(struct sim *sim, uint32_t value)
{
	registers_of(sim)->sequence = value;
	if (value == 0xd7)
		sim_epaper_note_habit(sim, SIM_EPAPER_FALSE_TEMPERATURE,
				      "22 D7 does not measure the temperature");
	else if (value == 0xfc || value == 0x83)
		sim_epaper_note_habit(sim, SIM_EPAPER_KEEPS_VOLTAGE,
				      "22 FC and 22 83 leave the high voltage on in between");
	else
		return value == 0xf7 || value == 0xff;
	return true;
}

static bool set_border(struct sim *sim, uint32_t value)
{
	registers_of(sim)->border = value;
	return value == 0x05 || value == 0x80 ||
	       value == ((struct epaper *)sim->state)->kind->other_full_border;
}

static bool set_range(struct sim *sim, int *first, int *last, uint32_t from, uint32_t to, int size)
{
	if (from > to || to >= (uint32_t)size) {
		sim_report(sim, SIM_VIOLATION_MEMORY, "the window %u to %u is not within memory",
			   from, to);
	} else {
		*first = (int)from;
		*last = (int)to;
	}
	return true;
}

static bool set_x_range(struct sim *sim, uint32_t value)
{
	struct epaper *epaper = sim->state;

	return set_range(sim, &epaper->registers.first_x, &epaper->registers.last_x, value & 0xff,
			 value >> 8, epaper->kind->memory_bytes);
}

static bool set_y_range(struct sim *sim, uint32_t value)
{
	struct epaper *epaper = sim->state;

	return set_range(sim, &epaper->registers.first_y, &epaper->registers.last_y, value & 0xffff,
			 value >> 16, epaper->kind->memory_rows);
}

static bool is_in_window(struct sim *sim)
{
	const struct registers *r = registers_of(sim);

	if (r->x >= r->first_x && r->x <= r->last_x && r->y >= r->first_y && r->y <= r->last_y)
		return true;
	sim_report(sim, SIM_VIOLATION_MEMORY, "the address %d,%d is outside the window", r->x,
		   r->y);
	return false;
}

static bool set_x(struct sim *sim, uint32_t value)
{
	registers_of(sim)->x = (int)value;
	return true;
}

static bool set_y(struct sim *sim, uint32_t value)
{
	registers_of(sim)->y = (int)value;
	return true;
}

static const struct command commands[] = {
	{ 0x01, 3, set_rows_driven },
	{ 0x10, 1, sleep_deeply },
	{ 0x11, 1, set_entry_mode },
	{ 0x12, 0, reset_softly },
	{ 0x18, 1, choose_thermometer },
	{ 0x1a, 1, give_temperature },
	{ 0x20, 0, activate },
	{ 0x21, 2, set_options },
	{ 0x22, 1, choose_sequence },
	{ 0x24, ANY_NUMBER, NULL },
	{ 0x26, ANY_NUMBER, NULL },
	{ 0x3c, 1, set_border },
	{ 0x44, 2, set_x_range },
	{ 0x45, 4, set_y_range },
	{ 0x4e, 1, set_x },
	{ 0x4f, 2, set_y },
};

static const struct command *find_command(int code)
{
	for (size_t i = 0; i < ARRAY_SIZE(commands); i++) {
		if (commands[i].code == code)
			return &commands[i];
	}
	return NULL;
}

static void refuse_command(struct sim *sim, uint8_t code)
{
	static const uint8_t burning[] = { 0x08, 0x16, 0x17, 0x2a, 0x30, 0x36, 0x39 };
	static const uint8_t altering[] = { 0x03, 0x04, 0x0c, 0x2c, 0x32, 0x37, 0x3f };
	const char *reason = "is no part of an update";

	if (memchr(burning, code, sizeof(burning)))
		reason = "can burn the chip for good";
	if (memchr(altering, code, sizeof(altering)))
		reason = "alters voltages or waveforms";
	sim_report(sim, SIM_VIOLATION_COMMAND, "command %02X %s", code, reason);
}

static void run_command(struct sim *sim, const struct command *command)
{
	struct epaper *epaper = sim->state;
	uint32_t value = 0;

	for (int i = 0; i < command->parameters; i++)
		value |= (uint32_t)epaper->parameters[i] << 8 * i;
	if (!command->run(sim, value))
		sim_report(sim, SIM_VIOLATION_COMMAND,
			   "command %02X has parameters that are not for this glass",
			   command->code);
	epaper->registers.sent[command->code] = true;
}

void sim_epaper_end_command(struct sim *sim)
{
	struct epaper *epaper = sim->state;
	const struct command *command = find_command(epaper->command);

	if (command && epaper->count < command->parameters)
		sim_report(sim, SIM_VIOLATION_COMMAND,
			   "command %02X had %d parameters, and needs %d", command->code,
			   epaper->count, command->parameters);
	epaper->command = NO_COMMAND;
}

static void begin_command(struct sim *sim, uint8_t code)
{
	struct epaper *epaper = sim->state;
	const struct command *command = find_command(code);

	sim_epaper_end_command(sim);
	if (code != 0x10)
		sim_epaper_check_asleep(sim);
	epaper->command = code;
	epaper->count = 0;
	epaper->began_at_origin = epaper->registers.x == 0 && epaper->registers.y == 0;
	epaper->past_window = false;
	if (!command)
		refuse_command(sim, code);
	else if (command->parameters == 0)
		run_command(sim, command);
}

/* After the window's last byte, the address goes back to its first. */
static void store(struct sim *sim, enum memory memory, uint8_t byte)
{
	struct epaper *epaper = sim->state;
	struct registers *r = &epaper->registers;

	if (r->entry_mode != 0x03)
		sim_report(sim, SIM_VIOLATION_COMMAND, "memory was written in another entry mode");
	if (epaper->past_window)
		sim_report(sim, SIM_VIOLATION_MEMORY, "data came past the end of the window");
	if (!is_in_window(sim))
		return;
	epaper->memory[memory].rows[r->y][r->x] = byte;
	if (r->x++ < r->last_x)
		return;
	r->x = r->first_x;
	if (r->y++ < r->last_y)
		return;
	r->y = r->first_y;
	epaper->past_window = true;
	r->whole[memory] = epaper->began_at_origin && r->last_y >= epaper->kind->rows - 1 &&
			   r->last_x >= (epaper->kind->columns - 1) / 8;
}

static void take_data(struct sim *sim, uint8_t byte)
{
	struct epaper *epaper = sim->state;
	const struct command *command = find_command(epaper->command);

	if (command && command->parameters == ANY_NUMBER) {
		store(sim, command->code == 0x24 ? MEMORY_NEW : MEMORY_OLD, byte);
	} else if (command && epaper->count < command->parameters) {
		epaper->parameters[epaper->count++] = byte;
		if (epaper->count == command->parameters)
			run_command(sim, command);
	} else if (command || epaper->command == NO_COMMAND) {
		sim_report(sim, SIM_VIOLATION_COMMAND, "no command takes the data byte %02X", byte);
	}
}

void sim_epaper_write(struct sim *sim, bool is_data, uint8_t byte)
{
	const struct epaper *epaper = sim->state;

	if (epaper->mode == MODE_NOT_RESET)
		sim_report(sim, SIM_VIOLATION_RESET, "%02X came before the first reset", byte);
	else if (epaper->mode == MODE_DEEP_SLEEP)
		sim_report(sim, SIM_VIOLATION_COMMAND, "%02X came in deep sleep", byte);
	else if (sim->now_ns < sim->busy_until_ns)
		sim_report(sim, SIM_VIOLATION_BUSY, "%02X came while the chip was busy", byte);
	else if (is_data)
		take_data(sim, byte);
	else
		begin_command(sim, byte);
}
