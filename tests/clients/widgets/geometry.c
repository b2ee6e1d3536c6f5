/* Positions and sizes as people write them, and numbers as widgets show them. */
#include "clients/widgets/geometry.h"

#include <math.h>
#include <stdio.h>

#include "clients/widgets/theme.h"
#include "clients/widgets/widget.h"
#include "common/value/format.h"
#include "tests/support/suite.h"

static const struct box panel = { .width = 320, .height = 240 };

/* Of a widget whose natural size is 40x20. */
static const struct {
	const char *at, *size;
	struct box expected;
} places[] = {
	{ "8,16", "autoxauto", { 8, 16, 40, 20 } },
	{ "-8,-4", "64x16", { -8, -4, 64, 16 } },
	{ " 8 , +16 ", "64 X 16", { 8, 16, 64, 16 } },
	{ "center", "autoxauto", { 140, 110, 40, 20 } },
	{ "Bottom-Right", "autoxauto", { 280, 220, 40, 20 } },
	{ "top", "50%xauto", { 80, 0, 160, 20 } },
	{ "right-4,bottom-10%", "autoxauto", { 276, 196, 40, 20 } },
	{ "center+1,top", "10×10", { 156, 0, 10, 10 } },
	{ "50%,12.5%+2", "50%x100%-20", { 160, 32, 160, 220 } },
	{ "0,0", "10%-100x1", { 0, 0, 1, 1 } },
};

START_TEST(places_a_widget)
{
	struct geometry geometry = { 0 };
	struct error error;
	struct box box;

	ck_assert_int_eq(geometry_parse_position(&geometry, places[_i].at, &error), 0);
	ck_assert_int_eq(geometry_parse_size(&geometry, places[_i].size, &error), 0);
	box = geometry_place(&geometry, panel, 40, 20);
	ck_assert_mem_eq(&box, &places[_i].expected, sizeof(box));
}

static const char *const bad_positions[] = {
	"", "8", "8,", "8,16,2", "1.5,2", "middle", "top,left", "center8,0", "32768,0", "8;16",
};

START_TEST(refuses_a_position)
{
	struct geometry geometry = { 0 };
	struct error error;

	ck_assert_int_eq(geometry_parse_position(&geometry, bad_positions[_i], &error), -1);
	ck_assert_int_eq(geometry.horizontal.offset.pixels, 0);
}

static const char *const bad_sizes[] = { "", "64", "0x10", "-4x4", "4x4x4", "4x0%", "99999x1" };

START_TEST(refuses_a_size)
{
	struct geometry geometry = { 0 };
	struct error error;

	ck_assert_int_eq(geometry_parse_size(&geometry, bad_sizes[_i], &error), -1);
	ck_assert(!geometry.horizontal.sized);
}

START_TEST(tiles_in_percent_meet)
{
	struct box small = { .width = 64, .height = 64 };
	int edge = 0;

	for (int percent = 0; percent < 100; percent += 10) {
		struct geometry geometry = { 0 };
		struct error error;
		struct box box;
		char at[16];

		snprintf(at, sizeof(at), "%d%%,0", percent);
		ck_assert_int_eq(geometry_parse_position(&geometry, at, &error), 0);
		ck_assert_int_eq(geometry_parse_size(&geometry, "10%x1", &error), 0);
		box = geometry_place(&geometry, small, 1, 1);
		ck_assert_int_eq(box.x, edge);
		edge += box.width;
	}
	ck_assert_int_eq(edge, small.width);
}

START_TEST(room_ends_at_the_edge_of_the_panel)
{
	struct geometry geometry = { 0 };
	struct error error;

	ck_assert_int_eq(geometry_parse_position(&geometry, "right-20,40", &error), 0);
	ck_assert_int_eq(geometry_room(&geometry, panel).width, 300);
	ck_assert_int_eq(geometry_room(&geometry, panel).height, 200);
}

static struct box place(struct box on, const char *at, int percent)
{
	struct geometry geometry = { 0 };
	struct error error;
	char size[16];

	snprintf(size, sizeof(size), "%d%%x%d%%", percent, percent);
	ck_assert_int_eq(geometry_parse_position(&geometry, at, &error), 0);
	ck_assert_int_eq(geometry_parse_size(&geometry, size, &error), 0);
	return geometry_place(&geometry, on, 1, 1);
}

START_TEST(boxes_meet_whatever_their_anchors)
{
	struct box on = { .width = 128, .height = 122 };
	struct box first = place(on, "top-left", _i), last = place(on, "bottom-right", _i);
	struct box middle = place(on, "center", 100 - 2 * _i);

	ck_assert_int_eq(first.width, middle.x);
	ck_assert_int_eq(first.height, middle.y);
	ck_assert_int_eq(middle.x + middle.width, last.x);
	ck_assert_int_eq(middle.y + middle.height, last.y);
	ck_assert_int_eq(last.x + last.width, on.width);
}

static const struct {
	double value, span;
	const char *unit, *expected;
} values[] = {
	{ 42, 100, "%", "42%" },
	{ 21.54, 0, "°C", "21.5°C" },
	{ -0.0, 0, NULL, "0" },
	{ 0.125, 0, "V", "0.125 V" },
	{ 1013.2, 50, "hPa", "1013 hPa" },
	{ 1013.2, 2, "hPa", "1013.2 hPa" },
	{ 230.2f, 0.3, "V", "230.2 V" },
	{ 50.02, 0.1, "Hz", "50.02 Hz" },
	{ 100400, 400, NULL, "100.4k" },
	{ 1234567, 0, NULL, "1.23M" },
	{ 99.99, 0, NULL, "100" },
	{ 999.7, 0, NULL, "1000" },
	{ 1e20, 0, NULL, "1e+20" },
	{ -250000, 0, "W", "-250 kW" },
	{ 9800000, 0, "B/s", "9.8 MB/s" },
	{ 250000, 0, "kWh", "250 MWh" },
	{ 1200000, 0, "rpm", "1.2M rpm" },
	{ 2e9, 0, "TB", "2G TB" },
	{ NAN, 0, "V", "--" },
};

START_TEST(writes_a_value)
{
	char text[32];

	format_value(text, sizeof(text), values[_i].value, values[_i].span, values[_i].unit);
	ck_assert_str_eq(text, values[_i].expected);
}

START_TEST(a_marquee_waits_then_moves_and_does_not_hurry_after_a_rest)
{
	struct widget_marquee marquee = { .period_pixels = 5, .pixels_per_second = 20 };

	ck_assert(!widget_marquee_advance(&marquee, NULL, 5000));
	ck_assert(widget_marquee_advance(&marquee, NULL, 6000));
	ck_assert(!widget_marquee_advance(&marquee, NULL, 6099));
	ck_assert(widget_marquee_advance(&marquee, NULL, 90000));
	ck_assert(!widget_marquee_advance(&marquee, NULL, 90001));
	ck_assert_int_eq(marquee.pixels, 4);
	ck_assert(widget_marquee_advance(&marquee, NULL, 90100));
	ck_assert_int_eq(marquee.pixels, 1);
}

START_TEST(pages_share_the_time_of_their_notice)
{
	struct notice_pages pages = { 2, { 0, 2, 4 } };
	struct widget first = { .text = "abcd", .pages = &pages }, last = first;

	last.page = 1;
	ck_assert_uint_eq(widget_notice_page_ms(&last, NULL), 5000);
	ck_assert_uint_eq(widget_notice_page_ms(&first, &(uint32_t){ 0 }), 5000);
	ck_assert_uint_eq(widget_notice_page_ms(&last, &(uint32_t){ 0 }), 0);
	ck_assert_uint_eq(widget_notice_page_ms(&first, &(uint32_t){ 4000 }), 2000);
	ck_assert_uint_eq(widget_notice_page_ms(&last, &(uint32_t){ 60000 }), 55000);
}

Suite *test_suite(void)
{
	Suite *suite = suite_create("geometry");
	TCase *tests = tcase_create("geometry");

	tcase_add_loop_test(tests, places_a_widget, 0, ARRAY_SIZE(places));
	tcase_add_loop_test(tests, refuses_a_position, 0, ARRAY_SIZE(bad_positions));
	tcase_add_loop_test(tests, refuses_a_size, 0, ARRAY_SIZE(bad_sizes));
	tcase_add_test(tests, tiles_in_percent_meet);
	tcase_add_test(tests, room_ends_at_the_edge_of_the_panel);
	tcase_add_loop_test(tests, writes_a_value, 0, ARRAY_SIZE(values));
	tcase_add_loop_test(tests, boxes_meet_whatever_their_anchors, 1, 50);
	tcase_add_test(tests, a_marquee_waits_then_moves_and_does_not_hurry_after_a_rest);
	tcase_add_test(tests, pages_share_the_time_of_their_notice);
	suite_add_tcase(suite, tests);
	return suite;
}
