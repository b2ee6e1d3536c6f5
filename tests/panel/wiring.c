/* What depends on the wiring: the optional pins, reading, snow, and the self-test. */
#include <signal.h>
#include <stdlib.h>
#include <string.h>

#include "daemon/panel/selftest.h"
#include "tests/panel/history.h"
#include "tests/panel/rig.h"
#include "tests/support/suite.h"

static struct rig rig;

static void set_up(void)
{
	rig_configure(&rig, "hs320240a");
}

static void tear_down(void)
{
	rig_close(&rig);
}

static int show(bool power, bool backlight)
{
	struct frame *frame;

	history_step(&rig.stage, 8);
	frame = stage_frame(&rig.stage);
	frame->power = power;
	frame->backlight = backlight;
	return rig_show_frame(&rig, frame);
}

/* The simulator objects to a scan that stops while the supply is on. */
START_TEST(sleeps_only_with_a_power_pin)
{
	bool has_pin = _i & 1;

	rig.config.bus.control[BUS_POWER] = has_pin ? 5 : BUS_PIN_NONE;
	rig.config.bus.control[BUS_BACKLIGHT] = 18;
	rig.config.bus.read = sed1335_settings(&rig.config)->snow_free = _i & 2;
	rig.config.repair.interval_s = 60;
	rig_open(&rig, 1);
	for (int round = 0; round < 3; round++) {
		show(true, true);
		ck_assert(sim_display_on(rig.sim) && sim_backlight_on(rig.sim));
		show(true, false);
		ck_assert(sim_display_on(rig.sim) && !sim_backlight_on(rig.sim));
		show(false, false);
		ck_assert_int_eq(sim_frame_ns(rig.sim) == 0, has_pin);
		ck_assert_int_eq(show(false, false), 0);
		rig_wait(&rig, 3000);
		ck_assert(!sim_display_on(rig.sim));
	}
	ck_assert_uint_eq(rig.updater.report.inits, 1);
	ck_assert_uint_eq(bus_get_counts(rig.updater.bus)->gap_timeouts, 0);
}

START_TEST(starts_from_any_state_with_no_reset_pin)
{
	rig.config.bus.control[BUS_RESET] = BUS_PIN_NONE;
	rig_open(&rig, 1);
	for (uint32_t reinits = 1; reinits <= 10; reinits++) {
		struct frame *frame;

		sim_inject(rig.sim, SIM_FAULT_LEFT_OVER, 0);
		sim_clear_stats(rig.sim);
		history_step(&rig.stage, 8);
		frame = stage_frame(&rig.stage);
		frame->reinits = reinits;
		rig_show_frame(&rig, frame);
	}
	ck_assert_uint_eq(sim_stats(rig.sim)->resets, 0);
}

START_TEST(wakes_before_it_sets_up_with_no_reset_pin)
{
	uint64_t commands[2];

	for (int has_pin = 0; has_pin < 2; has_pin++) {
		if (has_pin)
			rig_close(&rig);
		rig_configure(&rig, "edm1628");
		rig.config.bus.control[BUS_RESET] = has_pin ? 12 : BUS_PIN_NONE;
		rig_open(&rig, 1);
		commands[has_pin] = sim_stats(rig.sim)->commands;
	}
	ck_assert_uint_eq(commands[0], commands[1] + 1);
}

START_TEST(snow_free_keeps_out_of_the_scan)
{
	static const struct {
		const char *model;
		int crystal_khz;
		bool snow_free;
	} cases[] = {
		{ "hs320240a", 0, false },   { "hs320240a", 0, true }, { "zx320240", 10000, true },
		{ "ocm320240", 6000, true }, { "edm1628", 0, true },
	};

	rig_configure(&rig, cases[_i].model);
	sed1335_settings(&rig.config)->crystal_khz = cases[_i].crystal_khz;
	rig.config.bus.read = true;
	sed1335_settings(&rig.config)->snow_free = cases[_i].snow_free;
	rig.config.repair.interval_s = 60;
	rig_open(&rig, 1);
	for (int i = 0; i < 8; i++) {
		show(true, true);
		rig_wait(&rig, 1000);
	}
	rig_check(&rig);
	ck_assert_int_eq(sim_stats(rig.sim)->scan_accesses == 0, cases[_i].snow_free);
	ck_assert_uint_eq(bus_get_counts(rig.updater.bus)->gap_timeouts, 0);
}

START_TEST(frame_rate_follows_the_crystal)
{
	static const int crystals_khz[] = { 8000, 10000, 12000 };

	sed1335_settings(&rig.config)->crystal_khz = crystals_khz[_i];
	memcpy(rig.config.bus.interface_name, _i % 2 ? "6800" : "8080", 4);
	rig_open(&rig, 1);
	show(true, true);
	ck_assert_double_eq_tol(1e9 / (double)sim_frame_ns(rig.sim), 70, 1);
}

static int read_back(struct error *error)
{
	FILE *out = tmpfile();
	int result;

	ck_assert_ptr_nonnull(out);
	result = self_test_read_back(rig.updater.controller, rig.updater.bus, out, error);
	fclose(out);
	return result;
}

static void open_for_reading(void)
{
	rig.config.bus.read = true;
	rig_open(&rig, 1);
}

static void power_on_afresh(void)
{
	sim_mend_lines(rig.sim);
	sim_inject(rig.sim, SIM_FAULT_BROWN_OUT, 0);
}

START_TEST(self_test_names_a_stuck_line)
{
	struct error error;
	char expected[64];

	open_for_reading();
	for (int i = 0; i < 16; i++) {
		int line = i / 2;

		power_on_afresh();
		sim_stick_lines(rig.sim, 1U << line, i % 2 ? 0xff : 0);
		ck_assert_int_eq(read_back(&error), -1);
		snprintf(expected, sizeof(expected), "D%d (GPIO %d) is stuck %s", line,
			 rig.config.bus.data[line], i % 2 ? "high" : "low");
		ck_assert_msg(strstr(error.text, expected), "not %s: %s", expected, error.text);
	}
}

START_TEST(self_test_names_shorted_lines)
{
	const int *pins = rig.config.bus.data;
	struct error error;
	char expected[64];

	open_for_reading();
	for (int a = 0; a < 8; a++) {
		for (int b = a + 1; b < 8; b++) {
			power_on_afresh();
			sim_short_lines(rig.sim, 1U << a | 1U << b);
			ck_assert_int_eq(read_back(&error), -1);
			snprintf(expected, sizeof(expected), "D%d (GPIO %d) and D%d (GPIO %d)", a,
				 pins[a], b, pins[b]);
			ck_assert_msg(strstr(error.text, expected), "not %s: %s", expected,
				      error.text);
		}
	}
}

START_TEST(self_test_suspects_the_control_lines)
{
	static const uint32_t lines[] = { SIM_A0, SIM_WR, SIM_RD, SIM_CS };
	struct error error;

	open_for_reading();
	sim_stick_lines(rig.sim, lines[_i], lines[_i]);
	ck_assert_int_eq(read_back(&error), -1);
	ck_assert_msg(strstr(error.text, "control lines"), "%s", error.text);
}

START_TEST(self_test_tests_memory)
{
	struct error error;

	open_for_reading();
	ck_assert_msg(read_back(&error) == 0, "%s", error.text);
	ck_assert_uint_eq(sim_stats(rig.sim)->violations, 0);
	/* Past the start-up and into the first pattern. */
	sim_inject(rig.sim, SIM_FAULT_DATA_BIT, 48000);
	ck_assert_int_eq(read_back(&error), -1);
	ck_assert_ptr_nonnull(strstr(error.text, "memory at"));

	/* The simulator was built with 32 KiB. */
	sed1335_settings(&rig.config)->memory_kib = 64;
	ck_assert_int_eq(read_back(&error), -1);
	ck_assert_ptr_nonnull(strstr(error.text, "panel.memory = 32"));
}

START_TEST(self_test_says_what_it_did)
{
	char *text = NULL;
	size_t size;
	FILE *out = open_memstream(&text, &size);
	struct error error;

	rig.config.bus.read = _i;
	rig_open(&rig, 1);
	ck_assert_msg(panel_self_test(&rig.config, NULL, out, &error) == 0, "%s", error.text);
	fclose(out);
	ck_assert_ptr_nonnull(strstr(text, _i ? "Memory: holds" : "Memory: not tested"));
	free(text);
}

static char *run_self_test(int expected)
{
	char *text = NULL;
	size_t size;
	FILE *out = open_memstream(&text, &size);
	struct error error;

	ck_assert_int_eq(self_test_run(rig.updater.controller, rig.updater.bus, out, &error),
			 expected);
	fclose(out);
	ck_assert_uint_gt(sim_frame_ns(rig.sim), 0);
	return text;
}

START_TEST(self_test_leaves_the_controller_scanning)
{
	char *text;

	rig.config.bus.control[BUS_POWER] = 5;
	rig_open(&rig, 1);
	text = run_self_test(0);
	ck_assert_ptr_nonnull(strstr(text, "power     BCM 5"));
	ck_assert_uint_eq(sim_stats(rig.sim)->violations, 0);
	free(text);
}

START_TEST(self_test_stops_for_a_signal)
{
	sigset_t interrupt;
	char *text;

	rig_open(&rig, 1);
	sigemptyset(&interrupt);
	sigaddset(&interrupt, SIGHUP);
	pthread_sigmask(SIG_BLOCK, &interrupt, NULL);
	ck_assert_int_eq(raise(SIGHUP), 0);
	text = run_self_test(-1);
	ck_assert_ptr_null(strstr(text, "D0"));
	ck_assert_int_eq(sigwaitinfo(&interrupt, NULL), SIGHUP);
	pthread_sigmask(SIG_UNBLOCK, &interrupt, NULL);
	free(text);
}

Suite *test_suite(void)
{
	Suite *suite = suite_create("wiring");
	TCase *tests = tcase_create("wiring");

	tcase_add_checked_fixture(tests, set_up, tear_down);
	tcase_add_loop_test(tests, sleeps_only_with_a_power_pin, 0, 4);
	tcase_add_test(tests, starts_from_any_state_with_no_reset_pin);
	tcase_add_test(tests, wakes_before_it_sets_up_with_no_reset_pin);
	tcase_add_loop_test(tests, snow_free_keeps_out_of_the_scan, 0, 5);
	tcase_add_loop_test(tests, frame_rate_follows_the_crystal, 0, 3);
	tcase_add_test(tests, self_test_names_a_stuck_line);
	tcase_add_test(tests, self_test_names_shorted_lines);
	tcase_add_loop_test(tests, self_test_suspects_the_control_lines, 0, 4);
	tcase_add_test(tests, self_test_tests_memory);
	tcase_add_loop_test(tests, self_test_says_what_it_did, 0, 2);
	tcase_add_test(tests, self_test_leaves_the_controller_scanning);
	tcase_add_test(tests, self_test_stops_for_a_signal);
	suite_add_tcase(suite, tests);
	return suite;
}
