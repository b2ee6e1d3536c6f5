/* The layout file, and the names of icons. */
#include "clients/tiles/layout.h"

#include <stdlib.h>
#include <string.h>

#include "clients/tiles/icons.h"
#include "common/macros.h"
#include "tests/support/suite.h"

static struct layout parse(const char *text)
{
	struct layout layout = { 0 };
	struct error error;

	ck_assert_msg(layout_parse(&layout, text, strlen(text), &error) == 0, "%s", error.text);
	return layout;
}

START_TEST(reads_a_layout)
{
	struct layout layout = parse("\xef\xbb\xbf# Home\r\n"
				     "[ my home ]  # the first\r\n"
				     "  Title\u00a0= Flat #2\r\n"
				     "clock=12-hour\r\n"
				     "dwell = 2m\r\n"
				     "row = Living room*2, \"C++, # or not\"\r\n"
				     "row = In + Out * 3");

	ck_assert_str_eq(layout.screens[0].name, "my home");
	ck_assert_str_eq(layout.screens[0].title, "Flat #2");
	ck_assert_int_eq(layout.screens[0].clock, LAYOUT_CLOCK_12_HOUR);
	ck_assert_uint_eq(layout.screens[0].dwell_ms, 120000);
	ck_assert_uint_eq(layout.tile_count, 3);
	ck_assert_str_eq(layout.tiles[0].name, "Living room");
	ck_assert_int_eq(layout.tiles[0].width, 2);
	ck_assert_str_eq(layout.tiles[1].name, "C++, # or not");
	ck_assert(!layout.tiles[1].starts_row && layout.tiles[2].starts_row);
	ck_assert_str_eq(layout.tiles[2].second, "Out");
	ck_assert_int_eq(layout.tiles[2].width, 3);
	layout_finish(&layout);
}

START_TEST(reads_the_keys_for_small_panels)
{
	struct layout layout =
		parse("[a]\nno_label = x\n"
		      "[b]\nlarge = Time\nslim = A, B\nrow = C\nno-label = Time, 'A, B'\n"
		      "per_page = 4\npages = 1\nseconds = on");
	const struct layout_screen *screen = &layout.screens[1];

	ck_assert_int_eq(layout.tiles[0].row, LAYOUT_ROW_LARGE);
	ck_assert_int_eq(layout.tiles[2].row, LAYOUT_ROW_SLIM);
	ck_assert_int_eq(layout.tiles[3].row, LAYOUT_ROW_USUAL);
	ck_assert_uint_eq(screen->no_label_count, 2);
	ck_assert_str_eq(layout.no_labels[screen->first_no_label + 1], "A, B");
	ck_assert_int_eq(screen->per_page, 4);
	ck_assert_int_eq(screen->most_pages, 1);
	ck_assert(screen->has_seconds);
	layout_finish(&layout);
}

static const char *const spellings[] = {
	"[tiles]\ntitle = NAS\nclock = yes\nrow = Living room, CPU",
	"[tiles] #main\ntitle = 'NAS'\nclock = on\nrow = 'Living room', CPU #top",
	"[Tiles]\ntitle = “NAS” #top\nclock = TRUE#!\nrow = “Living room”, ‘CPU’ #top, left",
	"['tiles']\ntitle: NAS\nclock = \"yes\"\nrow = living ROOM, cpu * 1 #top, left",
	"[tiles]\ntitle = NAS\nclock = 1\nrow = Living room, CPU\t#top",
};

START_TEST(takes_any_spelling)
{
	struct layout layout = parse(spellings[_i]);

	ck_assert(layout_match(layout.screens[0].name, "tiles"));
	ck_assert_str_eq(layout.screens[0].title, "NAS");
	ck_assert_int_eq(layout.screens[0].clock, LAYOUT_CLOCK_24_HOUR);
	ck_assert_uint_eq(layout.tile_count, 2);
	ck_assert(layout_match(layout.tiles[0].name, "Living room"));
	ck_assert(layout_match(layout.tiles[1].name, "CPU"));
	layout_finish(&layout);
}

START_TEST(a_whole_name_fits_best)
{
	ck_assert_int_gt(layout_match("Chat #all", "Chat #all"), layout_match("Chat #all", "Chat"));
	ck_assert_int_gt(layout_match("Küche", "Ku\u0308che"), layout_match("Küche", "KÜCHE"));
	ck_assert_int_eq(layout_match("Küche", "KÜCHE"), LAYOUT_MATCH_OTHER_CASE);
	ck_assert_int_eq(layout_match("Room #2", "Room"), LAYOUT_MATCH_NONE);
}

START_TEST(reads_the_layout_of_release_1_1)
{
	static const char *const names[] = {
		"Disk",	    "Room #2",	 "C++, # or not", "Chat #all",
		"Received", "Bob's 5\"", "Disk (nas)",	  "'til 9;10"
	};
	struct layout layout = { 0 };
	struct error error;
	char path[1024];

	snprintf(path, sizeof(path), "%s/tests/e2e/stored/layout-1", getenv("TRIPLANE_SOURCE"));
	ck_assert_msg(layout_load(&layout, path, false, &error) == 0, "%s", error.text);
	ck_assert_uint_eq(layout.tile_count, ARRAY_SIZE(names));
	for (size_t i = 0; i < ARRAY_SIZE(names); i++)
		ck_assert_str_eq(layout.tiles[i].name, names[i]);
	ck_assert_str_eq(layout.tiles[4].second, "Sent");
	ck_assert_int_eq(layout.tiles[4].width, 3);
	ck_assert_str_eq(layout.screens[0].title, "\"A\" or \"B ; C\" #1");
	ck_assert_int_eq(layout.screens[0].clock, LAYOUT_CLOCK_12_HOUR);
	ck_assert_str_eq(layout.screens[1].name, "Flat [1] #2");
	ck_assert_str_eq(layout.screens[1].title, "a # b");
	ck_assert_uint_eq(layout.screens[1].dwell_ms, 20000);
	ck_assert_int_eq(layout.screens[1].priority, TRIPLANE_PRIORITY_BACKGROUND);
	layout_finish(&layout);
}

static const struct {
	const char *text, *error;
} mistakes[] = {
	{ "\nrow = a", "line 2: 'row' belongs to no screen" },
	{ "[a", "line 1: expected a [section]" },
	{ "[ ]", "line 1: a screen needs a name" },
	{ "[a]\n\n[a]", "line 3: 'a' is described twice" },
	{ "[a]\nrows = b", "line 2: 'rows' is not a setting" },
	{ "[a]\nb, c", "line 2: expected KEY = VALUE, not 'b, c'" },
	{ "[a]\nrow = b,, c", "line 2: row: a name is missing" },
	{ "[a]\nrow =", "line 2: row: a name is missing" },
	{ "[a]\nrow = b + c + d", "line 2: row: a graph holds at most two" },
	{ "[a]\nrow = b * 0", "line 2: row: the width: '0' is not" },
	{ "[a]\nrow = b * 2 + c", "line 2: row: the width comes last" },
	{ "[a]\nrow = \"b", "line 2: row: quotes must go around the whole item" },
	{ "[a]\nrow = \"b\" c", "line 2: row: quotes must go around the whole item" },
	{ "[a]\nslim = b,", "line 2: slim: a name is missing" },
	{ "[a]\nno_label = b + c", "line 2: no_label: put commas between" },
	{ "[a]\nper_page = 0", "line 2: per_page: '0' is not" },
	{ "[a]\nseconds = 30", "line 2: seconds: '30' is neither yes nor no" },
	{ "[a]\nclock = maybe", "line 2: clock: " },
	{ "[a]\ntitle = caf\xe9", "line 2: " },
};

START_TEST(a_mistake_names_its_line_and_changes_nothing)
{
	struct layout layout = parse("[good]");
	struct error error;

	ck_assert_int_eq(
		layout_parse(&layout, mistakes[_i].text, strlen(mistakes[_i].text), &error), -1);
	ck_assert_msg(strstr(error.text, mistakes[_i].error) == error.text, "%s", error.text);
	ck_assert_str_eq(layout.screens[0].name, "good");
	layout_finish(&layout);
}

START_TEST(finds_icons_by_name)
{
	char names[] = "$fa-var-hdd-o: \"\\f0a0\";\n$fa-var-hdd-x: \"\\f001\";\n", icon[ICON_SIZE];
	static const char *const disks[] = { "hdd-o", "HDD", "fa-hdd", "disk", "\uf0a0" };
	FILE *file = fmemopen(names, strlen(names), "r");
	struct icons icons = { 0 };
	struct error error;

	ck_assert_int_eq(icons_read(&icons, file, &error), 0);
	fclose(file);
	for (size_t i = 0; i < ARRAY_SIZE(disks); i++) {
		ck_assert(icons_find(&icons, disks[i], icon));
		ck_assert_str_eq(icon, "\uf0a0");
	}
	ck_assert(!icons_find(&icons, "hd", icon));
	icons_finish(&icons);
}

Suite *test_suite(void)
{
	Suite *suite = suite_create("layout");
	TCase *tests = tcase_create("layout");

	tcase_add_test(tests, reads_a_layout);
	tcase_add_test(tests, reads_the_keys_for_small_panels);
	tcase_add_loop_test(tests, takes_any_spelling, 0, ARRAY_SIZE(spellings));
	tcase_add_test(tests, a_whole_name_fits_best);
	tcase_add_test(tests, reads_the_layout_of_release_1_1);
	tcase_add_loop_test(tests, a_mistake_names_its_line_and_changes_nothing, 0,
			    ARRAY_SIZE(mistakes));
	tcase_add_test(tests, finds_icons_by_name);
	suite_add_tcase(suite, tests);
	return suite;
}
