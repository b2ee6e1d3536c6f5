/* The simulated e-paper: each rule that it keeps, and the traces of other drivers. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "common/macros.h"
#include "daemon/sim/epaper/epaper.h"
#include "tests/support/suite.h"

#define MS_NS UINT64_C(1000000)
#define PICTURE_MAX 15000
#define PEER_TRACES 10

static struct sim *sim;
static struct sim_epaper_module module;
static uint8_t glass[PICTURE_MAX];

static void create(int width, int height)
{
	const struct sim_config config = { .chip = &sim_epaper_chip,
					   .interface = SIM_TRANSFERS,
					   .width = width,
					   .height = height,
					   .variant = &module,
					   .unwired = SIM_CS };
	struct error error;

	sim = sim_create(&config, &error);
	ck_assert_msg(sim, "%s", error.text);
	sim_set(sim, SIM_POWER, SIM_POWER);
	sim_wait(sim, 10 * MS_NS);
}

static void tear_down(void)
{
	sim_destroy(sim);
	sim = NULL;
}

/* "FF*4000" is that byte so many times. */
static void send_bytes(bool is_data, const char *text)
{
	sim_set(sim, SIM_A0, is_data ? SIM_A0 : 0);
	for (char *end; *text == ' '; text = end) {
		uint8_t byte = strtoul(text, &end, 16);

		for (long count = *end == '*' ? strtol(end + 1, &end, 10) : 1; count > 0; count--)
			sim_spi(sim, 0, 4000000, &byte, 1);
	}
}

static void await_busy(void)
{
	for (int i = 0; i < 2000; i++) {
		sim_wait(sim, 10 * MS_NS);
		if (!sim_read_busy(sim))
			return;
	}
}

/* A line of a trace. "RESET N" is low for N ms with no wait after it; "AT N" sets the host's time.
 */
static void play_line(const char *line)
{
	if (!strncmp(line, "RESET", 5)) {
		long low_ms = strtol(line + 5, NULL, 10);

		sim_set(sim, SIM_RESET, 0);
		sim_wait(sim, (low_ms ? low_ms : 2) * MS_NS);
		sim_set(sim, SIM_RESET, SIM_RESET);
		sim_wait(sim, low_ms ? 0 : 20 * MS_NS);
	} else if (!strncmp(line, "# busy", 6)) {
		await_busy();
	} else if (!strncmp(line, "# wait ", 7)) {
		sim_wait(sim, strtoul(line + 7, NULL, 10) * MS_NS);
	} else if (!strncmp(line, "AT ", 3)) {
		sim_set_host_ms(sim, strtoul(line + 3, NULL, 10));
	} else if (line[0] == 'C' || line[0] == 'D') {
		send_bytes(line[0] == 'D', line + 1);
	}
}

static void play(const char *lines)
{
	for (; *lines; lines += strcspn(lines, ";") + 1)
		play_line(lines);
}

/* For the 122x250 glass. */
#define WAKE "RESET;# busy;C 12;# busy;"
#define WINDOW "C 11;D 03;C 44;D 00 0F;C 45;D 00 00 F9 00;"
#define SET_UP(border) WAKE "C 01;D F9 00 00;" WINDOW "C 3C;D " border ";C 21;D 00 80;C 18;D 80;"
#define HOME "C 4E;D 00;C 4F;D 00 00;"
#define PICTURES(old, new) HOME "C 26;D " old "*4000;" HOME "C 24;D " new "*4000;"
#define SLEEP "C 10;D 01;"
#define START_FULL SET_UP("05") PICTURES("F0", "F0") "C 22;D F7;C 20;"
#define FULL START_FULL "# busy;" SLEEP
#define PARTIAL(old, new) SET_UP("80") PICTURES(old, new) "C 22;D FF;C 20;# busy;" SLEEP
#define ANY_PARTIAL PARTIAL("F0", "F0")

static void create_strict(void)
{
	module = (struct sim_epaper_module){ .partials_max = 2 };
	create(122, 250);
}

static void assert_no_violation(void)
{
	ck_assert_msg(!sim_stats(sim)->violations, "%s", sim_stats(sim)->first_violation);
}

static uint8_t first_byte(void)
{
	sim_scan(sim, SIM_PHASE_LIT, glass, 16);
	return glass[0];
}

static bool shows_noise(void)
{
	first_byte();
	return memcmp(glass, glass + 16, 15) != 0;
}

START_TEST(a_partial_refresh_moves_only_what_differs_from_the_old_memory)
{
	create_strict();
	play(FULL);
	ck_assert_uint_eq(first_byte(), 0x0f);
	play(PARTIAL("F0", "CC"));
	ck_assert_uint_eq(first_byte(), 0x33);
	play(PARTIAL("FF", "FF"));
	ck_assert_uint_eq(first_byte(), 0x33);
	sim_set(sim, SIM_POWER, 0);
	ck_assert_uint_eq(first_byte(), 0x33);
	assert_no_violation();
}
END_TEST

START_TEST(memory_and_glass_start_as_noise)
{
	module = (struct sim_epaper_module){ .allows_habits = true };
	create(122, 250);
	ck_assert(shows_noise());
	play(SET_UP("05") "C 22;D F7;C 20;# busy;");
	ck_assert(shows_noise());
}
END_TEST

START_TEST(a_long_reset_loses_the_memory)
{
	module = (struct sim_epaper_module){ .allows_habits = true };
	create(122, 250);
	play(FULL);
	play(_i ? "RESET 100;" : "RESET 2;");
	play("# busy;C 22;D F7;C 20;# busy;");
	ck_assert_int_eq(shows_noise(), _i);
}
END_TEST

static const char *const broken_rules[][2] = {
	{ "C 12;", "before the first reset" },
	{ "RESET 1;", "the reset pulse" },
	{ "RESET 2;C 12;", "too soon after reset" },
	{ "RESET;# wait 180;C 12;", "while the chip was busy" },
	{ SET_UP("05") PICTURES("00", "01") "C 22;D F7;C 20;", "two different pictures" },
	{ "RESET;# busy;C 12;C 11;", "while the chip was busy" },
	{ START_FULL "# wait 2000;" SLEEP, "while the chip was busy" },
	{ START_FULL "RESET;", "a reset came while the chip was busy" },
	{ FULL "C 12;", "in deep sleep" },
	{ FULL "# busy;", "waited for BUSY in deep sleep" },
	{ WAKE "C 36;", "can burn the chip" },
	{ WAKE "C 32;", "alters voltages" },
	{ WAKE "C 7F;", "no part of an update" },
	{ WAKE "C 01;D 27 01 00;", "01 has parameters" },
	{ WAKE "C 11;D 07;", "11 has parameters" },
	{ WAKE "C 18;D 48;", "18 has parameters" },
	{ WAKE "C 21;D 40 00;", "21 has parameters" },
	{ WAKE "C 22;D C7;", "22 has parameters" },
	{ WAKE "C 3C;D 01;", "3C has parameters" },
	{ WAKE "C 10;D 03;", "10 has parameters" },
	{ WAKE "C 21;D 00;C 18;", "had 1 parameters, and needs 2" },
	{ WAKE "C 18;D 80 80;", "no command takes" },
	{ WAKE "C 20;", "without 22" },
	{ WAKE "C 44;D 00 16;", "not within memory" },
	{ WAKE "C 45;D 00 00 28 01;", "not within memory" },
	{ WAKE WINDOW "C 4E;D 10;C 24;D 00;", "outside the window" },
	{ WAKE WINDOW HOME "C 24;D 00*4001;", "past the end" },
	{ ANY_PARTIAL, "before any full one" },
	{ FULL ANY_PARTIAL ANY_PARTIAL ANY_PARTIAL, "3 partial refreshes" },
	{ SET_UP("05") HOME "C 24;D 00*4000;C 22;D F7;C 20;", "both memories" },
	{ SET_UP("05") HOME "C 26;D 00*3999;" HOME "C 24;D 00*4000;C 22;D F7;C 20;",
	  "both memories" },
	{ WAKE WINDOW PICTURES("00", "00") "C 22;D F7;C 20;", "all of its settings" },
	{ SET_UP("80") PICTURES("00", "00") "C 22;D F7;C 20;", "all of its settings" },
	{ START_FULL "# busy;", "not followed by deep sleep" },
	{ START_FULL "# busy;RESET;", "not followed by deep sleep" },
	{ WAKE "C 1A;D 64;", "false temperature" },
	{ WAKE "C 22;D D7;", "does not measure" },
	{ WAKE "C 22;D FC;", "high voltage" },
	{ WAKE "C 11;D 01;", "entry mode" },
};

START_TEST(refuses_a_broken_rule)
{
	const char *said;

	create_strict();
	play(broken_rules[_i][0]);
	first_byte();
	said = sim_stats(sim)->first_violation;
	ck_assert_msg(strstr(said, broken_rules[_i][1]), "got: %s", said);
}
END_TEST

START_TEST(allows_no_command_but_those_of_an_update)
{
	static const uint8_t allowed[] = { 0x01, 0x10, 0x11, 0x12, 0x18, 0x1a, 0x20, 0x21,
					   0x22, 0x24, 0x26, 0x3c, 0x44, 0x45, 0x4e, 0x4f };

	module = (struct sim_epaper_module){ .allows_habits = true };
	create(400, 300);
	play(WAKE);
	for (int code = 0; code < 256; code++) {
		if (memchr(allowed, code, sizeof(allowed)))
			continue;
		sim_clear_stats(sim);
		sim_spi(sim, 0, 4000000, &(uint8_t){ code }, 1);
		ck_assert_uint_eq(sim_stats(sim)->violations_of[SIM_VIOLATION_COMMAND], 1);
	}
}
END_TEST

START_TEST(refuses_refreshes_that_come_too_soon)
{
	module = (struct sim_epaper_module){ .interval_ms = 1000, .early_max = _i };
	create(122, 250);
	play(FULL "AT 1000;" FULL);
	play(_i ? "AT 1500;" FULL "AT 2500;" FULL "AT 2600;" FULL : "");
	assert_no_violation();
	play(_i ? "AT 3599;" FULL : "AT 1999;" FULL);
	ck_assert_uint_eq(sim_stats(sim)->violations_of[SIM_VIOLATION_WEAR], 1);
}
END_TEST

static size_t read_picture(const char *path, uint8_t *picture, int *width, int *height)
{
	FILE *file = fopen(path, "rb");
	char line[32], *rest;
	size_t size;

	ck_assert(file && fgets(line, sizeof(line), file) && fgets(line, sizeof(line), file));
	*width = (int)strtol(line, &rest, 10);
	*height = (int)strtol(rest, NULL, 10);
	size = fread(picture, 1, PICTURE_MAX, file);
	fclose(file);
	return size;
}

static bool ends_on_its_picture(const char *trace, const char *picture)
{
	static uint8_t expected[PICTURE_MAX];
	int width, height;
	size_t size = read_picture(picture, expected, &width, &height), capacity = 0;
	FILE *file = fopen(trace, "re");
	char *line = NULL;

	tear_down();
	create(width, height);
	while (getline(&line, &capacity, file) > 0)
		play_line(line);
	free(line);
	fclose(file);
	sim_scan(sim, SIM_PHASE_LIT, glass, DIV_ROUND_UP(width, 8));
	ck_assert_uint_eq(size, (size_t)DIV_ROUND_UP(width, 8) * height);
	return memcmp(glass, expected, size) == 0;
}

START_TEST(ends_on_the_picture_of_another_driver)
{
	char trace[PATH_MAX], picture[PATH_MAX];

	if (!test_find_peer_file("e-paper/*.trace", _i, trace))
		return;
	snprintf(picture, sizeof(picture), "%.*s.pbm", (int)(strlen(trace) - strlen(".trace")),
		 trace);

	const char *name = strrchr(trace, '/');
	bool gxepd2 = strstr(name, "gxepd2");
	bool is_b74 = gxepd2 && strstr(name, "122x250") && !strstr(name, "gdey");
	bool trusts_swap = !is_b74 && !(gxepd2 && strstr(name, "400x300"));

	module = (struct sim_epaper_module){ .allows_habits = true, .partials_max = 5 };
	ck_assert_msg(ends_on_its_picture(trace, picture), "%s", trace);
	assert_no_violation();

	struct sim_epaper_stats stats = sim_epaper_stats(sim);

	ck_assert(stats.full_refreshes == 1 + gxepd2 && stats.partial_refreshes == 2 &&
		  stats.at_rest);
	ck_assert_int_eq(!!(stats.habits & SIM_EPAPER_TRUSTS_MEMORY),
			 trusts_swap || strstr(name, "wake"));
	ck_assert_int_eq(!!(stats.habits & SIM_EPAPER_KEEPS_VOLTAGE), gxepd2);
	ck_assert_int_eq(!!(stats.habits & SIM_EPAPER_FALSE_TEMPERATURE), gxepd2 && !is_b74);

	/* Those that trust the swap leave wrong pixels on glass without it. */
	module.does_not_swap = true;
	ck_assert_int_eq(ends_on_its_picture(trace, picture), !trusts_swap);
}
END_TEST

Suite *test_suite(void)
{
	Suite *suite = suite_create("e-paper simulator");
	TCase *tests = tcase_create("simulator");

	tcase_add_checked_fixture(tests, NULL, tear_down);
	tcase_add_test(tests, a_partial_refresh_moves_only_what_differs_from_the_old_memory);
	tcase_add_test(tests, memory_and_glass_start_as_noise);
	tcase_add_loop_test(tests, a_long_reset_loses_the_memory, 0, 2);
	tcase_add_loop_test(tests, refuses_a_broken_rule, 0, ARRAY_SIZE(broken_rules));
	tcase_add_test(tests, allows_no_command_but_those_of_an_update);
	tcase_add_loop_test(tests, refuses_refreshes_that_come_too_soon, 0, 2);
	tcase_add_loop_test(tests, ends_on_the_picture_of_another_driver, 0, PEER_TRACES);
	suite_add_tcase(suite, tests);
	return suite;
}
