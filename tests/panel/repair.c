/* Self-repair: faults on the cable, a panel that was reset, and a bus that fails. */
#include <string.h>

#include "daemon/sim/sed1335/sed1335.h"
#include "tests/panel/history.h"
#include "tests/panel/rig.h"
#include "tests/support/suite.h"

enum {
	RIGS = 8,
	RUNS = 1000
};

static struct rig rig;

static void open_with_picture(int interval_s, int reinit_s, bool read)
{
	rig_configure(&rig, "hs320240a");
	rig.config.repair = (struct repair_config){ interval_s, reinit_s };
	rig.config.bus.read = read;
	rig_open(&rig, 1);
	stage_noise(&rig.stage,
		    stage_add(&rig.stage, 0, (struct rect){ 0, 0, 320, 240 }, 0)->picture,
		    (struct rect){ 0, 0, 320, 240 });
	rig_show(&rig);
}

static void tear_down(void)
{
	rig_close(&rig);
}

static void show_unchecked(uint32_t reinits)
{
	struct frame *frame = stage_frame(&rig.stage);

	frame->reinits = reinits;
	updater_show(&rig.updater, frame, rig.now_ms);
}

/* Whether what only SYSTEM SET can set, which blinks the display, is as it was. */
static bool keeps_its_system(const struct sim_sed1335_registers *good)
{
	const struct sim_sed1335_registers *now = &sed1335_of(rig.sim)->registers;

	return sim_frame_ns(rig.sim) && now->mode == good->mode && now->fx == good->fx &&
	       now->fy == good->fy && now->cr == good->cr && now->tcr == good->tcr &&
	       now->lf == good->lf && now->ap == good->ap;
}

/* A wrong character code may look right, and only the simulator objects. */
static bool is_mended(void)
{
	sim_clear_stats(rig.sim);
	return rig_is_exact(&rig) && !sim_stats(rig.sim)->violations;
}

/* With auto, it waits until the glass is right, for an hour at most. */
static void wait_for_repair(const struct sim_sed1335_registers *good)
{
	int interval_s = rig.config.repair.interval_s;

	if (interval_s != REPAIR_AUTO) {
		rig_wait(&rig, 1000 * (uint64_t)interval_s);
		return;
	}
	for (uint64_t wait_ms = 14000; wait_ms <= 1800000; wait_ms *= 2) {
		rig_wait(&rig, wait_ms);
		if (!keeps_its_system(good) || is_mended())
			return;
	}
}

/* The rig goes on from run to run, so damage to a picture that is not shown comes out later. */
START_TEST(one_period_mends_a_fault)
{
	static const enum sim_fault faults[] = {
		SIM_FAULT_MEMORY_BIT,  SIM_FAULT_DATA_BIT,	SIM_FAULT_ADDRESS_BIT,
		SIM_FAULT_DROP_STROBE, SIM_FAULT_DOUBLE_STROBE, SIM_FAULT_BROWN_OUT,
	};
	struct sim_sed1335_registers good;
	const int runs = test_rounds(RUNS / RIGS);
	uint32_t reinits = 0;
	int seen = 0;

	rig_configure(&rig, _i % 4 == 3 ? "hs320240a" : "edm1628");
	rig.config.repair.interval_s = _i >= RIGS ? REPAIR_AUTO : _i % 3 ? 5 : 60;
	rig.config.bus.read = _i % 2;
	rig_open(&rig, (uint64_t)_i);
	good = sed1335_of(rig.sim)->registers;
	for (int run = 0; run < runs; run++) {
		enum sim_fault fault = faults[run % ARRAY_SIZE(faults)];
		int after = stage_between(&rig.stage, 0, run / ARRAY_SIZE(faults) % 2 ? 8 : 400);

		sim_inject(rig.sim, fault, (uint32_t)after);
		do {
			history_step(&rig.stage, 8);
			show_unchecked(reinits);
		} while (sim_fault_pending(rig.sim));
		seen += !rig_is_exact(&rig);

		wait_for_repair(&good);
		if (!keeps_its_system(&good)) {
			ck_assert(!rig.config.bus.read || sim_frame_ns(rig.sim));
			ck_assert(fault != SIM_FAULT_MEMORY_BIT);
			show_unchecked(++reinits);
		}
		sim_clear_stats(rig.sim);
		rig_check(&rig);
		history_step(&rig.stage, 8);
		show_unchecked(reinits);
		/* With auto, a cached page is only gone over once it is shown. */
		if (rig.config.repair.interval_s == REPAIR_AUTO && !is_mended())
			wait_for_repair(&good);
		rig_check(&rig);
	}
	/* The faults must do harm, and repair must mend most of them by itself. */
	ck_assert_int_gt(seen, runs / 2);
	ck_assert_uint_lt(reinits, runs / 4);
}

START_TEST(slices_are_small_and_seldom)
{
	static const int intervals_s[] = { 1, 7, 60, 3600 };
	int interval_s = intervals_s[_i], slices = MIN(interval_s, 60);

	open_with_picture(interval_s, 0, false);
	ck_assert_int_eq(rig_wait(&rig, 1000 * (uint64_t)interval_s), slices);
	ck_assert_uint_le(rig.updater.report.repair_cycles, 32768 + 32 * (unsigned int)slices);
	ck_assert_uint_eq(rig.updater.report.inits, 1);
	rig_check(&rig);
}

/* The most that repair sent in any of these seconds. The picture may change in each. */
static uint64_t busiest_second(int seconds, bool changing)
{
	uint64_t most = 0;

	for (int i = 0; i < seconds; i++) {
		uint64_t before = rig.updater.report.repair_cycles;

		if (changing) {
			history_step(&rig.stage, rig.updater.controller->type->cell_height);
			rig_show(&rig);
		}
		rig_wait(&rig, 1000);
		most = MAX(most, rig.updater.report.repair_cycles - before);
	}
	return most;
}

START_TEST(auto_is_the_default_and_keeps_to_its_rates)
{
	static const char *const models[] = { "hs320240a", "edm1628", "st7920:128x64" };
	struct panel_config defaults;
	uint64_t before;

	panel_config_init(&defaults);
	rig_configure(&rig, models[_i % 3]);
	rig.config.repair = defaults.repair;
	rig.config.bus.read = _i / 3;
	rig_open(&rig, 1);
	ck_assert_uint_le(busiest_second(300, true), 100);
	ck_assert_uint_ge(rig.updater.report.repair_cycles, 300 * 40);
	ck_assert_uint_le(busiest_second(179, false), 100);

	before = rig.updater.report.repair_cycles;
	rig_wait(&rig, 600000);
	ck_assert_uint_ge(rig.updater.report.repair_cycles - before, 600 * 4);
	ck_assert_uint_le(rig.updater.report.repair_cycles - before, 600 * 10);
	/* A change ends the rest at once. */
	ck_assert_uint_gt(busiest_second(1, true), 0);
	rig_check(&rig);
}

START_TEST(auto_mends_the_registers_first_and_then_what_is_shown)
{
	open_with_picture(REPAIR_AUTO, 0, false);
	sed1335_of(rig.sim)->registers.sad[0] += 40;
	ck_assert(!rig_is_exact(&rig));
	rig_wait(&rig, 1000);
	rig_check(&rig);

	memset(sed1335_of(rig.sim)->memory, 0x55, 0x8000);
	rig_wait(&rig, 150000);
	rig_check(&rig);
}

START_TEST(auto_goes_over_a_cached_page_once_it_is_shown)
{
	const struct rect whole = { 0, 0, 320, 240 };

	rig_configure(&rig, "hs320240a");
	rig.config.repair.interval_s = REPAIR_AUTO;
	rig_open(&rig, 1);
	for (rig.stage.screen = 1; rig.stage.screen <= 2; rig.stage.screen++) {
		stage_noise(
			&rig.stage,
			stage_add(&rig.stage, rig.stage.screen, whole, rig.stage.screen)->picture,
			whole);
		rig_show(&rig);
	}
	memset(sed1335_of(rig.sim)->memory, 0x55, 0x8000);
	rig_wait(&rig, 3600000);
	rig_check(&rig);

	rig.stage.screen = 1;
	show_unchecked(0);
	ck_assert(!rig_is_exact(&rig));
	rig_wait(&rig, 151000);
	rig_check(&rig);
}

START_TEST(a_bus_that_reads_only_checks)
{
	open_with_picture(60, 0, true);
	sim_inject(rig.sim, SIM_FAULT_MEMORY_BIT, 0);
	sim_clear_stats(rig.sim);
	ck_assert(!rig_is_exact(&rig));
	rig_wait(&rig, 60000);
	rig_check(&rig);
	ck_assert_uint_ge(sim_stats(rig.sim)->data_reads, 32760);
	ck_assert_uint_le(sim_stats(rig.sim)->data_writes, 60 * 24);

	/* The very next slice notices a reset. */
	sim_inject(rig.sim, SIM_FAULT_BROWN_OUT, 0);
	rig_wait(&rig, 1000);
	ck_assert(rig_is_exact(&rig));
	ck_assert_uint_eq(rig.updater.report.inits, 2);
}

START_TEST(periodic_reinit_mends_a_write_only_panel)
{
	open_with_picture(0, 600, false);
	sim_inject(rig.sim, SIM_FAULT_LEFT_OVER, 0);
	ck_assert_int_eq(rig_wait(&rig, 599999), 0);
	ck_assert(!rig_is_exact(&rig));
	ck_assert_int_eq(rig_wait(&rig, 1), 1);
	ck_assert(rig_is_exact(&rig));
	ck_assert_int_eq(rig_wait(&rig, 1200000), 2);
}

START_TEST(failed_bus_is_reported_and_tried_again)
{
	const struct panel_report *report = &rig.updater.report;

	open_with_picture(0, 0, false);
	bus_fail(rig.updater.bus, "the lines were taken away");
	rig.stage.surfaces[0].x = 5;
	show_unchecked(0);
	show_unchecked(0);
	ck_assert(report->failing && report->presented == 1 && report->failed == 3);
	ck_assert_ptr_nonnull(strstr(report->failure.text, "taken away"));

	ck_assert_int_eq(rig_wait(&rig, 1000), 1);
	ck_assert(!report->failing && report->presented == 3);
	rig.sim = bus_get_sim(rig.updater.bus);
	rig_check(&rig);
	ck_assert(updater_due_ms(&rig.updater) == UPDATER_NEVER);
}

START_TEST(retries_back_off)
{
	open_with_picture(60, 0, true);
	sim_stick_lines(rig.sim, 0x80, 0);
	show_unchecked(1);
	ck_assert_ptr_nonnull(strstr(rig.updater.report.failure.text, "no SED1335 answers"));
	/* After 0.1, 0.3, 0.7 ... 12.7 s, and then every 10 s. */
	ck_assert_int_eq(rig_wait(&rig, 12700), 7);
	ck_assert_int_eq(rig_wait(&rig, 60000), 6);
	sim_mend_lines(rig.sim);
	rig_wait(&rig, 10000);
	ck_assert(!rig.updater.report.failing);
	ck_assert(rig_is_exact(&rig));
}

Suite *test_suite(void)
{
	Suite *suite = suite_create("repair");
	TCase *tests = tcase_create("repair");

	tcase_add_checked_fixture(tests, NULL, tear_down);
	tcase_add_loop_test(tests, one_period_mends_a_fault, 0, 2 * RIGS);
	tcase_add_loop_test(tests, slices_are_small_and_seldom, 0, 4);
	tcase_add_loop_test(tests, auto_is_the_default_and_keeps_to_its_rates, 0, 5);
	tcase_add_test(tests, auto_mends_the_registers_first_and_then_what_is_shown);
	tcase_add_test(tests, auto_goes_over_a_cached_page_once_it_is_shown);
	tcase_add_test(tests, a_bus_that_reads_only_checks);
	tcase_add_test(tests, periodic_reinit_mends_a_write_only_panel);
	tcase_add_test(tests, failed_bus_is_reported_and_tried_again);
	tcase_add_test(tests, retries_back_off);
	suite_add_tcase(suite, tests);
	return suite;
}
