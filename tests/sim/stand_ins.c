/* The simulator and the character grid draw each ROM character apart, and must agree. */
#include <iconv.h>
#include <string.h>

#include "daemon/sim/sed1335/sed1335.h"
#include "daemon/sim/st7920/st7920.h"
#include "daemon/text/grid.h"
#include "tests/support/suite.h"

static const struct {
	const struct sim_rom *rom;
	const char *encoding;
	int cell_height, first, last, step, least_compared;
} ranges[] = {
	{ &sim_sed1335_rom, "SHIFT_JIS", 8, 0x20, 0x7d, 1, 94 },
	{ &sim_sed1335_rom, "SHIFT_JIS", 8, 0xa1, 0xdf, 1, 63 },
	{ &sim_st7920_gb2312, "ASCII", 16, 0x20, 0x7e, 1, 95 },
	/* The symbols in full, and a sample of the ideographs. */
	{ &sim_st7920_gb2312, "GB2312", 16, 0xa1a1, 0xa9fe, 1, 300 },
	{ &sim_st7920_gb2312, "GB2312", 16, 0xb0a1, 0xf7fe, 13, 500 },
	{ &sim_st7920_big5, "BIG5", 16, 0xa140, 0xa3bf, 1, 200 },
	{ &sim_st7920_big5, "BIG5", 16, 0xa440, 0xc67e, 13, 400 },
};

/* False where the code is unassigned. */
static bool to_utf8(iconv_t converter, int code, char utf8[8])
{
	char bytes[] = { code >> 8, code }, *in = code > 0xff ? bytes : bytes + 1;
	size_t in_size = code > 0xff ? 2 : 1, out_size = 7;

	memset(utf8, 0, 8);
	return iconv(converter, &in, &in_size, &utf8, &out_size) == 0;
}

static bool same_pixels(struct sim_rom_glyphs *rom, int code, const struct grid *grid)
{
	for (int y = 0; y < grid->cell_height; y++)
		for (int x = 0; x < 16; x++)
			if (bitmap_get(grid->picture, x, y) !=
			    ((sim_rom_row(rom, code, y) & 0x8000 >> x) != 0))
				return false;
	return true;
}

START_TEST(rom_character_is_the_one_that_the_grid_draws)
{
	struct error error;
	struct fonts *fonts = fonts_create(&(struct fonts_config){ 0 }, &error);
	struct grid *grid = grid_create(2, 1, ranges[_i].cell_height);
	struct sim_rom_glyphs *rom = sim_rom_create(ranges[_i].rom);
	iconv_t converter = iconv_open("UTF-8", ranges[_i].encoding);
	int compared = 0;
	char utf8[8];

	ck_assert(fonts && grid && rom && converter != (iconv_t)-1);
	for (int code = ranges[_i].first; code <= ranges[_i].last; code += ranges[_i].step) {
		if (!sim_rom_has(rom, code) || !to_utf8(converter, code, utf8))
			continue;
		grid_clear(grid);
		ck_assert_int_eq(grid_write(grid, fonts, 0, 0, utf8, strlen(utf8), 0, &error), 0);
		/* The grid gives some symbols one cell, so the ROM's two cannot stand for them. */
		if (code > 0xff && grid->cells[0].span != 2)
			continue;
		ck_assert_msg(same_pixels(rom, code, grid), "%X (%s) differs", code, utf8);
		compared++;
	}
	ck_assert_int_ge(compared, ranges[_i].least_compared);
	iconv_close(converter);
	sim_rom_destroy(rom);
	grid_destroy(grid);
	fonts_destroy(fonts);
}
END_TEST

Suite *test_suite(void)
{
	Suite *suite = suite_create("sim/stand_ins");
	TCase *tests = tcase_create("stand_ins");

	tcase_add_loop_test(tests, rom_character_is_the_one_that_the_grid_draws, 0,
			    ARRAY_SIZE(ranges));
	suite_add_tcase(suite, tests);
	return suite;
}
