/* Layout and drawing of text. The default font is 8 by 16, and an ideograph is 16 wide. */
#include "common/macros.h"
#include "protocol/triplane-protocol.h"
#include "tests/draw/typeset.h"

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
	tcase_add_test(tests, costly_text_is_refused);
	suite_add_tcase(suite, tests);
	return suite;
}
