/* Native text on the SED1335: what goes to the ROM, to CGRAM and to layer 2, and at what cost. */
#include <string.h>

#include "tests/panel/rig.h"
#include "tests/support/suite.h"

enum {
	COLUMNS = 40,
	ROWS = 30
};

static struct rig rig;

static void open_grid(void)
{
	rig_open(&rig, 1);
	rig.stage.grid = grid_create(COLUMNS, ROWS, 8);
	ck_assert_ptr_nonnull(rig.stage.grid);
}

static void set_up(void)
{
	rig_configure(&rig, "hs320240a");
}

static void tear_down(void)
{
	rig_close(&rig);
}

static void write_at(int column, int row, const char *text, unsigned int flags)
{
	struct error error;

	ck_assert_int_eq(grid_write(rig.stage.grid, stage_fonts(&rig.stage), column, row, text,
				    strlen(text), flags, &error),
			 0);
}

static void write_row(int row)
{
	char line[COLUMNS + 1] = "";

	for (int i = 0; i < COLUMNS; i++)
		line[i] = (char)stage_between(&rig.stage, '!', 'Z');
	write_at(0, row, line, 0);
}

static int show_page(void)
{
	for (int row = 0; row < ROWS; row++)
		write_row(row);
	return rig_show(&rig);
}

static void assert_layers(const char *first, const char *second)
{
	char words[64];

	ck_assert_ptr_eq(strstr(rig_layer(&rig, 0, words), first), words);
	ck_assert_ptr_eq(strstr(rig_layer(&rig, 1, words), second), words);
}

START_TEST(page_costs_a_cycle_a_character)
{
	sed1335_settings(&rig.config)->dual = _i;
	open_grid();
	for (int i = 0; i < 3; i++)
		ck_assert_int_le(show_page(), 1250);
	assert_layers("native text", "unused");
	write_at(7, 7, "z", 0);
	ck_assert_int_le(rig_show(&rig), 5);
}

START_TEST(every_character_of_the_rom_is_used)
{
	open_grid();
	rig_show(&rig);
	write_at(0, 3, "¥→←｡ｱｲｳﾟ{|}", 0);
	ck_assert_int_le(rig_show(&rig), 4 + 11);
	for (char text[2] = " "; text[0] < 0x7f; text[0]++)
		write_at(text[0] % COLUMNS, 10 + text[0] / COLUMNS, text, 0);
	/* The ROM lacks the backslash and the tilde. */
	ck_assert_int_le(rig_show(&rig), 4 + 95 + 4 + 2 * 8);
	assert_layers("native text", "unused");
}

START_TEST(other_characters_go_to_cgram_and_then_are_drawn)
{
	static const uint8_t bell[8] = { 0x18, 0x3c, 0x7e, 0x7e, 0x7e, 0xff, 0x81, 0x18 };

	open_grid();
	grid_define(rig.stage.grid, 0, 1, bell);
	write_at(0, 0, "é\ue000温", 0);
	rig_show(&rig);
	write_at(0, 5, "é\ue000温é\ue000温", 0);
	ck_assert_int_le(rig_show(&rig), 4 + 8);
	assert_layers("native text", "unused");
	write_at(0, 9, "春眠不觉晓处闻啼鸟夜来风雨声花落知多少", 0);
	rig_show(&rig);
	assert_layers("native text", "overlay");
}

START_TEST(cursor_is_the_hardwares)
{
	open_grid();
	show_page();
	for (int i = 0; i < 4; i++) {
		rig.stage.grid->cursor =
			(struct grid_cursor){ 9 * i, 7 * i,
					      i & 1 ? GRID_CURSOR_LINE : GRID_CURSOR_BLOCK, i & 2 };
		ck_assert_int_le(rig_show(&rig), 8);
		assert_layers("native text", "unused");
		ck_assert_int_eq(rig_wait(&rig, 10000), 0);
	}
	/* Repair moves the cursor, and has to put it back. */
	updater_set_repair(&rig.updater, &(struct repair_config){ .interval_s = 2 }, rig.now_ms);
	ck_assert_int_eq(rig_wait(&rig, 1000), 1);
	rig_check(&rig);
}

START_TEST(inverse_and_surfaces_lie_over_the_text)
{
	struct stage_surface *notice;

	open_grid();
	show_page();
	write_at(4, 2, "inverse", GRID_INVERSE);
	ck_assert_int_le(rig_show(&rig), 7 * (1 + 8) + 8 * 4 + 16);
	notice = stage_add(&rig.stage, 0, (struct rect){ 51, 77, 130, 43 }, 0);
	stage_text(&rig.stage, notice->picture, 9, 9, NULL, "Notice");
	rig_show(&rig);
	assert_layers("native text", "overlay");
	notice->blink = true;
	rig_show(&rig);
	ck_assert_int_eq(rig_wait(&rig, 320), 1);
	rig_check(&rig);
}

START_TEST(one_layer_draws_what_needs_two)
{
	rig.config.layers = 1;
	open_grid();
	show_page();
	assert_layers("native text", "unused");
	write_at(4, 2, "inverse", GRID_INVERSE);
	rig_show(&rig);
	assert_layers("picture", "unused");
}

START_TEST(scrolling_moves_an_address)
{
	int cycles = 0;

	open_grid();
	show_page();
	for (int i = 0; i < 100; i++) {
		grid_scroll(rig.stage.grid, 0, ROWS, -1);
		write_row(ROWS - 1);
		cycles += rig_show(&rig);
	}
	ck_assert_int_le(cycles / 100, 2 * COLUMNS);
}

START_TEST(takes_turns_with_other_screens)
{
	open_grid();
	show_page();
	for (int screen = 1; screen <= 3; screen++) {
		struct rect whole = { 0, 0, 320, 240 };

		stage_noise(&rig.stage, stage_add(&rig.stage, screen, whole, screen)->picture,
			    whole);
		rig.stage.screen = screen;
		rig_show(&rig);
	}
	for (int turn = 0; turn < 8; turn++) {
		rig.stage.screen = turn % 4;
		ck_assert_int_le(rig_show(&rig), 12);
	}
}

START_TEST(repair_reads_with_the_cursor_off)
{
	rig.config.bus.read = true;
	rig.config.repair.interval_s = 5;
	open_grid();
	rig.stage.grid->cursor = (struct grid_cursor){ .shape = GRID_CURSOR_BLOCK };
	show_page();
	rig_wait(&rig, 5000);
	ck_assert_uint_gt(sim_stats(rig.sim)->data_reads, 32000);
	rig_check(&rig);
}

Suite *test_suite(void)
{
	Suite *suite = suite_create("native");
	TCase *tests = tcase_create("native");

	tcase_add_checked_fixture(tests, set_up, tear_down);
	tcase_add_loop_test(tests, page_costs_a_cycle_a_character, 0, 2);
	tcase_add_test(tests, every_character_of_the_rom_is_used);
	tcase_add_test(tests, other_characters_go_to_cgram_and_then_are_drawn);
	tcase_add_test(tests, cursor_is_the_hardwares);
	tcase_add_test(tests, inverse_and_surfaces_lie_over_the_text);
	tcase_add_test(tests, one_layer_draws_what_needs_two);
	tcase_add_test(tests, scrolling_moves_an_address);
	tcase_add_test(tests, takes_turns_with_other_screens);
	tcase_add_test(tests, repair_reads_with_the_cursor_off);
	suite_add_tcase(suite, tests);
	return suite;
}
