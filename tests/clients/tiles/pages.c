/* Where readings go, and what their labels say. tests/e2e/test_tiles*.py look at the pixels. */
#include "clients/tiles/pages.h"

#include <stdlib.h>
#include <string.h>

#include "clients/tiles/arrange.h"
#include "clients/tiles/parts.h"
#include "tests/support/random.h"
#include "tests/support/suite.h"

/* An OLED's pages are a pixel smaller than its glass. */
static const struct box panels[] = {
	{ 0, 0, 320, 240 }, { 0, 0, 160, 160 }, { 0, 0, 127, 63 }, { 0, 0, 127, 31 },
	{ 0, 0, 63, 47 },   { 0, 0, 95, 15 },	{ 0, 0, 84, 48 },  { 0, 0, 640, 200 },
	{ 0, 0, 127, 127 }, { 0, 0, 250, 122 }, { 0, 0, 256, 64 }, { 0, 0, 192, 32 },
};

struct board {
	struct readings readings;
	struct layout layout;
	struct screens screens;
	struct pages pages;
};

/* Returns whether that asks for a new layout. */
static bool set_at(struct reading *reading, const char *value, uint64_t now_ms)
{
	snprintf(reading->value.text, sizeof(reading->value.text), "%s", value);
	reading_put(reading, now_ms);
	return reading_refresh(reading, now_ms, 0) & READING_MOVED;
}

static void set(struct reading *reading, const char *value)
{
	set_at(reading, value, 0);
}

static struct reading *put_as(struct board *board, const char *owner, const char *screen,
			      const char *name, const char *value)
{
	struct error error;
	struct reading *reading = readings_add(&board->readings, name, screen, &error);

	snprintf(reading->owner, sizeof(reading->owner), "token:%s", owner);
	set(reading, value);
	return reading;
}

static struct reading *put(struct board *board, const char *name, const char *value)
{
	return put_as(board, "nas", "", name, value);
}

static void lay_out(struct board *board, const char *layout, int width, int height)
{
	struct error error;

	pages_finish(&board->pages);
	screens_finish(&board->screens);
	ck_assert_msg(layout_parse(&board->layout, layout, strlen(layout), &error) == 0 &&
			      screens_init(&board->screens, &board->readings, &board->layout,
					   &error) == 0,
		      "%s", error.text);
	for (size_t i = 0; i < board->screens.count; i++)
		arrange_screen(&board->screens.list[i], width, height, false);
	ck_assert_int_eq(pages_init(&board->pages, &board->screens, &error), 0);
}

static void finish(struct board *board)
{
	pages_finish(&board->pages);
	screens_finish(&board->screens);
	layout_finish(&board->layout);
	readings_finish(&board->readings);
}

static const char *label_of(const struct board *board, size_t tile)
{
	return board->screens.tiles[tile].entries[0].label.text;
}

static const struct {
	int width, height, count;
} counts[] = {
	{ 127, 63, 6 }, { 128, 64, 6 }, { 127, 127, 6 },  { 84, 48, 4 },
	{ 127, 31, 3 }, { 63, 47, 3 },	{ 320, 240, 20 },
};

START_TEST(short_readings_fit_one_page)
{
	static const char *const readings[][2] = {
		{ "CPU", "37%" },  { "Temp", "48.3°C" }, { "Memory", "41%" },
		{ "Disk", "73%" }, { "Load", "0.42" },	 { "Fan", "1200 rpm" },
	};
	struct board board = { 0 };

	for (int i = 0; i < counts[_i].count; i++)
		strcpy(put(&board, readings[i % 6][0], readings[i % 6][1])->icon, "★");
	lay_out(&board, "", counts[_i].width, counts[_i].height);
	ck_assert_uint_eq(board.pages.count, 1);
	finish(&board);
}

static bool overlap(struct box a, struct box b)
{
	return a.width > 0 && b.width > 0 && a.x < b.x + b.width && b.x < a.x + a.width &&
	       a.y < b.y + b.height && b.y < a.y + a.height;
}

static bool is_within(struct box a, struct box b)
{
	return a.width <= 0 || (a.x >= b.x && a.x + a.width <= b.x + b.width && a.y >= b.y &&
				a.y + a.height <= b.y + b.height);
}

static bool parts_are_apart(const struct tile *tile, const struct style *style)
{
	struct parts parts =
		tile->entry_count > 1 ? tile_legend_parts(tile, style, 1) : tile_parts(tile, style);

	return is_within(parts.icon, tile->box) && is_within(parts.meter, tile->box) &&
	       is_within(parts.value, tile->box) && !overlap(parts.icon, parts.value) &&
	       !overlap(parts.icon, parts.meter) && !overlap(parts.icon, parts.label);
}

/* Every reading is there once, in order, in a box of its own that is high enough for it. */
static const char *find_fault(const struct board *board, struct box panel)
{
	struct reading **next = board->readings.list;

	for (size_t i = 0; i < board->pages.count; i++) {
		const struct page *page = &board->pages.list[i];

		for (const struct tile *tile = page->tiles; tile < page->tiles + page->tile_count;
		     tile++) {
			/* Two readings in one graph need more than the lowest panels have. */
			bool has_room = tile->entry_count == 1 || panel.height > 40;

			for (int j = 0; j < tile->entry_count; j++)
				if (tile->entries[j].reading != *next++)
					return "out of order";
			if (tile->box.width <= 0 || !is_within(tile->box, page->screen->room) ||
			    !is_within(page->screen->room, panel))
				return "off the page";
			if (has_room &&
			    tile_measure(tile, &page->screen->style).height > tile->box.height)
				return "too low";
			if (has_room && !parts_are_apart(tile, &page->screen->style))
				return "parts overlap";
			for (const struct tile *other = page->tiles; other < tile; other++)
				if (overlap(tile->box, other->box))
					return "tiles overlap";
		}
	}
	return next == board->readings.list + board->readings.count ? NULL : "one is lost";
}

static void put_any(struct board *board, struct random *random)
{
	static const char *const names[] = { "CPU", "Memory", "Bedroom temperature", "Ü" };
	static const char *const values[] = {
		"5%",
		"48.3°C",
		"19/58 GB",
		"-1234.5 µg/m³",
		"",
		"closed",
		"a\nb",
		"192.168.178.114",
		"Shine On You Crazy Diamond",
	};
	char name[NAME_SIZE];
	struct reading *reading;

	snprintf(name, sizeof(name), "r%zu", board->readings.count);
	reading = put(board, name, "");
	snprintf(reading->label, NAME_SIZE, "%s %zu",
		 names[random_next(random) % ARRAY_SIZE(names)], board->readings.count);
	if (random_one_in(random, 3))
		strcpy(reading->icon, "★");
	if (random_one_in(random, 6))
		reading->value.meaning.style = TRIPLANE_READING_GRAPH;
	reading->no_label = random_one_in(random, 10);
	set(reading, values[random_next(random) % ARRAY_SIZE(values)]);
}

static struct box any_rotation(struct box panel, struct random *random)
{
	return panel.height > 30 && random_one_in(random, 3)
		       ? (struct box){ 0, 0, panel.height, panel.width }
		       : panel;
}

START_TEST(more_readings_never_overlap_or_give_fewer_pages)
{
	struct random random = { _i + 1 };

	for (int round = 0; round < test_rounds(2); round++) {
		struct box panel = any_rotation(panels[_i], &random);
		const char *layout = random_one_in(&random, 3) ? "[tiles]\ntitle = Home" : "";
		struct board board = { 0 };

		for (size_t pages = 1; board.readings.count < 14; pages = board.pages.count) {
			const char *fault;

			put_any(&board, &random);
			lay_out(&board, layout, panel.width, panel.height);
			fault = board.pages.count < pages ? "fewer pages"
							  : find_fault(&board, panel);
			ck_assert_msg(!fault, "%s: %zu readings at %dx%d, round %d", fault,
				      board.readings.count, panel.width, panel.height, round);
		}
		finish(&board);
	}
}

START_TEST(any_rows_are_laid_out)
{
	static const char *const joints[] = {
		" + ", ", ", " * 5, ", "\nrow = ", " * 2\nrow = ", "\nslim = ", "\nlarge = ",
	};
	struct random random = { _i + 1 };

	for (int round = 0; round < test_rounds(6); round++) {
		struct box panel = any_rotation(panels[_i], &random);
		int count = random_between(&random, 1, 12), joint = 1;
		char text[512] = "[tiles]\nclock = yes\nrow = r0";
		struct board board = { 0 };
		const char *fault;

		for (int i = 1, named = random_between(&random, 1, count); i < named; i++) {
			joint = random_between(&random, joint == 0, ARRAY_SIZE(joints) - 1);
			snprintf(text + strlen(text), 32, "%sr%d", joints[joint], i);
		}
		for (int i = 0; i < count; i++)
			put_any(&board, &random);
		lay_out(&board, text, panel.width, panel.height);
		fault = find_fault(&board, panel);
		ck_assert_msg(!fault, "%s at %dx%d, round %d:\n%s", fault, panel.width,
			      panel.height, round, text);
		finish(&board);
	}
}

START_TEST(a_value_moves_no_tile_and_like_tiles_keep_one_size)
{
	struct board board = { 0 };
	struct tile before[8];
	struct screen *screen;
	int height;

	for (int i = 0; i < 8; i++)
		put(&board, (char[]){ (char)('A' + i), '\0' }, "12");
	lay_out(&board, "[tiles]\nper_page = 4", 160, 160);
	screen = board.screens.list;
	height = screen->style.value_fonts[TILE_NUMBER]->height;
	memcpy(before, screen->tiles, sizeof(before));
	set(board.readings.list[7], "1234567");
	lay_out(&board, "[tiles]\nper_page = 4", 160, 160);
	screen = board.screens.list;
	ck_assert_uint_eq(board.pages.count, 2);
	ck_assert_int_lt(screen->style.value_fonts[TILE_NUMBER]->height, height);
	for (int i = 0; i < 8; i++)
		ck_assert_mem_eq(&screen->tiles[i].box, &before[i].box, sizeof(struct box));
	finish(&board);
}

/* The second value comes after that long. */
static const struct {
	const char *first, *second;
	uint64_t ms;
	bool moves;
} changes[] = {
	{ "42%", "", 0, false },
	{ "19/58 GB", "unavailable", 0, false },
	{ "Clair de lune", "", 0, false },
	{ "聽媽媽的話", "", 0, false },
	{ "21.5°C", "The sensor does not answer", 0, false },
	{ "", "1013.25 hPa", 60000, false },
	{ "", "closed", 60000, false },
	{ "", "1013.25 hPa", 1000, true },
	{ "", "Clair de lune", 60000, true },
	{ "", "21度", 60000, true },
	{ "idle", "42%", 60000, true },
	{ "Help", "聽媽媽的話", 60000, true },
};

START_TEST(values_in_turn_move_a_tile_once_at_most)
{
	struct board board = { 0 };
	struct reading *reading = put(&board, "A", changes[_i].first);

	ck_assert_int_eq(set_at(reading, changes[_i].second, changes[_i].ms), changes[_i].moves);
	for (int i = 0; i < 2; i++) {
		ck_assert(!set_at(reading, changes[_i].first, changes[_i].ms));
		ck_assert(!set_at(reading, "", changes[_i].ms));
		ck_assert(!set_at(reading, changes[_i].second, changes[_i].ms));
	}
	finish(&board);
}

START_TEST(a_scale_that_follows_the_values_moves_no_tile)
{
	struct board board = { 0 };
	struct reading *reading = put(&board, "In", "1");

	reading->value.meaning.style = TRIPLANE_READING_GRAPH;
	ck_assert(set_at(reading, "1", 0));
	reading->value.meaning.max = 10;
	ck_assert(!set_at(reading, "2", 0));
	finish(&board);
}

START_TEST(the_layout_can_limit_the_pages)
{
	struct board board = { 0 };

	for (int i = 0; i < 8; i++)
		put(&board, (char[]){ (char)('A' + i), '\0' }, "192.168.178.114");
	lay_out(&board, "[tiles]\npages = 1", 127, 31);
	ck_assert_uint_eq(board.pages.count, 1);
	ck_assert_uint_eq(board.pages.list[0].tile_count, 3);
	finish(&board);
}

START_TEST(a_further_page_does_not_take_the_name_of_a_screen)
{
	struct board board = { 0 };

	put(&board, "A", "1");
	put(&board, "B", "1");
	put_as(&board, "nas", "tiles-2", "C", "1");
	lay_out(&board, "[tiles]\nper_page = 1", 128, 64);
	ck_assert_str_eq(board.pages.list[1].name, "tiles-3");
	ck_assert_str_eq(board.pages.list[2].name, "tiles-2");
	finish(&board);
}

START_TEST(a_row_finds_its_reading_however_it_is_spelled)
{
	struct board board = { 0 };

	put(&board, "Disk", "1");
	put(&board, "CPU", "1");
	put(&board, "K\u00fcche", "1");
	put(&board, "Load", "1");
	lay_out(&board, "[Tiles]\nrow = Ku\u0308che, cpu #top\nrow = Disk (nas)\nno_label = load",
		320, 240);
	ck_assert_uint_eq(board.pages.count, 1);
	ck_assert_str_eq(board.pages.list[0].name, "tiles");
	ck_assert_uint_eq(board.screens.tile_count, 4);
	ck_assert_str_eq(label_of(&board, 0), "K\u00fcche");
	ck_assert_str_eq(label_of(&board, 1), "CPU");
	ck_assert_str_eq(label_of(&board, 2), "Disk");
	ck_assert_str_eq(label_of(&board, 3), "");
	finish(&board);
}

START_TEST(the_first_owner_keeps_a_tile)
{
	struct board board = { 0 };
	struct reading *first = put(&board, "Disk", "73%");

	put_as(&board, "guest", "home", "Disk", "5%");
	lay_out(&board, "[home]\nrow = Freezer, Disk", 320, 240);
	ck_assert_ptr_eq(board.screens.tiles[1].entries[0].reading, first);
	ck_assert_str_eq(label_of(&board, 1), "Disk (nas)");
	ck_assert_str_eq(label_of(&board, 2), "Disk (guest)");
	lay_out(&board, "[home]\nrow = Disk (guest), Disk (nas)", 320, 240);
	ck_assert_ptr_eq(board.screens.tiles[1].entries[0].reading, first);
	finish(&board);
}

START_TEST(two_screens_with_the_same_row_each_have_their_own_reading)
{
	struct board board = { 0 };

	put_as(&board, "one", "a", "Temp", "1");
	put_as(&board, "two", "b", "Temp", "2");
	lay_out(&board, "[a]\nrow = Temp\n[b]\nrow = Temp", 320, 240);
	ck_assert_uint_eq(board.screens.tile_count, 2);
	for (int i = 0; i < 2; i++)
		ck_assert_ptr_eq(board.screens.tiles[i].entries[0].reading, board.readings.list[i]);
	finish(&board);
}

START_TEST(the_owner_with_most_pages_loses_them_first)
{
	struct board board = { 0 };

	for (int i = 0; i < 64; i++)
		put_as(&board, "guest", (char[]){ (char)('0' + i), '\0' }, "A", "1");
	for (int i = 0; i < 5; i++)
		put(&board, (char[]){ (char)('A' + i), '\0' }, "1");
	lay_out(&board, "[tiles]\nper_page = 1", 128, 64);
	ck_assert_uint_eq(pages_limit(&board.pages, 20), 49);
	ck_assert_str_eq(board.pages.list[4].name, "tiles-5");
	finish(&board);
}

static const char *shorten(const struct label *label, int width, char out[LABEL_SIZE])
{
	return label_shorten(label, &(struct canvas){ 0 }, text_font(10), width, out);
}

START_TEST(a_label_is_shortened_as_a_person_would)
{
	struct label labels[2];
	char text[LABEL_SIZE];

	label_init(&labels[0], "Bedroom 12 temperature");
	label_init(&labels[1], "Bedroom 13 temperature");
	ck_assert_str_eq(shorten(labels, 72, text), "Bedr. 12 temp.");
	label_tell_apart(&labels[0], &labels[1]);
	ck_assert_str_eq(shorten(labels, 126, text), "Bedroom 12 temperature");
	ck_assert_str_eq(shorten(labels, 72, text), "Bedroom 12");
	ck_assert_str_eq(shorten(labels, 44, text), "Bedr. 12");
	ck_assert_str_eq(shorten(labels, 30, text), "Bed12");
	ck_assert_str_eq(shorten(labels, 17, text), "B12");
	label_init(&labels[1], "Bedroom 1 west");
	label_tell_apart(&labels[0], &labels[1]);
	ck_assert_ptr_nonnull(strchr(shorten(&labels[1], 30, text), '1'));
}

static const struct {
	const char *label;
	int width;
	const char *shortened;
} cuts[] = {
	{ "Temperature", 58, "Temperat." }, { "Temperature", 48, "Temper." },
	{ "Temperature", 36, "Temp." },	    { "Memory", 30, "Mem." },
	{ "Living room", 50, "Liv. room" }, { "Living room", 40, "Living…" },
	{ "Front door", 30, "Front" },	    { "Garage", 24, "Gar." },
};

START_TEST(a_word_stays_whole_or_is_cut_after_a_consonant)
{
	struct label label;
	char text[LABEL_SIZE];

	label_init(&label, cuts[_i].label);
	ck_assert_str_eq(shorten(&label, cuts[_i].width, text), cuts[_i].shortened);
}

static void make_label(struct label *label, struct random *random)
{
	static const char *const words[] = {
		"Bedroom", "Bathroom", "temperature", "humidity", "1", "2", "12", "eth0", "(nas)",
	};
	char text[LABEL_SIZE] = "";

	for (int i = random_between(random, 1, 4); i > 0; i--)
		snprintf(text + strlen(text), 32, "%s%s",
			 words[random_next(random) % ARRAY_SIZE(words)],
			 i == 1			    ? ""
			 : random_one_in(random, 4) ? "_"
						    : " ");
	label_init(label, text);
}

START_TEST(different_labels_look_different)
{
	struct random random = { 1 };

	for (int round = 0; round < test_rounds(400); round++) {
		int width = random_between(&random, 26, 100);
		char texts[6][LABEL_SIZE];
		struct label labels[6];
		const char *shown[6];

		for (int i = 0; i < 6; i++) {
			make_label(&labels[i], &random);
			for (int j = 0; j < i; j++)
				label_tell_apart(&labels[i], &labels[j]);
		}
		for (int i = 0; i < 6; i++) {
			shown[i] = shorten(&labels[i], width, texts[i]);
			for (int j = 0; j < i; j++)
				if (strcmp(shown[i], shown[j]) == 0)
					ck_assert_str_eq(labels[i].text, labels[j].text);
		}
	}
}

Suite *test_suite(void)
{
	Suite *suite = suite_create("tiles");
	TCase *tests = tcase_create("tiles");

	tcase_add_loop_test(tests, short_readings_fit_one_page, 0, ARRAY_SIZE(counts));
	tcase_add_loop_test(tests, more_readings_never_overlap_or_give_fewer_pages, 0,
			    ARRAY_SIZE(panels));
	tcase_add_loop_test(tests, any_rows_are_laid_out, 0, ARRAY_SIZE(panels));
	tcase_add_test(tests, a_value_moves_no_tile_and_like_tiles_keep_one_size);
	tcase_add_loop_test(tests, values_in_turn_move_a_tile_once_at_most, 0, ARRAY_SIZE(changes));
	tcase_add_test(tests, a_scale_that_follows_the_values_moves_no_tile);
	tcase_add_test(tests, the_layout_can_limit_the_pages);
	tcase_add_test(tests, a_further_page_does_not_take_the_name_of_a_screen);
	tcase_add_test(tests, a_row_finds_its_reading_however_it_is_spelled);
	tcase_add_test(tests, the_first_owner_keeps_a_tile);
	tcase_add_test(tests, two_screens_with_the_same_row_each_have_their_own_reading);
	tcase_add_test(tests, the_owner_with_most_pages_loses_them_first);
	tcase_add_test(tests, a_label_is_shortened_as_a_person_would);
	tcase_add_loop_test(tests, a_word_stays_whole_or_is_cut_after_a_consonant, 0,
			    ARRAY_SIZE(cuts));
	tcase_add_test(tests, different_labels_look_different);
	suite_add_tcase(suite, tests);
	return suite;
}
