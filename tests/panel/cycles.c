/* What updates cost with each of the planner's ways to save cycles. */
#include <string.h>

#include "daemon/draw/words.h"
#include "tests/panel/rig.h"
#include "tests/support/suite.h"

enum {
	PAGE_CYCLES = 9604,
	TOP = STAGE_SURFACES - 1
};

static const struct rect whole = { 0, 0, 320, 240 };
static struct rig rig;

static void open_with(const char *model, int layers)
{
	rig_configure(&rig, model);
	rig.config.layers = layers;
	rig_open(&rig, 1);
}

static void open_default(void)
{
	open_with("hs320240a", 3);
}

static void close_rig(void)
{
	rig_close(&rig);
}

static struct stage_surface *add_noise(int slot, struct rect rect, int screen)
{
	struct stage_surface *surface = stage_add(&rig.stage, slot, rect, screen);

	stage_noise(&rig.stage, surface->picture, (struct rect){ 0, 0, rect.width, rect.height });
	return surface;
}

static int invert(struct rect rect)
{
	struct canvas canvas = canvas_whole(rig.stage.surfaces[0].picture);

	draw_fill(&canvas, rect, INK_INVERT);
	return rig_show(&rig);
}

static int toggle(int slot)
{
	rig.stage.surfaces[slot].visible = !rig.stage.surfaces[slot].visible;
	return rig_show(&rig);
}

static int turn_to(int screen)
{
	rig.stage.screen = screen;
	return rig_show(&rig);
}

static bool layer_holds(int layer, const char *start)
{
	char words[64];

	return strncmp(rig_layer(&rig, layer, words), start, strlen(start)) == 0;
}

START_TEST(runs_go_the_cheaper_way)
{
	open_default();
	stage_add(&rig.stage, 0, whole, 0);
	ck_assert_int_eq(rig_show(&rig), 0);
	/* CSRW with both bytes and MWRITE; then the same after a CSRDIR. */
	ck_assert_int_eq(invert((struct rect){ 0, 10, 160, 1 }), 4 + 20);
	ck_assert_int_eq(invert((struct rect){ 80, 100, 8, 50 }), 1 + 4 + 50);
	/* The cursor is there already, and then two bytes short of there. */
	ck_assert_int_eq(invert((struct rect){ 80, 150, 8, 10 }), 10);
	ck_assert_int_eq(invert((struct rect){ 80, 162, 8, 10 }), 2 + 10);
	/* The short CSRW. */
	ck_assert_int_eq(invert((struct rect){ 0, 172, 8, 1 }), 3 + 1);
}

START_TEST(one_update_mixes_both_ways)
{
	struct canvas canvas;

	open_default();
	canvas = canvas_whole(stage_add(&rig.stage, 0, whole, 0)->picture);
	draw_rect(&canvas, (struct rect){ 16, 20, 200, 100 }, INK_SET);
	/* Two sides of 25 bytes, two of 98, four jumps and a CSRDIR. */
	ck_assert_int_le(rig_show(&rig), 2 * 25 + 2 * 98 + 4 * 4 + 1);
}

START_TEST(overlay_survives_changes_around_it)
{
	open_default();
	add_noise(0, whole, 0);
	rig_show(&rig);
	add_noise(TOP, (struct rect){ 60, 80, 150, 40 }, 0);
	rig_show(&rig);
	ck_assert(layer_holds(1, "overlay"));
	for (int i = 0; i < 6; i++) {
		ck_assert_int_le(invert((struct rect){ 8 * i, 0, 8, 16 }), 5 + 16);
		ck_assert_int_eq(toggle(TOP), 2);
	}
	/* What changes in the surface goes to its overlay. */
	stage_noise(&rig.stage, rig.stage.surfaces[TOP].picture, (struct rect){ 0, 0, 40, 16 });
	rig_show(&rig);
	ck_assert_int_eq(toggle(TOP), 2);
	ck_assert_int_eq(toggle(TOP), 2);
}

START_TEST(the_split_screen_can_be_turned_off)
{
	struct rect log = { 0, 16, 320, 224 };
	struct bitmap *picture;
	bool was_split = false;
	char words[64];

	rig_configure(&rig, "hs320240a");
	sed1335_settings(&rig.config)->split = _i;
	rig_open(&rig, 1);
	add_noise(0, whole, 0);
	picture = rig.stage.surfaces[0].picture;
	for (int i = 0; i < 6; i++) {
		struct canvas canvas = canvas_whole(picture);

		draw_scroll(&canvas, log, 0, -16);
		stage_noise(&rig.stage, picture, (struct rect){ 0, 224, 320, 16 });
		rig_show(&rig);
		was_split = was_split || strstr(rig_layer(&rig, 0, words), "from line");
	}
	ck_assert_int_eq(was_split, _i);
}

/* With two screens, the screen changes while each notice is shown. */
START_TEST(each_new_notice_is_hidden_by_one_command)
{
	open_default();
	for (int screen = 1; screen <= _i; screen++) {
		add_noise(screen, whole, screen);
		rig.stage.screen = screen;
		rig_show(&rig);
	}
	for (int i = 0; i < 12; i++) {
		int width = stage_between(&rig.stage, 60, 300),
		    height = stage_between(&rig.stage, 20, 90);

		add_noise(TOP, (struct rect){ 160 - width / 2, 120 - height / 2, width, height },
			  0);
		rig_show(&rig);
		rig.stage.screen = rig.stage.screen % _i + 1;
		rig_show(&rig);
		stage_remove(&rig.stage, TOP);
		ck_assert_int_eq(rig_show(&rig), 2);
	}
}

/* What the notice covers is also found 32 lines further down, which is no scroll. */
START_TEST(hiding_a_notice_is_not_taken_for_a_scroll)
{
	struct canvas canvas;

	open_default();
	canvas = canvas_whole(add_noise(0, whole, 0)->picture);
	for (int y = 104; y < 120; y++)
		memcpy(row_of(canvas.bitmap, y), row_of(canvas.bitmap, y + 32), 40);
	rig_show(&rig);
	for (int i = 0; i < 8; i++) {
		add_noise(TOP, (struct rect){ 0, 100, 320, 30 }, 0);
		rig_show(&rig);
		stage_remove(&rig.stage, TOP);
		ck_assert_int_eq(rig_show(&rig), 2);
	}
}

START_TEST(overlay_needs_no_hint)
{
	open_default();
	add_noise(0, whole, 0);
	add_noise(1, (struct rect){ 60, 80, 150, 40 }, 0);
	add_noise(TOP, (struct rect){ 0, 0, 320, 16 }, 0);
	rig_show(&rig);
	toggle(1);
	toggle(1);
	for (int i = 0; i < 4; i++)
		ck_assert_int_eq(toggle(1), 2);
}

START_TEST(overlay_earns_a_page_that_is_in_use)
{
	open_default();
	for (int screen = 1; screen <= 3; screen++) {
		add_noise(screen, whole, screen);
		turn_to(screen);
	}
	/* Once is not worth a screen's page. */
	add_noise(TOP, (struct rect){ 64, 80, 160, 40 }, 0);
	ck_assert_int_lt(rig_show(&rig), 1000);
	ck_assert_int_lt(toggle(TOP), 1000);
	for (int i = 0; i < 8; i++) {
		int cycles = toggle(TOP);

		ck_assert(i < 3 || cycles == 2);
	}
}

START_TEST(large_notice_is_written_once)
{
	struct rect rect = { 0, 0, 320, _i ? 240 : 100 };
	struct canvas canvas;

	open_default();
	add_noise(0, whole, 0);
	rig_show(&rig);
	canvas = canvas_whole(stage_add(&rig.stage, TOP, rect, 0)->picture);
	draw_rect(&canvas, rect, INK_SET);
	rig_show(&rig);
	for (int i = 0; i < 8; i++)
		ck_assert_int_le(toggle(TOP), 3);
}

/* A reinit empties the cache, and must not stop the planner from learning. */
START_TEST(steps_of_a_round_get_overlays)
{
	int free_steps = 0;

	open_default();
	add_noise(0, whole, 0);
	for (int i = 0; i < 100; i++)
		invert((struct rect){ i, 0, 8, 8 });
	rig.updater.needs_start = true;
	rig_show(&rig);
	for (int i = 0; i < 30; i++) {
		rig.stage.random = (struct random){ (uint64_t)(i % 10) };
		stage_noise(&rig.stage, rig.stage.surfaces[0].picture,
			    (struct rect){ 80, 80, 40, 48 });
		free_steps += rig_show(&rig) <= 8;
	}
	ck_assert_int_ge(free_steps, 1);
}

START_TEST(pictures_that_come_round_get_a_page_each)
{
	open_default();
	for (int i = 0; i < 21; i++) {
		struct bitmap *picture = stage_add(&rig.stage, 0, whole, 0)->picture;
		int cycles;

		/* The first three fill memory with what is dearer to write over than the others. */
		rig.stage.random = (struct random){ (uint64_t)(i < 3 ? 10 + i : i % 3) };
		stage_noise(&rig.stage, picture, (struct rect){ 0, 0, 320, i < 3 ? 240 : 120 });
		cycles = rig_show(&rig);
		ck_assert(i < 12 || cycles == 3);
	}
}

START_TEST(ink_takes_the_third_layer)
{
	open_default();
	add_noise(0, whole, 0);
	rig_show(&rig);
	add_noise(1, (struct rect){ 10, 10, 100, 30 }, 0)->blink = true;
	rig_show(&rig);
	add_noise(TOP, (struct rect){ 60, 80, 150, 40 }, 0)->blend = BLEND_OR;
	rig_show(&rig);
	ck_assert(layer_holds(1, "blink"));
	ck_assert(layer_holds(2, "overlay"));
	for (int i = 0; i < 4; i++)
		ck_assert_int_le(toggle(TOP), 4);
}

START_TEST(timer_blinks_where_no_layer_is_free)
{
	uint64_t cycles;

	open_with("hs320240a", 1);
	add_noise(0, whole, 0);
	add_noise(TOP, (struct rect){ 60, 80, 150, 40 }, 0)->blink = true;
	rig_show(&rig);
	ck_assert_int_eq(rig_wait(&rig, 320), 1);
	ck_assert(rig.updater.in_dark_phase);
	rig_check(&rig);

	/* Each phase then has a page, and ten blinks take 32 frames at 70 Hz each. */
	cycles = rig.updater.report.cycles;
	ck_assert_int_eq(rig_wait(&rig, 4570), 20);
	ck_assert_uint_eq(rig.updater.report.cycles - cycles, 20 * 3);
	toggle(TOP);
	ck_assert_int_eq(rig_wait(&rig, 10000), 0);
}

/* Screens that differ in a few bytes get pages too, and a small panel has room for ten. */
START_TEST(screens_stay_in_memory)
{
	static const struct {
		const char *model;
		int memory_kib, screens;
	} cases[] = { { "hs320240a", 32, 3 }, { "hs320240a", 64, 6 }, { "edm1628", 32, 10 } };
	int screens = cases[_i].screens;

	rig_configure(&rig, cases[_i].model);
	sed1335_settings(&rig.config)->memory_kib = cases[_i].memory_kib;
	rig_open(&rig, 1);
	add_noise(0, whole, 0);
	for (int screen = 1; screen <= screens; screen++) {
		add_noise(screen, (struct rect){ 0, 0, 64, 16 }, screen);
		turn_to(screen);
	}
	for (int turn = 0; turn < 2 * screens; turn++)
		ck_assert_int_eq(turn_to(1 + turn % screens), 3);
}

START_TEST(screens_win_memory_back)
{
	open_default();
	for (int screen = 1; screen <= 8; screen++) {
		add_noise(screen, whole, screen);
		turn_to(screen);
		add_noise(TOP, (struct rect){ 60, 80, 150, 40 }, 0)->blink = screen % 2;
		rig_show(&rig);
		toggle(TOP);
	}
	for (int turn = 0; turn < 15; turn++) {
		int cycles = turn_to(1 + turn % 3);

		ck_assert(turn < 9 || cycles <= 12);
	}
}

START_TEST(one_screen_too_many_does_not_thrash)
{
	int misses = 0;

	open_default();
	for (int screen = 1; screen <= 4; screen++) {
		add_noise(screen, whole, screen);
		turn_to(screen);
	}
	for (int turn = 0; turn < 24; turn++)
		misses += turn_to(1 + turn % 4) > 12;
	ck_assert_int_le(misses, 24 / 3 + 1);
}

START_TEST(large_change_is_flipped_in)
{
	char before[64], after[64];

	open_default();
	for (int i = 0; i < 5; i++) {
		rig_layer(&rig, 0, before);
		add_noise(0, whole, 0);
		ck_assert_int_le(rig_show(&rig), PAGE_CYCLES + 4);
		ck_assert(i == 0 || strcmp(before, rig_layer(&rig, 0, after)) != 0);
	}
}

/* Long enough to run out of memory several times. */
START_TEST(scrolling_moves_an_address)
{
	static const struct {
		int lines, title, footer, width, layers, panels;
	} cases[] = {
		{ -16, 0, 0, 320, 3, 1 },  { -16, 20, 0, 320, 1, 1 }, { -16, 0, 20, 320, 2, 1 },
		{ 16, 0, 0, 320, 3, 1 },   { 16, 20, 0, 320, 3, 1 },  { 16, 0, 20, 320, 3, 1 },
		{ -12, 16, 8, 320, 3, 1 }, { -16, 0, 0, 320, 2, 2 },  { -16, 16, 0, 304, 3, 1 },
	};
	int lines = cases[_i].lines, count = lines < 0 ? -lines : lines, cycles = 0;
	struct rect area = { 0, cases[_i].title, cases[_i].width,
			     240 - cases[_i].title - cases[_i].footer };
	struct canvas canvas;

	rig_configure(&rig, "hs320240a");
	rig.config.layers = cases[_i].layers;
	sed1335_settings(&rig.config)->dual = cases[_i].panels == 2;
	rig_open(&rig, 1);
	canvas = canvas_whole(add_noise(0, whole, 0)->picture);
	rig_show(&rig);
	for (int i = 0; i < 100; i++) {
		draw_scroll(&canvas, area, 0, lines);
		stage_noise(&rig.stage, rig.stage.surfaces[0].picture,
			    (struct rect){ 0, lines < 0 ? area.y + area.height - count : area.y,
					   area.width, count });
		cycles += rig_show(&rig);
	}
	ck_assert_int_le(cycles / 100, PAGE_CYCLES / 6);
}

START_TEST(a_log_on_its_side_moves_an_address)
{
	const struct rect upright = { 0, 0, 240, 320 };
	struct bitmap *picture;
	int cycles = 0;

	rig_configure(&rig, "hs320240a");
	rig.config.rotation = _i % 2 ? 270 : 90;
	rig.config.layers = _i / 2 == 1 ? 1 : 3;
	sed1335_settings(&rig.config)->dual = _i / 2 == 2;
	rig_open(&rig, 1);
	picture = add_noise(0, upright, 0)->picture;
	rig_show(&rig);
	for (int i = 0; i < 100; i++) {
		struct canvas canvas = canvas_whole(picture);

		draw_scroll(&canvas, upright, 0, -16);
		stage_noise(&rig.stage, picture, (struct rect){ 0, 304, 240, 16 });
		cycles += rig_show(&rig);
	}
	/* Noise leaves no byte as it was, and the first line may move it to the end of memory. */
	ck_assert_int_le(cycles / 100, 600);
}

START_TEST(a_title_bar_over_such_a_log_goes_to_an_overlay)
{
	const struct rect log = { 0, 16, 240, 304 };
	struct canvas canvas;
	int cycles = 0;

	rig_configure(&rig, "hs320240a");
	rig.config.rotation = _i ? 270 : 90;
	rig_open(&rig, 1);
	canvas =
		canvas_whole(stage_add(&rig.stage, 0, (struct rect){ 0, 0, 240, 320 }, 0)->picture);
	draw_fill(&canvas, (struct rect){ 0, 0, 240, 16 }, INK_SET);
	for (int i = 0; i < 140; i++) {
		draw_scroll(&canvas, log, 0, -16);
		stage_noise(&rig.stage, canvas.bitmap, (struct rect){ 0, 304, 160, 16 });
		cycles = (i > 40 ? cycles : 0) + rig_show(&rig);
	}
	ck_assert_int_le(cycles / 100, 700);
}

Suite *test_suite(void)
{
	Suite *suite = suite_create("cycles");
	TCase *tests = tcase_create("cycles");

	tcase_add_checked_fixture(tests, NULL, close_rig);
	tcase_add_loop_test(tests, a_log_on_its_side_moves_an_address, 0, 6);
	tcase_add_loop_test(tests, a_title_bar_over_such_a_log_goes_to_an_overlay, 0, 2);
	tcase_add_test(tests, runs_go_the_cheaper_way);
	tcase_add_test(tests, one_update_mixes_both_ways);
	tcase_add_test(tests, overlay_survives_changes_around_it);
	tcase_add_loop_test(tests, the_split_screen_can_be_turned_off, 0, 2);
	tcase_add_loop_test(tests, each_new_notice_is_hidden_by_one_command, 1, 3);
	tcase_add_test(tests, hiding_a_notice_is_not_taken_for_a_scroll);
	tcase_add_test(tests, overlay_needs_no_hint);
	tcase_add_test(tests, overlay_earns_a_page_that_is_in_use);
	tcase_add_loop_test(tests, large_notice_is_written_once, 0, 2);
	tcase_add_test(tests, steps_of_a_round_get_overlays);
	tcase_add_test(tests, pictures_that_come_round_get_a_page_each);
	tcase_add_test(tests, ink_takes_the_third_layer);
	tcase_add_test(tests, timer_blinks_where_no_layer_is_free);
	tcase_add_loop_test(tests, screens_stay_in_memory, 0, 3);
	tcase_add_test(tests, screens_win_memory_back);
	tcase_add_test(tests, one_screen_too_many_does_not_thrash);
	tcase_add_test(tests, large_change_is_flipped_in);
	tcase_add_loop_test(tests, scrolling_moves_an_address, 0, 9);
	suite_add_tcase(suite, tests);
	return suite;
}
