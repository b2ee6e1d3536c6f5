/* Every check on the pins passes at its minimum, and fails one nanosecond short of it. */
#include <string.h>

#include "tests/sim/fixture.h"

#define ON(interface) (1 << (interface))
#define SED1335 (ON(SIM_8080) | ON(SIM_6800))
#define ST7920 (ON(SIM_8BIT) | ON(SIM_4BIT) | ON(SIM_SERIAL))
#define PARALLEL (SED1335 | ON(SIM_8BIT) | ON(SIM_4BIT))
#define TIMING(member) offsetof(struct host_timing, member)

static const struct {
	size_t offset;
	int interfaces;
	enum sim_violation kind;
} minima[] = {
	{ TIMING(strobe_ns), SED1335 | ST7920, SIM_VIOLATION_STROBE },
	{ TIMING(cycle_ns), PARALLEL, SIM_VIOLATION_CYCLE },
	{ TIMING(address_setup_ns), PARALLEL, SIM_VIOLATION_ADDRESS_SETUP },
	{ TIMING(address_hold_ns), PARALLEL, SIM_VIOLATION_ADDRESS_HOLD },
	{ TIMING(data_setup_ns), SED1335 | ST7920, SIM_VIOLATION_DATA_SETUP },
	{ TIMING(data_hold_ns), SED1335 | ST7920, SIM_VIOLATION_DATA_HOLD },
	{ TIMING(access_ns), PARALLEL, SIM_VIOLATION_ACCESS },
	{ TIMING(release_ns), PARALLEL, SIM_VIOLATION_CONTENTION },
	{ TIMING(reset_ns), SED1335 | ST7920, SIM_VIOLATION_RESET },
	{ TIMING(execution_ns), ST7920, SIM_VIOLATION_BUSY },
	{ TIMING(clear_ns), ST7920, SIM_VIOLATION_BUSY },
	{ TIMING(first_function_ns), ST7920, SIM_VIOLATION_RESET },
	{ TIMING(first_clear_ns), ST7920, SIM_VIOLATION_RESET },
};

static struct host fixture, *const host = &fixture;

static struct sim_config module(enum sim_interface interface, uint32_t unwired)
{
	return (struct sim_config){
		.chip = ON(interface) & SED1335 ? &sim_sed1335_chip : &sim_st7920_chip,
		.interface = interface,
		.width = 32,
		.height = 16,
		.unwired = unwired,
	};
}

static void exercise(void)
{
	if (host->config.chip == &sim_sed1335_chip)
		play(host, "RESET;" SMALL_SYSTEM_SET "S 00 00; C 4C");
	else
		play(host, "RESET; C 30 30 30 01 0C 01 0C; S 00 00; C 0C");
}

START_TEST(each_minimum_is_exact)
{
	for (int interface = SIM_8080; interface <= SIM_SERIAL; interface++) {
		if (!(minima[_i].interfaces & ON(interface)))
			continue;
		start(host, module(interface, 0));
		exercise();
		expect_no_violation(host);
		(*(uint32_t *)(void *)((char *)&host->timing + minima[_i].offset))--;
		exercise();
		ck_assert_msg(sim_stats(host->sim)->violations_of[minima[_i].kind] > 0,
			      "interface %d: \"%s\"", interface,
			      sim_stats(host->sim)->first_violation);
		host_finish(host);
	}
}
END_TEST

START_TEST(cycle_time_follows_the_crystal)
{
	static const uint32_t cycles_ns[][2] = { { 10, 650 }, { 8, 750 }, { 6, 917 }, { 4, 1250 } };

	start(host, (struct sim_config){ SMALL_SED1335, .crystal_hz = cycles_ns[_i][0] * 1000000 });
	host->timing.cycle_ns = cycles_ns[_i][1];
	exercise();
	expect_no_violation(host);
	host->timing.cycle_ns--;
	exercise();
	expect_violation(host, SIM_VIOLATION_CYCLE, "the cycle time was");
	finish(host);
}
END_TEST

/* The cycle time is kept here, and only the rest is too short. */
START_TEST(a_stretched_strobe_still_needs_its_rest)
{
	start(host, module(SIM_8080, 0));
	host->timing.strobe_ns = 1000;
	host->timing.cycle_ns = 1000 + 430;
	exercise();
	expect_no_violation(host);
	host->timing.cycle_ns--;
	exercise();
	expect_violation(host, SIM_VIOLATION_CYCLE, "the rest between two strobes was 429 ns");
	finish(host);
}
END_TEST

START_TEST(serial_clock_and_select_are_timed)
{
	const struct sim_stats *stats;

	start(host, module(SIM_SERIAL, 0));
	stats = sim_stats(host->sim);
	host->timing.cycle_ns--;
	host_shift(host, 0, 2);
	ck_assert_uint_eq(stats->violations_of[SIM_VIOLATION_CYCLE], 1);
	ck_assert_ptr_nonnull(strstr(stats->first_violation, "low time was 199 ns"));
	for (int ns = 60; ns >= 59; ns--) {
		sim_clear_stats(host->sim);
		sim_set(host->sim, SIM_CS, 0);
		sim_set(host->sim, SIM_RD, 0);
		sim_set(host->sim, SIM_CS, SIM_CS);
		sim_wait(host->sim, ns);
		sim_set(host->sim, SIM_RD, SIM_RD);
		sim_wait(host->sim, ns);
		sim_set(host->sim, SIM_CS, 0);
		ck_assert_uint_eq(stats->violations_of[SIM_VIOLATION_ADDRESS_SETUP], 60 - ns);
		ck_assert_uint_eq(stats->violations_of[SIM_VIOLATION_ADDRESS_HOLD], 60 - ns);
	}
	host_finish(host);
}
END_TEST

START_TEST(chip_takes_nothing_until_it_is_ready)
{
	start(host, module(SIM_8080, 0));
	host->timing.after_reset_ns -= 1000;
	play(host, "RESET; C 40");
	ck_assert_uint_eq(sim_stats(host->sim)->commands, 0);
	expect_violation(host, SIM_VIOLATION_RESET, "too soon after reset");
	sim_set(host->sim, SIM_RESET, 0);
	play(host, "C 40");
	expect_violation(host, SIM_VIOLATION_RESET, "during reset");
	finish(host);

	struct sim_config config = module(SIM_8BIT, 0);
	struct error error;

	start(host, config);
	sim_destroy(host->sim);
	host->sim = sim_create(&config, &error);
	sim_wait(host->sim, 39990000);
	play(host, "C 30");
	expect_violation(host, SIM_VIOLATION_RESET, "too soon after reset or power-on");
	play(host, "C 30");
	finish(host);
}
END_TEST

START_TEST(edge_needs_its_own_call)
{
	start(host, module(SIM_8080, 0));
	sim_set(host->sim, SIM_A0 | SIM_WR, SIM_A0);
	expect_violation(host, SIM_VIOLATION_ADDRESS_SETUP, "was 0 ns, and must be 30 ns");
	sim_wait(host->sim, 1000);
	sim_set(host->sim, SIM_DATA | SIM_WR, 0x4c | SIM_WR);
	expect_violation(host, SIM_VIOLATION_DATA_SETUP, "was 0 ns, and must be 120 ns");
	sim_wait(host->sim, 1000);
	sim_set(host->sim, SIM_WR, 0);
	sim_wait(host->sim, 1000);
	sim_set(host->sim, SIM_CS | SIM_WR, SIM_CS | SIM_WR);
	expect_violation(host, SIM_VIOLATION_ADDRESS_HOLD, "before the strobe had ended");
	play(host, "C 41");
	finish(host);
}
END_TEST

START_TEST(contention_is_found_on_either_side_of_the_translator)
{
	start(host, module(SIM_8080, 0));
	sim_set(host->sim, SIM_DIR, 0);
	expect_violation(host, SIM_VIOLATION_CONTENTION, "the host and the level translator");
	sim_drive_data(host->sim, false);
	sim_set(host->sim, SIM_DIR, SIM_DIR);
	play(host, "C 4C");
	ck_assert_uint_eq(sim_stats(host->sim)->violations_of[SIM_VIOLATION_FLOATING], 1);
	sim_clear_stats(host->sim);
	sim_wait(host->sim, 1000);
	sim_set(host->sim, SIM_RD, 0);
	expect_violation(host, SIM_VIOLATION_CONTENTION, "the level translator and the panel");
	sim_wait(host->sim, 1000);
	sim_read(host->sim);
	expect_violation(host, SIM_VIOLATION_ACCESS, "was not driving them");
	sim_set(host->sim, SIM_WR, 0);
	expect_violation(host, SIM_VIOLATION_COMMAND, "/RD and /WR were low together");
	finish(host);
}
END_TEST

START_TEST(idle_8080_host_fights_a_6800_module)
{
	start(host, module(SIM_6800, SIM_DIR | SIM_CS));
	sim_set(host->sim, SIM_WR, SIM_WR);
	sim_wait(host->sim, 1000);
	sim_set(host->sim, SIM_RD, SIM_RD);
	expect_violation(host, SIM_VIOLATION_CONTENTION, "the host and the panel");
	finish(host);
}
END_TEST

START_TEST(unwired_lines_rest_where_the_module_works)
{
	uint32_t optional = SIM_CS | SIM_RESET | SIM_DIR | SIM_BACKLIGHT | SIM_POWER;

	start(host, module(_i, optional | (_i == SIM_8080 ? SIM_RD : SIM_WR)));
	sim_set(host->sim, optional, ~sim_levels(host->sim));
	play(host, ON(_i) & SED1335 ? SMALL_SYSTEM_SET "C 59" : "C 0C");
	ck_assert(sim_display_on(host->sim) && sim_backlight_on(host->sim));
	finish(host);
}
END_TEST

START_TEST(impossible_modules_are_refused)
{
	static const struct sim_config configs[] = {
		{ SMALL_SED1335, .interface = SIM_SERIAL },
		{ SMALL_SED1335, .memory_bytes = 0x10001 },
		{ .chip = &sim_sed1335_chip, .width = 320, .height = 257 },
		{ .chip = &sim_sed1335_chip, .width = 0, .height = 16 },
		{ .chip = &sim_sed1335_chip, .width = 32, .height = 15, .dual_panel = true },
		{ .chip = &sim_st7920_chip, .interface = SIM_8080, .width = 128, .height = 64 },
		{ .chip = &sim_st7920_chip, .interface = SIM_8BIT, .width = 192, .height = 64 },
		{ .chip = &sim_st7920_chip, .interface = SIM_8BIT, .width = 100, .height = 64 },
	};

	for (size_t i = 0; i < ARRAY_SIZE(configs); i++) {
		struct error error = { 0 };

		ck_assert_ptr_null(sim_create(&configs[i], &error));
		ck_assert_str_ne(error.text, "");
	}
}
END_TEST

Suite *test_suite(void)
{
	Suite *suite = suite_create("sim/pins");
	TCase *tests = tcase_create("pins");

	tcase_add_loop_test(tests, each_minimum_is_exact, 0, ARRAY_SIZE(minima));
	tcase_add_loop_test(tests, cycle_time_follows_the_crystal, 0, 4);
	tcase_add_test(tests, a_stretched_strobe_still_needs_its_rest);
	tcase_add_test(tests, serial_clock_and_select_are_timed);
	tcase_add_test(tests, chip_takes_nothing_until_it_is_ready);
	tcase_add_test(tests, edge_needs_its_own_call);
	tcase_add_test(tests, contention_is_found_on_either_side_of_the_translator);
	tcase_add_test(tests, idle_8080_host_fights_a_6800_module);
	tcase_add_loop_test(tests, unwired_lines_rest_where_the_module_works, SIM_8080,
			    SIM_SERIAL + 1);
	tcase_add_test(tests, impossible_modules_are_refused);
	suite_add_tcase(suite, tests);
	return suite;
}
