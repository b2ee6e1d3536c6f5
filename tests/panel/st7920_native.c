/* Native text on the ST7920: what goes to the ROM, to CGRAM and to graphics, and what it costs. */
#include <unistr.h>

#include "daemon/controllers/st7920/rom.h"
#include "daemon/sim/st7920/st7920.h"
#include "tests/panel/st7920_rig.h"
#include "tests/panel/st7920_workloads.h"
#include "tests/support/suite.h"

static struct rig rig;

static void open_panel(const char *model, enum st7920_rom rom)
{
	st7920_configure(&rig, model, WIRING_8BIT);
	st7920_settings(&rig.config)->rom = rom;
	rig_open(&rig, 1);
	st7920_write(&rig.stage, 0, 0, "", 0);
	rig_show(&rig);
}

static void tear_down(void)
{
	rig_close(&rig);
}

static int show_text(int column, int row, const char *utf8)
{
	st7920_write(&rig.stage, column, row, utf8, 0);
	return rig_show(&rig);
}

/* As the simulated chip holds it. */
static unsigned int code_at(int address)
{
	return st7920_of(rig.sim)->ddram[2 * address] << 8 |
	       st7920_of(rig.sim)->ddram[2 * address + 1];
}

static bool draws(void)
{
	return st7920_of(rig.sim)->registers.graphics;
}

START_TEST(rows_are_at_the_manuals_addresses)
{
	static const struct {
		const char *model;
		int rows, addresses[4];
	} modules[] = {
		{ "ocmj4x4c", 4, { 0x00, 0x10, 0x04, 0x14 } },
		{ "st7920:128x64", 4, { 0x00, 0x10, 0x08, 0x18 } },
		{ "st7920:192x32", 2, { 0x00, 0x10 } },
	};

	open_panel(modules[_i].model, ST7920_ROM_GB2312);
	show_text(0, 0, "Aa\nBb\nCc\nDd");
	for (int row = 0; row < modules[_i].rows; row++)
		ck_assert_uint_eq(code_at(modules[_i].addresses[row]), 0x4161 + 0x0101 * row);
	ck_assert(!draws());
}

START_TEST(wide_characters_come_from_the_rom)
{
	open_panel("ocmj4x4c", _i);
	/* The instruction set, an address and two words. */
	ck_assert_int_eq(show_text(2, 1, "中文"), 1 + 1 + 4);
	ck_assert_uint_eq(code_at(0x11), _i == ST7920_ROM_BIG5 ? 0xa4a4 : 0xd6d0);
	ck_assert_uint_eq(code_at(0x12), _i == ST7920_ROM_BIG5 ? 0xa4e5 : 0xcec4);
	ck_assert(!draws());
}

static void show_character(uint32_t character, int column, int row)
{
	uint8_t utf8[5] = "";

	u8_uctomb(utf8, character, 4);
	show_text(column, row, (char *)utf8);
}

/* The simulator decodes each code by itself, so a wrong one is a wrong picture. */
START_TEST(rom_codes_are_the_characters_asked_for)
{
	int narrow = 0, wide = 0;
	struct rom rom;

	open_panel("st7920:16x32", _i);
	rom_init(&rom, _i);
	for (uint32_t character = ' '; character <= 0xffff; character++) {
		bool is_narrow = rom_narrow_code(character),
		     is_wide = rom_wide_code(&rom, character);
		bool is_hanzi = character >= 0x4e00 && character <= 0x9fff;

		narrow += is_narrow;
		wide += is_wide;
		if (!is_narrow && (!is_wide || (is_hanzi && wide % 64)))
			continue;
		grid_clear(rig.stage.grid);
		show_character(character, 0, 0);
		if (is_narrow && code_at(0) >> 8 != rom_narrow_code(character))
			ck_abort_msg("U+%04X did not go to the ROM", character);
	}
	rom_finish(&rom);
	ck_assert_int_eq(narrow, 126);
	ck_assert_int_gt(wide, 7400);
}

START_TEST(what_the_rom_lacks_goes_to_cgram_and_then_is_drawn)
{
	char words[64];

	/* Simplified characters, which Big5 lacks, and one that is past the end of the ROM. */
	open_panel("st7920:128x64", ST7920_ROM_BIG5);
	show_text(0, 0, "汉语门龘汉");
	ck_assert_str_eq(rig_layer(&rig, 1, words), "native text, 4 of 4 glyphs in CGRAM");
	ck_assert(!draws());
	ck_assert_uint_eq(code_at(4), code_at(0));

	/* A newcomer takes no glyph from a character that is still there. */
	show_text(0, 0, "马");
	ck_assert(draws());
	ck_assert_uint_eq(code_at(0), 0x2020);
	show_text(8, 0, "  ");
	ck_assert(!draws());
	ck_assert_uint_eq(code_at(0), 0x0000);
	ck_assert_int_eq(show_text(0, 2, "门"), 3);
}

START_TEST(a_wide_character_across_two_words_is_not_dropped)
{
	open_panel("st7920:128x64", ST7920_ROM_GB2312);
	show_text(0, 0, "a中b");
	ck_assert_uint_eq(code_at(0), 'a' << 8 | ' ');
	ck_assert_uint_eq(code_at(1), ' ' << 8 | 'b');
	ck_assert(draws());
}

START_TEST(user_glyphs_live_in_cgram)
{
	uint8_t packed[32];

	open_panel("ocmj4x4c", ST7920_ROM_GB2312);
	for (int round = 0; round < 3; round++) {
		for (size_t i = 0; i < sizeof(packed); i++)
			packed[i] = (uint8_t)random_next(&rig.stage.random);
		grid_define(rig.stage.grid, 7, 2, packed);
		/* One new shape changes all four. */
		ck_assert_int_le(show_text(0, 0, "\ue007\ue007\ue007\ue007"), round ? 33 : 43);
		ck_assert_mem_eq(st7920_of(rig.sim)->cgram, packed, sizeof(packed));
		ck_assert(!draws());
	}
}

START_TEST(inverse_is_a_block_xored_over_the_rom)
{
	open_panel("st7920:128x64", ST7920_ROM_GB2312);
	show_text(0, 0, "OK");
	st7920_write(&rig.stage, 1, 0, "K", GRID_INVERSE);
	rig_show(&rig);
	ck_assert_uint_eq(code_at(0), 'O' << 8 | 'K');
	ck_assert_mem_eq(st7920_of(rig.sim)->gdram[5], "\x00\xff", 2);
}

START_TEST(an_inverted_panel_still_uses_the_rom)
{
	st7920_configure(&rig, "ocmj4x4c", WIRING_8BIT);
	rig.config.invert = true;
	rig_open(&rig, 1);
	ck_assert_int_le(show_text(0, 0, "OK"), 4);
}

START_TEST(text_is_drawn_with_one_layer_or_on_a_turned_panel)
{
	st7920_configure(&rig, "ocmj4x4c", WIRING_8BIT);
	rig.config.layers = _i ? 1 : 3;
	rig.config.rotation = _i ? 0 : 180;
	rig_open(&rig, 1);
	show_text(0, 0, "OK");
	ck_assert_uint_eq(code_at(0), 0x2020);
}

START_TEST(surfaces_show_above_text)
{
	struct stage_surface *notice;
	char words[64];

	open_panel("st7920:128x64", ST7920_ROM_GB2312);
	show_text(0, 0, "0123456789abcdef");
	notice = stage_add(&rig.stage, 0, (struct rect){ 20, 4, 30, 40 }, 0);
	notice->blend = _i;
	stage_noise(&rig.stage, notice->picture, (struct rect){ 0, 0, 30, 40 });
	rig_show(&rig);
	ck_assert_str_eq(rig_layer(&rig, 0, words), "overlay in GDRAM");
	ck_assert_mem_eq(st7920_of(rig.sim)->ddram, "01     789abcdef", 16);

	stage_remove(&rig.stage, 0);
	ck_assert_int_le(rig_show(&rig), 10);
}

START_TEST(graphics_keep_their_screen_while_text_has_its_turn)
{
	open_panel("st7920:128x64", ST7920_ROM_GB2312);
	st7920_write(&rig.stage, 0, 0, "A screen of text", 0);
	rig.stage.grid_screen = 1;
	st7920_add_noise(&rig);
	rig.stage.surfaces[0].screen = rig.stage.screen = 2;
	rig_show(&rig);
	for (int turn = 0; turn < 4; turn++) {
		rig.stage.screen = 1 + turn % 2;
		ck_assert_int_le(rig_show(&rig), 20);
	}
}

START_TEST(the_chips_cursors_are_used_where_they_fit)
{
	const struct sim_st7920_registers *registers;
	enum grid_cursor_shape shape = _i & 1 ? GRID_CURSOR_BLOCK : GRID_CURSOR_LINE;
	bool blink = _i & 2, on_wide = _i & 4;
	bool by_chip = on_wide && blink == (shape == GRID_CURSOR_BLOCK);

	open_panel("st7920:128x64", ST7920_ROM_GB2312);
	registers = &st7920_of(rig.sim)->registers;
	rig.stage.grid->cursor = (struct grid_cursor){ 2, 3, shape, blink };
	show_text(2, 3, on_wide ? "一" : "xy");
	ck_assert_uint_eq(code_at(0x19), on_wide ? 0xd2bb : 'x' << 8 | 'y');
	ck_assert((registers->cursor_on || registers->blink_on) == by_chip);
	ck_assert(draws() == !by_chip);

	/* It stays put when text or graphics are written elsewhere. */
	show_text(0, 0, "é é");
	ck_assert_int_eq(rig_wait(&rig, 320), blink && !by_chip);
	rig_check(&rig);
	st7920_write(&rig.stage, 8, 1, "z", GRID_INVERSE);
	rig_show(&rig);
}

START_TEST(a_drawn_cursor_blinks_by_one_instruction)
{
	uint64_t cycles;

	open_panel("st7920:128x64", ST7920_ROM_GB2312);
	rig.stage.grid->cursor = (struct grid_cursor){ 2, 0, GRID_CURSOR_BLOCK, true };
	show_text(0, 0, "$ ");
	rig_wait(&rig, 320);
	cycles = rig.updater.report.cycles;
	ck_assert_int_eq(rig_wait(&rig, 4570), 20);
	ck_assert_uint_eq(rig.updater.report.cycles - cycles, 20);
	rig_check(&rig);
}

/* Wide characters and cursors, which the other histories seldom bring together. */
START_TEST(glass_equals_composite_under_random_text)
{
	static const char *const texts[] = { "中文", "汉語", "x", "ok", "é", "♥→", "  ", "\ue000" };
	struct stage *stage = &rig.stage;

	open_panel(_i % 2 ? "ocmj4x4c" : "st7920:192x32", _i / 2);
	for (int step = 0; step < 400; step++) {
		int column = stage_between(stage, 0, stage->grid->columns - 1);
		int row = stage_between(stage, 0, stage->grid->rows - 1);
		struct stage_surface *surface;

		st7920_write(stage, column, row, texts[stage_between(stage, 0, 7)],
			     step % 9 ? 0 : GRID_INVERSE);
		if (step % 3 == 0)
			stage->grid->cursor =
				(struct grid_cursor){ column, row, stage_between(stage, 0, 2),
						      stage_between(stage, 0, 1) };
		if (step % 7 == 0) {
			surface = stage_add(stage, 0, (struct rect){ 8 * column, 16 * row, 12, 16 },
					    0);
			bitmap_invert(surface->picture);
			surface->blend = stage_between(stage, BLEND_OPAQUE, BLEND_XOR);
			surface->blink = step % 4 == 0;
		}
		rig_show(&rig);
		rig_wait(&rig, 200);
		rig_check(&rig);
	}
}

/* A hint may change the cost, never the picture. */
START_TEST(a_grid_that_does_not_fit_does_no_harm)
{
	static const struct {
		int columns, rows, cell_height;
	} grids[] = { { 3, 1, 16 }, { 40, 9, 16 }, { 8, 8, 8 } };

	open_panel("ocmj4x4c", ST7920_ROM_GB2312);
	grid_destroy(rig.stage.grid);
	rig.stage.grid = grid_create(grids[_i].columns, grids[_i].rows, grids[_i].cell_height);
	rig.stage.grid->cursor = (struct grid_cursor){ 7, 0, GRID_CURSOR_BLOCK, true };
	show_text(0, 0, "abc中文中文é and more");
	rig.stage.grid->cursor.row = 7;
	rig_show(&rig);
}

Suite *test_suite(void)
{
	Suite *suite = suite_create("st7920_native");
	TCase *tests = tcase_create("st7920_native");

	tcase_add_checked_fixture(tests, NULL, tear_down);
	tcase_add_loop_test(tests, rows_are_at_the_manuals_addresses, 0, 3);
	tcase_add_loop_test(tests, wide_characters_come_from_the_rom, 0, 2);
	tcase_add_loop_test(tests, rom_codes_are_the_characters_asked_for, 0, 2);
	tcase_add_test(tests, what_the_rom_lacks_goes_to_cgram_and_then_is_drawn);
	tcase_add_test(tests, a_wide_character_across_two_words_is_not_dropped);
	tcase_add_test(tests, user_glyphs_live_in_cgram);
	tcase_add_test(tests, inverse_is_a_block_xored_over_the_rom);
	tcase_add_test(tests, an_inverted_panel_still_uses_the_rom);
	tcase_add_loop_test(tests, text_is_drawn_with_one_layer_or_on_a_turned_panel, 0, 2);
	tcase_add_loop_test(tests, surfaces_show_above_text, BLEND_OPAQUE, BLEND_XOR + 1);
	tcase_add_test(tests, graphics_keep_their_screen_while_text_has_its_turn);
	tcase_add_loop_test(tests, the_chips_cursors_are_used_where_they_fit, 0, 8);
	tcase_add_test(tests, a_drawn_cursor_blinks_by_one_instruction);
	tcase_add_loop_test(tests, glass_equals_composite_under_random_text, 0, 4);
	tcase_add_loop_test(tests, a_grid_that_does_not_fit_does_no_harm, 0, 3);
	suite_add_tcase(suite, tests);
	return suite;
}
