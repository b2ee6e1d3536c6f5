/* The character grid. Each looped test runs with 8x8 cells and with 8x16. */
#include <unistr.h>

#include "common/macros.h"
#include "daemon/text/grid.h"
#include "tests/text/typeset.h"

#define COLUMNS 10
#define ROWS 3

static const uint8_t stripes[2 * GRID_CELL_HEIGHT_MAX] = { 0xf0, 0x0f, 0xaa, 0x55, 0x81, 0x18 };

static struct grid *blank_grid(int tall)
{
	struct grid *grid = grid_create(COLUMNS, ROWS, tall ? 16 : 8);

	ck_assert_ptr_nonnull(grid);
	return grid;
}

static void put(struct grid *grid, int column, int row, const char *text, unsigned int flags)
{
	ck_assert_msg(grid_write(grid, fonts, column, row, text, strlen(text), flags, &error) == 0,
		      "%s", error.text);
}

/* With a bar after each row. */
static void expect(const struct grid *grid, const char *rows)
{
	uint8_t text[ROWS * (4 * COLUMNS + 1) + 1] = "", *end = text;

	for (int i = 0; i < COLUMNS * ROWS; i++) {
		if (grid->cells[i].span)
			end += u8_uctomb(end, grid->cells[i].code, 4);
		if (i % COLUMNS == COLUMNS - 1)
			*end++ = '|';
	}
	ck_assert_str_eq((char *)text, rows);
}

static struct rect cell_rect(const struct grid *grid, int column, int row)
{
	return (struct rect){ 8 * column, row * grid->cell_height, 8, grid->cell_height };
}

START_TEST(writes_wraps_and_cuts_off)
{
	struct grid *grid = blank_grid(_i);

	put(grid, 7, 0, "abcdef", 0);
	put(grid, -2, 0, "xye\u0301\xff", 0);
	put(grid, 0, -1, "gone\n\n1\t2\n3\n4", 0);
	expect(grid, "é\uFFFD     abc|1       2 |3         |");
	grid_clear(grid);
	ck_assert_int_eq(picture_ink(grid->picture), 0);
	put(grid, 6, 0, "a温度0123456789abcdefghijk", GRID_WRAP);
	expect(grid, "      a温 |度01234567|89abcdefgh|");
	grid_destroy(grid);
}
END_TEST

START_TEST(half_a_wide_character_is_a_blank)
{
	struct grid *grid = blank_grid(_i);

	put(grid, -1, 0, "温度温度温度", 0);
	expect(grid, " 度温度温 |          |          |");
	put(grid, 2, 0, "中", 0);
	put(grid, 7, 0, "x", 0);
	expect(grid, "  中 度x  |          |          |");
	ck_assert_int_eq(picture_ink_in(grid->picture, cell_rect(grid, 8, 0)), 0);
	grid_destroy(grid);
}
END_TEST

START_TEST(the_stand_in_sits_at_the_top_left_of_its_cell)
{
	for (char text[] = "!"; *text < 0x7f; ++*text) {
		struct grid *grid = blank_grid(_i);
		struct bitmap *expected = picture_blank(8 * COLUMNS, grid->picture->height);

		put(grid, 2, 1, text, 0);
		typeset_on(expected,
			   TEXT(text, .font = _i ? "unifont" : "5x7", .box = cell_rect(grid, 2, 1)),
			   INK_SET);
		ck_assert_msg(pictures_match(bitmap_clone(grid->picture), expected), "%s differs",
			      text);
		grid_destroy(grid);
	}
}
END_TEST

START_TEST(no_character_is_dropped_and_inverse_is_exact)
{
	static const char *const rare[] = { "温", "一",	    "ก",	  "ᚠ",
					    "ｱ",  "\u0301", "\U0001F600", "\U0010FFF0" };

	for (size_t i = 0; i < ARRAY_SIZE(rare); i++) {
		struct grid *plain = blank_grid(_i), *inverse = blank_grid(_i);
		struct canvas canvas = canvas_whole(inverse->picture);
		struct rect cells = cell_rect(plain, 1, 1);

		put(plain, 1, 1, rare[i], 0);
		put(inverse, 1, 1, rare[i], GRID_INVERSE);
		cells.width *= plain->cells[COLUMNS + 1].span;
		ck_assert_int_gt(picture_ink(plain->picture), 0);
		ck_assert_int_eq(picture_ink(plain->picture),
				 picture_ink_in(plain->picture, cells));
		draw_fill(&canvas, cells, INK_INVERT);
		ck_assert(bitmap_equal(plain->picture, inverse->picture));
		grid_destroy(plain);
		grid_destroy(inverse);
	}
}
END_TEST

START_TEST(a_user_glyph_changes_wherever_it_is)
{
	struct grid *grid = blank_grid(_i);
	struct bitmap *expected = bitmap_clone(grid->picture);
	struct canvas canvas = canvas_whole(expected);

	put(grid, 0, 0, "\uE000", 0);
	ck_assert_int_eq(picture_ink(grid->picture), 0);
	ck_assert(grid_define(grid, 0, 1, stripes));
	ck_assert(grid_define(grid, GRID_GLYPHS - 1, 2, stripes));
	put(grid, 3, 0, "\uE03F", 0);
	draw_packed(&canvas, cell_rect(grid, 0, 0), stripes, INK_SET);
	draw_packed(&canvas, (struct rect){ 24, 0, 16, grid->cell_height }, stripes, INK_SET);
	ck_assert(pictures_match(bitmap_clone(grid->picture), expected));
	ck_assert(!grid_define(grid, GRID_GLYPHS, 1, stripes));
	ck_assert(!grid_define(grid, 0, 3, stripes));
	grid_destroy(grid);
}
END_TEST

START_TEST(the_cursor_inverts_and_blinks)
{
	struct grid *grid = blank_grid(_i);
	struct bitmap *seen = bitmap_clone(grid->picture);

	grid->cursor = (struct grid_cursor){ 2, 1, GRID_CURSOR_LINE, true };
	grid_render(grid, seen, true);
	ck_assert_int_eq(picture_ink(seen), 8);
	ck_assert(bitmap_get(seen, 16, 2 * grid->cell_height - 1));
	grid_render(grid, seen, false);
	ck_assert_int_eq(picture_ink(seen), 0);

	put(grid, 2, 1, "A", 0);
	grid->cursor = (struct grid_cursor){ 2, 1, GRID_CURSOR_BLOCK, false };
	grid_render(grid, seen, false);
	ck_assert_int_eq(picture_ink(seen), 8 * grid->cell_height - picture_ink(grid->picture));
	put(grid, 2, 1, "温", 0);
	ck_assert_int_eq(grid_cursor_rect(grid, true).width, 16);
	grid->cursor.column = COLUMNS;
	ck_assert_int_eq(grid_cursor_rect(grid, true).width, 0);
	bitmap_destroy(seen);
	grid_destroy(grid);
}
END_TEST

START_TEST(scrolls_a_band_and_leaves_a_clone_alone)
{
	struct grid *grid = blank_grid(_i);

	put(grid, 0, 0, "a\nb\nc", 0);

	struct grid *clone = grid_clone(grid);
	grid_scroll(grid, 1, 2, -1);
	expect(grid, "a         |c         |          |");
	grid_scroll(grid, -5, 100, 2);
	expect(grid, "          |          |a         |");
	grid_scroll(grid, 0, ROWS, -32768);
	expect(grid, "          |          |          |");
	grid_destroy(grid);
	expect(clone, "a         |b         |c         |");
	ck_assert_int_gt(picture_ink(clone->picture), 0);
	grid_destroy(clone);
}
END_TEST

static struct grid *rewritten_from_cells(const struct grid *grid)
{
	struct grid *fresh = blank_grid(grid->cell_height == 16);

	grid_define(fresh, 1, 2, stripes);
	for (int i = 0; i < COLUMNS * ROWS; i++) {
		char text[5] = "";

		u8_uctomb((uint8_t *)text, grid->cells[i].code, 4);
		if (grid->cells[i].span)
			put(fresh, i % COLUMNS, i / COLUMNS, text,
			    grid->cells[i].inverse ? GRID_INVERSE : 0);
	}
	return fresh;
}

START_TEST(the_picture_always_follows_the_cells)
{
	static const char *const texts[] = {
		"ab", "温度", "\uE001x", " ", "é\n中", "\t.", "\uE002"
	};
	struct random random = { 7 };
	struct grid *grid = blank_grid(_i);

	grid_define(grid, 1, 2, stripes);
	for (int round = 0; round < 500; round++) {
		int column = random_between(&random, -2, COLUMNS),
		    row = random_between(&random, -1, ROWS);

		if (random_one_in(&random, 10))
			grid_scroll(grid, row, column, random_between(&random, -2, 2));
		else
			put(grid, column, row, texts[random_next(&random) % ARRAY_SIZE(texts)],
			    random_next(&random) % 4);

		struct grid *fresh = rewritten_from_cells(grid);
		ck_assert_msg(bitmap_equal(grid->picture, fresh->picture), "round %d differs",
			      round);
		grid_destroy(fresh);
	}
	grid_destroy(grid);
}
END_TEST

Suite *test_suite(void)
{
	Suite *suite = suite_create("grid");
	TCase *tests = tcase_create("grid");

	tcase_add_unchecked_fixture(tests, open_fonts, close_fonts);
	tcase_add_loop_test(tests, writes_wraps_and_cuts_off, 0, 2);
	tcase_add_loop_test(tests, half_a_wide_character_is_a_blank, 0, 2);
	tcase_add_loop_test(tests, the_stand_in_sits_at_the_top_left_of_its_cell, 0, 2);
	tcase_add_loop_test(tests, no_character_is_dropped_and_inverse_is_exact, 0, 2);
	tcase_add_loop_test(tests, a_user_glyph_changes_wherever_it_is, 0, 2);
	tcase_add_loop_test(tests, the_cursor_inverts_and_blinks, 0, 2);
	tcase_add_loop_test(tests, scrolls_a_band_and_leaves_a_clone_alone, 0, 2);
	tcase_add_loop_test(tests, the_picture_always_follows_the_cells, 0, 2);
	suite_add_tcase(suite, tests);
	return suite;
}
