/* Layout and drawing of text. The default font is 8 by 16, and an ideograph is 16 wide. */
#include <sys/stat.h>
#include <unistr.h>
#include <zlib.h>

#include "common/macros.h"
#include "daemon/fonts/fonts_private.h"
#include "protocol/triplane-protocol.h"
#include "tests/text/typeset.h"

#define MARK "\uFFFD"

/* Text in a box, and the plain text that it must come out as. */
static const struct {
	const char *given, *seen;
	int width, height;
	bool wrap, ellipsis;
} layouts[] = {
	{ "one two three", "one two\nthree", 64, 0, true, false },
	{ "one two three", "one two\nthree", 56, 0, true, false },
	{ "one    two", "one\ntwo", 32, 0, true, false },
	{ "abcdefghij", "abcd\nefgh\nij", 39, 0, true, false },
	{ "well-known", "well-\nknown", 64, 0, true, false },
	{ "a 5\u00A0kg", "a\n5 kg", 40, 0, true, false },
	{ "ab\u200Bcde", "ab\ncde", 32, 0, true, false },
	{ "ab\n\n  cd", "ab\n\n  cd", 32, 0, true, false },
	{ "ab   \ncd", "ab\ncd", 16, 0, true, false },
	{ "床前明月光", "床前\n明月\n光", 40, 0, true, false },
	/* A line may not start with a full stop. */
	{ "地上霜。举头", "地上\n霜。举\n头", 48, 0, true, false },
	{ "one two three", "one two three", 0, 0, true, true },
	{ "abcdefgh", "abcdefgh", 64, 0, false, true },
	{ "abcdefghi", "abcdefg…", 64, 0, false, true },
	{ "abcdef ghi\nj", "abcdef…\nj", 64, 0, false, true },
	{ "abcd     ", "abcd", 32, 0, false, true },
	{ "温度温度", "温度…", 48, 0, false, true },
	{ "a\nb\nc", "a\nb…", 0, 40, false, true },
	{ "a\nb\n", "a\nb", 0, 32, false, true },
	{ "one two six ten", "one\ntwo…", 32, 32, true, true },
	{ "a\tb\n12345678\tc", "a       b\n12345678        c", 0, 0, false, false },
	{ "a\r\nb\rc\u2028d", "a\nb\nc\nd", 0, 0, false, false },
	{ "\uFEFFe\u0301A\u030A", "éÅ", 0, 0, false, false },
	{ "\u1112\u1161\u11AB", "한", 0, 0, false, false },
	{ "☀\uFE0F", "☀", 0, 0, false, false },
	{ "a\xff"
	  "b\xe4\xb8",
	  "a" MARK "b" MARK, 0, 0, false, false },
	{ "\x1b[m\x7f", MARK "[m" MARK, 0, 0, false, false },
	{ "\U0010FFF0", MARK, 0, 0, false, false },
};

START_TEST(comes_out_as)
{
	struct text given =
		TEXT(layouts[_i].given, .box = { 0, 0, layouts[_i].width, layouts[_i].height },
		     .wrap = layouts[_i].wrap, .ellipsis = layouts[_i].ellipsis);
	struct text seen = TEXT(layouts[_i].seen);

	ck_assert(look_alike(given, seen));
	ck_assert_int_eq(measure(given).width, measure(seen).width);
	ck_assert_int_eq(measure(given).height, measure(seen).height);
	ck_assert_int_eq(measure(given).lines, measure(seen).lines);
}
END_TEST

START_TEST(measures)
{
	struct text_metrics metrics = measure(TEXT("Hello\n温度 21\n"));

	ck_assert_int_eq(metrics.width, 56);
	ck_assert_int_eq(metrics.height, 32);
	ck_assert_int_eq(metrics.lines, 2);
	ck_assert_int_eq(metrics.line_height, 16);
	ck_assert_int_eq(metrics.ascent, 12);
	ck_assert_int_eq(measure((struct text){ 0 }).width, 0);
	ck_assert_int_eq(measure((struct text){ 0 }).lines, 1);
	ck_assert_int_eq(measure(TEXT("\n\n")).lines, 2);
	ck_assert_int_eq(measure((struct text){ .utf8 = "a\0b", .size = 3 }).width, 24);
	ck_assert_int_eq(measure(TEXT("abc", .box.width = 3, .wrap = true)).lines, 3);
}
END_TEST

START_TEST(aligns_in_the_box_or_on_a_point)
{
	enum text_align across = _i % 3, down = _i / 3;
	struct text boxed =
		TEXT("abcd", .box = { 10, 20, 101, 51 }, .horizontal = across, .vertical = down);
	struct text anchored =
		TEXT("abcd", .box = { .x = 50, .y = 50 }, .horizontal = across, .vertical = down);

	ck_assert(look_alike(boxed, TEXT("abcd", .box = { .x = 10 + 69 * across / 2,
							  .y = 20 + 35 * down / 2 })));
	ck_assert(look_alike(anchored,
			     TEXT("abcd", .box = { .x = 50 - 16 * across, .y = 50 - 8 * down })));
}
END_TEST

START_TEST(aligns_each_line)
{
	ck_assert(look_alike(TEXT("abcd ef", .box.width = 40, .horizontal = TEXT_END, .wrap = true),
			     TEXT(" abcd\n   ef")));
}
END_TEST

START_TEST(each_ink_is_clipped_to_the_box)
{
	/* The marks overlap their letter, and each other. */
	struct text text = TEXT("Wq\u0336\u0336jf\n温度y", .font = "sans-bold:24",
				.box = { .x = -3, .y = -4 });
	struct random random = { 1 };
	struct bitmap *shape = typeset(text), *actual = picture_noise(&random, 320, 100);
	struct bitmap *expected = bitmap_clone(actual);
	struct canvas whole = canvas_whole(expected);

	text.box.width = 50;
	text.box.height = 37;

	struct canvas box = canvas_clip(&whole, text.box);
	ck_assert_int_gt(picture_ink_in(shape, box.clip), 100);
	ck_assert_int_lt(picture_ink_in(shape, box.clip), picture_ink(shape));
	draw_bitmap(&box, 0, 0, shape, _i);
	ck_assert(pictures_match(typeset_on(actual, text, _i), expected));
	bitmap_destroy(shape);
}
END_TEST

static int ink_of(struct text text)
{
	struct bitmap *picture = typeset(text);
	int ink = picture_ink(picture);

	bitmap_destroy(picture);
	return ink;
}

static const char *const any_fonts[] = { "tiny",     "fixed:8",	   "terminus:12",
					 "terminus", "chinese:24", "terminus-bold:48",
					 "unifont",  "sans:14",	   "digits:40" };

START_TEST(every_script_is_drawn_whole_in_its_line)
{
	static const char *const samples[] = { "温", "體", "あ", "한", "ก", "ᚠ", "\U0001F600" };

	for (size_t i = 0; i < ARRAY_SIZE(samples); i++) {
		struct text loose = TEXT(samples[i], .font = any_fonts[_i],
					 .box = { .x = 0, .y = 20 }),
			    tight = loose;

		tight.box.height = measure(loose).height;
		ck_assert_int_gt(ink_of(loose), 0);
		ck_assert(look_alike(loose, tight));
		ck_assert(!look_alike(
			loose, TEXT(MARK, .font = any_fonts[_i], .box = { .x = 0, .y = 20 })));
	}
	ck_assert_int_gt(ink_of(TEXT("\xff", .font = any_fonts[_i])), 0);
}
END_TEST

START_TEST(fallback_shares_the_baseline)
{
	int rise = measure(TEXT("", .font = "unifont")).ascent - measure(TEXT("")).ascent;

	ck_assert(look_alike(TEXT("ɐ", .box.y = rise), TEXT("ɐ", .font = "unifont")));
}
END_TEST

START_TEST(only_lines_with_a_taller_fallback_grow)
{
	ck_assert_int_eq(measure(TEXT("a\n温\n\xff", .font = "tiny")).height, 6 + 16 + 6);
}
END_TEST

/* In a box with no room for a taller line. `seen` is NULL where the last glyph is squeezed. */
static const struct {
	const char *font, *given, *seen;
	int height;
} low_boxes[] = {
	{ "fixed:8", "Mỹ Tâm ệ", "My Tâm e", 8 }, { "terminus:12", "a\nTâm ɐ", NULL, 24 },
	{ "terminus:12", "RAID 温", NULL, 15 },	  { "fixed:8", "RAID \U0001F600", NULL, 8 },
	{ "tiny", "RAID \u0633\u0644", NULL, 6 },
};

START_TEST(a_borrowed_glyph_shrinks_where_its_line_cannot_grow)
{
	struct text boxed = TEXT(low_boxes[_i].given, .font = low_boxes[_i].font,
				 .box.height = low_boxes[_i].height, .ellipsis = true);
	struct text loose = TEXT(boxed.utf8, .font = boxed.font), rest = loose;
	struct text_metrics metrics = measure(boxed);

	ck_assert_int_gt(measure(loose).height, boxed.box.height);
	ck_assert_int_eq(metrics.height, measure(loose).lines * metrics.line_height);
	if (low_boxes[_i].seen) {
		ck_assert(look_alike(boxed, TEXT(low_boxes[_i].seen, .font = boxed.font)));
		return;
	}
	rest.size = (size_t)(strrchr(rest.utf8, ' ') - rest.utf8);
	ck_assert_int_gt(ink_of(boxed), ink_of(rest));
	ck_assert(pictures_match(typeset_on(typeset(boxed), rest, INK_SET), typeset(boxed)));
}
END_TEST

START_TEST(a_smaller_source_comes_before_squeezing)
{
	struct text borrowed = TEXT("ɐ", .font = "terminus:12", .box.height = 12);

	ck_assert(look_alike(borrowed, TEXT("ɐ", .font = "fixed:12")));
	/* With no box, the surface is the limit. */
	ck_assert(pictures_match(
		typeset_on(picture_blank(32, 12), TEXT("aɐ", .font = "terminus:12"), INK_SET),
		typeset_on(picture_blank(32, 12),
			   TEXT("aɐ", .font = "terminus:12", .box.height = 12), INK_SET)));
	/* Without its stroke, this sign would mean the opposite. */
	ck_assert(!look_alike(TEXT("\u2241", .font = "tiny", .box.height = 6),
			      TEXT("\u223C", .font = "tiny", .box.height = 6)));
}
END_TEST

START_TEST(ink_past_the_ends_of_a_line_is_whole)
{
	struct text loose = TEXT(_i % 2 ? "if" : "July", .box = { 50, 0, 0, 0 },
				 .font = _i % 2 ? "sans:48" : "sans-bold:48");
	struct text boxed = loose, at_edge = loose;

	boxed.box.width = measure(loose).width + _i / 6 * 30;
	boxed.horizontal = _i / 2 % 3;
	at_edge.box.x = 0;
	ck_assert_int_eq(ink_of(boxed), ink_of(loose));
	ck_assert_int_eq(ink_of(at_edge), ink_of(loose));
}
END_TEST

/* Unifont's Chinese differs between its versions. These are the files of Debian 12 and 13. */
static const off_t unifont_sizes[] = { 5076588, 5105304 };

static int find_unifont_version(void)
{
	struct stat file;

	ck_assert_int_eq(stat(catalog_find(&fonts->catalog, "unifont")->path, &file), 0);
	for (size_t i = 0; i < ARRAY_SIZE(unifont_sizes); i++)
		if (file.st_size == unifont_sizes[i])
			return i;
	return -1;
}

/* What 1.0.0 and 1.1.0 draw. These are bitmaps, so FreeType's version does not count. */
static const struct {
	const char *font;
	uint32_t checksums[ARRAY_SIZE(unifont_sizes)];
} released[] = {
	{ "terminus", { 0x279bb192, 0x812487fb } },
	{ "terminus:12", { 0x85a56c23, 0xa40e39b3 } },
	{ "terminus-bold:20", { 0xce07d73a, 0xc474c995 } },
	{ "tiny", { 0x36dcc59d, 0x02b0b682 } },
	{ "fixed", { 0x0d32ca3f, 0x88b699b7 } },
	{ "unifont", { 0xd4101ef3, 0x20594ed5 } },
	{ "chinese:24", { 0xdea458e8, 0xdea458e8 } },
	{ "digits:16", { 0x20f9cfb6, 0x9df89760 } },
	{ "8x13", { 0xfc5476f5, 0xb49b86c4 } },
};

START_TEST(latin_cyrillic_and_chinese_keep_their_pixels)
{
	struct bitmap *picture = typeset(TEXT(
		"Łódź 21.5 °C, Mỹ\tЖук ещё © ∞ 温度，床前明月光。 and more, and more, and more",
		.font = released[_i].font, .box = { 3, 2, 200, 90 }, .horizontal = _i % 3,
		.wrap = true, .ellipsis = true));
	uint8_t packed[320 / 8 * 100];
	int version = find_unifont_version();

	bitmap_pack(picture, packed);
	if (version < 0)
		test_skip("the released pixels are not known for this version of Unifont");
	else
		ck_assert_uint_eq(crc32(0, packed, sizeof(packed)),
				  released[_i].checksums[version]);
	bitmap_destroy(picture);
}
END_TEST

/* Two texts take turns, with files to open, and a cache that holds almost nothing. */
START_TEST(text_that_is_done_in_turns_is_the_same)
{
	struct fonts *cold = fonts_create(&(struct fonts_config){ .glyph_cache_bytes = 1 }, &error);
	char page[3 * 1300 + 1] = "";
	struct text_job *jobs[2] = { NULL };
	struct text_metrics metrics;
	struct random random = { 1 };
	struct bitmap *actual = picture_noise(&random, 1000, 400), *expected = bitmap_clone(actual);
	struct canvas canvas = canvas_whole(actual);
	int drawn = TEXT_UNFINISHED, measured = TEXT_UNFINISHED, turns = 0;

	for (int i = 0; i < 1300; i++)
		u8_uctomb((uint8_t *)page + 3 * i, i % 2 ? 0xac00 + i : 0x900 + i % 0x380, 3);

	struct text a =
		TEXT(page, .font = "18x18ko", .box.width = 1000, .wrap = true, .job = &jobs[0]);
	struct text b =
		TEXT(page, .font = "chinese:24", .box.width = 500, .wrap = true, .job = &jobs[1]);

	for (; drawn == TEXT_UNFINISHED || measured == TEXT_UNFINISHED; turns++) {
		if (drawn == TEXT_UNFINISHED)
			drawn = text_draw(cold, &canvas, &a, _i, &error);
		if (measured == TEXT_UNFINISHED)
			measured = text_measure(cold, &b, &metrics, &error);
	}
	ck_assert(drawn == 0 && measured == 0 && !jobs[0] && !jobs[1]);
	ck_assert_int_gt(turns, 1);
	a.job = b.job = NULL;
	ck_assert(pictures_match(actual, typeset_on(expected, a, _i)));
	ck_assert_int_eq(metrics.height, measure(b).height);
	ck_assert_int_eq(metrics.width, measure(b).width);

	/* Giving up leaks nothing, even while a file is being opened. */
	b = TEXT(page, .font = "18x18ja", .job = &jobs[1]);
	ck_assert_int_ge(text_measure(cold, &b, &metrics, &error), 0);
	fonts_destroy(cold);
	text_job_destroy(jobs[1]);
}
END_TEST

START_TEST(a_combining_mark_takes_no_room)
{
	struct text plain = TEXT("q", .font = any_fonts[_i]),
		    marked = TEXT("q\u0301", .font = any_fonts[_i]);

	ck_assert_int_eq(measure(marked).width, measure(plain).width);
	ck_assert_int_gt(ink_of(marked), ink_of(plain));
}
END_TEST

START_TEST(ellipsis_is_three_stops_in_a_font_without_one)
{
	ck_assert(look_alike(TEXT("abcdefg", .font = "8x16", .box.width = 48, .ellipsis = true),
			     TEXT("abc...", .font = "8x16")));
}
END_TEST

START_TEST(costly_text_is_refused)
{
	char many[66] = "";
	struct text_metrics metrics;

	memset(many, '8', 64);
	ck_assert_int_eq(measure(TEXT(many, .font = "digits:512")).height, 512);
	many[64] = '8';
	ck_assert_int_eq(text_measure(fonts, &TEXT(many, .font = "digits:512"), &metrics, &error),
			 -1);
	ck_assert_int_eq(error.code, TRIPLANE_ERROR_LIMIT);
	ck_assert_ptr_nonnull(strstr(error.text, "at most 64"));
}
END_TEST

Suite *test_suite(void)
{
	Suite *suite = suite_create("text");
	TCase *tests = tcase_create("text");

	tcase_add_unchecked_fixture(tests, open_fonts, close_fonts);
	tcase_add_loop_test(tests, comes_out_as, 0, ARRAY_SIZE(layouts));
	tcase_add_test(tests, measures);
	tcase_add_loop_test(tests, aligns_in_the_box_or_on_a_point, 0, 9);
	tcase_add_test(tests, aligns_each_line);
	tcase_add_loop_test(tests, each_ink_is_clipped_to_the_box, INK_SET, INK_COPY + 1);
	tcase_add_loop_test(tests, every_script_is_drawn_whole_in_its_line, 0,
			    ARRAY_SIZE(any_fonts));
	tcase_add_test(tests, fallback_shares_the_baseline);
	tcase_add_test(tests, only_lines_with_a_taller_fallback_grow);
	tcase_add_loop_test(tests, a_combining_mark_takes_no_room, 0, ARRAY_SIZE(any_fonts));
	tcase_add_test(tests, ellipsis_is_three_stops_in_a_font_without_one);
	tcase_add_loop_test(tests, a_borrowed_glyph_shrinks_where_its_line_cannot_grow, 0,
			    ARRAY_SIZE(low_boxes));
	tcase_add_test(tests, a_smaller_source_comes_before_squeezing);
	tcase_add_loop_test(tests, ink_past_the_ends_of_a_line_is_whole, 0, 12);
	tcase_add_loop_test(tests, latin_cyrillic_and_chinese_keep_their_pixels, 0,
			    ARRAY_SIZE(released));
	tcase_add_loop_test(tests, text_that_is_done_in_turns_is_the_same, INK_SET, INK_COPY + 1);
	tcase_add_test(tests, costly_text_is_refused);
	suite_add_tcase(suite, tests);
	return suite;
}
