/* The COG controllers' driver on its simulated modules: pictures, bytes, contrast and power. */
#include <stdio.h>

#include "daemon/sim/cog/cog.h"
#include "tests/cog/rig.h"
#include "tests/cog/workloads.h"
#include "tests/panel/history.h"

static void run_history(struct rig *rig, int steps)
{
	for (int step = test_rounds(steps); step > 0; step--) {
		history_step(&rig->stage, 8);
		rig_show(rig);
		if (rig->updater.controller->needs_blink_timer) {
			rig_wait(rig, updater_due_ms(&rig->updater) - rig->now_ms);
			rig_check(rig);
		}
	}
}

START_TEST(glass_equals_composite)
{
	char settings[128];
	struct rig rig;

	snprintf(settings, sizeof(settings), "panel.rotation = %d\npanel.invert = %s", _i % 4 * 90,
		 _i % 7 == 3 ? "yes" : "no");
	open_module(&rig, _i / 4, settings);
	run_history(&rig, 80);
	rig_close(&rig);
}
END_TEST

static const char *const boards[][2] = {
	{ "ssd1306:128x64", "panel.com_pins = sequential" },
	{ "ssd1306:128x32", "panel.com_pins = alternating-swapped\npanel.row_offset = 5" },
	{ "ssd1306:96x16", "panel.column_offset = 16" },
	{ "ssd1306:96x16", "panel.mirror = x" },
	{ "ssd1306:64x32", "panel.mirror = both" },
	{ "sh1106:128x64", "panel.column_offset = 0\npanel.mirror = y" },
	{ "waveshare-oled-hat", "panel.mirror = x" },
	{ "sh1107:128x128", "panel.row_offset = 96" },
	{ "sh1107:64x128", "panel.mirror = x" },
	{ "sh1107:128x64", "panel.mirror = x" },
	{ "st7565:128x64", "panel.mirror = both" },
	{ "uc1701:102x64", "panel.mirror = x" },
};

START_TEST(settings_suit_a_board_that_is_connected_differently)
{
	struct rig rig;

	open_panel(&rig, boards[_i][0], "auto", _i, boards[_i][1]);
	run_history(&rig, 30);
	rig_close(&rig);
}
END_TEST

START_TEST(sh1107_is_scanned_too_fast_to_flicker)
{
	struct rig rig;

	open_panel(&rig, _i ? "sh1107:128x128" : "sh1107:128x64", "auto", 1, "");
	ck_assert_uint_eq(1000000000 / sim_frame_ns(rig.sim), 104);
	rig_close(&rig);
}
END_TEST

START_TEST(update_meets_its_target)
{
	const struct cog_workload *workload = &cog_workloads[_i / 4];
	struct rig rig;

	open_panel(&rig, _i & 1 ? "sh1106" : "ssd1306", _i & 2 ? "spi" : "i2c", _i, "");
	/* The targets hold from wherever earlier frames have left the start line. */
	run_history(&rig, 20);
	for (int slot = 0; slot < STAGE_SURFACES; slot++)
		stage_remove(&rig.stage, slot);
	rig.stage.screen = 0;
	show_noise(&rig);
	for (int step = 0; step <= COG_UPDATES; step++) {
		int cycles;

		workload->step(&rig.stage, step, workload->size);
		cycles = rig_show(&rig);
		if (step > 0 && cycles > workload->target)
			ck_abort_msg("%s took %d bytes at step %d", workload->name, cycles, step);
	}
	rig_close(&rig);
}
END_TEST

START_TEST(stripes_are_split_only_for_a_scroll)
{
	struct canvas canvas;
	char words[64];
	struct rig rig;

	open_panel(&rig, "sh1106", "spi", 1, "");
	canvas = canvas_whole(stage_add(&rig.stage, 0, (struct rect){ 0, 0, 128, 64 }, 0)->picture);
	draw_fill(&canvas, (struct rect){ 0, 28, 128, 8 }, INK_SET);
	rig_show(&rig);
	ck_assert_str_eq(rig_layer(&rig, 0, words), "picture, from line 0 of memory");
	draw_scroll(&canvas, (struct rect){ 0, 0, 128, 64 }, 0, -3);
	ck_assert_int_eq(rig_show(&rig), 1);
	ck_assert_str_eq(rig_layer(&rig, 0, words), "picture, from line 3 of memory");
	/* A new picture costs the same from any start, and so takes one that splits no stripe. */
	show_noise(&rig);
	canvas = canvas_whole(rig.stage.surfaces[0].picture);
	draw_fill(&canvas, (struct rect){ 8, 8, 8, 16 }, INK_INVERT);
	ck_assert_int_eq(rig_show(&rig), 22);
	rig_close(&rig);
}
END_TEST

/* Two pixels in one stripe, `gap` columns apart: all the bytes on the bus. */
static const struct {
	const char *model, *interface;
	int gap, bytes;
} gaps[] = {
	{ "sh1106", "spi", 2, 3 + 4 },
	{ "sh1106", "spi", 6, 3 + 1 + 2 + 1 },
	/* A second message would cost its address and three control bytes too. */
	{ "sh1106", "i2c", 5, 7 + 7 },
	{ "sh1106", "i2c", 7, 7 + 1 + 6 + 1 },
	/* It leaves window mode first. */
	{ "ssd1306", "spi", 6, 2 + 3 + 1 + 2 + 1 },
	{ "ssd1306", "i2c", 5, 2 + 7 + 7 },
	{ "pcd8544", "spi", 2, 2 + 1 + 1 + 1 },
};

START_TEST(gap_is_written_where_that_is_cheaper_than_framing)
{
	struct canvas canvas;
	uint64_t before;
	struct rig rig;

	open_panel(&rig, gaps[_i].model, gaps[_i].interface, 1, "");
	show_noise(&rig);
	canvas = canvas_whole(rig.stage.surfaces[0].picture);
	draw_fill(&canvas, (struct rect){ 20, 9, 1, 1 }, INK_INVERT);
	draw_fill(&canvas, (struct rect){ 21 + gaps[_i].gap, 9, 1, 1 }, INK_INVERT);
	before = sim_bus_bytes(rig.sim);
	rig_show(&rig);
	ck_assert_int_eq(sim_bus_bytes(rig.sim) - before, gaps[_i].bytes);
	rig_close(&rig);
}
END_TEST

/* The most that a line of 8 pixels costs on other glass. */
static const struct {
	const char *model, *settings;
	int most;
} logs[] = {
	{ "ssd1306:128x32", "", 135 },
	{ "ssd1306:128x64", "panel.rotation = 180", 135 },
	{ "st7567:128x64", "", 132 },
	{ "sh1107:128x64", "", 16 * (3 + 8) + 2 },
	{ "sh1107:128x128", "panel.rotation = 90", 16 * (3 + 8) + 2 },
};

START_TEST(log_scrolls_by_the_start_line)
{
	const struct cog_workload *workload = &cog_workloads[3];
	struct rig rig;

	open_panel(&rig, logs[_i].model, "spi", 1, logs[_i].settings);
	for (int step = 0; step < 20; step++) {
		workload->step(&rig.stage, step, workload->size);
		ck_assert(rig_show(&rig) <= logs[_i].most || step == 0);
	}
	rig_close(&rig);
}
END_TEST

static const struct {
	const char *model, *settings;
	struct sim_cog_drive usual;
	int at_half, at_full;
} drives[] = {
	{ "ssd1306", "", { .contrast = 0xcf }, 128, 255 },
	{ "sh1107", "panel.contrast = 20%", { .contrast = 51 }, 128, 255 },
	{ "pimoroni-gfx-hat", "", { 0x3a, 7, 3 }, 32, 63 },
	{ "st7565", "panel.bias = 1/7\npanel.ratio = 4\npanel.contrast = 10", { 6, 7, 4 }, 32, 63 },
	{ "pcd8544", "panel.bias = 3", { 56, 3, 0 }, 45, 90 },
};

START_TEST(contrast_is_set_and_outlasts_a_reset)
{
	struct sim_cog_drive drive;
	struct rig rig;

	open_panel(&rig, drives[_i].model, "auto", 1, drives[_i].settings);
	show_noise(&rig);
	drive = sim_cog_get_drive(rig.sim);
	ck_assert_mem_eq(&drive, &drives[_i].usual, sizeof(drive));
	ck_assert_int_eq(rig.updater.controller->own_contrast,
			 100 * drive.contrast / drives[_i].at_full);
	ck_assert_int_eq(rig.updater.controller->ink_is_light, _i < 2);

	ck_assert_int_le(show_with(&rig, true, 100), 3);
	ck_assert_int_eq(sim_cog_get_drive(rig.sim).contrast, drives[_i].at_full);
	ck_assert_int_eq(show_with(&rig, true, 100), 0);
	show_with(&rig, false, 50);
	sim_inject(rig.sim, SIM_FAULT_BROWN_OUT, 0);
	show_with(&rig, true, 50);
	ck_assert_int_eq(sim_cog_get_drive(rig.sim).contrast, drives[_i].at_half);
	show_with(&rig, true, -1);
	ck_assert_int_eq(sim_cog_get_drive(rig.sim).contrast, drives[_i].usual.contrast);
	rig_close(&rig);
}
END_TEST

START_TEST(panel_is_off_when_asked_and_when_the_daemon_stops)
{
	struct rig rig;

	open_module(&rig, _i, _i % 2 ? "pins.power = 12" : "");
	set_repair(&rig, _i % 3 ? REPAIR_AUTO : 3);
	show_noise(&rig);
	show_with(&rig, false, -1);
	history_step(&rig.stage, 0);
	ck_assert_int_eq(show_with(&rig, false, -1), 0);
	rig_wait(&rig, 30000);
	ck_assert(!sim_display_on(rig.sim));
	show_with(&rig, true, -1);
	ck_assert(sim_display_on(rig.sim));
	updater_stop(&rig.updater, rig.now_ms);
	ck_assert(!sim_display_on(rig.sim));
	ck_assert_uint_eq(sim_stats(rig.sim)->violations, 0);
	rig_close(&rig);
}
END_TEST

Suite *test_suite(void)
{
	Suite *suite = suite_create("cog/driver");
	TCase *tests = tcase_create("driver");
	int count = MODULE_COUNT;

	tcase_add_loop_test(tests, glass_equals_composite, 0, 4 * count);
	tcase_add_loop_test(tests, settings_suit_a_board_that_is_connected_differently, 0,
			    ARRAY_SIZE(boards));
	tcase_add_loop_test(tests, sh1107_is_scanned_too_fast_to_flicker, 0, 2);
	tcase_add_loop_test(tests, update_meets_its_target, 0, 4 * COG_WORKLOADS);
	tcase_add_loop_test(tests, gap_is_written_where_that_is_cheaper_than_framing, 0,
			    ARRAY_SIZE(gaps));
	tcase_add_test(tests, stripes_are_split_only_for_a_scroll);
	tcase_add_loop_test(tests, log_scrolls_by_the_start_line, 0, ARRAY_SIZE(logs));
	tcase_add_loop_test(tests, contrast_is_set_and_outlasts_a_reset, 0, ARRAY_SIZE(drives));
	tcase_add_loop_test(tests, panel_is_off_when_asked_and_when_the_daemon_stops, 0, count);
	suite_add_tcase(suite, tests);
	return suite;
}
