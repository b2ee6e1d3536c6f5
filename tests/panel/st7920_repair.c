/* The ST7920 comes right from any state: at start-up, and by repair while it runs. */
#include <string.h>

#include "tests/panel/history.h"
#include "tests/panel/st7920_rig.h"
#include "tests/panel/st7920_workloads.h"
#include "tests/support/suite.h"

enum {
	STARTS = 50,
	RUNS = 96,
};

static struct rig rig;

static void tear_down(void)
{
	rig_close(&rig);
}

static void show_next(uint32_t reinits)
{
	struct frame *frame;

	history_step(&rig.stage, 16);
	frame = stage_frame(&rig.stage);
	frame->reinits = reinits;
	updater_show(&rig.updater, frame, rig.now_ms);
}

START_TEST(starts_from_any_state_with_no_reset_pin)
{
	const uint32_t starts = (uint32_t)test_rounds(STARTS);

	st7920_configure(&rig, "ocmj4x4c", _i);
	rig_open(&rig, 1);
	for (uint32_t reinits = 1; reinits <= starts; reinits++) {
		/* The unused data lines may be grounded as well as open. */
		if (rig.config.bus.data_count == 4 && reinits == starts / 2)
			sim_stick_lines(rig.sim, 0x0f, 0);
		sim_inject(rig.sim, SIM_FAULT_LEFT_OVER, 0);
		show_next(reinits);
		ck_assert_uint_eq(sim_stats(rig.sim)->resets, 0);
		/* The byte that was left half sent may end as anything. */
		sim_clear_stats(rig.sim);
		rig_check(&rig);
	}
	ck_assert_uint_eq(rig.updater.report.inits, 1 + starts);
}

START_TEST(a_reset_pin_is_pulsed)
{
	st7920_configure(&rig, "ocmj4x4c", _i);
	rig.config.bus.control[BUS_RESET] = 5;
	rig_open(&rig, 1);
	sim_inject(rig.sim, SIM_FAULT_LEFT_OVER, 0);
	show_next(1);
	ck_assert_uint_eq(sim_stats(rig.sim)->resets, 2);
	rig_check(&rig);
}

/* A dropped strobe is a lost nibble on four lines, and a lost bit on the serial one. */
START_TEST(one_period_mends_any_fault)
{
	bool by_steps = _i >= 2 * WIRINGS;
	const int runs = by_steps ? RUNS / WIRINGS : test_rounds(RUNS);
	int seen = 0, period_s = _i % 2 ? 5 : 3;

	st7920_configure(&rig, _i % 2 ? "ocmj4x4c" : "st7920:128x64",
			 by_steps ? _i % WIRINGS : _i / 2);
	rig.config.repair.interval_s = by_steps ? REPAIR_AUTO : period_s;
	/* A step for each of 38 rows. One that reads has more cycles, and a longer pause. */
	if (by_steps)
		period_s = rig.config.bus.read ? 170 : 40;
	rig_open(&rig, (uint64_t)_i);
	for (int run = 0; run < runs; run++) {
		int after = stage_between(&rig.stage, 0, run / SIM_FAULT_KINDS % 2 ? 8 : 400);

		sim_inject(rig.sim, run % SIM_FAULT_KINDS, (uint32_t)after);
		do
			show_next(0);
		while (sim_fault_pending(rig.sim));
		seen += !rig_is_exact(&rig);

		rig_wait(&rig, 1000 * (uint64_t)period_s);
		sim_clear_stats(rig.sim);
		rig_check(&rig);
		/* What is not shown must be right too, for when it next is. */
		show_next(0);
		rig_check(&rig);
	}
	ck_assert_int_gt(seen, runs / 2);
	if (!rig.config.bus.read)
		ck_assert_uint_eq(rig.updater.report.inits, 1);
}

static void open_with_text_and_graphics(enum wiring wiring, int interval_s)
{
	st7920_configure(&rig, "st7920:128x64", wiring);
	rig.config.repair.interval_s = interval_s;
	rig_open(&rig, 1);
	st7920_write(&rig.stage, 0, 0, "温度 21", 0);
	st7920_write(&rig.stage, 0, 3, "ßß", GRID_INVERSE);
	rig.stage.grid->cursor = (struct grid_cursor){ 2, 0, GRID_CURSOR_BLOCK, true };
	rig_show(&rig);
}

START_TEST(slices_are_small_and_unseen)
{
	open_with_text_and_graphics(_i, 60);
	for (int slice = 0; slice < 60; slice++) {
		uint64_t writes = sim_stats(rig.sim)->commands + sim_stats(rig.sim)->data_writes;

		ck_assert_int_eq(rig_wait(&rig, 1000), 1);
		rig_check(&rig);
		ck_assert_uint_le(sim_stats(rig.sim)->commands + sim_stats(rig.sim)->data_writes,
				  writes + 64);
	}
	ck_assert_uint_eq(rig.updater.report.inits, 1);
}

START_TEST(a_bus_that_reads_mends_a_brown_out_at_once)
{
	open_with_text_and_graphics(_i, 60);
	sim_inject(rig.sim, SIM_FAULT_BROWN_OUT, 0);
	ck_assert(!rig_is_exact(&rig));
	rig_wait(&rig, 1000);
	ck_assert(rig_is_exact(&rig));
}

START_TEST(a_chip_that_does_not_answer_is_reported)
{
	open_with_text_and_graphics(_i, 60);
	sim_stick_lines(rig.sim, SIM_DATA, 0);
	rig_wait(&rig, 1000);
	ck_assert(rig.updater.report.failing);
	ck_assert_ptr_nonnull(strstr(rig.updater.report.failure.text, "no ST7920 answers"));
	sim_mend_lines(rig.sim);
	rig_wait(&rig, 1000);
	ck_assert(!rig.updater.report.failing && rig_is_exact(&rig));
}

Suite *test_suite(void)
{
	Suite *suite = suite_create("st7920_repair");
	TCase *tests = tcase_create("st7920_repair");

	tcase_add_checked_fixture(tests, NULL, tear_down);
	tcase_add_loop_test(tests, starts_from_any_state_with_no_reset_pin, 0, WIRINGS);
	tcase_add_loop_test(tests, a_reset_pin_is_pulsed, 0, WIRINGS);
	tcase_add_loop_test(tests, one_period_mends_any_fault, 0, 3 * WIRINGS);
	tcase_add_loop_test(tests, slices_are_small_and_unseen, 0, WIRINGS);
	tcase_add_loop_test(tests, a_bus_that_reads_mends_a_brown_out_at_once, WIRING_8BIT_READ,
			    WIRINGS);
	tcase_add_loop_test(tests, a_chip_that_does_not_answer_is_reported, WIRING_8BIT_READ,
			    WIRINGS);
	suite_add_tcase(suite, tests);
	return suite;
}
