/* The COG controllers' driver on its simulated modules: pictures, bytes, power and recovery. */
#include <stdio.h>

#include "daemon/sim/cog/cog.h"
#include "tests/cog/workloads.h"
#include "tests/config/parse.h"
#include "tests/panel/history.h"
#include "tests/panel/rig.h"

static const char *const modules[][2] = {
	{ "ssd1306:128x64", "i2c" },	   { "ssd1306:128x64", "spi" },
	{ "ssd1309:128x64", "i2c" },	   { "ssd1309:128x64", "spi" },
	{ "sh1106:128x64", "i2c" },	   { "sh1106:128x64", "spi" },
	{ "sh1107:128x64", "i2c" },	   { "sh1107:64x128", "spi" },
	{ "sh1107:128x128", "i2c" },	   { "ssd1306:128x32", "i2c" },
	{ "ssd1306:96x16", "i2c" },	   { "ssd1306:64x48", "spi" },
	{ "ssd1306:72x40", "i2c" },	   { "sh1106:132x64", "spi" },
	{ "st7565:128x64", "spi" },	   { "st7565:128x32", "spi" },
	{ "st7567:128x64", "i2c" },	   { "st7567:128x64", "spi" },
	{ "uc1701:128x64", "spi" },	   { "uc1701:102x64", "spi" },
	{ "pcd8544:84x48", "spi" },	   { "adafruit-pioled", "i2c" },
	{ "pimoroni-gfx-hat", "spi" },	   { "waveshare-oled-hat", "spi" },
	{ "adafruit-oled-bonnet", "i2c" },
};

static void open_panel(struct rig *rig, const char *model, const char *interface, uint64_t seed,
		       const char *settings)
{
	struct config *config;
	char text[512];

	snprintf(text, sizeof(text),
		 "panel.model = %s\npanel.interface = %s\nrepair.interval = 0\n%s\n", model,
		 interface, settings);
	config = parse(text);
	*rig = (struct rig){ .config = config->panel };
	config_destroy(config);
	rig_open(rig, seed);
}

static void set_repair(struct rig *rig, int interval_s)
{
	updater_set_repair(&rig->updater, &(struct repair_config){ .interval_s = interval_s },
			   rig->now_ms);
}

static void open_module(struct rig *rig, size_t module, const char *settings)
{
	open_panel(rig, modules[module][0], modules[module][1], module, settings);
}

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

static int show_noise(struct rig *rig)
{
	cog_workloads[COG_WORKLOADS - 1].step(&rig->stage, 0, 0);
	return rig_show(rig);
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

static int show_with(struct rig *rig, bool power, int contrast)
{
	struct frame *frame = stage_frame(&rig->stage);

	frame->power = power;
	frame->has_contrast = contrast >= 0;
	frame->contrast = MAX(contrast, 0);
	return rig_show_frame(rig, frame);
}

START_TEST(contrast_is_set_and_outlasts_a_reset)
{
	struct sim_cog_drive drive;
	struct rig rig;

	open_panel(&rig, drives[_i].model, "auto", 1, drives[_i].settings);
	show_noise(&rig);
	drive = sim_cog_get_drive(rig.sim);
	ck_assert_mem_eq(&drive, &drives[_i].usual, sizeof(drive));
	ck_assert(rig.updater.controller->sets_contrast);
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

/* What repair's rates allow for the glass, a stripe that a scroll has split, and the commands. */
static uint64_t refresh_period_ms(const struct rig *rig)
{
	return (rig->config.model.width * (rig->config.model.height / 8 + 1) + 90) * 10;
}

START_TEST(every_fault_heals)
{
	struct rig rig;

	open_module(&rig, _i, "");
	set_repair(&rig, REPAIR_AUTO);
	for (int round = 0; round < test_rounds(5) * SIM_FAULT_KINDS; round++) {
		sim_inject(rig.sim, round % SIM_FAULT_KINDS, stage_between(&rig.stage, 0, 50));
		if (round % 3 == 0)
			rig_wait(&rig, refresh_period_ms(&rig));
		do {
			history_step(&rig.stage, 0);
			updater_show(&rig.updater, stage_frame(&rig.stage), rig.now_ms);
		} while (sim_fault_pending(rig.sim));
		rig_wait(&rig, refresh_period_ms(&rig));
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
	struct rig rig;

	open_module(&rig, _i, "");
	set_repair(&rig, REPAIR_AUTO);
	for (int round = 0; round < test_rounds(4); round++) {
		int waited_ms = 0;

		show_noise(&rig);
		sim_unplug(rig.sim, stage_between(&rig.stage, 0, 150));
		rig_wait(&rig, refresh_period_ms(&rig) + round * 7000);
		ck_assert_int_eq(rig.updater.report.failing, strcmp(modules[_i][1], "i2c") == 0);
		sim_plug_in(rig.sim);
		for (; !sim_display_on(rig.sim); waited_ms += 100)
			rig_wait(&rig, 100);
		if (!strstr(modules[_i][0], "pcd8544"))
			ck_assert(rig_is_exact(&rig));
		ck_assert_int_le(waited_ms, MAX(refresh_period_ms(&rig), 10000));
		rig_wait(&rig, refresh_period_ms(&rig));
		ck_assert(!rig.updater.report.failing);
		rig_check(&rig);
	}
	rig_close(&rig);
}
END_TEST

START_TEST(repair_is_quiet_and_keeps_the_start_line)
{
	const struct cog_workload *workload = &cog_workloads[5];
	char before[64], after[64];
	uint64_t cycles;
	struct rig rig;

	open_module(&rig, _i, "");
	set_repair(&rig, REPAIR_AUTO);
	for (int step = 0; step < 3; step++) {
		workload->step(&rig.stage, step, workload->size);
		rig_show(&rig);
	}
	rig_layer(&rig, 0, before);
	rig_wait(&rig, 180000);
	cycles = rig.updater.report.repair_cycles;
	/* Each may include one refresh that its time has not paid for yet. */
	ck_assert_uint_le(cycles, 180 * 100 + refresh_period_ms(&rig) / 10);
	rig_wait(&rig, 3600000);
	ck_assert_uint_le(rig.updater.report.repair_cycles - cycles,
			  3600 * 10 + refresh_period_ms(&rig) / 10);
	ck_assert_str_eq(rig_layer(&rig, 0, after), before);
	rig_check(&rig);
	rig_close(&rig);
}
END_TEST

START_TEST(numbered_interval_mends_a_brown_out_and_finds_an_absence)
{
	struct rig rig;

	open_panel(&rig, "ssd1306", "i2c", 1, "");
	set_repair(&rig, 5);
	show_noise(&rig);
	sim_inject(rig.sim, SIM_FAULT_BROWN_OUT, 0);
	rig_wait(&rig, 5000);
	rig_check(&rig);
	sim_unplug(rig.sim, 0);
	rig_wait(&rig, 1000);
	ck_assert(rig.updater.report.failing);
	rig_close(&rig);
}
END_TEST

START_TEST(client_waits_only_for_a_short_interval_between_updates)
{
	const struct panel_report *report;
	uint64_t updates, number;
	struct frame *frame;
	struct rig rig;

	open_panel(&rig, "ssd1306", "spi", 1, "");
	rig.updater.controller->min_interval_ms = _i ? 180000 : 1000;
	show_noise(&rig);
	report = &rig.updater.report;
	updates = report->updates;
	bitmap_invert(rig.stage.surfaces[0].picture);
	frame = stage_frame(&rig.stage);
	number = frame->number;
	updater_show(&rig.updater, frame, rig.now_ms);
	ck_assert_int_eq(report->presented == number, _i);
	ck_assert(!rig_is_exact(&rig));
	rig_wait(&rig, 180000);
	ck_assert_uint_eq(report->presented, number);
	ck_assert_uint_eq(report->updates, updates + 1);
	rig_check(&rig);
	rig_close(&rig);
}
END_TEST

Suite *test_suite(void)
{
	Suite *suite = suite_create("cog/driver");
	TCase *tests = tcase_create("driver");
	int count = ARRAY_SIZE(modules);

	tcase_add_loop_test(tests, glass_equals_composite, 0, 4 * count);
	tcase_add_loop_test(tests, settings_suit_a_board_that_is_connected_differently, 0,
			    ARRAY_SIZE(boards));
	tcase_add_loop_test(tests, update_meets_its_target, 0, 4 * COG_WORKLOADS);
	tcase_add_loop_test(tests, gap_is_written_where_that_is_cheaper_than_framing, 0,
			    ARRAY_SIZE(gaps));
	tcase_add_test(tests, stripes_are_split_only_for_a_scroll);
	tcase_add_loop_test(tests, log_scrolls_by_the_start_line, 0, ARRAY_SIZE(logs));
	tcase_add_loop_test(tests, contrast_is_set_and_outlasts_a_reset, 0, ARRAY_SIZE(drives));
	tcase_add_loop_test(tests, panel_is_off_when_asked_and_when_the_daemon_stops, 0, count);
	tcase_add_loop_test(tests, every_fault_heals, 0, count);
	tcase_add_loop_test(tests, chip_starts_from_what_another_program_left, 0, count);
	tcase_add_loop_test(tests, unplugged_panel_is_dark_until_it_has_its_picture, 0, count);
	tcase_add_loop_test(tests, repair_is_quiet_and_keeps_the_start_line, 0, count);
	tcase_add_test(tests, numbered_interval_mends_a_brown_out_and_finds_an_absence);
	tcase_add_loop_test(tests, client_waits_only_for_a_short_interval_between_updates, 0, 2);
	suite_add_tcase(suite, tests);
	return suite;
}
