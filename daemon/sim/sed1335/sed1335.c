/* The SED1335's commands, its memory and its status flag. */
#include "daemon/sim/sed1335/sed1335.h"

enum {
	SYSTEM_SET = 0x40,
	MWRITE = 0x42,
	MREAD = 0x43,
	CSRR = 0x47,
};

#define STATUS_D6 0x40

struct sim_sed1335_command {
	const char *name;
	uint8_t first_code, last_code;
	unsigned int parameters;
	/* Either may be NULL. */
	void (*begin)(struct sim *sim, uint8_t code);
	void (*parameter)(struct sim *sim, unsigned int index, uint8_t value);
};

static bool is_scanning(const struct sim *sim)
{
	return sed1335_of(sim)->set_up && !sim->asleep;
}

static bool display_on(const struct sim *sim)
{
	return is_scanning(sim) && sed1335_of(sim)->display_on;
}

/* Returns the address at the cursor, and moves the cursor on. */
static uint16_t access_memory(struct sim *sim)
{
	struct sim_sed1335_registers *registers = &sed1335_of(sim)->registers;
	const int steps[] = { 1, -1, -registers->ap, registers->ap };
	uint16_t address = registers->cursor;

	registers->cursor += steps[registers->direction & 3];
	if (display_on(sim) && !sim_sed1335_in_safe_gap(sim))
		sim->stats.scan_accesses++;
	return address;
}

static uint8_t *memory_at(struct sim *sim, uint16_t address)
{
	if (address < sim->config.memory_bytes)
		return &sed1335_of(sim)->memory[address];
	sim_report(sim, SIM_VIOLATION_MEMORY, "address %04X is past the fitted memory", address);
	/* The worse case: a board that leaves the top address lines out. */
	return &sed1335_of(sim)->memory[address % sim->config.memory_bytes];
}

static void write_memory(struct sim *sim, uint8_t data)
{
	uint16_t address = access_memory(sim);

	if (sim->now_ns < sed1335_of(sim)->flip.settled_ns && sim_sed1335_flipped_out(sim, address))
		sim->stats.early_writes++;
	*memory_at(sim, address) = data;
}

static void begin_system_set(struct sim *sim, uint8_t code)
{
	(void)code;
	sed1335_of(sim)->display_on = false;
	sed1335_of(sim)->scan_origin_ns = sim->now_ns;
}

static void set_system(struct sim *sim, unsigned int index, uint8_t value)
{
	struct sim_sed1335_registers *registers = &sed1335_of(sim)->registers;
	uint8_t *bytes[] = { &registers->mode, &registers->fx,	&registers->fy,
			     &registers->cr,   &registers->tcr, &registers->lf };

	if (index < ARRAY_SIZE(bytes)) {
		*bytes[index] = value;
	} else if (index == ARRAY_SIZE(bytes)) {
		registers->ap = (registers->ap & 0xff00) | value;
	} else {
		registers->ap = (registers->ap & 0x00ff) | value << 8;
		sed1335_of(sim)->set_up = true;
	}
	sim_sed1335_time_lines(sim);
	sim->asleep = false;
	sim_watch_dc(sim);
}

static void begin_sleep(struct sim *sim, uint8_t code)
{
	(void)code;
	sim->asleep = true;
	sim_watch_dc(sim);
}

static void begin_display(struct sim *sim, uint8_t code)
{
	sed1335_of(sim)->display_on = code & 1;
}

static void set_flash(struct sim *sim, unsigned int index, uint8_t value)
{
	(void)index;
	sed1335_of(sim)->registers.flash = value;
}

/* Half an address is discarded. */
static void set_address(struct sim *sim, uint16_t *address, bool high, uint8_t value)
{
	if (high)
		*address = sed1335_of(sim)->low_byte | value << 8;
	else
		sed1335_of(sim)->low_byte = value;
}

static void begin_scroll(struct sim *sim, uint8_t code)
{
	(void)code;
	if (display_on(sim))
		sim_sed1335_note_flip(sim);
}

/* The order is SAD1, SL1, SAD2, SL2, SAD3, SAD4. */
static void set_scroll(struct sim *sim, unsigned int index, uint8_t value)
{
	struct sim_sed1335_registers *registers = &sed1335_of(sim)->registers;

	if (index >= 6)
		set_address(sim, &registers->sad[index / 2 - 1], index % 2, value);
	else if (index % 3 == 2)
		registers->sl[index / 3] = value;
	else
		set_address(sim, &registers->sad[index / 3], index % 3, value);
}

static void set_cursor_form(struct sim *sim, unsigned int index, uint8_t value)
{
	if (index == 0)
		sed1335_of(sim)->registers.crx = value;
	else
		sed1335_of(sim)->registers.cry = value;
}

static void set_glyph_address(struct sim *sim, unsigned int index, uint8_t value)
{
	set_address(sim, &sed1335_of(sim)->registers.sag, index, value);
}

static void begin_direction(struct sim *sim, uint8_t code)
{
	sed1335_of(sim)->registers.direction = code;
}

static void set_dot_scroll(struct sim *sim, unsigned int index, uint8_t value)
{
	(void)index;
	sed1335_of(sim)->registers.hdot = value;
}

static void set_overlay(struct sim *sim, unsigned int index, uint8_t value)
{
	(void)index;
	sed1335_of(sim)->registers.overlay = value;
	if ((value & SED_MX) == SED_MX_PRIORITY)
		sim_report(sim, SIM_VIOLATION_UNKNOWN, "OVLAY's MX = 3 differs between chips");
}

static void set_cursor(struct sim *sim, unsigned int index, uint8_t value)
{
	uint16_t *cursor = &sed1335_of(sim)->registers.cursor;

	if (index == 0) {
		*cursor = (*cursor & 0xff00) | value;
	} else {
		*cursor = (*cursor & 0x00ff) | value << 8;
		sed1335_of(sim)->cursor_unsure = false;
	}
}

static void begin_access(struct sim *sim, uint8_t code)
{
	struct sim_sed1335 *chip = sed1335_of(sim);

	if (!chip->set_up)
		sim_report(sim, SIM_VIOLATION_UNKNOWN, "%s came before SYSTEM SET",
			   chip->command->name);
	else if (chip->cursor_unsure)
		sim_report(sim, SIM_VIOLATION_UNKNOWN, "%s followed MREAD without a full CSRW",
			   chip->command->name);
	if (code == MREAD) {
		if (chip->registers.flash & SED_FC_CURSOR)
			sim_report(sim, SIM_VIOLATION_UNKNOWN, "MREAD came with the cursor on");
		chip->prefetched_address = access_memory(sim);
		chip->cursor_unsure = true;
	}
}

static const struct sim_sed1335_command commands[] = {
	{ "MWRITE", MWRITE, MWRITE, 0, begin_access, NULL },
	{ "CSRW", 0x46, 0x46, 2, NULL, set_cursor },
	{ "CSRDIR", 0x4c, 0x4f, 0, begin_direction, NULL },
	{ "SCROLL", 0x44, 0x44, 10, begin_scroll, set_scroll },
	{ "DISP ON/OFF", 0x58, 0x59, 1, begin_display, set_flash },
	{ "HDOT SCR", 0x5a, 0x5a, 1, NULL, set_dot_scroll },
	{ "OVLAY", 0x5b, 0x5b, 1, NULL, set_overlay },
	{ "CGRAM ADR", 0x5c, 0x5c, 2, NULL, set_glyph_address },
	{ "CSRFORM", 0x5d, 0x5d, 2, NULL, set_cursor_form },
	{ "MREAD", MREAD, MREAD, 0, begin_access, NULL },
	{ "CSRR", CSRR, CSRR, 0, begin_access, NULL },
	{ "SYSTEM SET", SYSTEM_SET, SYSTEM_SET, 8, begin_system_set, set_system },
	{ "SLEEP IN", 0x53, 0x53, 0, begin_sleep, NULL },
};

static const struct sim_sed1335_command *find_command(uint8_t code)
{
	for (size_t i = 0; i < ARRAY_SIZE(commands); i++)
		if (code >= commands[i].first_code && code <= commands[i].last_code)
			return &commands[i];
	return NULL;
}

static bool in_command(const struct sim_sed1335 *chip, uint8_t code)
{
	return chip->command && chip->command->first_code == code;
}

static void write_command(struct sim *sim, uint8_t code)
{
	struct sim_sed1335 *chip = sed1335_of(sim);

	sim->stats.commands++;
	chip->command = find_command(code);
	chip->parameter_count = 0;
	if (!chip->command) {
		sim_report(sim, SIM_VIOLATION_COMMAND, "there is no command %02X", code);
	} else if (sim->asleep && code != SYSTEM_SET) {
		sim_report(sim, SIM_VIOLATION_COMMAND,
			   "%s came during sleep: send SYSTEM SET first", chip->command->name);
		chip->command = NULL;
	} else if (chip->command->begin) {
		chip->command->begin(sim, code);
	}
}

static void write_cycle(struct sim *sim, bool a0, uint8_t data)
{
	struct sim_sed1335 *chip = sed1335_of(sim);

	if (a0) {
		write_command(sim, data);
		return;
	}
	sim->stats.data_writes++;
	if (in_command(chip, MWRITE))
		write_memory(sim, data);
	else if (!chip->command)
		sim_report(sim, SIM_VIOLATION_COMMAND, "data %02X followed no command", data);
	else if (chip->parameter_count < chip->command->parameters)
		chip->command->parameter(sim, chip->parameter_count++, data);
	else
		sim_report(sim, SIM_VIOLATION_COMMAND, "%s has too many parameters: it takes %u",
			   chip->command->name, chip->command->parameters);
}

static uint8_t read_status(struct sim *sim)
{
	bool d6 = is_scanning(sim) && !sim_sed1335_in_gap(sim);

	sim->stats.status_reads++;
	/* The other bits are undefined. */
	return (sim_random(sim) & ~STATUS_D6) | (d6 ? STATUS_D6 : 0);
}

static uint8_t read_cycle(struct sim *sim, bool a0)
{
	struct sim_sed1335 *chip = sed1335_of(sim);

	if (!a0)
		return read_status(sim);
	sim->stats.data_reads++;
	if (in_command(chip, MREAD)) {
		uint8_t data = *memory_at(sim, chip->prefetched_address);

		chip->prefetched_address = access_memory(sim);
		return data;
	}
	if (in_command(chip, CSRR) && chip->parameter_count < 2)
		return chip->registers.cursor >> 8 * chip->parameter_count++;
	sim_report(sim, SIM_VIOLATION_COMMAND, "data was read outside MREAD and CSRR");
	return sim_random(sim);
}

static uint64_t frame_ns(const struct sim *sim)
{
	return is_scanning(sim)
		       ? sed1335_of(sim)->line_ps * (sed1335_of(sim)->registers.lf + 1) / 1000
		       : 0;
}

/* Drivers in wide use count on HDOT SCR being 0, and on the cursor moving right. */
static void reset(struct sim *sim)
{
	struct sim_sed1335 *chip = sed1335_of(sim);

	chip->registers = (struct sim_sed1335_registers){ .cursor = sim_random(sim) };
	chip->set_up = chip->display_on = chip->cursor_unsure = false;
	chip->command = NULL;
	sim->asleep = false;
	sim_sed1335_time_lines(sim);
}

static void scramble_memory(struct sim *sim)
{
	sim_random_fill(sim, sed1335_of(sim)->memory, sim->config.memory_bytes);
}

static void scramble_registers(struct sim *sim)
{
	struct sim_sed1335 *chip = sed1335_of(sim);

	sim_random_fill(sim, &chip->registers, sizeof(chip->registers));
	chip->set_up = true;
	chip->display_on = sim_random(sim) & 1;
	chip->command = &commands[sim_random(sim) % ARRAY_SIZE(commands)];
	chip->parameter_count = sim_random(sim) % (chip->command->parameters + 1);
	sim->asleep = chip->command->begin == begin_sleep;
	sim_sed1335_time_lines(sim);
}

static bool rom_has(const struct sim_rom *rom, uint16_t code)
{
	(void)rom;
	return (code >= 0x20 && code < 0x80) || (code >= 0xa0 && code < 0xe0);
}

/* JIS X 0201, with two arrows. */
static uint32_t rom_character(const struct sim_rom *rom, uint16_t code)
{
	(void)rom;
	switch (code) {
	case 0x5c:
		return U'¥';
	case 0x7e:
		return U'→';
	case 0x7f:
		return U'←';
	case 0xa0:
		return ' ';
	default:
		return code < 0x80 ? code : code - 0xa1 + U'｡';
	}
}

const struct sim_rom sim_sed1335_rom = { SIM_FONT_5X7, rom_has, rom_character };

static int init(struct sim *sim, struct error *error)
{
	struct sim_config *config = &sim->config;

	if (config->crystal_hz == 0)
		config->crystal_hz = 10000000;
	if (config->memory_bytes == 0)
		config->memory_bytes = 0x8000;
	if (config->interface != SIM_8080 && config->interface != SIM_6800)
		return error_set(error, "an SED1335 has only the 8080 and 6800 interfaces");
	if (config->width < 1 || config->width > 1920 || config->height < 1 || config->height > 256)
		return error_set(error,
				 "an SED1335 cannot drive %dx%d pixels: the most is 1920x256",
				 config->width, config->height);
	if (config->dual_panel && config->height % 2)
		return error_set(error, "a dual panel needs an even height, not %d",
				 config->height);
	if (config->memory_bytes > sizeof(sed1335_of(sim)->memory))
		return error_set(error, "an SED1335 cannot address more than 64 KiB");
	sim->timing = (struct sim_timing){
		.strobe_ns = 220,
		.cycle_ns = DIV_ROUND_UP(UINT64_C(4000000000), config->crystal_hz) + 250,
		.rest_ns = DIV_ROUND_UP(UINT64_C(4000000000), config->crystal_hz) + 30,
		.address_setup_ns = 30,
		.address_hold_ns = 10,
		.data_setup_ns = 120,
		.data_hold_ns = 10,
		.access_ns = 130,
		.release_ns = 50,
		.reset_ns = 1000000,
		.after_reset_ns = 3000000,
	};
	sim->rom = sim_rom_create(&sim_sed1335_rom);
	return sim->rom ? 0 : error_set(error, "out of memory for the simulator");
}

const struct sim_chip sim_sed1335_chip = {
	.state_size = sizeof(struct sim_sed1335),
	.reset_stops_scan = true,
	.can_blink = true,
	.init = init,
	.reset = reset,
	.change_lines = sim_parallel_change,
	.write = write_cycle,
	.read = read_cycle,
	.scan = sim_sed1335_scan,
	.display_on = display_on,
	.frame_ns = frame_ns,
	.scramble_memory = scramble_memory,
	.scramble_registers = scramble_registers,
	.flip_shown_bit = sim_sed1335_flip_shown_bit,
};
