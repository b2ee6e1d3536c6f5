/* The ST7920's graphics: exact on every wiring and size, and never a write more than is needed. */
#include <stdlib.h>
#include <string.h>

#include "daemon/panel/selftest.h"
#include "tests/panel/history.h"
#include "tests/panel/st7920_rig.h"
#include "tests/panel/st7920_workloads.h"
#include "tests/support/suite.h"

static const char *const models[] = {
	"ocmj4x4c",	"st7920:128x64", "st7920:192x32", "st7920:256x32",
	"st7920:96x64", "st7920:240x32", "st7920:16x32",
};

/* Twice upright, because only then is the ROM used. */
static const int rotations[] = { 0, 0, 90, 180, 270 };

static struct rig rig;

static void tear_down(void)
{
	rig_close(&rig);
}

static void play_history(int steps)
{
	for (int step = 0; step < steps; step++) {
		history_step(&rig.stage, 16);
		rig_show(&rig);
		/* Into the other phase of a blink, or a slice of repair. */
		rig_wait(&rig, 330);
		rig_check(&rig);
	}
}

START_TEST(glass_equals_composite)
{
	for (size_t i = 0; i < ARRAY_SIZE(rotations); i++) {
		if (i > 0)
			rig_close(&rig);
		st7920_configure(&rig, models[_i / WIRINGS], _i % WIRINGS);
		rig.config.rotation = rotations[i];
		rig.config.invert = (_i + i) % 4 == 0;
		st7920_settings(&rig.config)->rom = i % 2 ? ST7920_ROM_BIG5 : ST7920_ROM_GB2312;
		rig.config.repair.interval_s = 60;
		rig_open(&rig, _i * ARRAY_SIZE(rotations) + i);
		play_history(test_rounds(rotations[i] ? 12 : 40));
	}
}

START_TEST(workloads_meet_their_targets)
{
	const struct st7920_workload *workload = &st7920_workloads[_i];

	st7920_configure(&rig, "st7920:128x64", WIRING_8BIT);
	rig_open(&rig, 1);
	workload->step(&rig.stage, 0);
	rig_show(&rig);
	for (int step = 1; step <= ST7920_UPDATES; step++) {
		workload->step(&rig.stage, step);
		ck_assert_int_le(rig_show(&rig), workload->target);
	}
	ck_assert_int_eq(rig_show(&rig), 0);
}

/* Tries every start, and every choice between writing on and giving an address. */
static int fewest_writes(unsigned int changed)
{
	int best = changed ? 2 + 2 * 16 : 0;

	for (int first = 0; first < 16; first++) {
		int writing = 2, resting = 0;

		for (int i = 0; i < 16; i++) {
			int stopped = MIN(writing, resting);

			writing = MIN(writing, resting + 2) + 2;
			resting = changed >> (first + i) % 16 & 1 ? 1000 : stopped;
		}
		best = MIN(best, MIN(writing, resting));
	}
	return best;
}

START_TEST(a_line_takes_the_fewest_writes)
{
	int width, words;
	struct canvas canvas;

	st7920_configure(&rig, models[_i], WIRING_8BIT);
	rig_open(&rig, 1);
	width = rig.stage.width;
	words = width / 16 * rig.stage.height / 32;
	canvas = canvas_whole(st7920_add_noise(&rig));
	rig_show(&rig);
	for (int round = 0; round < 100; round++) {
		unsigned int changed = (unsigned int)stage_between(&rig.stage, 1, (1 << words) - 1);

		if (round % 2)
			changed |= random_next(&rig.stage.random) % (1U << words);
		for (int x = 0; x < 16 * words; x += 16) {
			if (changed >> x / 16 & 1)
				draw_pixel(&canvas, x % width + round % 16,
					   x / width * 32 + round % 32, INK_INVERT);
		}
		ck_assert_int_eq(rig_show(&rig), fewest_writes(changed));
	}
}

START_TEST(a_timer_blinks)
{
	struct stage_surface *surface;

	st7920_configure(&rig, models[_i], WIRING_SERIAL);
	rig_open(&rig, 1);
	surface = stage_add(&rig.stage, 0, (struct rect){ 16, 28, 16, 8 }, 0);
	bitmap_invert(surface->picture);
	surface->blink = true;
	rig_show(&rig);
	for (int phase = 1; phase <= 4; phase++) {
		uint64_t cycles = rig.updater.report.cycles;

		rig_wait(&rig, updater_due_ms(&rig.updater) - rig.now_ms);
		ck_assert_int_eq(rig.updater.in_dark_phase, phase % 2);
		ck_assert_uint_eq(rig.updater.report.cycles - cycles, 8 * 4);
		rig_check(&rig);
	}
	surface->blink = false;
	rig_show(&rig);
	ck_assert(updater_due_ms(&rig.updater) == UPDATER_NEVER);
}

START_TEST(power_and_backlight_follow_the_frame)
{
	st7920_configure(&rig, "ocmj4x4c", _i / 2);
	rig.config.bus.control[BUS_POWER] = _i % 2 ? 5 : BUS_PIN_NONE;
	rig.config.bus.control[BUS_BACKLIGHT] = 18;
	rig.config.repair.interval_s = 2;
	rig_open(&rig, 1);
	for (int round = 0; round < 24; round++) {
		bool power = round % 3 == 0, backlight = round % 2;
		struct frame *frame;
		int cycles;

		history_step(&rig.stage, 16);
		frame = stage_frame(&rig.stage);
		frame->power = power;
		frame->backlight = backlight;
		/* Some of the starts come while it is off. */
		frame->reinits = (uint32_t)round / 4;
		cycles = rig_show_frame(&rig, frame);
		if (round % 3 == 2 && round % 4)
			ck_assert_int_eq(cycles, 0);
		rig_wait(&rig, 1000);
		rig_check(&rig);
		ck_assert(sim_display_on(rig.sim) == power);
		ck_assert(sim_backlight_on(rig.sim) == backlight);
	}
}

static uint64_t frame_time_ns(enum wiring wiring)
{
	uint64_t began_ns;

	st7920_configure(&rig, "ocmj4x4c", wiring);
	/* As for a module that is thought to be slow. */
	rig.config.bus.timing.execute_ns = 140000;
	rig_open(&rig, 1);
	began_ns = sim_now_ns(rig.sim);
	st7920_add_noise(&rig);
	rig_show(&rig);
	return sim_now_ns(rig.sim) - began_ns;
}

START_TEST(the_busy_flag_cuts_the_wait)
{
	uint64_t by_clock_ns = frame_time_ns(_i ? WIRING_4BIT : WIRING_8BIT);

	ck_assert_uint_eq(sim_stats(rig.sim)->status_reads, 0);
	rig_close(&rig);
	ck_assert_uint_lt(frame_time_ns(_i ? WIRING_4BIT_READ : WIRING_8BIT_READ),
			  by_clock_ns * 9 / 10);
}

START_TEST(layers_say_what_they_hold)
{
	const struct controller *controller;
	struct bitmap *noise, *layer;
	char words[64];

	st7920_configure(&rig, models[_i], WIRING_8BIT);
	rig_open(&rig, 1);
	controller = rig.updater.controller;
	noise = st7920_add_noise(&rig);
	rig_show(&rig);
	layer = bitmap_create(noise->width, noise->height);
	controller->type->inspect(controller, 0, layer, words, sizeof(words));
	ck_assert(bitmap_equal(layer, noise));
	ck_assert_str_eq(words, "picture in GDRAM");
	ck_assert_str_eq(rig_layer(&rig, 1, words), "unused");

	stage_remove(&rig.stage, 0);
	st7920_write(&rig.stage, 0, 1, "éé", 0);
	rig_show(&rig);
	controller->type->inspect(controller, 1, layer, words, sizeof(words));
	ck_assert(bitmap_equal(layer, rig.updater.frame->lit));
	ck_assert_str_eq(words, "native text, 1 of 4 glyphs in CGRAM");
	ck_assert_str_eq(rig_layer(&rig, 0, words), "unused");
	bitmap_destroy(layer);
}

static const char *read_back(struct error *error)
{
	FILE *out = tmpfile();
	int result;

	ck_assert_ptr_nonnull(out);
	result = self_test_read_back(rig.updater.controller, rig.updater.bus, out, error);
	fclose(out);
	return result == 0 ? "sound" : error->text;
}

START_TEST(self_test_reads_memory_back)
{
	struct error error;

	st7920_configure(&rig, "ocmj4x4c", _i);
	rig_open(&rig, 1);
	ck_assert_str_eq(read_back(&error), "sound");
	ck_assert_uint_eq(sim_stats(rig.sim)->violations, 0);

	sim_inject(rig.sim, SIM_FAULT_DATA_BIT, 20);
	ck_assert_int_eq(rig.updater.controller->type->test_memory(rig.updater.controller, &error),
			 -1);
	ck_assert_ptr_nonnull(strstr(error.text, "GDRAM reads"));
}

START_TEST(self_test_names_a_stuck_line)
{
	struct error error;

	st7920_configure(&rig, "ocmj4x4c", _i);
	rig_open(&rig, 1);
	for (int i = _i == WIRING_4BIT_READ ? 8 : 0; i < 16; i++) {
		char line[8], level[16];
		const char *text;

		sim_mend_lines(rig.sim);
		sim_inject(rig.sim, SIM_FAULT_BROWN_OUT, 0);
		sim_stick_lines(rig.sim, 1U << i / 2, i % 2 ? 0xff : 0);
		snprintf(line, sizeof(line), "D%d (", i / 2);
		snprintf(level, sizeof(level), "stuck %s", i % 2 ? "high" : "low");
		text = read_back(&error);
		ck_assert_msg(strstr(text, line) && strstr(text, level), "%s%s: %s", line, level,
			      text);
	}
}

Suite *test_suite(void)
{
	Suite *suite = suite_create("st7920");
	TCase *tests = tcase_create("st7920");

	tcase_add_checked_fixture(tests, NULL, tear_down);
	tcase_add_loop_test(tests, glass_equals_composite, 0, ARRAY_SIZE(models) * WIRINGS);
	tcase_add_loop_test(tests, workloads_meet_their_targets, 0, ST7920_WORKLOADS);
	tcase_add_loop_test(tests, a_line_takes_the_fewest_writes, 0, ARRAY_SIZE(models));
	tcase_add_loop_test(tests, a_timer_blinks, 0, 2);
	tcase_add_loop_test(tests, power_and_backlight_follow_the_frame, 0, 2 * WIRINGS);
	tcase_add_loop_test(tests, the_busy_flag_cuts_the_wait, 0, 2);
	tcase_add_loop_test(tests, layers_say_what_they_hold, 0, ARRAY_SIZE(models));
	tcase_add_loop_test(tests, self_test_reads_memory_back, WIRING_8BIT_READ, WIRINGS);
	tcase_add_loop_test(tests, self_test_names_a_stuck_line, WIRING_8BIT_READ, WIRINGS);
	suite_add_tcase(suite, tests);
	return suite;
}
