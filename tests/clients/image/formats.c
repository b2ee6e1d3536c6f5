/* Every kind of file gives the same picture, or an error that names the cause. */
#include <gif_lib.h>
#include <png.h>
#include <stdio.h>
#include <string.h>

#include <jpeglib.h>

#include "tests/clients/image/encoders.h"
#include "tests/clients/image/sample.h"
#include "tests/support/suite.h"

/* It has no symmetry, and neither side is a multiple of 8. */
static const char picture[] = "#####.....#/#.........#/####..#..../#.....##.../#.....###../"
			      ".........../.#.#.#.#.#./##..##..##./.......####";

static void assert_reads_as(struct buffer file, const struct image_options *options,
			    const char *expected)
{
	ck_assert_str_eq(sample_read(file.data, file.size, options), expected);
	buffer_finish(&file);
}

static const struct png_kind png_kinds[] = {
	{ PNG_COLOR_TYPE_GRAY, 1, false },	 { PNG_COLOR_TYPE_GRAY, 2, false },
	{ PNG_COLOR_TYPE_GRAY, 4, false },	 { PNG_COLOR_TYPE_GRAY, 8, false },
	{ PNG_COLOR_TYPE_GRAY, 16, false },	 { PNG_COLOR_TYPE_GRAY, 4, true },
	{ PNG_COLOR_TYPE_GRAY, 16, true },	 { PNG_COLOR_TYPE_PALETTE, 1, false },
	{ PNG_COLOR_TYPE_PALETTE, 2, true },	 { PNG_COLOR_TYPE_PALETTE, 4, false },
	{ PNG_COLOR_TYPE_PALETTE, 8, true },	 { PNG_COLOR_TYPE_GRAY_ALPHA, 8, true },
	{ PNG_COLOR_TYPE_GRAY_ALPHA, 16, true }, { PNG_COLOR_TYPE_RGB, 8, false },
	{ PNG_COLOR_TYPE_RGB, 8, true },	 { PNG_COLOR_TYPE_RGB, 16, false },
	{ PNG_COLOR_TYPE_RGBA, 8, false },	 { PNG_COLOR_TYPE_RGBA, 8, true },
	{ PNG_COLOR_TYPE_RGBA, 16, true },
};

START_TEST(png_of_every_kind)
{
	assert_reads_as(encode_png(picture, png_kinds[_i], false, 0), LARGE_BOX, picture);
	assert_reads_as(encode_png(picture, png_kinds[_i], true, 0), LARGE_BOX, picture);
	assert_reads_as(encode_png("#/./#", png_kinds[_i], true, 0), LARGE_BOX, "#/./#");
}

START_TEST(interlacing_does_not_change_a_scaled_picture)
{
	struct buffer plain = encode_png(picture, png_kinds[0], false, 0);
	char expected[256];

	snprintf(expected, sizeof(expected), "%s",
		 sample_read(plain.data, plain.size, BOX(7, 7, .scale = _i)));
	assert_reads_as(encode_png(picture, png_kinds[0], true, 0), BOX(7, 7, .scale = _i),
			expected);
	buffer_finish(&plain);
}

static const int colour_spaces[] = { JCS_GRAYSCALE, JCS_YCbCr, JCS_RGB, JCS_CMYK, JCS_YCCK };

START_TEST(jpeg_of_every_kind)
{
	for (int progressive = 0; progressive < 2; progressive++) {
		assert_reads_as(encode_jpeg(picture, 1, colour_spaces[_i], progressive, 0),
				LARGE_BOX, picture);
		assert_reads_as(encode_jpeg(picture, 32, colour_spaces[_i], progressive, 0),
				BOX(11, 50, .once = false), picture);
	}
}

/* How each EXIF orientation stores "##./#..". */
static const char *const stored[] = {
	[1] = "##./#..",  [2] = ".##/..#",  [3] = "..#/.##",  [4] = "#../##.", [5] = "##/#./..",
	[6] = "../#./##", [7] = "../.#/##", [8] = "##/.#/..", [9] = "##./#..",
};

START_TEST(exif_orientation)
{
	assert_reads_as(encode_jpeg(stored[_i], 8, JCS_YCbCr, false, _i), BOX(3, 2, .once = false),
			"##./#..");
	assert_reads_as(encode_png(stored[_i], png_kinds[0], false, _i), LARGE_BOX, "##./#..");
	assert_reads_as(encode_png(stored[_i], png_kinds[0], false, _i),
			BOX(2, 1, .scale = IMAGE_SCALE_CROP), "##");
}

START_TEST(gif_still)
{
	struct gif_frame frames[2] = { { .rows = picture, .interlaced = _i } };

	assert_reads_as(encode_gif(11, 9, 0, frames), LARGE_BOX, picture);
	assert_reads_as(encode_gif(0, 0, -1, frames), LARGE_BOX, picture);
}

START_TEST(gif_disposal_and_delays)
{
	struct gif_frame frames[] = {
		{ .rows = "#  #", .disposal = DISPOSE_DO_NOT, .delay_cs = 5 },
		{ .rows = ".#", .disposal = DISPOSE_PREVIOUS, .delay_cs = 300 },
		{ .rows = "# ", .x = 2, .disposal = DISPOSE_BACKGROUND, .delay_cs = 1 },
		{ .rows = "#   #/#####", .x = 1 },
		{ .rows = "#", .x = 9, .y = 9, .delay_cs = 2 },
		{ 0 },
	};

	assert_reads_as(encode_gif(4, 1, -1, frames), LARGE_BOX,
			"#..#@50 .#.#@3000 #.##@100 ##..@100 ##..@20");
}

START_TEST(gif_loop_count)
{
	struct gif_frame frames[] = { { .rows = "# " }, { .rows = " #" }, { 0 } };

	assert_reads_as(encode_gif(2, 1, 1, frames), LARGE_BOX, "#.@100 ##@100 #.@100 ##@100");
	assert_reads_as(encode_gif(2, 1, 0, frames), BOX(2, 1, .once = true), "#.@100 ##@100");
	assert_reads_as(encode_gif(2, 1, 0, frames), LARGE_BOX,
			"#.@100 ##@100 #.@100 ##@100 #.@100 ##@100 #.@100 ##@100");
}

START_TEST(an_animation_is_an_icon_only_if_all_its_frames_are)
{
	struct gif_frame white[] = { { .rows = ". " }, { .rows = " ." }, { 0 } };
	struct gif_frame mixed[] = { { .rows = ". " }, { .rows = " #" }, { 0 } };

	assert_reads_as(encode_gif(2, 1, -1, white), LARGE_BOX, "#.@100 ##@100");
	assert_reads_as(encode_gif(2, 1, -1, mixed), LARGE_BOX, "..@100 .#@100");
}

START_TEST(apng_disposal_blending_and_delays)
{
	struct apng_frame frames[] = {
		{ .rows = "#.+#", .delay_ms = 50 },
		{ .rows = " #", .disposal = 2, .delay_ms = 3000 },
		{ .rows = "+ ", .x = 2, .disposal = 1, .blends = true },
		{ .rows = "#", .x = 1, .delay_ms = 16 },
		{ 0 },
	};

	assert_reads_as(encode_apng(1, frames), BOX(4, 1, .dither = IMAGE_DITHER_THRESHOLD),
			"#..#@50 .#.#@3000 #.##@100 ##..@16");
}

START_TEST(apng_plays_and_fallback)
{
	struct apng_frame frames[] = {
		{ .rows = "##", .hidden = true }, { .rows = "#." }, { .rows = ".#" }, { 0 }
	};
	struct buffer file = encode_apng(2, frames);

	for (size_t size = 4; size < file.size - 12; size++)
		sample_assert_refused(file.data, size, "truncated");
	assert_reads_as(file, LARGE_BOX, "#.@100 .#@100 #.@100 .#@100");
	frames[2].x = 1;
	assert_reads_as(encode_apng(0, frames), LARGE_BOX,
			"## (the PNG image's animation is damaged, so it does not play)");
}

START_TEST(a_file_of_jpeg_frames)
{
	struct buffer file = encode_jpeg("#.", 1, JCS_YCbCr, false, 0);
	struct buffer second = encode_jpeg(".#", 1, JCS_YCbCr, true, 0);

	buffer_append(&file, BYTES("\0\0"));
	buffer_append(&file, second.data, second.size);
	ck_assert_str_eq(sample_read(file.data, file.size, LARGE_BOX), "#.@40 .#@40");
	buffer_append(&file, BYTES("junk"));
	assert_reads_as(file, LARGE_BOX,
			"#.@40 .#@40 error: the JPEG stream is damaged after frame 2");
	buffer_finish(&second);
}

START_TEST(xbm_of_every_form)
{
	static const char *const files[] = {
		"#define a_width 3\n#define a_height 2\n#define a_x_hot 1\nchar a[] = { 0x03, 0X1, };",
		"#define height 2\r#define width 3\rstatic short a_bits[] = {\r0xff03, 0x0001};",
		("#include <U8g2lib.h>\nconst int A_WIDTH = 3, A_HEIGHT = 2;\n"
		 "const uint8_t a[] U8X8_PROGMEM = { 0b11, // top\n 1 /* } */ };"),
	};

	for (size_t i = 0; i < ARRAY_SIZE(files); i++)
		ck_assert_str_eq(sample_read(files[i], strlen(files[i]), LARGE_BOX), "##./#..");
}

static const struct {
	const char *data;
	size_t size;
} pnm_files[] = {
	{ BYTES("P1\n3 2\n1 1 0\n1 0 0\n") },
	{ BYTES("P1 3 2 110100") },
	{ BYTES("\xef\xbb\xbf\r\nP1\r\n# by hand\r\n3 2\r\n110 # top\r\n100\r\n\r\n\x1a") },
	{ BYTES("P2#a\n3#b\n2\n#c\n15\n0 0 15\n0 15 15") },
	{ BYTES("P3 3 2 1  0 0 0  0 0 0  1 1 1  0 0 0  1 1 1  1 1 1\n") },
	{ BYTES("P4\n# a comment\n3 2\n\xdf\x80") },
	{ BYTES("P4 3 2# a comment\n\xc0\x80\n") },
	{ BYTES("P5\n3 2\n255\n\0\0\xff\0\xff\xff") },
	{ BYTES("P5\r\n3 2\r\n255\r\n\0\0\xff\0\xff\xff") },
	{ BYTES("P5 3 2 10\n\0\0\n\0\n\n") },
	{ BYTES("P5 3 2 1000\n\0\0\0\0\x03\xe8\0\0\x03\xe8\x03\xe8") },
	{ BYTES("P6 3 2 255\n\0\0\0\0\0\0\xff\xff\xff\0\0\0\xff\xff\xff\xff\xff\xff") },
	{ BYTES("P7\nWIDTH 3\nHEIGHT 2\nDEPTH 1\nMAXVAL 1\nTUPLTYPE BLACKANDWHITE\nENDHDR\n\0\0\1\0\1\1") },
	{ BYTES("P7\n# alpha\nHEIGHT 2\nWIDTH 3\nDEPTH 2\nMAXVAL 1\nENDHDR\n\0\1\0\1\0\0\0\1\1\1\0\0") },
};

START_TEST(pnm_of_every_form)
{
	ck_assert_str_eq(sample_read(pnm_files[_i].data, pnm_files[_i].size, LARGE_BOX), "##./#..");
}

static const struct {
	const char *data;
	size_t size;
	const char *cause;
} bad_files[] = {
	{ BYTES(""), "empty" },
	{ BYTES("hello, world\n"), "not a PNG, JPEG, GIF, WebP, SVG, BMP, ICO, XBM or PNM" },
	{ BYTES("II*\0\0\0\0\0"), "TIFF" },
	{ BYTES("<!doctype html>"), "web page" },
	{ BYTES("\xff\xfeP\0"), "UTF-16" },
	{ BYTES("# Notes\n"), "not an XBM" },
	{ BYTES("/* XPM */"), "XPM" },
	{ BYTES("--help"), "not an image" },
	{ BYTES("#define width 9\n#define height 1\n{ 1 }"), "fewer bytes" },
	{ BYTES("#define width 8\n#define height 1\n{ 1, 2 }"), "more bytes" },
	{ BYTES("#define width 8\n#define height 1\n{ 0x100 }"), "\"0x100\" in place of a byte" },
	{ BYTES("#define width 8\n#define height 1\n{ \x1b }"), "\\x1b" },
	{ BYTES("#define width 8\n#define height 1\n{ 0x1"), "truncated" },
	{ BYTES("#define width 9000\n#define height 9000\n{"), "64 megapixels" },
	{ BYTES("\0\0\1\0\0\0"), "no pictures" },
	{ BYTES("P1 0 4\n"), "no pixels" },
	{ BYTES("P1 2 1 1 2"), "\"2\" in place of a 0 or a 1" },
	{ BYTES("P1 2 1 1 1 1"), "more pixels than its header says" },
	{ BYTES("P2 -1 1 1 1"), "\"-\" in place of the width" },
	{ BYTES("P2 1 1 0 0"), "maximum value is 0" },
	{ BYTES("P2 1 1 9 10"), "10, past its maximum of 9" },
	{ BYTES("P2 1 1 9 \x1b"), "\\x1b" },
	{ BYTES("P7\nWIDTH 1\nHEIGHT 1\nDEPTH 5\nMAXVAL 1\nENDHDR\n"), "depth is 5" },
	{ BYTES("P7\nTUPLTYPE CMYK\n"), "CMYK" },
	{ BYTES("P4 8000 8000\n"), "truncated" },
	{ BYTES("P4 8001 8000\n"), "64 megapixels" },
	{ BYTES("P4 18446744073709551617 1\n"), "64 megapixels" },
	{ BYTES("P4 1 2000000\n"), "pixels a side" },
	{ BYTES("GIF89a\xff\xff\xff\xff\0\0\0"), "64 megapixels" },
	{ BYTES("GIF89a\1\0\1\0\0\0\0,\0\0\0\0\xff\xff\xff\xff\0"), "64 megapixels" },
	{ BYTES("GIF89a\1\0\1\0\0\0\0;"), "no frames" },
	{ BYTES("\xff\xd8\xff\xc0\0\x0b\x08\x30\0\x30\0\1\1\x11\0\xff\xda\0\x08\1\1\0\0\x3f\0"),
	  "64 megapixels" },
	{ BYTES("\xff\xd8\xff\xc0\0\x0b\x08\xff\xff\xff\xff\1\1\x11\0\xff\xda\0\x08\1\1\0\0\x3f\0"),
	  "64 megapixels" },
	{ BYTES("\x89PNG\r\n\x1a\n\0\0\0\rIHDR\0\0\x30\0\0\0\x30\0\1\0\0\0\0\x93\xf9\xaf\xf1\0\0\0\0IDAT"),
	  "64 megapixels" },
};

START_TEST(bad_files_are_refused_with_the_cause)
{
	sample_assert_refused(bad_files[_i].data, bad_files[_i].size, bad_files[_i].cause);
}

START_TEST(a_file_that_lacks_pixels_gives_no_frame)
{
	static const size_t end_marker_sizes[] = { 12, 2, 2, 1, 0 };
	struct gif_frame frames[] = { { .rows = picture }, { 0 } };
	struct buffer files[5] = {
		encode_png(picture, png_kinds[3], true, 0),
		encode_jpeg(picture, 1, JCS_YCbCr, false, 1),
		encode_jpeg(picture, 1, JCS_YCbCr, true, 0),
		encode_gif(11, 9, 0, frames),
	};

	buffer_append(&files[4],
		      BYTES("P7\nWIDTH 2\nHEIGHT 1\nDEPTH 1\nMAXVAL 999\nENDHDR\n\0\0\0\0"));
	for (size_t i = 0; i < ARRAY_SIZE(files); i++) {
		size_t needed = files[i].size - end_marker_sizes[i];

		for (size_t size = 4; size < needed; size++)
			sample_assert_refused(files[i].data, size, "truncated");
		for (size_t size = needed; size < files[i].size; size++) {
			const char *outcome = sample_read(files[i].data, size, LARGE_BOX);

			ck_assert_ptr_nonnull(strstr(outcome, "has no end marker"));
			ck_assert_mem_eq(outcome, picture, strlen(picture));
		}
		buffer_finish(&files[i]);
	}
}

START_TEST(damage_is_not_painted_over)
{
	struct buffer png = encode_png(picture, png_kinds[3], false, 0);
	struct buffer jpeg = encode_jpeg(picture, 8, JCS_GRAYSCALE, false, 0);

	png.data[png.size - 24] ^= 1;
	sample_assert_refused(png.data, png.size, "damaged");
	memcpy(jpeg.data + jpeg.size - 40, "\xff\xd9", 2);
	sample_assert_refused(jpeg.data, jpeg.size, "damaged");
	buffer_finish(&png);
	buffer_finish(&jpeg);
}

Suite *test_suite(void)
{
	Suite *suite = suite_create("image formats");
	TCase *tests = tcase_create("formats");

	tcase_add_loop_test(tests, png_of_every_kind, 0, ARRAY_SIZE(png_kinds));
	tcase_add_loop_test(tests, interlacing_does_not_change_a_scaled_picture, 0, 4);
	tcase_add_loop_test(tests, jpeg_of_every_kind, 0, ARRAY_SIZE(colour_spaces));
	tcase_add_loop_test(tests, exif_orientation, 1, ARRAY_SIZE(stored));
	tcase_add_loop_test(tests, gif_still, 0, 2);
	tcase_add_test(tests, gif_disposal_and_delays);
	tcase_add_test(tests, gif_loop_count);
	tcase_add_test(tests, an_animation_is_an_icon_only_if_all_its_frames_are);
	tcase_add_test(tests, apng_disposal_blending_and_delays);
	tcase_add_test(tests, apng_plays_and_fallback);
	tcase_add_test(tests, a_file_of_jpeg_frames);
	tcase_add_test(tests, xbm_of_every_form);
	tcase_add_loop_test(tests, pnm_of_every_form, 0, ARRAY_SIZE(pnm_files));
	tcase_add_loop_test(tests, bad_files_are_refused_with_the_cause, 0, ARRAY_SIZE(bad_files));
	tcase_add_test(tests, a_file_that_lacks_pixels_gives_no_frame);
	tcase_add_test(tests, damage_is_not_painted_over);
	suite_add_tcase(suite, tests);
	return suite;
}
