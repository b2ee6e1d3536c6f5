/* How each COG module recovers, what that costs, and what the driver makes of its answers. */
#include <stdio.h>

#include "daemon/sim/cog/cog.h"
#include "tests/cog/rig.h"
#include "tests/cog/workloads.h"
#include "tests/panel/history.h"

static bool is_sh110x(const char *model)
{
	return strstr(model, "sh110") || strstr(model, "waveshare");
}

static bool is_polled(int module)
{
	return strcmp(modules[module][1], "i2c") == 0 && !strstr(modules[module][0], "st7567");
}

static uint64_t picture_bytes(const struct rig *rig)
{
	/* With a stripe that a scroll has split. */
	return rig->config.model.width * (rig->config.model.height / 8 + 1);
}

/* The longest that repair takes to go over the picture and the registers. */
static uint64_t round_ms(const struct rig *rig)
{
	if (rig->updater.controller->polls)
		return (picture_bytes(rig) / 32 + 2) * 5000;
	if (is_sh110x(rig->config.model.name))
		return (picture_bytes(rig) / 64 + 2) * 1000;
	return (picture_bytes(rig) + 90) * 10;
}

/* As if a clock were running, so that repair does not slow down. */
static void wait_while_in_use(struct rig *rig, uint64_t duration_ms)
{
	for (uint64_t left = duration_ms; left > 0; left -= MIN(left, 60000)) {
		updater_show(&rig->updater, stage_frame(&rig->stage), rig->now_ms);
		rig_wait(rig, MIN(left, 60000));
	}
}

static void reinit(struct rig *rig)
{
	rig->updater.needs_start = true;
	updater_show(&rig->updater, stage_frame(&rig->stage), rig->now_ms);
}

/* A fault may reach any register, and most of a lit SH110x's are never written. */
static bool needs_reinit(int module, enum sim_fault fault)
{
	return is_sh110x(modules[module][0]) && fault != SIM_FAULT_MEMORY_BIT &&
	       !(fault == SIM_FAULT_BROWN_OUT && is_polled(module));
}

START_TEST(every_fault_heals)
{
	struct rig rig;

	open_module(&rig, _i, "");
	set_repair(&rig, REPAIR_AUTO);
	for (int round = 0; round < test_rounds(3) * SIM_FAULT_KINDS; round++) {
		enum sim_fault fault = round % SIM_FAULT_KINDS;

		sim_inject(rig.sim, fault, stage_between(&rig.stage, 0, 50));
		if (round % 3 == 0)
			rig_wait(&rig, round_ms(&rig));
		do {
			history_step(&rig.stage, 0);
			updater_show(&rig.updater, stage_frame(&rig.stage), rig.now_ms);
		} while (sim_fault_pending(rig.sim));
		/* Pieces that went out under a wrong register are right in the next round. */
		wait_while_in_use(&rig, round_ms(&rig) * (rig.updater.controller->polls ? 2 : 1));
		if (needs_reinit(_i, fault) && !rig_is_exact(&rig))
			reinit(&rig);
		sim_clear_stats(rig.sim);
		rig_check(&rig);
	}
	rig_close(&rig);
}
END_TEST

START_TEST(chip_starts_from_what_another_program_left)
{
	struct rig rig;

	open_module(&rig, _i, "");
	show_noise(&rig);
	for (int round = 1; round <= test_rounds(20); round++) {
		struct frame *frame = stage_frame(&rig.stage);

		sim_inject(rig.sim, SIM_FAULT_LEFT_OVER, 0);
		frame->reinits = round;
		updater_show(&rig.updater, frame, rig.now_ms);
		ck_assert(rig_is_exact(&rig));
	}
	rig_close(&rig);
}
END_TEST

/* On SPI the driver is never told. A PCD8544 may show anything until it is set up. */
START_TEST(unplugged_panel_is_dark_until_it_has_its_picture)
{
	bool on_i2c = strcmp(modules[_i][1], "i2c") == 0;
	bool heals = on_i2c || !is_sh110x(modules[_i][0]);
	struct rig rig;

	open_module(&rig, _i, "");
	set_repair(&rig, REPAIR_AUTO);
	for (int round = 0; round < test_rounds(4); round++) {
		uint64_t period_ms = round_ms(&rig),
			 limit_ms = is_polled(_i) ? 10000 : MAX(period_ms, 10000);

		show_noise(&rig);
		sim_unplug(rig.sim, stage_between(&rig.stage, 0, 80));
		wait_while_in_use(&rig, period_ms + round * 7000);
		ck_assert_int_eq(rig.updater.report.failing, on_i2c);
		sim_plug_in(rig.sim);
		for (uint64_t ms = 0; ms < limit_ms && !sim_display_on(rig.sim); ms += 100)
			rig_wait(&rig, 100);
		ck_assert_int_eq(sim_display_on(rig.sim), heals);
		if (!heals)
			reinit(&rig);
		if (!strstr(modules[_i][0], "pcd8544"))
			ck_assert(rig_is_exact(&rig));
		rig_wait(&rig, period_ms);
		ck_assert(!rig.updater.report.failing);
		ck_assert_int_eq(rig.updater.controller->polls, is_polled(_i));
		rig_check(&rig);
	}
	rig_close(&rig);
}
END_TEST

/* The simulator reports any command that could make a lit SH110x blink. */
START_TEST(repair_is_quiet_and_keeps_the_start_line)
{
	const struct cog_workload *workload = &cog_workloads[5];
	uint64_t cycles, one_refresh;
	char before[64], after[64];
	struct rig rig;

	open_module(&rig, _i / 2, "");
	set_repair(&rig, _i % 2 ? REPAIR_AUTO : 600);
	for (int step = 0; step < 3; step++) {
		workload->step(&rig.stage, step, workload->size);
		rig_show(&rig);
	}
	rig_layer(&rig, 0, before);
	rig_wait(&rig, 180000);
	cycles = rig.updater.report.repair_cycles;
	/* Each may include one refresh that its time has not paid for yet. */
	one_refresh = picture_bytes(&rig) + 90;
	ck_assert_uint_le(cycles, 180 * 100 + one_refresh);
	rig_wait(&rig, 3600000);
	ck_assert_uint_le(rig.updater.report.repair_cycles - cycles, 3600 * 10 + one_refresh);
	ck_assert_str_eq(rig_layer(&rig, 0, after), before);
	ck_assert_uint_eq(rig.updater.report.inits, 1);
	rig_check(&rig);
	rig_close(&rig);
}
END_TEST

START_TEST(numbered_interval_mends_all_in_its_time_and_finds_an_absence)
{
	struct rig rig;

	open_panel(&rig, (const char *[]){ "ssd1306", "sh1106", "st7567" }[_i], "i2c", 1, "");
	set_repair(&rig, 5);
	show_noise(&rig);
	for (int round = 0; round < 10; round++) {
		sim_inject(rig.sim, round % 2 ? SIM_FAULT_MEMORY_BIT : SIM_FAULT_BROWN_OUT, 0);
		rig_wait(&rig, 5000);
		sim_clear_stats(rig.sim);
		rig_check(&rig);
		rig_wait(&rig, 1000);
	}
	sim_unplug(rig.sim, 0);
	rig_wait(&rig, 1000);
	ck_assert(rig.updater.report.failing);
	rig_close(&rig);
}
END_TEST

static const char *const oleds[] = { "ssd1306", "ssd1309", "sh1106", "sh1107:128x128" };

#define OLEDS ((int)ARRAY_SIZE(oleds))

/* On I2C, showing noise, with the default repair. It has been started with these answers. */
static void open_oled(struct rig *rig, int oled, enum sim_cog_answers answers, uint64_t seed)
{
	open_panel(rig, oleds[oled], "i2c", seed, "");
	set_repair(rig, REPAIR_AUTO);
	show_noise(rig);
	sim_cog_set_answers(rig->sim, answers);
	reinit(rig);
	rig_check(rig);
	rig->updater.report.inits = 0;
}

START_TEST(picture_is_back_within_3_s_of_a_reset)
{
	struct rig rig;

	open_oled(&rig, _i % OLEDS, _i < OLEDS ? SIM_COG_STATUS : SIM_COG_OFTEN_BUSY, 1);
	for (unsigned int round = 1; round <= 12; round++) {
		/* At any moment of the slow refresh, and also after an hour with no change. */
		rig_wait(&rig, round == 10 ? 3600000 : stage_between(&rig.stage, 2000, 60000));
		sim_inject(rig.sim, SIM_FAULT_BROWN_OUT, 0);
		for (int second = 0; second < 3; second++) {
			rig_wait(&rig, 1000);
			ck_assert(!sim_display_on(rig.sim) || rig_is_exact(&rig));
		}
		rig_check(&rig);
		ck_assert_uint_eq(rig.updater.report.inits, round);
	}
	rig_close(&rig);
}
END_TEST

/* With I2C's addresses and control bytes. */
START_TEST(polled_panel_takes_under_20_bytes_a_second)
{
	uint64_t written, last_10_s[10] = { 0 };
	struct rig rig;

	open_oled(&rig, _i, SIM_COG_STATUS, 1);
	sim_clear_stats(rig.sim);
	for (int second = 0; second < 700; second++) {
		uint64_t bytes = sim_bus_bytes(rig.sim);

		last_10_s[second % 10] = bytes;
		ck_assert_int_eq(rig_wait(&rig, 1000), 1);
		bytes = sim_bus_bytes(rig.sim) - bytes;
		ck_assert_uint_le(bytes, second % 5 == 4 ? 48 : 4);
		if (second >= 9)
			ck_assert_uint_le(sim_bus_bytes(rig.sim) - last_10_s[(second + 1) % 10],
					  130);
	}
	written = sim_stats(rig.sim)->data_writes;
	ck_assert_uint_eq(sim_stats(rig.sim)->status_reads, 700);
	ck_assert_uint_ge(written, 2 * rig.config.model.width * rig.config.model.height / 8);
	rig_check(&rig);
	rig_close(&rig);
}
END_TEST

/* Power off, blanking and night all reach the driver as a frame without power. */
START_TEST(being_off_is_not_taken_for_a_reset)
{
	struct rig rig;

	open_oled(&rig, _i, SIM_COG_STATUS, 1);
	for (int round = 0; round < 30; round++) {
		show_with(&rig, false, -1);
		rig_wait(&rig, round == 5 ? 600000 : stage_between(&rig.stage, 0, 3000));
		rig_check(&rig);
		show_with(&rig, true, round % 2 ? 0 : -1);
		rig_wait(&rig, stage_between(&rig.stage, 0, 3000));
		rig_check(&rig);
	}
	ck_assert_uint_eq(rig.updater.report.inits, 0);
	ck_assert(rig.updater.controller->polls);

	/* A start while it is off leaves the proof until it is lit. */
	rig.updater.needs_start = true;
	show_with(&rig, false, -1);
	rig_wait(&rig, 5000);
	show_with(&rig, true, -1);
	ck_assert(rig.updater.controller->polls);
	rig_close(&rig);
}
END_TEST

/* It reads no more, and repairs by the clock: all of an SSD130x, and an SH110x's picture. */
static void expect_timed_repair(struct rig *rig)
{
	uint64_t inits = rig->updater.report.inits;

	ck_assert(!rig->updater.controller->polls);
	rig_check(rig);
	sim_clear_stats(rig->sim);
	for (int i = 0; i < 20; i++)
		sim_inject(rig->sim, SIM_FAULT_MEMORY_BIT, 0);
	wait_while_in_use(rig, round_ms(rig));
	rig_check(rig);
	sim_inject(rig->sim, SIM_FAULT_BROWN_OUT, 0);
	wait_while_in_use(rig, round_ms(rig));
	ck_assert_int_eq(rig_is_exact(rig), !is_sh110x(rig->config.model.name));
	ck_assert_int_eq(sim_display_on(rig->sim), !is_sh110x(rig->config.model.name));
	ck_assert_uint_eq(sim_stats(rig->sim)->status_reads, 0);
	ck_assert_uint_eq(rig->updater.report.inits, inits);
	ck_assert(!rig->updater.report.failing);
}

START_TEST(module_that_fails_the_proof_gets_timed_repair)
{
	struct rig rig;

	open_oled(&rig, _i % OLEDS, _i / OLEDS, 1);
	expect_timed_repair(&rig);
	rig_close(&rig);
}
END_TEST

START_TEST(no_picture_in_memory_passes_for_a_status)
{
	struct rig rig;

	open_oled(&rig, _i, SIM_COG_MEMORY, 1);
	/* Row 6 is bit 6, which means "off". */
	for (int round = 0; round < 100; round++) {
		struct canvas canvas = canvas_whole(rig.stage.surfaces[0].picture);

		bitmap_clear(rig.stage.surfaces[0].picture);
		for (int x = 0; x < 6; x++)
			draw_fill(&canvas,
				  (struct rect){ x, 6, stage_between(&rig.stage, 0, 1), 1 },
				  INK_SET);
		reinit(&rig);
		ck_assert(!rig.updater.controller->polls);
	}
	rig_close(&rig);
}
END_TEST

START_TEST(module_whose_answers_go_wrong_gets_timed_repair)
{
	static const enum sim_cog_answers wrong[] = { SIM_COG_ALWAYS_OFF, SIM_COG_ALL_ONES,
						      SIM_COG_NO_ANSWER };
	struct rig rig;

	open_oled(&rig, _i % OLEDS, SIM_COG_STATUS, 1);
	sim_cog_set_answers(rig.sim, wrong[_i / OLEDS]);
	rig_wait(&rig, 5000);
	/* "Off" is believed once. */
	ck_assert_uint_eq(rig.updater.report.inits, _i < OLEDS);
	expect_timed_repair(&rig);
	rig_close(&rig);
}
END_TEST

START_TEST(off_that_returns_after_each_repair_is_not_believed_for_long)
{
	struct rig rig;

	open_oled(&rig, _i, SIM_COG_STATUS, 1);
	/* It passes each proof, which comes in the same second as the second "off". */
	for (int round = 0; round < 2; round++) {
		sim_inject(rig.sim, SIM_FAULT_BROWN_OUT, 0);
		rig_wait(&rig, 2000);
		rig_check(&rig);
	}
	expect_timed_repair(&rig);
	reinit(&rig);
	ck_assert(rig.updater.controller->polls);
	rig_close(&rig);
}
END_TEST

START_TEST(a_few_wrong_answers_change_nothing)
{
	struct rig rig;

	open_oled(&rig, _i, SIM_COG_STATUS, 1);
	for (int round = 0; round < 10; round++) {
		sim_cog_set_answers(rig.sim, round % 2 ? SIM_COG_ALWAYS_OFF : SIM_COG_NO_ANSWER);
		rig_wait(&rig, round % 2 ? 1000 : 4000);
		sim_cog_set_answers(rig.sim, SIM_COG_STATUS);
		rig_wait(&rig, 1000);
	}
	ck_assert(rig.updater.controller->polls);
	ck_assert_uint_eq(rig.updater.report.inits, 0);
	rig_check(&rig);
	rig_close(&rig);
}
END_TEST

Suite *test_suite(void)
{
	Suite *suite = suite_create("cog/repair");
	TCase *tests = tcase_create("repair");

	tcase_add_loop_test(tests, every_fault_heals, 0, MODULE_COUNT);
	tcase_add_loop_test(tests, chip_starts_from_what_another_program_left, 0, MODULE_COUNT);
	tcase_add_loop_test(tests, unplugged_panel_is_dark_until_it_has_its_picture, 0,
			    MODULE_COUNT);
	tcase_add_loop_test(tests, repair_is_quiet_and_keeps_the_start_line, 0, 2 * MODULE_COUNT);
	tcase_add_loop_test(tests, numbered_interval_mends_all_in_its_time_and_finds_an_absence, 0,
			    3);
	tcase_add_loop_test(tests, picture_is_back_within_3_s_of_a_reset, 0, 2 * OLEDS);
	tcase_add_loop_test(tests, polled_panel_takes_under_20_bytes_a_second, 0, OLEDS);
	tcase_add_loop_test(tests, being_off_is_not_taken_for_a_reset, 0, OLEDS);
	tcase_add_loop_test(tests, module_that_fails_the_proof_gets_timed_repair,
			    SIM_COG_ALWAYS_ON * OLEDS, (SIM_COG_NO_ANSWER + 1) * OLEDS);
	tcase_add_loop_test(tests, no_picture_in_memory_passes_for_a_status, 0, OLEDS);
	tcase_add_loop_test(tests, module_whose_answers_go_wrong_gets_timed_repair, 0, 3 * OLEDS);
	tcase_add_loop_test(tests, off_that_returns_after_each_repair_is_not_believed_for_long, 0,
			    OLEDS);
	tcase_add_loop_test(tests, a_few_wrong_answers_change_nothing, 0, OLEDS);
	suite_add_tcase(suite, tests);
	return suite;
}
