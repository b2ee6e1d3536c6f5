/* The order and shapes of every script, against Unicode's own cases and HarfBuzz's own program. */
#include <stdio.h>
#include <stdlib.h>
#include <uninorm.h>
#include <unistd.h>
#include <unistr.h>

#include "daemon/text/block.h"
#include "tests/text/typeset.h"

#define BIDI_CASES "/usr/share/unicode/BidiCharacterTest.txt"
#define BIDI_CASE_MAX 256
#define HB_SHAPE "/usr/bin/hb-shape"
/* Shows what follows from left to right, as it is written here. */
#define LRO "\u202D"

static void open_with_unifont_alone(void)
{
	open_fonts_with((struct fonts_config){ .fallback = "none" });
}

static bool is_skipped(bool present, const char *what, const char *package)
{
	char reason[128];

	snprintf(reason, sizeof(reason), "install %s for %s", package, what);
	if (!present)
		test_skip(reason);
	return !present;
}

/* Returns how many numbers the field has. An "x", for a character with no place, is -1. */
static size_t read_field(char **line, int base, int *numbers)
{
	char *field = strsep(line, ";"), *item;
	size_t count = 0;

	while ((item = strsep(&field, " ")) && count < BIDI_CASE_MAX)
		numbers[count++] = *item == 'x' ? -1 : (int)strtol(item, NULL, base);
	return count;
}

static bool passes_bidi_case(const struct bidi *bidi, char *line)
{
	int given[BIDI_CASE_MAX], levels[BIDI_CASE_MAX], order[BIDI_CASE_MAX];
	int direction[BIDI_CASE_MAX] = { 0 }, level[BIDI_CASE_MAX] = { 0 };
	uint32_t codes[BIDI_CASE_MAX + 1];
	size_t count = read_field(&line, 16, given), seen = 0;
	struct bidi_text text;

	read_field(&line, 10, direction);
	read_field(&line, 10, level);
	if (read_field(&line, 10, levels) != count)
		return false;

	size_t shown = read_field(&line, 10, order);
	/* A client sets a paragraph's direction by starting it with a direction mark. */
	int marks = *direction < 2;

	codes[0] = *direction ? 0x200f : 0x200e;
	for (size_t i = 0; i < count; i++)
		codes[i + marks] = (uint32_t)given[i];
	count += marks;

	bool needed = bidi_is_needed(codes, count);
	bool right = bidi_text_init(&text, bidi, codes, count) &&
		     bidi_order_line(&text, bidi, 0, count) && text.paragraph_levels[0] == *level;

	for (size_t i = 0; i < count && right; i++) {
		int at = (needed ? text.order[i] : (int)i) - marks;

		if (at >= 0 && levels[at] >= 0)
			right = seen < shown && order[seen++] == at;
	}
	bidi_text_finish(&text);
	return right && seen == shown;
}

START_TEST(the_order_is_that_of_unicodes_test_cases)
{
	FILE *file = fopen(BIDI_CASES, "re");
	char line[2048];
	int cases = 0, failures = 0;

	if (is_skipped(file, "Unicode's cases", "unicode-data"))
		return;

	struct bidi *bidi = bidi_create(&error);
	ck_assert_msg(bidi, "%s", error.text);
	for (int number = 1; fgets(line, sizeof(line), file); number++) {
		if (*line == '#' || !strchr(line, ';'))
			continue;
		cases++;
		if (!passes_bidi_case(bidi, line) && failures++ < 20)
			printf("%s:%d is in another order\n", BIDI_CASES, number);
	}
	fclose(file);
	bidi_destroy(bidi);
	fflush(stdout);
	ck_assert_int_gt(cases, 90000);
	ck_assert_int_eq(failures, 0);
}
END_TEST

/* Text in a box, and what it must come out as, with each line from its left. */
static const struct {
	const char *given, *seen;
	int width, height;
	bool wrap;
} orders[] = {
	{ "\u05D0\u05D1 42", LRO "42 \u05D1\u05D0", 0, 0, false },
	{ "a \u05D0\u05D1 42!", LRO "a 42 \u05D1\u05D0!", 0, 0, false },
	{ "\u05D0 (ab) [\u05D1\u05D2]!", LRO "![\u05D2\u05D1] (ab) \u05D0", 0, 0, false },
	{ "\u05D0\u05D1.\nab.", LRO ".\u05D1\u05D0\nab.", 0, 0, false },
	{ "\u200Fab.", ".ab", 0, 0, false },
	{ "\u05D0\u05D1 \u05D2\u05D3 \u05D4", LRO "\u05D3\u05D2 \u05D1\u05D0\n\u05D4", 40, 0,
	  true },
	/* The second line is still in a right-to-left paragraph. */
	{ "\u05D0\u05D1\u05D2 ab.", LRO "\u05D2\u05D1\u05D0\n.ab", 32, 0, true },
	{ "\u05D0\u05D1\u05D2\u05D3\u05D4", LRO "…\u05D2\u05D1\u05D0", 32, 0, false },
	{ "a \u05D0\u05D1\u05D2\u05D3", LRO "a \u05D1\u05D0…", 40, 0, false },
	{ "\u05D0\u05D1 \u05D2\u05D3", LRO "…\u05D1\u05D0", 32, 16, true },
	{ "\u05D0 q\u0301!", LRO "!q\u0301 \u05D0", 0, 0, false },
};

START_TEST(lines_are_cut_as_they_are_read_and_then_put_in_order)
{
	struct text given =
		TEXT(orders[_i].given, .box = { 0, 0, orders[_i].width, orders[_i].height },
		     .wrap = orders[_i].wrap, .ellipsis = true);
	struct text seen = TEXT(orders[_i].seen);

	ck_assert(look_alike(given, seen));
	ck_assert_int_eq(measure(given).width, measure(seen).width);
}
END_TEST

START_TEST(hebrew_starts_at_the_right)
{
	struct bitmap *expected = typeset(TEXT("42"));

	typeset_on(expected, TEXT("\u05D1", .box.x = 24), INK_SET);
	typeset_on(expected, TEXT("\u05D0", .box.x = 32), INK_SET);
	ck_assert(pictures_match(typeset(TEXT("\u05D0\u05D1 42")), expected));
}
END_TEST

static const char *const cell_fonts[] = { "terminus", "terminus:32", "tiny", "unifont",
					  "fixed:20" };

START_TEST(arabic_is_joined_in_a_font_of_cells)
{
	/* Seen, lam, alef and meem: an initial form, a final ligature, and an isolated form. */
	struct text letters = TEXT("\u0633\u0644\u0627\u0645", .font = cell_fonts[_i]);

	ck_assert(look_alike(letters, TEXT("\uFEB3\uFEFC\uFEE1", .font = cell_fonts[_i])));
	ck_assert(!look_alike(letters, TEXT("\uFEB1\uFEDD\uFE8D\uFEE1", .font = cell_fonts[_i])));
	ck_assert_int_eq(measure(letters).width,
			 3 * measure(TEXT("\u0645", .font = cell_fonts[_i])).width);
}
END_TEST

/* The letters that an Arabic glyph stands for. Returns how many there are. */
static int letters_of(const struct shaped_glyph *glyph, ucs4_t *letters)
{
	const struct face *face = faces_open(&fonts->faces, glyph->strike.file, &error);
	int tag;

	for (*letters = 0x621; face && *letters <= 0x64a; ++*letters)
		if (face_glyph_index(face, *letters) == glyph->code)
			return 1;
	for (ucs4_t form = 0xfefc; face && form >= 0xfb50; form--)
		if (face_glyph_index(face, form) == glyph->code)
			return MAX(uc_decomposition(form, &tag, letters), 0);
	return 0;
}

/* HarfBuzz makes its own ligatures for a font with no tables, and has made wrong ones. */
START_TEST(any_two_arabic_letters_keep_their_meaning)
{
	for (ucs4_t pair = 0; pair < 36 * 36; pair++) {
		ucs4_t given[2] = { pair / 36, pair % 36 }, seen[4 * UC_DECOMPOSITION_MAX_LENGTH];
		char utf8[5] = "";
		struct text_block block = { 0 };
		int count = 0;

		for (int i = 0; i < 2; i++) {
			given[i] += given[i] < 26 ? 0x621 : 0x641 - 26;
			u8_uctomb((uint8_t *)utf8 + 2 * i, given[i], 2);
		}
		ck_assert(text_block_run(&block, fonts,
					 &TEXT(utf8, .font = _i ? "10x20" : "unifont"), 0,
					 &error) == 0);

		const struct shaped_glyph *glyphs = (const void *)block.shaped.data;
		for (size_t i = MIN(block.shaped.size / sizeof(*glyphs), 4); i > 0; i--)
			count += letters_of(&glyphs[i - 1], seen + count);
		ck_assert_msg(count == 2 && memcmp(seen, given, sizeof(given)) == 0, "%s", utf8);
		text_block_finish(&block);
	}
}
END_TEST

START_TEST(a_right_to_left_mark_is_on_its_own_letter)
{
	static const char *const pairs[][2] = { { " \u05DC\u05DC ", " \u05DC\u05B8\u05DC " },
						{ " \u062F\u062F ", " \u062F\u064E\u062F " } };
	const char *font = _i / 2 ? "10x20" : "unifont";
	int cell = _i / 2 ? 10 : 8;
	struct bitmap *mark = typeset_on(typeset(TEXT(pairs[_i % 2][1], .font = font)),
					 TEXT(pairs[_i % 2][0], .font = font), INK_INVERT);

	ck_assert_int_gt(picture_ink(mark), 0);
	ck_assert_int_eq(picture_ink_in(mark, (struct rect){ 2 * cell, 0, cell, 100 }),
			 picture_ink(mark));
	bitmap_destroy(mark);
}
END_TEST

START_TEST(a_long_word_stays_joined_where_it_is_shaped_in_parts)
{
	char letters[2 * 60 + 1] = "", forms[3 * 60 + 1] = "";
	char *letter = letters, *form = forms;

	for (int i = 0; i < 60; i++) {
		letter = stpcpy(letter, "\u0628");
		form = stpcpy(form, i == 0 ? "\uFE91" : i == 59 ? "\uFE90" : "\uFE92");
	}
	ck_assert(look_alike(TEXT(letters, .box.width = 300, .wrap = true),
			     TEXT(forms, .box.width = 300, .wrap = true)));
}
END_TEST

/*
 * A font, the file that it must take the word from, and the word. Unifont is not here, because
 * hb-shape 6.0 gives wrong Arabic ligatures with it.
 */
static const struct {
	const char *font, *file, *word;
} words[] = {
	{ "sans:24", "DejaVuSans", "بِالعالم" },
	{ "sans:24", "DejaVuSans", "שָׁלוֹם" },
	{ "", "NotoSansArabic-Regular", "الله" },
	{ "", "NotoSansDevanagari-Regular", "क्षत्रिय" },
	{ "tiny", "NotoSansDevanagari-Regular", "हिन्दी" },
	{ "terminus-bold:32", "NotoSansDevanagari-Bold", "कार्य" },
	{ "sans:24", "NotoSansBengali-Regular", "বিদ্যুৎ" },
	{ ":24", "NotoSansTamil-Regular", "கொழும்பு" },
	{ ":24", "NotoSansTelugu-Regular", "స్త్రీ" },
	{ ":24", "NotoSansThai-Regular", "น้ำที่" },
	{ ":24", "NotoSansKhmer-Regular", "ខ្មែរ" },
	{ ":24", "NotoSerifTibetan-Regular", "བསྒྲུབས" },
	{ "Noto Nastaliq Urdu:48", "NotoNastaliqUrdu-Regular", "پاکستان" },
};

START_TEST(the_glyphs_are_those_of_hb_shape)
{
	const struct font_file *file = catalog_find(&fonts->catalog, words[_i].file);
	struct text_block block = { 0 };
	char command[512], expected[256] = "", actual[256] = "", *end = actual;

	if (is_skipped(file, words[_i].file, "fonts-noto-core") ||
	    is_skipped(access(HB_SHAPE, X_OK) == 0, "hb-shape", "libharfbuzz-bin"))
		return;
	snprintf(command, sizeof(command),
		 "printf %%s '%s' | " HB_SHAPE " --no-glyph-names --no-positions --no-clusters "
		 "--remove-default-ignorables '%s'",
		 words[_i].word, file->path);

	/* NOLINTNEXTLINE(cert-env33-c): the command is made of the table above. */
	FILE *output = popen(command, "re");
	ck_assert(output && fgets(expected, sizeof(expected), output));
	ck_assert_int_eq(pclose(output), 0);

	ck_assert_int_eq(text_block_run(&block, fonts,
					&TEXT(words[_i].word, .font = words[_i].font), 0, &error),
			 0);

	const struct shaped_glyph *glyphs = (const void *)block.shaped.data;
	for (size_t i = 0; i < block.shaped.size / sizeof(*glyphs); i++) {
		ck_assert_ptr_eq(glyphs[i].strike.file, file);
		end += sprintf(end, "%c%u", i ? '|' : '[', glyphs[i].code);
	}
	stpcpy(end, "]\n");
	ck_assert_str_eq(actual, expected);
	text_block_finish(&block);
}
END_TEST

START_TEST(a_borrowed_word_is_whole_in_its_line)
{
	static const char *const lines[] = { "terminus:12", "terminus", "sans:24", "terminus:48" };

	for (size_t i = 0; i < ARRAY_SIZE(lines) && strncmp(words[_i].file, "NotoS", 5) == 0; i++) {
		struct text loose = TEXT(words[_i].word, .font = lines[i], .box = { 20, 20, 0, 0 });
		struct text tight = loose;

		tight.box.height = measure(loose).height;
		ck_assert_msg(look_alike(loose, tight), "%s", lines[i]);
	}
	ck_assert_int_gt(measure(TEXT(words[_i].word)).width, 0);
}
END_TEST

START_TEST(a_conjunct_is_measured_wrapped_and_cut_as_one)
{
	if (is_skipped(catalog_find(&fonts->catalog, "NotoSansDevanagari-Regular"), "Hindi",
		       "fonts-noto-core"))
		return;

	int width = measure(TEXT("क्षि")).width;
	ck_assert_int_lt(width, measure(TEXT("कषि")).width);
	ck_assert(look_alike(TEXT("क्षिक्षि", .box.width = 2 * width - 1, .wrap = true),
			     TEXT("क्षि\nक्षि")));
	ck_assert(look_alike(TEXT("क्षिक्षिक्षि", .box.width = 2 * width + 7, .ellipsis = true),
			     TEXT("क्षि…")));
}
END_TEST

START_TEST(a_thai_tone_mark_is_above_the_vowel)
{
	struct bitmap *vowel = typeset(TEXT("ที")), *tone = typeset(TEXT("ที่"));
	struct bitmap *own_vowel = typeset(TEXT("ที", .font = "unifont"));

	ck_assert(pictures_match(tone, typeset(TEXT("ที่", .font = "unifont"))));
	ck_assert(pictures_match(vowel, own_vowel));
}
END_TEST

START_TEST(other_text_loads_no_library)
{
	bitmap_destroy(typeset(TEXT("Łódź Жук 温度 한국 ‘—’ €\uFEFF \U0001F600")));
	ck_assert(!fonts->bidi && !fonts->shaper);
	bitmap_destroy(typeset(TEXT("\u05D0\u05D1")));
	ck_assert(fonts->bidi && !fonts->shaper);
}
END_TEST

Suite *test_suite(void)
{
	Suite *suite = suite_create("scripts");
	TCase *alone = tcase_create("unifont"), *noto = tcase_create("noto");

	tcase_add_checked_fixture(alone, open_with_unifont_alone, close_fonts);
	tcase_add_test(alone, the_order_is_that_of_unicodes_test_cases);
	tcase_add_loop_test(alone, lines_are_cut_as_they_are_read_and_then_put_in_order, 0,
			    ARRAY_SIZE(orders));
	tcase_add_test(alone, hebrew_starts_at_the_right);
	tcase_add_loop_test(alone, arabic_is_joined_in_a_font_of_cells, 0, ARRAY_SIZE(cell_fonts));
	tcase_add_loop_test(alone, any_two_arabic_letters_keep_their_meaning, 0, 2);
	tcase_add_loop_test(alone, a_right_to_left_mark_is_on_its_own_letter, 0, 4);
	tcase_add_test(alone, a_long_word_stays_joined_where_it_is_shaped_in_parts);
	suite_add_tcase(suite, alone);

	tcase_add_checked_fixture(noto, open_fonts, close_fonts);
	tcase_add_loop_test(noto, the_glyphs_are_those_of_hb_shape, 0, ARRAY_SIZE(words));
	tcase_add_loop_test(noto, a_borrowed_word_is_whole_in_its_line, 0, ARRAY_SIZE(words));
	tcase_add_test(noto, a_conjunct_is_measured_wrapped_and_cut_as_one);
	tcase_add_test(noto, a_thai_tone_mark_is_above_the_vowel);
	tcase_add_test(noto, other_text_loads_no_library);
	suite_add_tcase(suite, noto);
	return suite;
}
