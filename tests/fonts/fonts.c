/* Font names, sizes, folders and the glyph cache. */
#include <ftw.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistr.h>
#include <zlib.h>

#include "common/macros.h"
#include "daemon/fonts/fonts_private.h"
#include "protocol/triplane-protocol.h"
#include "tests/text/typeset.h"

/* Its one glyph, for "A", is three pixels on a diagonal. */
static const char slash_bdf[] =
	"STARTFONT 2.1\nFONT slash\nSIZE 4 72 72\nFONTBOUNDINGBOX 3 4 0 -1\nSTARTPROPERTIES 4\n"
	"FONT_ASCENT 3\nFONT_DESCENT 1\nCHARSET_REGISTRY \"ISO10646\"\nCHARSET_ENCODING \"1\"\n"
	"ENDPROPERTIES\nCHARS 1\nSTARTCHAR A\nENCODING 65\nSWIDTH 1000 0\nDWIDTH 4 0\n"
	"BBX 3 3 0 0\nBITMAP\n20\n40\n80\nENDCHAR\nENDFONT\n";

static char folder[32];

/* A mode of "wT" writes it plain. */
static void write_file(const char *name, const char *mode, const char *content)
{
	char path[128];

	snprintf(path, sizeof(path), "%s/%s", folder, name);

	gzFile file = gzopen(path, mode);
	ck_assert_ptr_nonnull(file);
	ck_assert_int_ge(gzputs(file, content), 0);
	ck_assert_int_eq(gzclose(file), Z_OK);
}

static void make_folder(void)
{
	char path[128];

	snprintf(folder, sizeof(folder), "/tmp/triplane-fonts-XXXXXX");
	ck_assert_ptr_nonnull(mkdtemp(folder));
	snprintf(path, sizeof(path), "%s/deeper", folder);
	ck_assert_int_eq(mkdir(path, 0700), 0);
	write_file("deeper/My Slash.BDF", "wT", slash_bdf);
	write_file("packed.bdf.gz", "w", slash_bdf);
	write_file("9x18B.bdf", "wT", slash_bdf);
	write_file("broken.ttf", "wT", "not a font");
	write_file("empty.pcf.gz", "w", "");
	write_file("notes.txt", "wT", slash_bdf);
}

static int remove_entry(const char *path, const struct stat *status, int kind, struct FTW *place)
{
	(void)status, (void)kind, (void)place;
	return remove(path);
}

static void remove_folder(void)
{
	nftw(folder, remove_entry, 4, FTW_DEPTH | FTW_PHYS);
}

static void open_with_folder(void)
{
	open_fonts_with((struct fonts_config){ .folders = folder });
}

/* A sample's width is 0 where it is the font's business. */
static const struct {
	const char *font, *sample;
	int width, height;
} sizes[] = {
	{ "", "M", 8, 16 },
	{ ":24", "M", 12, 24 },
	{ "Terminus:12", "M", 6, 12 },
	{ "terminus:27", "M", 12, 24 },
	{ "terminus:33", "M", 16, 32 },
	{ "terminus:41", "M", 20, 40 },
	{ "terminus-bold:64", "M", 32, 64 },
	{ "tiny", "M", 4, 6 },
	{ "tiny:13", "M", 8, 12 },
	{ "fixed", "M", 6, 13 },
	{ "fixed:7", "M", 5, 7 },
	{ "fixed:11", "M", 6, 10 },
	{ "8x13", "M", 8, 13 },
	{ "unifont:40", "温M", 48, 32 },
	{ "chinese", "温M", 24, 16 },
	{ "chinese:24", "温M", 36, 24 },
	{ "chinese:48", "温M", 72, 48 },
	{ "gb16st", "温", 16, 16 },
	{ "k14", "温", 14, 14 },
	{ "hanglm24", "한", 24, 24 },
	{ "6x13-KOI8-R", "Ж", 6, 13 },
	{ "sans:37", "M", 0, 37 },
	{ "DejaVuSansMono", "M", 0, 16 },
	{ "sans:16em", "M", 0, 19 },
	{ "terminus:24em", "M", 12, 24 },
	{ "digits:512", "8", 0, 512 },
};

START_TEST(a_name_gives_its_size)
{
	struct text_metrics metrics = measure(TEXT(sizes[_i].sample, .font = sizes[_i].font));

	ck_assert_int_eq(metrics.height, sizes[_i].height);
	if (sizes[_i].width)
		ck_assert_int_eq(metrics.width, sizes[_i].width);
	ck_assert(!look_alike(TEXT(sizes[_i].sample, .font = sizes[_i].font),
			      TEXT("\xff", .font = sizes[_i].font)));
}
END_TEST

static const struct {
	const char *font;
	int code;
	const char *words;
} refusals[] = {
	{ "termnus", TRIPLANE_ERROR_NOT_FOUND, "'termnus'; the nearest name is terminus" },
	{ "qqq", TRIPLANE_ERROR_NOT_FOUND, "'qqq'; use terminus, terminus-bold, tiny" },
	{ "/usr/share/fonts/X11/misc/5x7.pcf.gz", TRIPLANE_ERROR_NOT_FOUND, "no font is named" },
	{ "deeper/My Slash", TRIPLANE_ERROR_NOT_FOUND, "no font is named" },
	{ "notes", TRIPLANE_ERROR_NOT_FOUND, "no font is named" },
	{ "\x1b[2J", TRIPLANE_ERROR_NOT_FOUND, "'\\x1b[2J'" },
	{ "terminus:8", TRIPLANE_ERROR_NOT_FOUND, "12, 14, 16" },
	{ "sans:5", TRIPLANE_ERROR_NOT_FOUND, "from 6 to 512" },
	{ "digits:7", TRIPLANE_ERROR_NOT_FOUND, "from 8 to 512" },
	{ "sans:513", TRIPLANE_ERROR_INVALID, "up to 512" },
	{ "sans:500em", TRIPLANE_ERROR_INVALID, "583 pixels high" },
	{ "sans:", TRIPLANE_ERROR_INVALID, "bad size" },
	{ "sans:12pt", TRIPLANE_ERROR_INVALID, "bad size" },
	{ ":-1", TRIPLANE_ERROR_INVALID, "bad size" },
	{ "broken", TRIPLANE_ERROR_UNSUPPORTED, "broken.ttf: it is damaged" },
	{ "empty", TRIPLANE_ERROR_UNSUPPORTED, "empty.pcf.gz: it is damaged" },
};

START_TEST(a_bad_name_is_explained)
{
	struct text_metrics metrics;

	ck_assert_int_eq(
		text_measure(fonts, &TEXT("a", .font = refusals[_i].font), &metrics, &error), -1);
	ck_assert_int_eq(error.code, refusals[_i].code);
	ck_assert_msg(strstr(error.text, refusals[_i].words), "%s", error.text);
}
END_TEST

START_TEST(own_files_are_drawn_exactly)
{
	/* The last has the name of a system font, which it hides. */
	static const char *const names[] = { "my slash", "packed:9", "9x18B:12" };
	struct bitmap *expected = picture_blank(320, 100);
	struct canvas canvas = canvas_whole(expected);
	int scale = _i + 1;

	for (int i = 0; i < 6; i++)
		draw_fill(&canvas,
			  (struct rect){ (i / 3 * 4 + 2 - i % 3) * scale, i % 3 * scale, scale,
					 scale },
			  INK_SET);
	ck_assert(pictures_match(typeset(TEXT("AA", .font = names[_i])), expected));
}
END_TEST

START_TEST(works_without_the_system_fonts)
{
	struct text_metrics metrics;

	open_fonts_with((struct fonts_config){
		.folders = folder, .system_folders = "", .default_font = "packed:16" });
	ck_assert_int_eq(measure(TEXT("A")).width, 16);
	ck_assert(!look_alike(TEXT("温"), TEXT("")));
	ck_assert_int_eq(text_measure(fonts, &TEXT("a", .font = "sans"), &metrics, &error), -1);
	ck_assert_ptr_nonnull(strstr(error.text, "install the package fonts-dejavu-core"));
}
END_TEST

START_TEST(a_bad_config_is_explained)
{
	char missing[64];

	snprintf(missing, sizeof(missing), "%s/missing", folder);
	ck_assert_ptr_null(fonts_create(&(struct fonts_config){ .folders = missing }, &error));
	ck_assert_ptr_nonnull(strstr(error.text, missing));
	ck_assert_ptr_null(
		fonts_create(&(struct fonts_config){ .system_folders = missing }, &error));
	ck_assert_ptr_nonnull(strstr(error.text, "xfonts-terminus"));
	ck_assert_ptr_null(fonts_create(&(struct fonts_config){ .default_font = "nope" }, &error));
	ck_assert_ptr_nonnull(strstr(error.text, "fonts.default: no font is named 'nope'"));
	ck_assert_ptr_null(fonts_create(&(struct fonts_config){ .fallback = "noto,nope" }, &error));
	ck_assert_ptr_nonnull(strstr(error.text, "fonts.fallback: no font is named 'nope'"));
}
END_TEST

static int times_listed(const char *name)
{
	struct font_info info;
	int times = 0;

	for (size_t i = 0; fonts_list(fonts, i, &info); i++)
		times += strcmp(info.name, name) == 0;
	return times;
}

START_TEST(lists_short_names_and_files)
{
	struct font_info first;

	ck_assert(fonts_list(fonts, 0, &first));
	ck_assert_str_eq(first.name, "terminus");
	ck_assert_uint_eq(first.size_count, 9);
	ck_assert_int_eq(first.sizes[8], 32);
	ck_assert_int_eq(times_listed("My Slash"), 1);
	ck_assert_int_eq(times_listed("9x18B"), 1);
	ck_assert_int_eq(times_listed("unifont"), 1);
	ck_assert_int_eq(times_listed("6x13-KOI8-R"), 0);
}
END_TEST

START_TEST(digits_are_tabular_and_all_differ)
{
	for (int size = 8; size <= 100; size += size < 32 ? 1 : 17) {
		char font[32];

		snprintf(font, sizeof(font), "digits:%d", size);
		ck_assert_int_eq(measure(TEXT("11 11", .font = font)).width,
				 measure(TEXT("08:-7", .font = font)).width);
		for (char a[] = "0"; *a <= '9'; ++*a)
			for (char b[] = "0"; *b < *a; ++*b)
				ck_assert(
					!look_alike(TEXT(a, .font = font), TEXT(b, .font = font)));
	}
}
END_TEST

START_TEST(the_cache_keeps_its_limit_and_changes_nothing)
{
	char page[3 * 120 + 1] = "";

	for (int i = 0; i < 120; i++)
		u8_uctomb((uint8_t *)page + 3 * i, 0x4e00 + (ucs4_t)i, 3);

	struct text text = TEXT(page, .box.width = 320, .wrap = true);
	struct bitmap *roomy = typeset(text);
	ck_assert_uint_gt(fonts_cached_bytes(fonts), 4096);

	open_fonts_with((struct fonts_config){ .glyph_cache_bytes = _i ? 4096 : 1 });
	ck_assert(pictures_match(typeset(text), roomy));
	ck_assert_uint_le(fonts_cached_bytes(fonts), 4096);
}
END_TEST

START_TEST(more_fonts_than_stay_open_still_work)
{
	struct bitmap *before = typeset(TEXT("Ag温"));
	struct font_info info;

	for (size_t i = 0; i < 80 && fonts_list(fonts, i, &info); i++)
		text_measure(fonts, &TEXT("Ag", .font = info.name), &(struct text_metrics){ 0 },
			     &error);
	ck_assert(pictures_match(typeset(TEXT("Ag温")), before));
}
END_TEST

START_TEST(small_files_stay_open_only_if_they_are_needed_often)
{
	static const char *const names[] = { "terminus:12", "terminus:20", "terminus-bold:24" };

	for (int i = 0; i < 240; i++) {
		char text[4] = "";

		u8_uctomb((uint8_t *)text, 0x21 + (ucs4_t)i / 3, 3);
		measure(TEXT(text, .font = names[i % 3]));
		if (i < 100)
			ck_assert_uint_eq(fonts->faces.open_count, 1);
	}
	ck_assert_uint_eq(fonts->faces.open_count, 3);
}
END_TEST

Suite *test_suite(void)
{
	Suite *suite = suite_create("fonts");
	TCase *tests = tcase_create("fonts");

	tcase_add_unchecked_fixture(tests, make_folder, remove_folder);
	tcase_add_checked_fixture(tests, open_with_folder, close_fonts);
	tcase_add_loop_test(tests, a_name_gives_its_size, 0, ARRAY_SIZE(sizes));
	tcase_add_loop_test(tests, a_bad_name_is_explained, 0, ARRAY_SIZE(refusals));
	tcase_add_loop_test(tests, own_files_are_drawn_exactly, 0, 3);
	tcase_add_test(tests, works_without_the_system_fonts);
	tcase_add_test(tests, a_bad_config_is_explained);
	tcase_add_test(tests, lists_short_names_and_files);
	tcase_add_test(tests, digits_are_tabular_and_all_differ);
	tcase_add_loop_test(tests, the_cache_keeps_its_limit_and_changes_nothing, 0, 2);
	tcase_add_test(tests, more_fonts_than_stay_open_still_work);
	tcase_add_test(tests, small_files_stay_open_only_if_they_are_needed_often);
	suite_add_tcase(suite, tests);
	return suite;
}
