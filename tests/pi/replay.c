/*
 * On the host: wires the simulator to the virtual Pi's pins, after the fact, from QEMU's log of
 * register writes on standard input. The log has their order but not their timing, so each write
 * is given all the time that any cycle could need. The guest's messages say what to check:
 *
 *     module NAME INTERFACE WxH D0,...,D7 A0 WR RD CS RESET DIR BACKLIGHT POWER    (- if unwired)
 *     module none
 *     shows FILE.pbm
 *     backlight on|off
 *     was-read
 *     got-nothing
 *     left-input PIN
 *     end
 *
 * For a COG controller, INTERFACE is i2c:CHIP or spi:CHIP; for e-paper it is epaper. "second"
 * before a message makes it one about a second module, which is wired at the same time.
 */
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "daemon/sim/cog/cog.h"
#include "daemon/sim/epaper/epaper.h"
#include "daemon/sim/sed1335/sed1335.h"
#include "daemon/sim/st7920/st7920.h"
#include "tests/pi/board.h"
#include "tests/pi/buses.h"

#define LINES 16
#define UNWIRED (-1)
#define WRITE_NS 50000000
/* So that a refresh is over before the next byte has been clocked. */
#define EPAPER_WRITE_NS 500000000
#define PICTURE_MAX (320 * 240 / 8)

struct module {
	char name[64];
	struct sim *sim;
	struct sim_config config;
	int pins[LINES];
	/* Where the pull resistors hold each line while nothing drives it. */
	uint32_t idle;
	/* Lines that left their idle level at the moment they became outputs. */
	uint32_t glitched;
	/* The pins that have become outputs, wired to it or not. */
	uint32_t made_outputs;

	/* Of a COG controller. */
	char chip[16];
	struct sim_cog_module cog;
	void (*decode)(struct decoder *decoder, uint32_t levels, struct sim *sim);
	struct decoder decoder;
};

struct replay {
	const char *pictures;
	/* The two data lines that are crossed; the same one twice for none. */
	int swap[2];
	int checks, failures;
	bool ended;

	/* The chip: its output latches, and which pins are outputs. */
	uint32_t latches, outputs;
	char message[256];
	size_t message_length;

	struct module modules[2];
	/* The one that is being worked on. */
	struct module *module;
};

static void PRINTF(3, 4) report(struct replay *replay, bool ok, const char *format, ...)
{
	va_list arguments;

	printf("    %s %s ", ok ? "ok  " : "FAIL", replay->module->name);
	va_start(arguments, format);
	vprintf(format, arguments);
	va_end(arguments);
	putchar('\n');
	replay->checks++;
	replay->failures += !ok;
}

static uint32_t to_lines(const struct replay *replay, uint32_t pins)
{
	uint32_t lines = 0;

	for (int line = 0; line < LINES; line++) {
		if (replay->module->pins[line] != UNWIRED)
			lines |= (pins >> replay->module->pins[line] & 1) << line;
	}
	return lines;
}

static void update_module(struct replay *replay, uint32_t new_outputs)
{
	struct module *module = replay->module;
	uint32_t driven = to_lines(replay, replay->outputs);
	uint32_t levels = to_lines(replay, replay->latches);

	module->glitched |= to_lines(replay, new_outputs) & (levels ^ module->idle) & ~SIM_DATA;
	module->made_outputs |= new_outputs;
	sim_wait(module->sim, module->config.chip == &sim_epaper_chip ? EPAPER_WRITE_NS : WRITE_NS);
	sim_set(module->sim, to_lines(replay, ~0U), (levels & driven) | (module->idle & ~driven));
	sim_drive_data(module->sim, driven & SIM_DATA);
	if (module->decode)
		module->decode(&module->decoder, replay->latches | ~replay->outputs, module->sim);
}

static void close_module(struct replay *replay)
{
	struct module *module = replay->module;
	const struct sim_stats *stats;

	if (!module->sim)
		return;
	stats = sim_stats(module->sim);
	if (stats->violations)
		report(replay, false, "broke a rule: %s", stats->first_violation);
	if (module->glitched)
		report(replay, false, "took lines %#x away from idle", module->glitched);
	sim_destroy(module->sim);
	module->sim = NULL;
}

static bool parse_transfers(struct module *module, const char *word)
{
	bool i2c = sscanf(word, "i2c:%15s", module->chip) == 1;

	if (!i2c && sscanf(word, "spi:%15s", module->chip) != 1)
		return false;
	module->cog = (struct sim_cog_module){ .chip = module->chip };
	module->config = (struct sim_config){ .chip = &sim_cog_chip,
					      .interface = SIM_TRANSFERS,
					      .i2c_address = i2c ? 0x3c : 0,
					      .variant = &module->cog };
	module->decode = i2c ? decode_i2c : decode_spi;
	return true;
}

static bool parse_epaper(struct module *module, const char *word)
{
	static const struct sim_epaper_module strict = { .partials_max = 5 };

	if (strcmp(word, "epaper") != 0)
		return false;
	module->config = (struct sim_config){ .chip = &sim_epaper_chip,
					      .interface = SIM_TRANSFERS,
					      .variant = &strict };
	module->decode = decode_spi;
	return true;
}

static bool parse_interface(struct sim_config *config, const char *word)
{
	static const char *const names[] = {
		[SIM_8080] = "8080", [SIM_6800] = "6800",     [SIM_8BIT] = "8bit",
		[SIM_4BIT] = "4bit", [SIM_SERIAL] = "serial",
	};

	for (size_t i = 0; i < ARRAY_SIZE(names); i++) {
		config->interface = i;
		config->chip = i <= SIM_6800 ? &sim_sed1335_chip : &sim_st7920_chip;
		if (!strcmp(word, names[i]))
			return true;
	}
	return false;
}

/* The list ends with the last line, so a short one lacks the low data lines. */
static bool parse_pins(struct replay *replay, char *text)
{
	struct module *module = replay->module;
	int listed[LINES], count = 0, crossed;

	for (char *word = strtok(text, " ,"); word; word = strtok(NULL, " ,")) {
		if (count == LINES)
			return false;
		listed[count++] = *word == '-' ? UNWIRED : (int)strtol(word, NULL, 10) % 32;
	}
	for (int line = 0; line < LINES; line++)
		module->pins[line] =
			line < LINES - count ? UNWIRED : listed[line - (LINES - count)];
	crossed = module->pins[replay->swap[0]];
	module->pins[replay->swap[0]] = module->pins[replay->swap[1]];
	module->pins[replay->swap[1]] = crossed;
	return count > 8;
}

static void open_module(struct replay *replay, char *text)
{
	struct module *module = replay->module;
	struct sim_config *config = &module->config;
	struct error error = { .text = "the description is malformed" };
	char interface[24], size[16], *height;
	int length = 0;

	close_module(replay);
	if (!strcmp(text, "none"))
		return;
	*module = (struct module){ 0 };
	if (sscanf(text, "%63s %23s %15s %n", module->name, interface, size, &length) == 3 &&
	    (parse_transfers(module, interface) || parse_epaper(module, interface) ||
	     parse_interface(config, interface)) &&
	    parse_pins(replay, text + length)) {
		config->width = (int)strtol(size, &height, 10);
		config->height = *height ? (int)strtol(height + 1, NULL, 10) : 0;
		config->unwired = ~to_lines(replay, ~0U) & 0xffff & ~(SIM_DATA | SIM_A0);
		module->sim = sim_create(config, &error);
	}
	if (!module->sim) {
		report(replay, false, "cannot be simulated: %s", error.text);
		return;
	}
	/* A serial clock may rest at either level, and the driver's rests high. */
	module->idle = sim_levels(module->sim) | (config->interface == SIM_SERIAL ? SIM_RD : 0);
	/* E-paper is supplied all the time. */
	module->idle |= config->chip == &sim_epaper_chip ? SIM_POWER : 0;
	update_module(replay, 0);
}

static bool shows(struct replay *replay, const char *name)
{
	struct module *module = replay->module;
	uint8_t glass[PICTURE_MAX], expected[PICTURE_MAX];
	size_t stride = DIV_ROUND_UP(module->config.width, 8);
	size_t size = stride * module->config.height;
	char path[4096];
	FILE *file;
	bool found;

	snprintf(path, sizeof(path), "%s/%s", replay->pictures, name);
	file = size <= PICTURE_MAX ? fopen(path, "rb") : NULL;
	if (!file)
		return false;
	found = fseek(file, -(long)size, SEEK_END) == 0 && fread(expected, 1, size, file) == size;
	fclose(file);
	sim_scan(module->sim, SIM_PHASE_LIT, glass, stride);
	return found && !memcmp(glass, expected, size);
}

/* What follows `word` at the start of `text`, or NULL. */
static char *after(char *text, const char *word)
{
	return strncmp(text, word, strlen(word)) ? NULL : text + strlen(word);
}

static void obey(struct replay *replay, char *text)
{
	struct sim *sim = replay->module->sim;

	if (after(text, "module ")) {
		open_module(replay, after(text, "module "));
	} else if (!strcmp(text, "end")) {
		replay->ended = true;
	} else if (sim && after(text, "shows ")) {
		report(replay, shows(replay, after(text, "shows ")), "%s", text);
	} else if (sim && after(text, "backlight ")) {
		report(replay, sim_backlight_on(sim) == !strcmp(text, "backlight on"), "has its %s",
		       text);
	} else if (sim && !strcmp(text, "was-read")) {
		report(replay, sim_stats(sim)->data_reads + sim_stats(sim)->status_reads,
		       "was read");
	} else if (sim && !strcmp(text, "got-nothing")) {
		report(replay, sim_stats(sim)->resets && !sim_bus_bytes(sim),
		       "was reset, and got nothing");
	} else if (sim && after(text, "left-input ")) {
		long pin = strtol(after(text, "left-input "), NULL, 10) % 32;

		report(replay, !(replay->module->made_outputs >> pin & 1),
		       "had pin %ld as an input", pin);
	} else {
		report(replay, false, "cannot check \"%s\"", text);
	}
}

static void take_character(struct replay *replay, char character)
{
	if (character != '\n') {
		if (replay->message_length + 1 < sizeof(replay->message))
			replay->message[replay->message_length++] = character;
		return;
	}
	replay->message[replay->message_length] = '\0';
	replay->message_length = 0;

	char *second = after(replay->message, "second ");

	replay->module = &replay->modules[second != NULL];
	obey(replay, second ? second : replay->message);
}

/* Each function select register gives ten pins three bits, of which 1 means an output. */
static void select_functions(struct replay *replay, unsigned int first_pin, uint32_t value)
{
	for (unsigned int pin = first_pin; pin < first_pin + 10; pin++, value >>= 3) {
		replay->outputs &= ~(1U << pin);
		replay->outputs |= (uint32_t)((value & 7) == 1) << pin;
	}
}

static void take_write(struct replay *replay, uint32_t offset, uint32_t value)
{
	uint32_t latches = replay->latches, outputs = replay->outputs;

	if (offset == GPIO_MESSAGE)
		take_character(replay, (char)value);
	else if (offset == GPIO_SET)
		replay->latches |= value;
	else if (offset == GPIO_CLEAR)
		replay->latches &= ~value;
	else if (offset <= GPIO_SELECT_LAST)
		select_functions(replay, offset / 4 * 10, value);
	if (latches == replay->latches && outputs == replay->outputs)
		return;
	for (size_t i = 0; i < ARRAY_SIZE(replay->modules); i++) {
		replay->module = &replay->modules[i];
		if (replay->module->sim)
			update_module(replay, replay->outputs & ~outputs);
	}
}

static bool parse_swap(const char *text, int swap[2])
{
	if (strlen(text) != 3 || text[1] != ',')
		return false;
	swap[0] = text[0] - '0';
	swap[1] = text[2] - '0';
	return swap[0] >= 0 && swap[0] < 8 && swap[1] >= 0 && swap[1] < 8;
}

int main(int argc, char **argv)
{
	struct replay replay = { .pictures = argv[1] };
	char line[512];

	if (argc < 2 || argc > 3 || (argc == 3 && !parse_swap(argv[2], replay.swap))) {
		fputs("usage: replay PICTURES [LINE,LINE] <LOG\n", stderr);
		return 2;
	}
	while (!replay.ended && fgets(line, sizeof(line), stdin)) {
		const char *address = strstr(line, " addr "), *value = strstr(line, " value ");

		if (address && value && strstr(value, "bcm2835_gpio"))
			take_write(&replay, strtoul(address + 6, NULL, 16) % GPIO_SIZE,
				   strtoul(value + 7, NULL, 16));
	}
	for (size_t i = 0; i < ARRAY_SIZE(replay.modules); i++) {
		replay.module = &replay.modules[i];
		close_module(&replay);
	}
	if (!replay.ended)
		report(&replay, false, "the guest did not get to its end");
	printf("    %d checks, %d failures\n", replay.checks, replay.failures);
	return replay.failures != 0;
}
