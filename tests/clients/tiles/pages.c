/* The layout file, where readings go, and what a tile says of each. */
#include "clients/tiles/pages.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "tests/support/random.h"
#include "tests/support/suite.h"

static const struct box panels[] = {
	{ 0, 0, 320, 240 }, { 0, 0, 160, 160 }, { 0, 0, 128, 64 }, { 0, 0, 128, 32 },
	{ 0, 0, 64, 64 },   { 0, 0, 96, 16 },	{ 0, 0, 84, 48 },  { 0, 0, 640, 200 },
	{ 0, 0, 240, 320 }, { 0, 0, 250, 122 }, { 0, 0, 64, 128 }, { 0, 0, 192, 32 },
};

static struct layout parse(const char *text)
{
	struct layout layout = { 0 };
	struct error error;

	ck_assert_msg(layout_parse(&layout, text, strlen(text), &error) == 0, "%s", error.text);
	return layout;
}

/* Named r0, r1 and so on. */
static struct readings make_readings(size_t count)
{
	struct readings readings = { calloc(count, sizeof(struct reading)), count };

	for (size_t i = 0; i < count; i++) {
		snprintf(readings.list[i].name, NAME_SIZE, "r%zu", i);
		snprintf(readings.list[i].screen, NAME_SIZE, READINGS_SCREEN);
	}
	return readings;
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

static bool overlap(struct box a, struct box b)
{
	return a.x < b.x + b.width && b.x < a.x + a.width && a.y < b.y + b.height &&
	       b.y < a.y + a.height;
}

/* Every reading is there once, in order, in a box of its own that is large enough to read. */
static void check_pages(struct readings *readings, const struct layout *layout, struct box panel)
{
	struct reading *next = readings->list;
	struct error error;
	struct pages pages;
	bool good = true;

	ck_assert_int_eq(pages_init(&pages, readings, layout, panel, &error), 0);
	for (const struct page *page = pages.list; page < pages.list + pages.count; page++) {
		good &= page->count == (int)pages.count;
		for (size_t i = 0; i < page->cell_count; i++) {
			const struct cell *cell = &page->cells[i];
			struct box box = cell->box;

			good &= cell->readings[0] == next++ &&
				(!cell->names[1] || cell->readings[1] == next++);
			good &= box.width >= 56 && box.height >= ICON_GRID && box.x >= 0 &&
				box.x + box.width <= panel.width && box.y >= page->room.y &&
				box.y + box.height <= page->marker.y;
			for (size_t j = 0; j < i; j++)
				good &= !overlap(box, page->cells[j].box);
		}
	}
	ck_assert_msg(good && next == readings->list + readings->count, "%zu readings at %dx%d",
		      readings->count, panel.width, panel.height);
	pages_finish(&pages);
}

START_TEST(any_number_of_readings_is_laid_out)
{
	for (size_t count = 1; count <= 40; count++) {
		struct readings readings = make_readings(count);

		check_pages(&readings, &(struct layout){ 0 }, panels[_i]);
		readings_finish(&readings);
	}
}

START_TEST(any_rows_are_laid_out)
{
	static const char *const joints[] = { ", ", " * 5, ", "\nrow = ", " * 2\nrow = ", " + " };
	struct random random = { _i + 1 };

	for (int round = 0; round < test_rounds(50); round++) {
		struct readings readings = make_readings(random_between(&random, 1, 24));
		int named = random_between(&random, 1, (int)readings.count), joint = 0;
		char text[1024] = "[tiles]\nclock = yes\nrow = r0";
		struct layout layout;

		for (int i = 1; i < named; i++) {
			joint = random_between(&random, 0, joint == 4 ? 3 : 4);
			snprintf(text + strlen(text), 32, "%sr%d", joints[joint], i);
		}
		layout = parse(text);
		check_pages(&readings, &layout, panels[_i]);
		layout_finish(&layout);
		readings_finish(&readings);
	}
}

START_TEST(a_further_page_does_not_take_the_name_of_a_screen)
{
	struct readings readings = make_readings(3);
	struct error error;
	struct pages pages;

	snprintf(readings.list[2].screen, NAME_SIZE, "tiles-2");
	ck_assert_int_eq(pages_init(&pages, &readings, &(struct layout){ 0 }, panels[5], &error),
			 0);
	ck_assert_str_eq(pages.list[1].screen, "tiles-3");
	ck_assert_str_eq(pages.list[2].screen, "tiles-2");
	pages_finish(&pages);
	readings_finish(&readings);
}

START_TEST(a_row_finds_its_reading_however_the_accent_was_saved)
{
	struct layout layout = parse("[home]\nrow = Ku\u0308che");
	struct readings readings = make_readings(1);
	struct error error;
	struct pages pages;

	snprintf(readings.list[0].name, NAME_SIZE, "K\u00fcche");
	ck_assert_int_eq(pages_init(&pages, &readings, &layout, panels[0], &error), 0);
	ck_assert_uint_eq(pages.count, 1);
	ck_assert_str_eq(pages.list[0].screen, "home");
	pages_finish(&pages);
	readings_finish(&readings);
	layout_finish(&layout);
}

static void put(struct readings *readings, uint64_t id, const char *owner, const char *value,
		const char *unit, double max)
{
	double number = number_parse_reading(value).value;
	struct triplane_reading reading = {
		.id = id,
		.name = "Disk",
		.owner = owner,
		.value = value,
		.label = "",
		.unit = unit,
		.icon = "",
		.screen = "",
		.min = NAN,
		.max = max,
		.history = &number,
		.history_count = 1,
	};
	const struct triplane_reading *list[] = { &reading };
	struct error error;

	ck_assert_int_ge(
		readings_update(readings, &(struct triplane_readings){ list, 1, false }, 0, &error),
		0);
}

static const struct {
	const char *value, *unit;
	double max;
	const char *shown, *shown_unit;
	/* NAN where it is no bar. */
	double share;
} faces[] = {
	{ "21.50°C", "", NAN, "21.50", "°C", NAN },
	{ "21.5 °C", "°C", NAN, "21.5", "°C", NAN },
	{ "73 %", "", NAN, "73", "%", 0.73 },
	{ "73", "%", NAN, "73", "%", 0.73 },
	{ "25%", "GB", 500, "25", "%", 0.25 },
	{ "1.5 kW", "W", 3000, "1.5", "kW", 0.5 },
	{ "9800000", "B/s", NAN, "9.8", "MB/s", NAN },
	{ "101325", "Pa", NAN, "101.3", "kPa", NAN },
	{ "123456", "steps", NAN, "123456", "steps", NAN },
	{ "20250314", "", NAN, "20250314", "", NAN },
	{ "0.30000000000000004 V", "", NAN, "0.3", "V", NAN },
	{ "52.52000812", "", NAN, "52.52000812", "", NAN },
	{ "offline", "V", NAN, "offline", "", NAN },
	{ "", "V", NAN, "--", "", NAN },
};

START_TEST(says_what_was_put)
{
	struct readings readings = { 0 };
	struct tile_face face;
	struct widget meter;

	put(&readings, 1, "uid:0", faces[_i].value, faces[_i].unit, faces[_i].max);
	reading_face(&face, readings.list, NULL, 0);
	meter = reading_meter(readings.list);
	ck_assert_str_eq(face.value.text, faces[_i].shown);
	ck_assert_str_eq(face.value.unit, faces[_i].shown_unit);
	ck_assert_int_eq(meter.kind == WIDGET_BAR, !isnan(faces[_i].share));
	if (meter.kind == WIDGET_BAR)
		ck_assert_double_eq_tol(meter.value / meter.range.max, faces[_i].share, 1e-9);
	readings_finish(&readings);
}

START_TEST(two_owners_are_told_apart_and_share_one_scale)
{
	struct readings readings = { 0 };
	float scaled[TRIPLANE_MAX_HISTORY];
	struct widget graph;

	put(&readings, 7, "token:nas", "900 kB/s", "", NAN);
	put(&readings, 3, "uid:0", "1.2 MB/s", "", NAN);
	ck_assert_str_eq(readings.list[0].shown_label, "Disk (uid:0)");
	ck_assert_str_eq(readings.list[1].shown_label, "Disk (nas)");
	graph = reading_shared_graph(&readings.list[0], &readings.list[1], scaled);
	ck_assert_float_eq_tol(graph.second_values[0], 0.9, 1e-6);
	readings_finish(&readings);
}

static const struct {
	uint64_t age_ms;
	const char *text;
	uint64_t next_ms;
} ages[] = {
	{ 4999, "", 5000 },	      { 5000, "5s", 6000 },	   { 59999, "59s", 60000 },
	{ 7199999, "119m", 7200000 }, { 7200000, "2h", 10800000 }, { 200000000, "2d", 259200000 },
};

START_TEST(gives_the_age_of_a_stale_reading)
{
	struct reading reading = { .stale_ms = 5000, .put_ms = -1000 };
	char text[TILE_AGE_SIZE];

	ck_assert_uint_eq(reading_age(&reading, ages[_i].age_ms - 1000, text),
			  ages[_i].next_ms - 1000);
	ck_assert_str_eq(text, ages[_i].text);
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
	Suite *suite = suite_create("tiles");
	TCase *tests = tcase_create("tiles");

	tcase_add_test(tests, reads_a_layout);
	tcase_add_loop_test(tests, takes_any_spelling, 0, ARRAY_SIZE(spellings));
	tcase_add_test(tests, a_whole_name_fits_best);
	tcase_add_test(tests, reads_the_layout_of_release_1_1);
	tcase_add_loop_test(tests, a_mistake_names_its_line_and_changes_nothing, 0,
			    ARRAY_SIZE(mistakes));
	tcase_add_loop_test(tests, any_number_of_readings_is_laid_out, 0, ARRAY_SIZE(panels));
	tcase_add_loop_test(tests, any_rows_are_laid_out, 0, ARRAY_SIZE(panels));
	tcase_add_test(tests, a_further_page_does_not_take_the_name_of_a_screen);
	tcase_add_test(tests, a_row_finds_its_reading_however_the_accent_was_saved);
	tcase_add_loop_test(tests, says_what_was_put, 0, ARRAY_SIZE(faces));
	tcase_add_test(tests, two_owners_are_told_apart_and_share_one_scale);
	tcase_add_loop_test(tests, gives_the_age_of_a_stale_reading, 0, ARRAY_SIZE(ages));
	tcase_add_test(tests, finds_icons_by_name);
	suite_add_tcase(suite, tests);
	return suite;
}
