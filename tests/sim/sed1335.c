/* The simulated SED1335's commands, by what they put on the glass. */
#include <stdlib.h>

#include "tests/sim/fixture.h"

static struct host fixture, *const host = &fixture;

static void set_up(void)
{
	start_sed1335(host, (struct sim_config){ SMALL_SED1335 });
}

static void tear_down(void)
{
	finish(host);
}

static void restart(struct sim_config config)
{
	finish(host);
	start_sed1335(host, config);
}

static void store(int address, const char *bytes)
{
	play(host, "C 46; D %02X %02X; C 42; D %s", address & 0xff, address >> 8, bytes);
}

/* Layer 1 becomes two rows of four spaces, at 0400. */
static void show_text(void)
{
	store(0x400, "20 20 20 20 20 20 20 20");
	play(host, "C 44; D 00 04; C 5B; D 00; C 59; D 14");
}

START_TEST(memory_powers_up_as_seeded_noise)
{
	uint32_t first_rows[3];

	for (int i = 0; i < 3; i++) {
		finish(host);
		start(host, (struct sim_config){ SMALL_SED1335, .seed = i / 2 });
		ck_assert_int_eq(count_ink(host, SIM_PHASE_LIT), 0);
		play(host, SMALL_SYSTEM_SET SMALL_SCROLL "C 5B; D 0C; C 59; D 04");
		ck_assert_int_gt(count_ink(host, SIM_PHASE_LIT), 200);
		first_rows[i] = pixels_at(host, 0, 0);
	}
	ck_assert(first_rows[0] == first_rows[1] && first_rows[1] != first_rows[2]);
}
END_TEST

START_TEST(layers_mix)
{
	static const uint8_t mixed[][2] = {
		{ 0x0c, 0xfc }, { 0x0d, 0x3c }, { 0x0e, 0xc0 },
		{ 0x1c, 0xfe }, { 0x1d, 0xbe }, { 0x1e, 0xea },
	};

	store(0x000, "F0");
	store(0x100, "CC");
	store(0x200, "AA");
	for (size_t i = 0; i < ARRAY_SIZE(mixed); i++) {
		play(host, "C 5B; D %02X", mixed[i][0]);
		ck_assert_uint_eq(pixels_at(host, 0, 0) >> 24, mixed[i][1]);
	}
	play(host, "C 5B; D 1C; C 59; D 14");
	ck_assert_uint_eq(pixels_at(host, 0, 0) >> 24, 0xfc);
}
END_TEST

START_TEST(each_layer_flashes_by_its_own_field)
{
	play(host, "C 5B; D 1C");
	for (int layer = 0; layer < 3; layer++) {
		store(layer * 0x104, "80");
		for (int flash = 0; flash < 4; flash++) {
			play(host, "C 59; D %02X", flash << (2 + 2 * layer));
			ck_assert_int_eq(count_ink(host, SIM_PHASE_LIT), flash != 0);
			ck_assert_int_eq(count_ink(host, SIM_PHASE_DARK), flash == 1);
		}
	}
}
END_TEST

START_TEST(screen_splits_below_sl1)
{
	store(0x000 + 4 * 4, "11 00 00 00 FF");
	store(0x100 + 5 * 4, "00 22");
	store(0x200, "33");
	play(host, "C 44; D 00 00 04");
	ck_assert_uint_eq(pixels_at(host, 0, 4), 0x11000000);
	ck_assert_uint_eq(pixels_at(host, 0, 5), 0x33220000);
	play(host, "C 44; D 00 00 04 00 01 04");
	ck_assert_uint_eq(pixels_at(host, 0, 5), 0x33000000);
}
END_TEST

START_TEST(dual_panel_shows_four_blocks)
{
	restart((struct sim_config){ SMALL_SED1335, .dual_panel = true });
	host_scan(host, SIM_PHASE_LIT);
	expect_violation(host, SIM_VIOLATION_COMMAND, "W/S is 0 on a dual panel");
	play(host, "C 40; D 38; C 44; D 00 00 08 00 01 08; C 59");
	store(0x000 + 7 * 4, "11 00 00 00 FF");
	store(0x100 + 7 * 4, "00 22 00 00 FF");
	store(0x200, "33");
	store(0x300, "00 44");
	ck_assert_uint_eq(pixels_at(host, 0, 7), 0x11220000);
	ck_assert_uint_eq(pixels_at(host, 0, 8), 0x33440000);
	play(host, "C 59; D 10");
	ck_assert_uint_eq(pixels_at(host, 0, 8), 0x00440000);
	play(host, "C 5B; D 1C");
	host_scan(host, SIM_PHASE_LIT);
	expect_violation(host, SIM_VIOLATION_COMMAND, "three layers need a single panel");
}
END_TEST

START_TEST(memory_ends_where_it_is_fitted)
{
	int end = _i ? 0x10000 : 0x8000;

	restart((struct sim_config){ SMALL_SED1335, .memory_bytes = end });
	store(end - 4, "01 02 03 04");
	play(host, "C 44; D C0 %02X", (end >> 8) - 1);
	ck_assert_uint_eq(pixels_at(host, 0, 15), 0x01020304);
	expect_no_violation(host);
	play(host, "C 5A; D 01");
	host_scan(host, SIM_PHASE_LIT);
	expect_violation(host, SIM_VIOLATION_MEMORY, "the scan reached");
}
END_TEST

START_TEST(cursor_moves_in_four_directions)
{
	static const int ends[] = { 0x123, 0x11d, 0x114, 0x12c };

	for (int direction = 0; direction < 4; direction++) {
		play(host, "C %02X; C 46; D 20 01; C 42; D 00 00 00; C 47", 0x4c + direction);
		ck_assert_int_eq(host_read(host), ends[direction] & 0xff);
		ck_assert_int_eq(host_read(host), ends[direction] >> 8);
	}
}
END_TEST

START_TEST(short_commands_keep_the_rest)
{
	store(0x0ff, "00");
	play(host, "C 46; D 04; C 42; D 5A");
	ck_assert_uint_eq(pixels_at(host, 0, 1), 0x5a000000);
	play(host, "C 44; D 00 00 10 04; C 59");
	ck_assert_uint_eq(pixels_at(host, 0, 1), 0x5a000000);
	play(host, "C 44; D 00 00 10 04 01");
	ck_assert_uint_eq(pixels_at(host, 0, 0), 0x5a000000);
}
END_TEST

START_TEST(memory_reads_back)
{
	restart((struct sim_config){ SMALL_SED1335, .interface = _i });
	store(0x7ffe, "12 34");
	play(host, "C 46; D FE 7F; C 43");
	ck_assert_uint_eq(host_read(host), 0x12);
	ck_assert_uint_eq(host_read(host), 0x34);
	ck_assert_uint_eq(sim_stats(host->sim)->data_reads, 2);
}
END_TEST

START_TEST(dots_scroll_and_cells_narrow)
{
	store(0x000, "81 00 00 FF A0");
	play(host, "C 5A; D 03");
	ck_assert_uint_eq(pixels_at(host, 0, 0), 0x080007fd);
	play(host, "C 5A; D 00; C 40; D 30 85; C 59");
	ck_assert_uint_eq(pixels_at(host, 0, 0), 0x80003f00);
}
END_TEST

START_TEST(rom_characters_sit_in_their_5x7_box)
{
	show_text();
	for (int code = '!'; code < 0x80; code++) {
		play(host, "C 46; D 05 04; C 42; D %02X", code);
		ck_assert_msg(count_ink(host, SIM_PHASE_LIT) > 0, "%02X is blank", code);
		for (int y = 0; y < 16; y++)
			ck_assert(!(pixels_at(host, 0, y) & ~(y >= 8 && y < 15 ? 0x00f80000 : 0)));
	}
	/* An L is a stem and a foot, which the box of a missing character is not. */
	store(0x405, "4C");
	ck_assert_uint_eq(pixels_at(host, 8, 8), 0x80000000);
	ck_assert_uint_eq(pixels_at(host, 8, 13), 0xf0000000);
	play(host, "C 40; D 10; C 59");
	ck_assert_uint_eq(pixels_at(host, 8, 14), 0xf0000000);
}
END_TEST

START_TEST(cgram_holds_the_users_glyphs)
{
	show_text();
	play(host, "C 5C; D 00 40");
	store(0x4408, "01 02 03 04 05 06 07 08");
	store(0x4500, "E0");
	store(0x4810 + 15, "7E");
	store(0x400, "81");
	ck_assert_uint_eq(pixels_at(host, 0, 7), 0x08000000);
	store(0x401, "E0");
	play(host, "C 40; D 32; C 59");
	ck_assert_uint_eq(pixels_at(host, 0, 0), 0x01e00000);
	store(0x401, "20");
	play(host, "C 40; D 34 87 0F; C 59");
	ck_assert_uint_eq(pixels_at(host, 0, 15), 0x7e000000);
}
END_TEST

START_TEST(cursor_is_a_line_or_a_block)
{
	show_text();
	play(host, "C 46; D 06 04; C 5D; D 04 06; C 59; D 15");
	ck_assert_uint_eq(pixels_at(host, 0, 14), 0x0000f800);
	ck_assert_int_eq(count_ink(host, SIM_PHASE_DARK), 5);
	play(host, "C 5D; D 07 87; C 59; D 16");
	ck_assert_int_eq(count_ink(host, SIM_PHASE_LIT), 64);
	ck_assert_int_eq(count_ink(host, SIM_PHASE_DARK), 0);
	play(host, "C 44; D 00 00; C 5B; D 1C; C 46; D 05 02");
	ck_assert_uint_eq(pixels_at(host, 0, 1), 0x00ff0000);
	ck_assert_int_eq(count_ink(host, SIM_PHASE_LIT), 8);
}
END_TEST

START_TEST(picture_outlasts_blanking_and_sleep)
{
	store(0x000, "FF");
	play(host, "C 58");
	ck_assert_int_eq(count_ink(host, SIM_PHASE_LIT), 0);
	play(host, "C 59");
	sim_set(host->sim, SIM_POWER | SIM_BACKLIGHT, SIM_BACKLIGHT);
	ck_assert(!sim_display_on(host->sim) && sim_backlight_on(host->sim));
	play(host, "C 53");
	sim_wait(host->sim, 1000000000);
	ck_assert_uint_eq(sim_frame_ns(host->sim), 0);
	play(host, "C 40; D 30");
	sim_set(host->sim, SIM_POWER, SIM_POWER);
	ck_assert_int_eq(count_ink(host, SIM_PHASE_LIT), 0);
	play(host, "C 59");
	ck_assert_int_eq(count_ink(host, SIM_PHASE_LIT), 8);
}
END_TEST

START_TEST(stopped_scan_leaves_dc)
{
	play(host, "C 53");
	host_scan(host, SIM_PHASE_LIT);
	expect_violation(host, SIM_VIOLATION_DC, "SLEEP IN left DC");
	play(host, "C 40; D 30");
	host->timing.reset_ns = 200000000;
	host_reset(host);
	expect_violation(host, SIM_VIOLATION_DC, "a long reset left DC");
	restart((struct sim_config){ SMALL_SED1335, .unwired = SIM_POWER });
	play(host, "C 53");
	expect_violation(host, SIM_VIOLATION_DC, "SLEEP IN left DC");
}
END_TEST

static void wait_for_gap(void)
{
	while (!(host_status(host) & 0x40))
		;
	while (host_status(host) & 0x40)
		;
}

/*
 * With C/R 27 and TC/R 44 at 10 MHz, a line is 62.2 us and its gap 26.1. The safe part opens after
 * 4.5 us, and lasts 19.8.
 */
START_TEST(accesses_outside_the_safe_gap_are_counted)
{
	const struct sim_stats *stats = sim_stats(host->sim);
	int in_gap = 0;

	play(host, "C 40; D 30 87 07 27 44; C 46; D 00 00; C 42; D 00 00 00; C 59; C 42");
	for (int i = 0; i < 6220; i++)
		in_gap += !(host_status(host) & 0x40);
	ck_assert_int_le(abs(in_gap - 2610), 10);
	wait_for_gap();
	fill(host, 0, 4);
	ck_assert_uint_eq(stats->scan_accesses, 4);
	sim_clear_stats(host->sim);
	wait_for_gap();
	sim_wait(host->sim, 4500);
	fill(host, 0, 28);
	ck_assert_uint_eq(stats->scan_accesses, 0);
	fill(host, 0, 3);
	ck_assert_uint_gt(stats->scan_accesses, 0);
	sim_clear_stats(host->sim);
	fill(host, 0, 50);
	ck_assert_uint_eq(stats->scan_accesses, 50);
}
END_TEST

START_TEST(reading_with_the_cursor_on_is_unknown)
{
	play(host, "C 59; D 04; C 46; D 00 00; C 43; R 00");
	expect_no_violation(host);
	play(host, "C 59; D 05; C 46; D 00 00; C 43; R 00");
	expect_violation(host, SIM_VIOLATION_UNKNOWN, "with the cursor on");
}
END_TEST

START_TEST(writes_to_a_page_just_flipped_out_are_counted)
{
	play(host, "C 44; D 08 00");
	store(0x006, "01 02 03 04");
	store(0x400, "05");
	ck_assert_uint_eq(sim_stats(host->sim)->early_writes, 2);
	sim_wait(host->sim, sim_frame_ns(host->sim));
	store(0x000, "01 02");
	ck_assert_uint_eq(sim_stats(host->sim)->early_writes, 2);
}
END_TEST

static const struct {
	const char *trace;
	enum sim_violation kind;
	const char *words;
} misuses[] = {
	{ "C 41", SIM_VIOLATION_COMMAND, "no command 41" },
	{ "C 5A; D 00 00", SIM_VIOLATION_COMMAND, "HDOT SCR has too many parameters" },
	{ "RESET; D 00", SIM_VIOLATION_COMMAND, "followed no command" },
	{ "C 42; R 00", SIM_VIOLATION_COMMAND, "outside MREAD" },
	{ "C 53; C 59; C 40; D 30", SIM_VIOLATION_COMMAND, "during sleep" },
	{ "C 40; D 20; C 59", SIM_VIOLATION_COMMAND, "bit 4" },
	{ "C 40; D 38; C 59", SIM_VIOLATION_COMMAND, "W/S is 1" },
	{ "C 40; D 30 87 07 F0 FF; C 59", SIM_VIOLATION_COMMAND, "C/R must be at most" },
	{ "C 40; D 30 87 07 03 06; C 59", SIM_VIOLATION_COMMAND, "TC/R must be at least" },
	{ "C 40; D 30 87 07 03 20 0E; C 59", SIM_VIOLATION_COMMAND, "fewer lines" },
	{ "C 5B; D 14; C 59; D 14", SIM_VIOLATION_COMMAND, "three layers cannot show text" },
	{ "C 5B; D 0F", SIM_VIOLATION_UNKNOWN, "MX = 3" },
	{ "RESET; C 42", SIM_VIOLATION_UNKNOWN, "before SYSTEM SET" },
	{ "C 43; R 00; C 46; D 00; C 42", SIM_VIOLATION_UNKNOWN, "without a full CSRW" },
	{ "C 5B; D 00", SIM_VIOLATION_UNKNOWN, "character 00" },
	{ "C 46; D 00 00; C 42; D 80 80 80 80; C 5B; D 00; C 40; D 30 87 0F; C 59",
	  SIM_VIOLATION_UNKNOWN, "taller cell" },
	{ "C 46; D FF 7F; C 42; D 00 00", SIM_VIOLATION_MEMORY, "address 8000" },
	{ "C 46; D FF 7F; C 43; R 00 00", SIM_VIOLATION_MEMORY, "address 8000" },
	{ "C 44; D C1 7F", SIM_VIOLATION_MEMORY, "the scan reached address 8000" },
	{ "C 5B; D 00; C 40; D 31; C 59", SIM_VIOLATION_MEMORY, "the scan reached address F000" },
};

START_TEST(misuse_is_reported)
{
	play(host, "%s", misuses[_i].trace);
	host_scan(host, SIM_PHASE_LIT);
	expect_violation(host, misuses[_i].kind, misuses[_i].words);
}
END_TEST

Suite *test_suite(void)
{
	Suite *suite = suite_create("sim/sed1335");
	TCase *tests = tcase_create("sed1335");

	tcase_add_checked_fixture(tests, set_up, tear_down);
	tcase_add_test(tests, memory_powers_up_as_seeded_noise);
	tcase_add_test(tests, layers_mix);
	tcase_add_test(tests, each_layer_flashes_by_its_own_field);
	tcase_add_test(tests, screen_splits_below_sl1);
	tcase_add_test(tests, dual_panel_shows_four_blocks);
	tcase_add_loop_test(tests, memory_ends_where_it_is_fitted, 0, 2);
	tcase_add_test(tests, cursor_moves_in_four_directions);
	tcase_add_test(tests, short_commands_keep_the_rest);
	tcase_add_loop_test(tests, memory_reads_back, SIM_8080, SIM_6800 + 1);
	tcase_add_test(tests, dots_scroll_and_cells_narrow);
	tcase_add_test(tests, rom_characters_sit_in_their_5x7_box);
	tcase_add_test(tests, cgram_holds_the_users_glyphs);
	tcase_add_test(tests, cursor_is_a_line_or_a_block);
	tcase_add_test(tests, picture_outlasts_blanking_and_sleep);
	tcase_add_test(tests, stopped_scan_leaves_dc);
	tcase_add_test(tests, reading_with_the_cursor_on_is_unknown);
	tcase_add_test(tests, accesses_outside_the_safe_gap_are_counted);
	tcase_add_test(tests, writes_to_a_page_just_flipped_out_are_counted);
	tcase_add_loop_test(tests, misuse_is_reported, 0, ARRAY_SIZE(misuses));
	suite_add_tcase(suite, tests);
	return suite;
}
