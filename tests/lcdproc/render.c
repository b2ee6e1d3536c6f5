/* What LCDd cannot be asked about: Unicode, graphics, and when a screen needs a timer. */
#include <stdio.h>
#include <string.h>

#include "clients/lcdproc/graphics.h"
#include "clients/lcdproc/render.h"
#include "tests/lcdproc/rig.h"
#include "tests/support/suite.h"

static struct rig rig;

static void setup(void)
{
	rig_init(&rig, 10, 2);
	rig_say(&rig, "screen_add s");
}

static void teardown(void)
{
	rig_finish(&rig);
}

/* `type` may be followed by "-in FRAME". */
static const char *put(const char *id, const char *type, const char *values)
{
	char lines[256];

	snprintf(lines, sizeof(lines), "widget_add s %s %s\nwidget_set s %s %s", id, type, id,
		 values);
	ck_assert_str_eq(rig_say(&rig, lines), "success\nsuccess\n");
	return rig_look(&rig);
}

static bool ink(int x, int y)
{
	const struct grid *grid = &rig.cells->grid;

	return graphics_pixel(grid,
			      cells_at(rig.cells, x / grid->cell_width, y / grid->cell_height),
			      x % grid->cell_width, y % grid->cell_height);
}

static int count_ink(int left, int top, int width, int height)
{
	int count = 0;

	for (int y = top; y < top + height; y++)
		for (int x = left; x < left + width; x++)
			count += ink(x, y);
	return count;
}

static const struct {
	const char *values, *seen;
} strings[] = {
	{ "1 1 21°C", "21°C      |          " },
	{ "1 1 21\260C\351", "21°Cé     |          " },
	{ "1 1 é\260", "é°        |          " },
	{ "1 1 e\u0301x\u200by", "éxy       |          " },
	{ "1 1 a\\nb\033c\205d", "a b c d   |          " },
	{ "6 2 中文字", "          |     中文 " },
};

START_TEST(text_is_utf8_or_latin1)
{
	ck_assert_str_eq(put("w", "string", strings[_i].values), strings[_i].seen);
}

START_TEST(half_a_wide_character_is_blank)
{
	put("under", "string", "1 1 中文字");
	ck_assert_str_eq(put("over", "string", "2 1 ab"), " ab 字    |          ");
	put("scroller", "scroller", "1 2 4 2 h 1 中文字");
	rig_wait(&rig, 1);
	ck_assert_str_eq(rig_look(&rig), " ab 字    | 文       ");
}

START_TEST(a_wide_character_wraps_whole)
{
	ck_assert_str_eq(put("w", "scroller", "1 1 3 2 v 1 中文a"), "中        |文a       ");
}

START_TEST(what_is_written_on_a_title_is_part_of_it)
{
	put("t", "title", "a");
	ck_assert_str_eq(put("w", "string", "8 1 {b }"), "## a ##b #|          ");
	put("i", "icon", "1 1 BLOCK_FILLED");
	ck_assert_int_eq(count_ink(0, 0, 50, 8), 50L * 8);
}

START_TEST(bars_are_exact_to_the_pixel)
{
	char values[32];

	for (int length = -1; length <= 16; length++) {
		snprintf(values, sizeof(values), "2 1 %d", length);
		put("h", "hbar", values);
		snprintf(values, sizeof(values), "1 2 %d", length);
		put("v", "vbar", values);
		for (int i = 0; i < 16; i++) {
			ck_assert_int_eq(ink(5 + i, 4), i < length);
			ck_assert_int_eq(ink(1, 15 - i), i < length);
		}
	}
}

START_TEST(a_pbar_fills_its_outline_between_its_labels)
{
	ck_assert_str_eq(put("p", "pbar", "1 1 10 1000 < 9%"), "<-------9%|          ");
	ck_assert_int_eq(count_ink(5, 4, 35, 1), 2 + 31);
	put("p", "pbar", "1 1 10 500");
	ck_assert_int_eq(count_ink(0, 4, 50, 1), 2 + 23);
	ck_assert_int_eq(count_ink(0, 1, 50, 1), 50);
	ck_assert_str_eq(put("p", "pbar", "1 1 3 9999 long labels"), "---       |          ");
}

START_TEST(big_digits_light_the_right_segments)
{
	/* Top, upper left and right, middle, lower left and right, bottom. */
	static const int middles[7][2] = { { 7, 1 },  { 1, 4 },	  { 13, 4 }, { 7, 7 },
					   { 1, 10 }, { 13, 10 }, { 7, 14 } };
	static const char *const lit[] = { "###.###", "..#..#.", "#.###.#", "#.##.##", ".###.#.",
					   "##.#.##", "##.####", "#.#..#.", "#######", "####.##" };
	char values[16];

	snprintf(values, sizeof(values), "1 %d", _i);
	put("n", "num", values);
	for (int i = 0; i < 7; i++)
		ck_assert_int_eq(count_ink(middles[i][0] - 1, middles[i][1] - 1, 3, 3) > 0,
				 lit[_i][i] == '#');
}

START_TEST(any_widget_works_in_a_frame_which_scrolls_either_way)
{
	put("f", "frame", "3 2 6 2 6 1 h 2");
	put("a", "string -in f", "1 1 abcde");
	ck_assert_str_eq(put("i", "icon -in f", "6 1 ARROW_UP"), "          |  abcd    ");
	rig_wait(&rig, 4);
	ck_assert_str_eq(rig_look(&rig), "          |  cde^    ");
}

static const struct {
	const char *type, *values;
	bool moving;
} motions[] = {
	{ "title", "fits", false },
	{ "title", "longer", true },
	{ "scroller", "1 1 4 1 m 1 fits", false },
	{ "scroller", "1 1 4 1 m 0 longer", false },
	{ "scroller", "1 1 4 1 h -9 longer", true },
	{ "scroller", "1 1 4 2 v 1 longer", false },
	{ "frame", "1 1 4 2 4 2 v 1", false },
	{ "frame", "1 1 4 2 4 3 v 1", true },
};

START_TEST(a_page_says_whether_it_moves)
{
	put("w", motions[_i].type, motions[_i].values);
	ck_assert_int_eq(rig.cells->moving, motions[_i].moving);
}

START_TEST(the_screen_overrules_its_client_on_the_backlight)
{
	bool moving = false;

	ck_assert_int_eq(render_backlight(rig.model.shown, 0, &moving), BACKLIGHT_OPEN);
	rig_say(&rig, "backlight toggle");
	ck_assert_int_eq(render_backlight(rig.model.shown, 0, &moving), BACKLIGHT_OFF);
	ck_assert(!moving);
	rig_say(&rig, "screen_set s -backlight flash");
	ck_assert_int_eq(render_backlight(rig.model.shown, 0, &moving), BACKLIGHT_ON);
	ck_assert_int_eq(render_backlight(rig.model.shown, 2, &moving), BACKLIGHT_OFF);
	ck_assert(moving);
}

static const struct {
	int width, height;
} cell_sizes[] = { { 4, 6 }, { 5, 8 }, { 6, 12 }, { 8, 16 }, { 16, 32 } };

static void copy_cell(char out[16 * 32], int column)
{
	const struct grid *grid = &rig.cells->grid;

	memset(out, 0, 16 * 32);
	for (int i = 0; i < grid->cell_width * grid->cell_height; i++)
		out[i] =
			ink(column * grid->cell_width + i % grid->cell_width, i / grid->cell_width);
}

START_TEST(wide_icons_are_distinct_in_one_cell)
{
	static const char *const names[] = { "PLAY", "PAUSE", "STOP", "PLAYR", "FF",
					     "FR",   "NEXT",  "PREV", "REC" };
	char seen[ARRAY_SIZE(names)][16 * 32], other[16 * 32], line[128];

	rig.cells->grid.cell_width = cell_sizes[_i].width;
	rig.cells->grid.cell_height = cell_sizes[_i].height;
	rig_say(&rig, "widget_add s a icon\nwidget_add s b icon\nwidget_add s c icon");
	put("t", "string", "2 1 ab");
	put("u", "string", "5 1 c");
	for (size_t i = 0; i < ARRAY_SIZE(names); i++) {
		/* They lose their right cell, their left cell, and the one past the edge. */
		snprintf(line, sizeof(line),
			 "widget_set s a 1 1 %s\nwidget_set s b 5 1 %s\nwidget_set s c 10 1 %s",
			 names[i], names[i], names[i]);
		rig_say(&rig, line);
		rig_look(&rig);
		copy_cell(seen[i], 0);
		for (int column = 5; column < 10; column += 4) {
			copy_cell(other, column);
			ck_assert_mem_eq(other, seen[i], sizeof(other));
		}
		for (size_t j = 0; j < i; j++)
			ck_assert_msg(memcmp(seen[i], seen[j], sizeof(other)) != 0, "%s is like %s",
				      names[i], names[j]);
	}
}

Suite *test_suite(void)
{
	Suite *suite = suite_create("lcdproc render");
	TCase *tests = tcase_create("layout");

	tcase_add_checked_fixture(tests, setup, teardown);
	tcase_add_loop_test(tests, text_is_utf8_or_latin1, 0, ARRAY_SIZE(strings));
	tcase_add_test(tests, half_a_wide_character_is_blank);
	tcase_add_test(tests, a_wide_character_wraps_whole);
	tcase_add_test(tests, what_is_written_on_a_title_is_part_of_it);
	tcase_add_test(tests, bars_are_exact_to_the_pixel);
	tcase_add_test(tests, a_pbar_fills_its_outline_between_its_labels);
	tcase_add_loop_test(tests, big_digits_light_the_right_segments, 0, 10);
	tcase_add_test(tests, any_widget_works_in_a_frame_which_scrolls_either_way);
	tcase_add_loop_test(tests, a_page_says_whether_it_moves, 0, ARRAY_SIZE(motions));
	tcase_add_loop_test(tests, wide_icons_are_distinct_in_one_cell, 0, ARRAY_SIZE(cell_sizes));
	tcase_add_test(tests, the_screen_overrules_its_client_on_the_backlight);
	suite_add_tcase(suite, tests);
	return suite;
}
