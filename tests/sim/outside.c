/* The simulator against work from outside: other drivers' traces, and a manual's example. */
#include <limits.h>
#include <stdlib.h>
#include <string.h>

#include "daemon/sim/rom.h"
#include "tests/sim/fixture.h"

static const struct {
	const char *name;
	const struct sim_chip *chip;
	int width, height;
} peers[] = {
	{ "lcdproc-sed1330-320x200", &sim_sed1335_chip, 320, 200 },
	{ "u8g2-ra8835-240x128", &sim_sed1335_chip, 240, 128 },
	{ "u8g2-ra8835-320x240", &sim_sed1335_chip, 320, 240 },
	{ "u8g2-st7920-128x64", &sim_st7920_chip, 128, 64 },
	{ "u8g2-st7920-192x32", &sim_st7920_chip, 192, 32 },
};

/* NULL if the test is skipped. */
static FILE *open_peer_file(const char *name, const char *extension)
{
	char pattern[NAME_MAX], path[PATH_MAX];
	FILE *file;

	snprintf(pattern, sizeof(pattern), "%s.%s", name, extension);
	if (!test_find_peer_file(pattern, 0, path))
		return NULL;
	file = fopen(path, "re");
	ck_assert_ptr_nonnull(file);
	return file;
}

static void expect_picture(struct host *host, const char *name)
{
	FILE *file = open_peer_file(name, "pbm");
	char header[32], expected[32];
	size_t size = snprintf(expected, sizeof(expected), "P4\n%d %d\n", host->config.width,
			       host->config.height);
	uint8_t row[64];

	ck_assert_ptr_nonnull(file);
	ck_assert_uint_eq(fread(header, 1, size, file), size);
	ck_assert_mem_eq(header, expected, size);
	host_scan(host, SIM_PHASE_LIT);
	for (int y = 0; y < host->config.height; y++) {
		ck_assert_uint_eq(fread(row, 1, host->stride, file), host->stride);
		ck_assert_msg(memcmp(row, host->glass + y * host->stride, host->stride) == 0,
			      "%s differs in row %d", name, y);
	}
	fclose(file);
}

START_TEST(peer_trace_ends_on_its_picture)
{
	bool sed1335 = peers[_i].chip == &sim_sed1335_chip;
	int first = sed1335 ? SIM_8080 : SIM_8BIT, last = sed1335 ? SIM_6800 : SIM_SERIAL;
	FILE *trace = open_peer_file(peers[_i].name, "trace");
	struct error error;
	struct host host;

	if (!trace)
		return;
	for (int interface = first; interface <= last; interface++) {
		start(&host, (struct sim_config){ .chip = peers[_i].chip,
						  .interface = interface,
						  .width = peers[_i].width,
						  .height = peers[_i].height,
						  .seed = interface });
		rewind(trace);
		ck_assert_msg(player_play_file(&host, trace, 0, &error) > 0, "%s", error.text);
		expect_picture(&host, peers[_i].name);
		finish(&host);
	}
	fclose(trace);
}
END_TEST

static const char example_text[] = " DONG XIAN";

static void expect_example(struct host *host, bool (*decoration)(int x, int y))
{
	struct sim_rom_glyphs *rom = sim_rom_create(&sim_sed1335_rom);

	ck_assert_ptr_nonnull(rom);
	host_scan(host, SIM_PHASE_LIT);
	for (int y = 0; y < 160; y++) {
		for (int x = 0; x < 160; x++) {
			bool ink = x < 80 && y < 8 &&
				   (sim_rom_row(rom, example_text[x / 8], y) & 0x8000 >> x % 8);

			if (host_pixel(host, x, y) != (ink ^ decoration(x, y)))
				ck_abort_msg("pixel %d,%d differs", x, y);
		}
	}
	sim_rom_destroy(rom);
}

static bool cursor_after_text(int x, int y)
{
	return x >= 80 && x < 85 && y < 7;
}

static bool block_before_text(int x, int y)
{
	return x < 8 && y < 9;
}

static bool bar_behind_text(int x, int y)
{
	return x < 80 && y < 9;
}

/* Section 10-6 of the EDM1628's manual, at each step for which it sketches the glass. */
START_TEST(edm1628_example_shows_its_text_in_reverse)
{
	struct host host;

	start(&host, (struct sim_config){ .chip = &sim_sed1335_chip,
					  .interface = SIM_6800,
					  .width = 160,
					  .height = 160,
					  .crystal_hz = 4000000 });
	play(&host, "RESET; C 40; D 30 87 07 13 28 9F 28 00; C 44; D 00 00 50 00 10 50 00 04;"
		    "C 5A; D 00; C 5B; D 01; C 58; D 56; C 46; D 00 00; C 42");
	fill(&host, 0x20, 0x1000);
	fill(&host, 0x00, 0x1000);
	play(&host, "C 46; D 00 00; C 5D; D 04 86; C 59; C 4C;"
		    "C 42; D 20 44 4F 4E 47 20 58 49 41 4E");
	expect_example(&host, cursor_after_text);

	play(&host, "C 46; D 00 10; C 4F; C 42");
	fill(&host, 0xff, 9);
	expect_example(&host, block_before_text);

	for (int column = 1; column < 10; column++) {
		play(&host, "C 46; D %02X 10; C 42", column);
		fill(&host, 0xff, 9);
	}
	expect_example(&host, bar_behind_text);
	/* The manual aims for 70 Hz, and its TC/R gives 67.6. */
	ck_assert_uint_eq(sim_frame_ns(host.sim), (9 * 0x29 + 1) * 160 * 250);
	finish(&host);
}
END_TEST

START_TEST(player_names_the_line_of_a_mistake)
{
	static const char *const mistakes[][2] = {
		{ "C 40\nX 12\n", "line 2: expected C, D, R, S, RESET or FRAME, not \"X\"" },
		{ "# fine\n\nD 1\n", "line 3: expected two hex digits, not \"1\"" },
		{ "C 40\rD 30\r", "line 1: a trace is ASCII text in lines that end with LF" },
	};
	struct error error;
	struct host host;

	start(&host, (struct sim_config){ SMALL_SED1335 });
	for (size_t i = 0; i < ARRAY_SIZE(mistakes); i++) {
		FILE *file = fmemopen((char *)mistakes[i][0], strlen(mistakes[i][0]), "r");

		ck_assert_int_eq(player_play_file(&host, file, 0, &error), -1);
		ck_assert_str_eq(error.text, mistakes[i][1]);
		fclose(file);
	}
	finish(&host);
}
END_TEST

Suite *test_suite(void)
{
	Suite *suite = suite_create("sim/outside");
	TCase *tests = tcase_create("outside");

	tcase_add_loop_test(tests, peer_trace_ends_on_its_picture, 0, ARRAY_SIZE(peers));
	tcase_add_test(tests, edm1628_example_shows_its_text_in_reverse);
	tcase_add_test(tests, player_names_the_line_of_a_mistake);
	suite_add_tcase(suite, tests);
	return suite;
}
