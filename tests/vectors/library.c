/* libtriplane has the conversations of wire.txt, as the Python module must. */
#include <math.h>
#include <string.h>
#include <triplane.h>

#include "common/macros.h"
#include "tests/support/suite.h"
#include "tests/vectors/server.h"

#define FRAME ((UINT64_C(1) << 32) + 7)

static void commit(struct triplane *panel)
{
	ck_assert_msg(triplane_commit(panel, TRIPLANE_WAIT_PRESENTED) == 0, "%s",
		      triplane_error_text(panel));
}

static void hello(struct triplane *panel)
{
	const struct triplane_info *info = triplane_get_info(panel);

	ck_assert(info->width == 320 && info->height == 240);
	ck_assert_uint_eq(info->features & 7, TRIPLANE_FEATURE_SIMULATED | TRIPLANE_FEATURE_INPUT);
	ck_assert(info->cell_width == 8 && info->cell_height == 16);
	ck_assert(info->max_message == 1 << 20 && info->max_text == 4096);
	ck_assert(info->max_memory == 1 << 24 && info->max_surfaces == 1024);
	ck_assert_str_eq(info->model, "model");
	ck_assert_str_eq(info->controller, "sed1335");
	ck_assert_str_eq(info->bus, "sim");
	ck_assert_str_eq(info->version, "9.9.9");
}

static void pace(struct triplane *panel)
{
	const struct triplane_pace *pace = triplane_get_pace(panel);

	ck_assert(pace && pace->interval_ms == 180000 && pace->next_ms == 1500 && pace->waiting);
}

static void surfaces(struct triplane *panel)
{
	struct triplane_surface *surface = triplane_surface_create(panel, 300, 20);
	const struct triplane_surface_info *info;

	triplane_surface_move(surface, -2, 258);
	triplane_surface_set(surface, TRIPLANE_PROPERTY_Z, -70000);
	triplane_surface_set(surface, TRIPLANE_PROPERTY_BLEND, TRIPLANE_BLEND_XOR);
	triplane_surface_set(surface, TRIPLANE_PROPERTY_VISIBLE, false);
	triplane_surface_set(surface, TRIPLANE_PROPERTY_BLINK, true);
	triplane_surface_set(surface, TRIPLANE_PROPERTY_INPUT, true);
	triplane_surface_set(surface, TRIPLANE_PROPERTY_QUEUE, 200);
	triplane_surface_assign(surface, "news");
	triplane_surface_annotate(surface, "\0\xff", 2);
	triplane_surface_keep(surface, "näme", 1500, TRIPLANE_KEEP_EXCLUSIVE);
	triplane_surface_keep(surface, "n", 0, TRIPLANE_KEEP_UNIQUE);
	triplane_surface_close(surface);
	commit(panel);

	surface = triplane_surface_open(panel, "näme", TRIPLANE_OPEN_GUARDED);
	info = triplane_surface_get_info(surface);
	ck_assert(info && info->width == 300 && info->height == 20 && info->annotation_size == 2);
	ck_assert_mem_eq(info->annotation, "\0\xff", 2);
	triplane_surface_remove(surface);
	ck_assert_int_eq(triplane_commit(panel, TRIPLANE_WAIT_APPLIED), 0);
}

static void drawing(struct triplane *panel)
{
	static const struct triplane_point points[] = { { 1, -2 }, { 300, 4 } };
	static const uint8_t pattern[] = { 1, 2, 3, 4, 5, 6, 7, 8 }, bits[] = { 0xff, 0x80, 1, 0 };
	struct triplane_surface *surface = triplane_surface_create(panel, 0, 0);

	triplane_set_clip(surface, 1, 2, 3, 4);
	triplane_clear(surface);
	triplane_draw_pixel(surface, -32768, 32767, TRIPLANE_INK_CLEAR);
	triplane_draw_line(surface, 1, -2, 3, -4, TRIPLANE_INK_INVERT);
	triplane_draw_polyline(surface, points, ARRAY_SIZE(points), TRIPLANE_INK_SET);
	triplane_draw_rect(surface, 1, 2, 65535, 4, TRIPLANE_INK_SET);
	triplane_fill_rect(surface, 1, 2, 3, 4, TRIPLANE_INK_INVERT);
	triplane_draw_circle(surface, 1, 2, 3, TRIPLANE_INK_SET);
	triplane_fill_circle(surface, 1, 2, 3, TRIPLANE_INK_CLEAR);
	triplane_fill_pattern(surface, 1, 2, 3, 4, pattern, TRIPLANE_INK_COPY);
	triplane_draw_bitmap(surface, 1, 2, 9, 2, bits, TRIPLANE_INK_COPY);
	triplane_scroll(surface, 1, 2, 3, 4, -5, 6);
	triplane_draw_text(surface, 1, 2, 30, 40, "é世😀", "fixed:13",
			   TRIPLANE_TEXT_RIGHT | TRIPLANE_TEXT_MIDDLE | TRIPLANE_TEXT_WRAP,
			   TRIPLANE_INK_INVERT);
	triplane_draw_text(surface, 0, 0, 0, 0, "", NULL,
			   TRIPLANE_TEXT_CENTER | TRIPLANE_TEXT_BOTTOM | TRIPLANE_TEXT_ELLIPSIS,
			   TRIPLANE_INK_SET);
	triplane_surface_set_stale(surface, 1500);
	commit(panel);
}

static void grid(struct triplane *panel)
{
	struct triplane_surface *cells = triplane_grid_create(panel);

	triplane_grid_write(cells, 1, 2, "a\n", TRIPLANE_CELL_INVERSE);
	triplane_grid_write(cells, 3, 4, "b", TRIPLANE_CELL_WRAP);
	triplane_grid_scroll(cells, -3);
	triplane_grid_set_cursor(cells, 5, 6, TRIPLANE_CURSOR_BLOCK | TRIPLANE_CURSOR_BLINK);
	triplane_grid_define_glyph(cells, 63, 1, (const uint8_t *)"0123456789abcdef");
	commit(panel);
}

static void controls(struct triplane *panel)
{
	triplane_screen_configure(panel, "news", TRIPLANE_PRIORITY_FOREGROUND, 2500);
	triplane_screen_switch(panel, TRIPLANE_SWITCH_AUTO, NULL);
	triplane_screen_switch(panel, TRIPLANE_SWITCH_PIN, "news");
	triplane_screen_switch(panel, TRIPLANE_SWITCH_NEXT, NULL);
	triplane_screen_switch(panel, TRIPLANE_SWITCH_PREVIOUS, NULL);
	triplane_screen_switch(panel, TRIPLANE_SWITCH_SHOW, "news");
	triplane_control(panel, TRIPLANE_CONTROL_BACKLIGHT, true);
	triplane_control(panel, TRIPLANE_CONTROL_POWER, false);
	triplane_control(panel, TRIPLANE_CONTROL_REINIT, false);
	triplane_calibrate(panel, (const int32_t[]){ 65536, 0, -32768, 1, -65536, 131072 });
	commit(panel);
}

static void check_scene(const struct triplane_scene *scene)
{
	ck_assert(scene && scene->surface_count == 1 && scene->screen_count == 1);

	const struct triplane_surface_info *surface = scene->surfaces[0];
	const struct triplane_screen_info *screen = scene->screens[0];

	ck_assert(surface->x == -1 && surface->y == 2 && surface->z == -5);
	ck_assert(surface->width == 3 && surface->height == 4);
	ck_assert(surface->visible && !surface->blink && surface->input && !surface->grid);
	ck_assert(surface->shown && surface->blend == TRIPLANE_BLEND_OR);
	ck_assert(surface->queue == 100 && surface->ttl_ms == 1500);
	ck_assert_str_eq(surface->name, "n");
	ck_assert_str_eq(surface->screen, "s");
	ck_assert_str_eq(surface->owner, "uid:7");
	ck_assert_str_eq(surface->client, "c");
	ck_assert(screen->priority == 192 && screen->dwell_ms == 2500);
	ck_assert(!screen->shown && screen->pinned && strcmp(screen->name, "s") == 0);
}

static void questions(struct triplane *panel)
{
	const struct triplane_extents *extents =
		triplane_measure_text(panel, 10, 0, "a b", ":12", TRIPLANE_TEXT_WRAP);

	ck_assert(extents && extents->width == 6 && extents->height == 70000);
	ck_assert(extents->lines == 2 && extents->line_height == 12 && extents->ascent == 10);
	check_scene(triplane_list(panel));
	check_scene(triplane_list(panel));

	const struct triplane_stat *const *stats = triplane_get_stats(panel);

	ck_assert(stats && !stats[0]->text && stats[0]->number == UINT64_C(1) << 40 && !stats[2]);
	ck_assert_str_eq(stats[0]->key, "cycles");
	ck_assert_str_eq(stats[1]->text, "sim");

	const struct triplane_layer *const *layers = triplane_get_layers(panel);

	ck_assert(layers && layers[0]->number == 2 && layers[0]->picture->width == 9 && !layers[1]);
	ck_assert_str_eq(layers[0]->role, "text");
	ck_assert_mem_eq(layers[0]->picture->bits, "\xff\x80", 2);

	const struct triplane_font *const *fonts = triplane_get_fonts(panel);

	ck_assert(fonts && fonts[0]->size_count == 2 && fonts[0]->sizes[1] == 300);
	ck_assert(fonts[1]->size_count == 0 && strcmp(fonts[1]->name, "sans") == 0 && !fonts[2]);

	const struct triplane_picture *picture =
		triplane_screenshot(panel, TRIPLANE_SCREENSHOT_DARK);

	ck_assert(picture && picture->width == 8 && picture->height == 2);
	ck_assert_mem_eq(picture->bits, "\x81\x18", 2);
}

static const struct triplane_event *next_event(struct triplane *panel,
					       enum triplane_event_type type)
{
	const struct triplane_event *event;

	ck_assert_int_eq(triplane_next_event(panel, -1, &event), 1);
	ck_assert_int_eq(event->type, type);
	return event;
}

static void events(struct triplane *panel)
{
	struct triplane_surface *surface = triplane_surface_create(panel, 0, 0);
	const struct triplane_event *event;

	triplane_claim_key(panel, 103, "news");
	triplane_release_key(panel, TRIPLANE_ALL_KEYS, NULL);
	triplane_subscribe(panel, TRIPLANE_EVENT_FRAME | TRIPLANE_EVENT_SCREEN |
					  TRIPLANE_EVENT_KEY | TRIPLANE_EVENT_TOUCH);
	triplane_subscribe(panel, TRIPLANE_EVENT_SCENE | TRIPLANE_EVENT_ALL_INPUT);

	ck_assert_str_eq(next_event(panel, TRIPLANE_EVENT_SCREEN)->screen, "news");
	event = next_event(panel, TRIPLANE_EVENT_FRAME);
	ck_assert(event->frame == FRAME && event->blinking && !event->backlight && event->power);
	next_event(panel, TRIPLANE_EVENT_SCENE);
	event = next_event(panel, TRIPLANE_EVENT_KEY);
	ck_assert(event->action == TRIPLANE_ACTION_HELD && event->key == 103);
	ck_assert_str_eq(event->key_name, "KEY_UP");
	ck_assert_str_eq(event->screen, "news");
	event = next_event(panel, TRIPLANE_EVENT_TOUCH);
	ck_assert(event->action == TRIPLANE_ACTION_DOWN && event->surface == surface);
	ck_assert(event->x == -3 && event->y == 70000 && event->raw_x == 65535 &&
		  event->raw_y == 2);
	ck_assert_str_eq(event->surface_name, "pad");
}

static void check_reading(const struct triplane_reading *reading)
{
	ck_assert(reading->id == FRAME - 6 && reading->age_ms == FRAME + 493 && reading->stale);
	ck_assert(reading->number == 21.5 && reading->min == -0.5 && isnan(reading->max));
	ck_assert(reading->style == TRIPLANE_READING_GRAPH && reading->stale_ms == 600000);
	ck_assert(reading->history_count == 2 && isnan(reading->history[0]));
	ck_assert(reading->history[1] == 21.5);
	ck_assert_str_eq(reading->name, "t");
	ck_assert_str_eq(reading->owner, "uid:7");
	ck_assert_str_eq(reading->value, "21.5");
	ck_assert_str_eq(reading->label, "Room");
	ck_assert_str_eq(reading->unit, "°C");
	ck_assert_str_eq(reading->icon, "sun");
	ck_assert_str_eq(reading->screen, "home");
}

static void readings(struct triplane *panel)
{
	struct triplane_put_fields fields = {
		2 * TRIPLANE_PUT_STALE - 1, "21.5", "Room", "°C",   "sun",
		TRIPLANE_READING_GRAPH,	    -0.5,   40,	    "home", 600000
	};
	const struct triplane_readings *list;

	triplane_put(panel, "t", &fields);
	fields.given = TRIPLANE_PUT_VALUE | TRIPLANE_PUT_REPEATED;
	fields.value = NULL;
	triplane_put(panel, "t", &fields);
	fields = (struct triplane_put_fields){ TRIPLANE_PUT_LABEL | TRIPLANE_PUT_MIN, .min = NAN };
	triplane_put(panel, "t", &fields);
	triplane_drop(panel, "u", TRIPLANE_DROP_IF_PRESENT);
	triplane_set_contrast(panel, 40);
	triplane_set_contrast(panel, TRIPLANE_CONTRAST_DEFAULT);
	commit(panel);

	triplane_subscribe(panel, TRIPLANE_EVENT_READINGS | TRIPLANE_EVENT_SHOWS_READINGS);
	next_event(panel, TRIPLANE_EVENT_READINGS);
	list = triplane_get_readings(panel, TRIPLANE_READINGS_CHANGED);
	ck_assert(list && !list->complete && list->count == 0 && !list->readings[0]);
	list = triplane_get_readings(panel, TRIPLANE_READINGS_HISTORY | TRIPLANE_READINGS_DETAILS);
	ck_assert(list && list->complete && list->count == 1 && !list->readings[1]);
	check_reading(list->readings[0]);
}

static void details(struct triplane *panel)
{
	const struct triplane_put_details put = {
		.fields = { TRIPLANE_PUT_VALUE | TRIPLANE_PUT_STYLE |
				    (TRIPLANE_PUT_LAST - TRIPLANE_PUT_MULTIPLY),
			    "OB\tx", .style = TRIPLANE_READING_LIST },
		.multiply = 0.5,
		.decimals = TRIPLANE_DECIMALS_AUTO,
		.words = "a=b",
		.warn = "70",
		.critical = "OB",
		.level = TRIPLANE_LEVEL_WARNING,
		.span_ms = 60000,
		.age_ms = FRAME + 493,
		.ttl_ms = 1500,
	};
	const struct triplane_reading_details *got;
	const struct triplane_readings *list;

	triplane_put_detailed(panel, "t", &put);
	commit(panel);
	list = triplane_get_readings(panel, TRIPLANE_READINGS_DETAILS);
	ck_assert(list && list->count == 1 && list->readings[0]->style == TRIPLANE_READING_LIST);
	ck_assert_str_eq(list->readings[0]->value, "a\tx");
	got = triplane_reading_get_details(list->readings[0]);
	ck_assert(got->level == TRIPLANE_LEVEL_CRITICAL && got->no_label && got->alarm);
	ck_assert(got->alarm_age_ms == 2500 && got->alarm_count == 7 && got->multiply == 0.5);
	ck_assert(got->decimals == 3 && got->given_level == TRIPLANE_LEVEL_WARNING);
	ck_assert(got->span_ms == 60000 && got->ttl_ms == 1500);
	ck_assert_str_eq(got->shown, "b\tx");
	ck_assert_str_eq(got->words, "a=b");
	ck_assert_str_eq(got->warn, "70");
	ck_assert_str_eq(got->critical, "x");
	ck_assert_str_eq(got->history_unit, "W");
	ck_assert_str_eq(got->limit_unit, "kW");
}

static void errors(struct triplane *panel)
{
	struct triplane_surface *surface = triplane_surface_create(panel, 0, 0);

	triplane_draw_text(surface, 0, 0, 0, 0, "x", "absent", 0, TRIPLANE_INK_SET);
	triplane_draw_pixel(surface, 0, 0, TRIPLANE_INK_COPY);
	ck_assert_int_eq(triplane_commit(panel, TRIPLANE_WAIT_PRESENTED),
			 -TRIPLANE_ERROR_NOT_FOUND);
	ck_assert_str_eq(triplane_error_text(panel), "no font");
	ck_assert_ptr_null(triplane_surface_open(panel, "theirs", 0));
	ck_assert_int_eq(triplane_error_code(panel), TRIPLANE_ERROR_DENIED);
	triplane_draw_pixel(surface, 0, 0, TRIPLANE_INK_COPY);
	ck_assert_int_eq(triplane_discard(panel), 0);
	ck_assert_int_eq(triplane_commit(panel, TRIPLANE_WAIT_PRESENTED), -TRIPLANE_ERROR_PANEL);
	ck_assert_ptr_null(triplane_get_fonts(panel));
	ck_assert_int_eq(triplane_error_code(panel), TRIPLANE_ERROR_OVERFLOW);
	commit(panel);
	ck_assert_ptr_null(triplane_get_stats(panel));
	ck_assert(!triplane_is_connected(panel));
}

static const struct {
	const char *name;
	void (*have)(struct triplane *panel);
} conversations[] = {
	{ "hello", hello },   { "surfaces", surfaces }, { "drawing", drawing },
	{ "grid", grid },     { "controls", controls }, { "questions", questions },
	{ "events", events }, { "errors", errors },	{ "readings", readings },
	{ "pace", pace },     { "details", details },
};

START_TEST(the_conversation)
{
	struct triplane *panel;
	struct server server;

	server_start(&server, conversations[_i].name);
	panel = triplane_create();
	triplane_set_token(panel, "");
	ck_assert_msg(triplane_connect(panel, server.address.sun_path, "vectors") == 0, "%s",
		      triplane_error_text(panel));
	conversations[_i].have(panel);
	triplane_destroy(panel);
	server_finish(&server);
}
END_TEST

Suite *test_suite(void)
{
	Suite *suite = suite_create("vectors");
	TCase *tests = tcase_create("library");

	tcase_set_timeout(tests, 60);
	tcase_add_loop_test(tests, the_conversation, 0, ARRAY_SIZE(conversations));
	suite_add_tcase(suite, tests);
	return suite;
}
