/* The simulated COG modules against the data sheets' rules, and against other drivers' traces. */
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "daemon/sim/cog/cog.h"
#include "tests/support/suite.h"

#define ADDRESS 0x3c
#define STRIDE 17
#define PEER_TRACES 39

struct module {
	struct sim_cog_module board;
	struct sim_config config;
	struct sim *sim;
	/* On I2C, each byte has a control byte of its own. */
	bool byte_by_byte;
	uint8_t glass[128][STRIDE];
};

static void reset(struct module *module)
{
	sim_set(module->sim, SIM_RESET, 0);
	sim_wait(module->sim, 1000000);
	sim_set(module->sim, SIM_RESET, SIM_RESET);
	sim_wait(module->sim, 6000000);
}

static void plug(struct module *module, const char *chip, int width, int height, int address)
{
	struct error error;

	*module = (struct module){
		.board = { .chip = chip },
		.config = { .chip = &sim_cog_chip,
			    .interface = SIM_TRANSFERS,
			    .i2c_address = address,
			    .width = width,
			    .height = height,
			    .variant = &module->board,
			    .unwired = SIM_POWER },
	};
	module->sim = sim_create(&module->config, &error);
	ck_assert_msg(module->sim, "%s", error.text);
}

static void send_bytes(struct module *module, bool is_data, const uint8_t *bytes, size_t size)
{
	uint8_t message[4096] = { is_data ? 0x40 : 0x00 };

	if (!module->config.i2c_address) {
		sim_set(module->sim, SIM_A0, is_data ? SIM_A0 : 0);
		sim_spi(module->sim, 0, 4000000, bytes, size);
		return;
	}
	memcpy(message + 1, bytes, size);
	for (size_t i = 0; module->byte_by_byte && i < size; i++) {
		message[2 * i] = is_data ? 0xc0 : 0x80;
		message[2 * i + 1] = bytes[i];
	}
	if (!sim_i2c_write(module->sim, ADDRESS, message,
			   module->byte_by_byte ? 2 * size : size + 1))
		ck_abort_msg("the module did not acknowledge");
}

/* Lines of a trace, which may also end with a semicolon. */
static void play(struct module *module, const char *text)
{
	for (; *text; text += strcspn(text, ";\n"), text += strspn(text, "; \n")) {
		char kind = *text, *end;
		uint8_t bytes[2048];
		size_t size = 0;

		if (kind == 'R')
			reset(module);
		if (kind != 'C' && kind != 'D')
			continue;
		for (text++; *text == ' '; text = end)
			bytes[size++] = strtoul(text, &end, 16);
		send_bytes(module, kind == 'D', bytes, size);
	}
}

static bool pixel(struct module *module, int x, int y)
{
	return module->glass[y][x / 8] & 0x80 >> x % 8;
}

static int scan(struct module *module)
{
	int ink = 0;

	sim_scan(module->sim, SIM_PHASE_LIT, module->glass[0], STRIDE);
	for (int y = 0; y < module->config.height; y++) {
		for (int x = 0; x < module->config.width; x++)
			ink += pixel(module, x, y);
	}
	return ink;
}

/* Without its time. */
static const char *first_violation(const struct module *module)
{
	const char *text = sim_stats(module->sim)->first_violation;

	return *text ? strchr(text, ':') + 2 : text;
}

/* What other drivers do that the data sheets do not allow: the first, by the start of the name. */
static const char *const habits[][2] = {
	{ "luma-sh1106", "the sh1106 has no command 20" },
	{ "luma-sh1107", "the sh1107 has no command DA" },
	{ "luma-ssd1309", "the ssd1309 has no command 8D" },
	{ "u8g2-sh1106-128x64-winstar", "" },
	{ "u8g2-sh1106", "the sh1106 has no command 8D" },
	{ "u8g2-sh1107", "the sh1107 has no command DA" },
	{ "u8g2-ssd1306", "a stripe address was set in window mode" },
	{ "", "" },
};

static const char *habit_of(const char *name)
{
	size_t i = 0;

	while (strncmp(name, habits[i][0], strlen(habits[i][0])) != 0)
		i++;
	return habits[i][1];
}

/* `turned` is for a picture 64 wide, on the same glass mounted as 128x64. */
static void expect_picture(struct module *module, const char *trace, bool turned)
{
	int width = turned ? module->config.height : module->config.width;
	int height = turned ? module->config.width : module->config.height;
	char path[PATH_MAX], header[32], expected[32];
	size_t size = snprintf(expected, sizeof(expected), "P4\n%d %d\n", width, height);
	uint8_t row[STRIDE];

	snprintf(path, sizeof(path), "%.*spbm", (int)(strlen(trace) - strlen("trace")), trace);
	FILE *file = fopen(path, "re");

	ck_assert(file && fread(header, size, 1, file) == 1);
	ck_assert_mem_eq(header, expected, size);
	ck_assert_int_gt(scan(module), 0);
	for (int y = 0; y < height; y++) {
		ck_assert(fread(row, DIV_ROUND_UP(width, 8), 1, file) == 1);
		for (int x = 0; x < width; x++) {
			bool ink = turned ? pixel(module, y, width - 1 - x) : pixel(module, x, y);

			if (ink != (row[x / 8] >> (7 - x % 8) & 1))
				ck_abort_msg("%s differs at %d,%d", path, x, y);
		}
	}
	fclose(file);
}

static void replay(struct module *module, const char *path, bool turned)
{
	FILE *file = fopen(path, "re");
	char line[8192];

	ck_assert_ptr_nonnull(file);
	reset(module);
	while (fgets(line, sizeof(line), file)) {
		if (line[0] != '#')
			play(module, line);
	}
	fclose(file);
	expect_picture(module, path, turned);
	ck_assert_str_eq(first_violation(module), habit_of(strrchr(path, '/') + 1));
	sim_destroy(module->sim);
}

START_TEST(peer_trace_ends_on_its_picture)
{
	char path[PATH_MAX];

	if (!test_find_peer_file("page/*.trace", _i, path))
		return;

	const char *name = strchr(strrchr(path, '/'), '-') + 1;
	char *chip = strndup(name, strcspn(name, "-")), *end;
	int width = strtol(name + strlen(chip) + 1, &end, 10), height = strtol(end + 1, NULL, 10);
	bool has_i2c = !strstr("st7565 uc1701 pcd8544", chip);
	struct module module;

	plug(&module, chip, width, height, 0);
	replay(&module, path, false);
	for (int framing = 0; has_i2c && framing < 2; framing++) {
		plug(&module, chip, width, height, ADDRESS);
		module.byte_by_byte = framing;
		replay(&module, path, false);
	}
	if (width == 64 && height == 128) {
		plug(&module, chip, 128, 64, 0);
		replay(&module, path, true);
	}
	free(chip);
}
END_TEST

static const struct {
	const char *chip, *trace, *violation;
} mistakes[] = {
	{ "ssd1306", "C DC", "the ssd1306 has no command DC" },
	{ "ssd1306", "C B8", "the ssd1306 has no command B8" },
	{ "ssd1306", "C 21 00 7F", "a window was set in stripe mode" },
	{ "ssd1306", "C 20 00 21 10 08", "command 21 takes 10 to 7F, not 08" },
	{ "ssd1306", "C 20 00 22 00 08", "command 22 takes 00 to 07, not 08" },
	{ "ssd1306", "C 20 00 21 00 08 20 02 11; D 00", "data came outside the last window" },
	{ "ssd1306", "C A8 07", "command A8 takes 0F to 3F, not 07" },
	{ "ssd1306", "C 17 0F; D 00 00", "data came past the last column" },
	{ "ssd1306", "C 2F; D 00", "data came during continuous scrolling" },
	{ "ssd1306", "C 81; D 7F", "data came before the parameters of command 81" },
	{ "sh1106", "C 2E", "the sh1106 has no command 2E" },
	{ "sh1106", "C 21", "the sh1106 has no command 21" },
	{ "sh1106", "C DA 32", "command DA does not take 32" },
	{ "sh1106", "C 18 03; D 00 00", "data came past the last column" },
	{ "sh1106", "C AF AD 8B", "command AD came while the sh1106 was lit" },
	{ "sh1106", "C AF B1 10 02 41 81 20 E3 AF", "command AF came while the sh1106 was lit" },
	{ "sh1107", "C AF DC 01 A6 AE A6", "command A6 came while the sh1107 was lit" },
	{ "sh1107", "C 40", "the sh1107 has no command 40" },
	{ "st7565", "C 81 40", "command 81 takes 00 to 3F, not 40" },
	{ "st7567", "C A8", "the st7567 has no command A8" },
	{ "uc1701", "C D5", "the uc1701 has no command D5" },
	{ "pcd8544", "C 21 DB", "Vop 91 is over 8.5 V" },
	{ "pcd8544", "C 21 40", "the pcd8544 has no command 40" },
	{ "pcd8544", "C 20 46", "command 46 takes 00 to 05, not 06" },
};

START_TEST(mistake_is_reported)
{
	bool small = strcmp(mistakes[_i].chip, "pcd8544") == 0;
	struct module module;

	plug(&module, mistakes[_i].chip, small ? 84 : 128, small ? 48 : 64, 0);
	reset(&module);
	play(&module, mistakes[_i].trace);
	ck_assert_str_eq(first_violation(&module), mistakes[_i].violation);
	ck_assert_uint_eq(sim_stats(module.sim)->violations, 1);
	sim_destroy(module.sim);
}
END_TEST

static void expect_violation(struct module *module, const char *text)
{
	ck_assert_str_eq(first_violation(module), text);
	sim_clear_stats(module->sim);
}

START_TEST(i2c_framing_is_checked)
{
	struct module module;

	plug(&module, "ssd1306", 128, 64, ADDRESS);
	ck_assert(!sim_i2c_write(module.sim, ADDRESS + 1, (uint8_t[]){ 0x00, 0xe3 }, 2));
	ck_assert(sim_i2c_write(module.sim, ADDRESS, (uint8_t[]){ 0x80, 0xb1, 0x40, 1, 2 }, 5));
	ck_assert_uint_eq(sim_stats(module.sim)->commands, 1);
	ck_assert_uint_eq(sim_stats(module.sim)->data_writes, 2);
	expect_violation(&module, "");
	sim_i2c_write(module.sim, ADDRESS, (uint8_t[]){ 0xae, 0xe3 }, 2);
	expect_violation(&module, "AE is not a control byte");
	sim_i2c_write(module.sim, ADDRESS, (uint8_t[]){ 0x80, 0xe3, 0x40 }, 3);
	expect_violation(&module, "a message ended with the control byte 40");
	sim_unplug(module.sim, 1);
	ck_assert(!sim_i2c_write(module.sim, ADDRESS, (uint8_t[]){ 0x00, 0xe3, 0xe3 }, 3));
	sim_destroy(module.sim);
}
END_TEST

static int read_status(struct module *module)
{
	uint8_t byte;

	ck_assert(sim_i2c_write(module->sim, ADDRESS, (uint8_t[]){ 0x00 }, 1));
	return sim_i2c_read(module->sim, ADDRESS, &byte) ? byte : -1;
}

START_TEST(status_follows_display_on_and_off)
{
	struct module module;
	uint8_t byte;

	plug(&module, "sh1107", 128, 128, ADDRESS);
	ck_assert_int_eq(read_status(&module), 0x47);
	play(&module, "C AF");
	ck_assert_int_eq(read_status(&module), 0x47);
	sim_wait(module.sim, 100000000);
	ck_assert_int_eq(read_status(&module), 0x07);
	/* Without the control byte, it goes on in memory. */
	play(&module, "C B0 10 00; D 11 22; C 00; D 33");
	ck_assert(sim_i2c_read(module.sim, ADDRESS, &byte) && byte == 0x22);
	sim_inject(module.sim, SIM_FAULT_BROWN_OUT, 0);
	ck_assert_int_eq(read_status(&module), 0x47);
	expect_violation(&module, "");
	sim_destroy(module.sim);

	plug(&module, "st7567", 128, 64, ADDRESS);
	ck_assert_int_eq(read_status(&module), -1);
	sim_destroy(module.sim);
}
END_TEST

START_TEST(spi_and_reset_are_checked)
{
	const uint8_t nothing[] = { 0xe3 };
	struct module module;

	plug(&module, "st7565", 128, 64, 0);
	sim_spi(module.sim, 3, 1000000, nothing, 1);
	expect_violation(&module, "SPI mode 3 was used, and must be 0");
	sim_spi(module.sim, 0, 8000000, nothing, 1);
	expect_violation(&module, "the clock was 8000000 Hz, and may be 4000000 Hz");
	sim_set(module.sim, SIM_RESET, 0);
	sim_wait(module.sim, 5);
	sim_set(module.sim, SIM_RESET, SIM_RESET);
	expect_violation(&module, "the reset pulse was 5 ns, and must be 1000000 ns");
	play(&module, "C E3");
	expect_violation(&module, "a cycle came 6000000 ns too soon after reset or power-on");
	sim_destroy(module.sim);

	plug(&module, "pcd8544", 84, 48, 0);
	play(&module, "C 20");
	expect_violation(&module, "the pcd8544 has not been reset");
	sim_destroy(module.sim);
}
END_TEST

START_TEST(memory_powers_up_as_noise_and_needs_the_pump)
{
	struct module module;

	plug(&module, "ssd1306", 128, 64, 0);
	play(&module, "C AF");
	ck_assert_int_eq(scan(&module), 0);
	play(&module, "C 8D 14");
	ck_assert_int_gt(scan(&module), 3800);
	ck_assert_int_lt(scan(&module), 4400);
	sim_inject(module.sim, SIM_FAULT_BROWN_OUT, 0);
	ck_assert_int_eq(scan(&module), 0);
	sim_destroy(module.sim);
}
END_TEST

/* After one pixel is drawn at 3,2 on an upright glass: where a command moves it. */
static const struct {
	const char *chip, *trace;
	int x, y;
} moves[] = {
	{ "ssd1306", "C E3", 3, 2 },	    { "ssd1306", "C A0", 3, 2 },
	{ "sh1106", "C AE A0 AF", 126, 2 }, { "ssd1306", "C C0", 3, 61 },
	{ "ssd1306", "C 45", 3, 61 },	    { "ssd1306", "C D3 01", 3, 1 },
	{ "ssd1306", "C DA 02", 3, 4 },	    { "ssd1306", "C DA 32", 3, 3 },
};

START_TEST(command_moves_the_picture)
{
	bool has_margin = strcmp(moves[_i].chip, "sh1106") == 0;
	static const uint8_t blank[132];
	struct module module;

	plug(&module, moves[_i].chip, 128, 64, 0);
	play(&module, has_margin ? "C A1 C8 AF" : "C 8D 14 A1 C8 AF");
	for (uint8_t stripe = 0; stripe < 8; stripe++) {
		send_bytes(&module, false, (uint8_t[]){ 0xb0 + stripe, 0x10, 0x00 }, 3);
		send_bytes(&module, true, blank, has_margin ? 132 : 128);
	}
	play(&module, "C B0 10 03; D 04");
	play(&module, moves[_i].trace);
	ck_assert_int_eq(scan(&module), 1);
	ck_assert(pixel(&module, moves[_i].x, moves[_i].y));
	expect_violation(&module, "");
	sim_destroy(module.sim);
}
END_TEST

Suite *test_suite(void)
{
	Suite *suite = suite_create("cog/sim");
	TCase *tests = tcase_create("sim");

	tcase_add_loop_test(tests, peer_trace_ends_on_its_picture, 0, PEER_TRACES);
	tcase_add_loop_test(tests, mistake_is_reported, 0, ARRAY_SIZE(mistakes));
	tcase_add_test(tests, i2c_framing_is_checked);
	tcase_add_test(tests, status_follows_display_on_and_off);
	tcase_add_test(tests, spi_and_reset_are_checked);
	tcase_add_test(tests, memory_powers_up_as_noise_and_needs_the_pump);
	tcase_add_loop_test(tests, command_moves_the_picture, 0, ARRAY_SIZE(moves));
	suite_add_tcase(suite, tests);
	return suite;
}
