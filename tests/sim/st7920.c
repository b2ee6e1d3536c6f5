/* The simulated ST7920's instructions, by what they put on the glass. */
#include "tests/sim/fixture.h"

/* From start_st7920()'s state to the basic set, with graphics off. */
#define TEXT_MODE "C 34 30;"

static struct host fixture, *const host = &fixture;

static void start_glass(enum sim_interface interface, int width, int height)
{
	start_st7920(host, (struct sim_config){
				   .interface = interface, .width = width, .height = height });
}

static void tear_down(void)
{
	finish(host);
}

/* Folds one 16x16 cell into a number, or 0 if it is blank. */
static uint32_t cell_hash(int x, int y)
{
	uint32_t hash = 0;

	for (int row = y; row < y + 16; row++)
		hash = hash * 31 + (pixels_at(host, x, row) >> 16);
	return hash;
}

START_TEST(tall_glass_folds_graphics_and_text)
{
	int width = _i ? 128 : 64, words = width / 16;

	start_glass(SIM_8BIT, width, 64);
	play(host, "C 85 %02X; D 12 34 56 78", 0x80 + words - 1);
	ck_assert_uint_eq(pixels_at(host, width - 16, 5), 0x12340000);
	ck_assert_uint_eq(pixels_at(host, 0, 37), 0x56780000);

	const int rows[] = { 0x80, 0x90, 0x80 + words, 0x90 + words };

	for (int row = 0; row < 4; row++) {
		play(host, TEXT_MODE "C 01 %02X; D 41", rows[row]);
		for (int other = 0; other < 4; other++)
			ck_assert_int_eq(cell_hash(0, 16 * other) != 0, other == row);
	}
}
END_TEST

START_TEST(x_wraps_and_y_stays)
{
	start_glass(_i, 256, 32);
	play(host, "C 83 8F; D 11 22 33 44");
	ck_assert_uint_eq(pixels_at(host, 240, 3), 0x11220000);
	ck_assert_uint_eq(pixels_at(host, 0, 3), 0x33440000);
	ck_assert_int_eq(count_ink(host, SIM_PHASE_LIT), 10);
}
END_TEST

START_TEST(cgram_and_graphics_combine_by_xor)
{
	start_glass(_i, 128, 64);
	play(host, TEXT_MODE "C 70");
	fill(host, 0xf0, 32);
	play(host, "C 81; D 00 06; C 34 36 80 81; D FF 00");
	ck_assert_uint_eq(pixels_at(host, 0, 0), 0x00000ff0);
	ck_assert_uint_eq(pixels_at(host, 0, 15), 0x0000f0f0);
	play(host, TEXT_MODE "C 01 34 36");
	ck_assert_int_eq(count_ink(host, SIM_PHASE_LIT), 8);
}
END_TEST

START_TEST(both_roms_hold_chinese)
{
	start_glass(SIM_8BIT, 128, 64);
	play(host, TEXT_MODE "C 80; D D6 D0 D2 BB");

	uint32_t middle = cell_hash(0, 0);

	/* The character for "one" is a single stroke across its cell. */
	play(host, "C 80; D 20 20");
	ck_assert_int_ge(count_ink(host, SIM_PHASE_LIT), 14);
	ck_assert_int_eq(count_ink(host, SIM_PHASE_LIT), __builtin_popcount(pixels_at(host, 0, 7)));
	finish(host);
	start_st7920(host, (struct sim_config){ .interface = SIM_8BIT,
						.width = 128,
						.height = 64,
						.variant = &sim_st7920_big5 });
	play(host, TEXT_MODE "C 80; D A4 A4");
	ck_assert_uint_eq(cell_hash(0, 0), middle);
	ck_assert_uint_ne(middle, 0);
}
END_TEST

START_TEST(cursor_underlines_and_blinks)
{
	start_glass(SIM_8BIT, 128, 64);
	play(host, TEXT_MODE "C 91 14 0E");
	ck_assert_uint_eq(pixels_at(host, 32, 31), 0xffff0000);
	ck_assert_int_eq(count_ink(host, SIM_PHASE_DARK), 16);
	play(host, "C 0D");
	ck_assert_int_eq(count_ink(host, SIM_PHASE_LIT), 256);
	ck_assert_int_eq(count_ink(host, SIM_PHASE_DARK), 0);
	play(host, "C 0B");
	ck_assert_int_eq(count_ink(host, SIM_PHASE_LIT), 0);
}
END_TEST

START_TEST(text_shifts_and_entry_mode_steps)
{
	start_glass(SIM_8BIT, 128, 64);
	play(host, TEXT_MODE "C 82 04; D 41 42 43 44");

	uint32_t ab = cell_hash(32, 0), cd = cell_hash(16, 0);

	ck_assert(ab && cd && ab != cd);
	play(host, "C 18");
	ck_assert_uint_eq(cell_hash(0, 0), cd);
	play(host, "C 02 1C");
	ck_assert_uint_eq(cell_hash(48, 0), ab);
	play(host, "C 07; D 20 20");
	ck_assert_uint_eq(cell_hash(32, 0), ab);
}
END_TEST

START_TEST(extended_set_scrolls_reverses_and_stands_by)
{
	start_glass(SIM_8BIT, 128, 64);
	play(host, "C A1 80; D 80 00; C 03 42");
	ck_assert_uint_eq(pixels_at(host, 0, 31), 0x80000000);
	play(host, "C 40 05");
	ck_assert_int_eq(count_ink(host, SIM_PHASE_LIT), 2 * 16 * 128);
	ck_assert_uint_eq(pixels_at(host, 0, 48), 0xffffffff);
	play(host, "C 01");
	ck_assert(!sim_display_on(host->sim));
	play(host, "C 05");
	ck_assert(sim_display_on(host->sim));
	ck_assert_int_eq(count_ink(host, SIM_PHASE_LIT), 0);
}
END_TEST

START_TEST(reads_need_a_dummy_and_show_the_busy_flag)
{
	start_glass(_i, 128, 64);
	play(host, "C 81 82; D 12 34 56 78");
	ck_assert_uint_eq(host_status(host), 0x84);
	sim_wait(host->sim, 83000);
	ck_assert_uint_eq(host_status(host), 0x04);
	play(host, "C 81 82; R 00");
	for (int byte = 0x12; byte <= 0x78; byte += 0x22)
		ck_assert_int_eq(host_read(host), byte);
	play(host, TEXT_MODE "C 01");
	sim_wait(host->sim, 1500000);
	ck_assert_uint_eq(host_status(host), 0x80);
}
END_TEST

START_TEST(one_function_bit_changes_at_a_time)
{
	start_glass(SIM_8BIT, 128, 64);
	play(host, "C 80 80; D FF FF;" TEXT_MODE "C 36");
	ck_assert_int_eq(count_ink(host, SIM_PHASE_LIT), 0);
	expect_violation(host, SIM_VIOLATION_UNKNOWN, "graphics may be on or off");
	play(host, "C 36 32 36");
	ck_assert_int_eq(count_ink(host, SIM_PHASE_LIT), 16);
	expect_no_violation(host);
	host_command(host, 0x22);
	sim_wait(host->sim, 83000);
	host_strobe(host, false, 0x80);
	host_strobe(host, false, 0x00);
	expect_violation(host, SIM_VIOLATION_UNKNOWN, "both DL and RE");
}
END_TEST

START_TEST(serial_framing_is_checked)
{
	start_glass(SIM_SERIAL, 128, 64);
	sim_wait(host->sim, 83000);
	host_shift(host, 0xf8, 8);
	host_shift(host, 0x03, 8);
	host_shift(host, 0x06, 8);
	expect_violation(host, SIM_VIOLATION_COMMAND, "upper four bits");
	host_shift(host, 0xfc, 8);
	expect_violation(host, SIM_VIOLATION_COMMAND, "FC is no sync byte");

	/* Deselecting ends a byte, and what follows it waits for a sync byte. */
	host_shift(host, 0xf8, 8);
	host_shift(host, 0x30, 5);
	sim_set(host->sim, SIM_CS, 0);
	host_shift(host, 0xf8, 8);
	sim_set(host->sim, SIM_CS, SIM_CS);
	fill(host, 0x55, 2);
	ck_assert_uint_eq(sim_stats(host->sim)->data_writes, 0);
	play(host, "C 80 80; D FF 00");
	ck_assert_uint_eq(pixels_at(host, 0, 0), 0xff000000);
}
END_TEST

static const struct {
	const char *trace;
	enum sim_violation kind;
	const char *words;
} misuses[] = {
	{ "C 80 80; D 01; C 80", SIM_VIOLATION_COMMAND, "half a word" },
	{ "C 41", SIM_VIOLATION_COMMAND, "needs SR = 1" },
	{ "C 03 34 30 40", SIM_VIOLATION_COMMAND, "needs SR = 0" },
	{ "C 80; D 00 00", SIM_VIOLATION_UNKNOWN, "Y with no X" },
	{ "C 08", SIM_VIOLATION_UNKNOWN, "no instruction 08" },
	{ "C 30", SIM_VIOLATION_UNKNOWN, "graphics may be on or off" },
	{ TEXT_MODE "C 0E", SIM_VIOLATION_UNKNOWN, "outside DDRAM" },
	{ TEXT_MODE "C 80; D 41 D6 D0", SIM_VIOLATION_UNKNOWN, "character 41D6" },
	{ TEXT_MODE "C 80; D 00 41", SIM_VIOLATION_UNKNOWN, "character 0041" },
};

START_TEST(misuse_is_reported)
{
	start_glass(SIM_8BIT, 128, 64);
	play(host, "%s", misuses[_i].trace);
	host_scan(host, SIM_PHASE_LIT);
	expect_violation(host, misuses[_i].kind, misuses[_i].words);
}
END_TEST

Suite *test_suite(void)
{
	Suite *suite = suite_create("sim/st7920");
	TCase *tests = tcase_create("st7920");

	tcase_add_checked_fixture(tests, NULL, tear_down);
	tcase_add_loop_test(tests, tall_glass_folds_graphics_and_text, 0, 2);
	tcase_add_loop_test(tests, x_wraps_and_y_stays, SIM_8BIT, SIM_SERIAL + 1);
	tcase_add_loop_test(tests, cgram_and_graphics_combine_by_xor, SIM_8BIT, SIM_SERIAL + 1);
	tcase_add_test(tests, both_roms_hold_chinese);
	tcase_add_test(tests, cursor_underlines_and_blinks);
	tcase_add_test(tests, text_shifts_and_entry_mode_steps);
	tcase_add_test(tests, extended_set_scrolls_reverses_and_stands_by);
	tcase_add_loop_test(tests, reads_need_a_dummy_and_show_the_busy_flag, SIM_8BIT,
			    SIM_4BIT + 1);
	tcase_add_test(tests, one_function_bit_changes_at_a_time);
	tcase_add_test(tests, serial_framing_is_checked);
	tcase_add_loop_test(tests, misuse_is_reported, 0, ARRAY_SIZE(misuses));
	suite_add_tcase(suite, tests);
	return suite;
}
