/* Who gets a key or a touch, among sessions that have no sockets. */
#include <linux/input-event-codes.h>
#include <stdio.h>

#include "daemon/server/requests.h"
#include "daemon/server/routing.h"
#include "tests/support/suite.h"

#define UP TRIPLANE_ACTION_UP
#define DOWN TRIPLANE_ACTION_DOWN
#define HELD TRIPLANE_ACTION_HELD

static struct config *config;
static uv_loop_t loop;
static struct server server;
/* Ann's screen is shown first, then Bob's. The watcher asks for all input. */
static struct session ann, bob, watcher;

static void ignore(struct session *session)
{
	(void)session;
}

static void ask(struct session *session, const void *request)
{
	ck_assert(wire_append(&session->input, wire_message_schema(*(const uint8_t *)request),
			      request));
	requests_run(session, UINT64_MAX);
	display_update(&server.display);
}

/* The input events that the session was sent since the last call. */
static const char *heard(struct session *session)
{
	static const char *const actions[] = { "up", "down", "held" };
	static char text[512];
	const struct buffer *output = &session->output;
	size_t used = 0;

	text[0] = '\0';
	for (size_t at = 0; at < output->size; at += wire_record_size(output->data + at)) {
		uint8_t opcode = output->data[at];
		union wire_message m;

		ck_assert_int_ne(opcode, WIRE_error);
		ck_assert(!wire_decode(wire_message_schema(opcode), output->data + at, &m));
		if (opcode == WIRE_key)
			snprintf(text + used, sizeof(text) - used, "%s %d;", actions[m.key.action],
				 m.key.key);
		if (opcode == WIRE_touch)
			snprintf(text + used, sizeof(text) - used, "%s #%d %d,%d;",
				 actions[m.touch.action], m.touch.id, m.touch.x, m.touch.y);
		used = strlen(text);
	}
	session->output.size = 0;
	return text;
}

static void join_as(struct session *session, uint32_t events, uid_t uid)
{
	session_init(session, &server, &(struct peer){ .uid = uid }, ignore);
	ck_assert(buffer_append(&session->input, "TRPL", WIRE_MAGIC_SIZE));
	ask(session, WIRE(hello, .version = 1));
	ask(session, WIRE(subscribe, .events = events));
	session->output.size = 0;
}

static void join(struct session *session, uint32_t events)
{
	join_as(session, events, 0);
}

static void set(struct session *session, uint16_t id, uint8_t property, int32_t value)
{
	ask(session, WIRE(set, .id = id, .property = property, .value = value));
	ask(session, WIRE(commit, .flags = 0));
}

/* 20 by 20, with its corner at `at` on both axes. */
static void add_surface(struct session *session, uint16_t id, int16_t at, const char *screen,
			bool input)
{
	ask(session, WIRE(create, .id = id, .width = 20, .height = 20));
	ask(session, WIRE(move, .id = id, .x = at, .y = at));
	ask(session, WIRE(assign, .id = id, .screen = wire_string(screen)));
	set(session, id, TRIPLANE_PROPERTY_INPUT, input);
}

static void set_up(void)
{
	static const char settings[] = "[panel]\nmodel = sed1335:64x64\n[screens]\ndwell = 3600\n";
	static const struct options options = { .config_path = "test.conf" };
	struct error error;

	config = config_parse(settings, sizeof(settings) - 1, &options, &error);
	ck_assert_msg(config, "%s", error.text);
	ck_assert_int_eq(uv_loop_init(&loop), 0);
	ck_assert_int_eq(server_init(&server, &loop, config, fonts_create(&config->fonts, &error),
				     tokens_load(NULL, &error), NULL, &error),
			 0);
	join(&ann, TRIPLANE_EVENT_KEY | TRIPLANE_EVENT_TOUCH);
	join(&bob, TRIPLANE_EVENT_KEY | TRIPLANE_EVENT_TOUCH);
	join(&watcher, TRIPLANE_EVENT_ALL_INPUT);
	add_surface(&ann, 1, 10, "ann", true);
	add_surface(&bob, 1, 10, "bob", true);
}

static void tear_down(void)
{
	session_finish(&ann);
	session_finish(&bob);
	session_finish(&watcher);
	server_stop(&server);
	uv_run(&loop, UV_RUN_DEFAULT);
	server_finish(&server);
	uv_loop_close(&loop);
	config_destroy(config);
}

static void claim(struct session *session, uint16_t code, const char *screen, bool release)
{
	ask(session, WIRE(claim, .key = code, .screen = wire_string(screen), .release = release));
}

static void key(enum triplane_action action, uint16_t code)
{
	route_key(&server, &(struct key){ action, code, "" });
}

static void press(uint16_t code)
{
	key(DOWN, code);
	key(UP, code);
}

static void touch(enum triplane_action action, int x, int y)
{
	route_touch(&server, &(struct touch){ .action = action, .x = x, .y = y });
}

static const char *shown(void)
{
	display_update(&server.display);
	return server.scene.screens.shown->name;
}

static void blank(void)
{
	ask(&ann, WIRE(control, .control = TRIPLANE_CONTROL_POWER, .on = false));
	ask(&ann, WIRE(commit, .flags = 0));
	ck_assert(!server.display.last.power);
}

START_TEST(unclaimed_keys_switch_screens_both_ways)
{
	add_surface(&bob, 2, 0, "third", false);
	key(DOWN, KEY_ENTER);
	key(HELD, KEY_ENTER);
	key(UP, KEY_ENTER);
	ck_assert_str_eq(shown(), "bob");
	press(KEY_SCROLLDOWN);
	ck_assert_str_eq(shown(), "third");
	press(KEY_SCROLLUP);
	press(KEY_LEFT);
	ck_assert_str_eq(shown(), "ann");
	ck_assert_str_eq(heard(&ann), "");
}
END_TEST

START_TEST(the_shown_screens_claim_wins_and_then_the_newest)
{
	claim(&ann, KEY_1, "ann", false);
	claim(&bob, KEY_1, "bob", false);
	claim(&ann, KEY_2, "", false);
	claim(&bob, TRIPLANE_ALL_KEYS, "", false);
	press(KEY_1);
	press(KEY_2);
	ck_assert_str_eq(heard(&ann), "down 2;up 2;");
	ck_assert_str_eq(heard(&bob), "down 3;up 3;");
	ck_assert_str_eq(heard(&watcher), "down 2;up 2;down 3;up 3;");

	claim(&bob, TRIPLANE_ALL_KEYS, "", true);
	press(KEY_2);
	ck_assert_str_eq(heard(&ann), "down 3;up 3;");
	ck_assert_str_eq(shown(), "ann");
}
END_TEST

START_TEST(a_release_follows_its_press)
{
	claim(&ann, KEY_1, "ann", false);
	claim(&bob, TRIPLANE_ALL_KEYS, "bob", false);
	key(DOWN, KEY_1);
	claim(&ann, KEY_1, "ann", true);
	press(KEY_ENTER);
	ck_assert_str_eq(shown(), "bob");
	key(HELD, KEY_1);
	key(UP, KEY_1);
	ck_assert_str_eq(heard(&ann), "down 2;held 2;up 2;");
	ck_assert_str_eq(heard(&bob), "");

	key(DOWN, KEY_1);
	ck_assert_str_eq(heard(&bob), "down 2;");
	session_end(&bob);
	claim(&ann, KEY_1, "", false);
	key(UP, KEY_1);
	ck_assert_str_eq(heard(&ann), "");
}
END_TEST

START_TEST(a_key_that_wakes_the_panel_does_nothing_else)
{
	claim(&ann, KEY_1, "", false);
	blank();
	press(KEY_ENTER);
	ck_assert(server.display.last.power);
	ck_assert_str_eq(shown(), "ann");
	ck_assert_str_eq(heard(&watcher), "down 28;up 28;");

	blank();
	key(DOWN, KEY_1);
	key(HELD, KEY_1);
	key(UP, KEY_1);
	press(KEY_1);
	ck_assert_str_eq(heard(&ann), "down 2;up 2;");
}
END_TEST

START_TEST(a_touch_that_wakes_an_idle_panel_reaches_nobody)
{
	/* As if the clock had run on. */
	server.display.blanking.config.after_ms = 1;
	server.display.blanking.active_ms = 0;
	server.display.needs_refresh = true;
	display_update(&server.display);
	ck_assert(!server.display.last.power);
	server.display.blanking.config.after_ms = 3600000;

	touch(DOWN, 15, 15);
	ck_assert(server.display.last.power);
	touch(HELD, 16, 16);
	touch(UP, 16, 16);
	touch(DOWN, 17, 17);
	ck_assert_str_eq(heard(&ann), "down #1 7,7;");
	ck_assert_str_eq(heard(&watcher), "down #0 17,17;");
}
END_TEST

START_TEST(a_key_at_night_gives_one_look)
{
	server.display.night.now = true;
	server.display.needs_refresh = true;
	display_update(&server.display);
	ck_assert(!server.display.last.power && !server.display.last.backlight);

	const struct screen *shown = server.scene.screens.shown;

	press(KEY_1);
	ck_assert(server.display.last.power && server.display.last.backlight);
	ck_assert_ptr_eq(server.scene.screens.shown, shown);
	ck_assert(uv_is_active((uv_handle_t *)&server.display.timer));

	/* As if the clock had run on. */
	server.display.blanking.look_ends_ms = 1;
	server.display.needs_refresh = true;
	display_update(&server.display);
	ck_assert(!server.display.last.power);
}
END_TEST

START_TEST(the_topmost_visible_surface_that_asked_gets_a_touch)
{
	add_surface(&bob, 2, 20, "", true);
	add_surface(&bob, 3, 15, "", false);
	touch(DOWN, 20, 29);
	ck_assert_str_eq(heard(&bob), "down #2 0,9;");
	touch(DOWN, 19, 29);
	ck_assert_str_eq(heard(&ann), "down #1 9,19;");
	set(&bob, 2, TRIPLANE_PROPERTY_VISIBLE, 0);
	touch(DOWN, 20, 29);
	touch(DOWN, 20, 30);
	ck_assert_str_eq(heard(&ann), "down #1 10,19;");
	ck_assert_str_eq(heard(&bob), "");
}
END_TEST

START_TEST(a_touch_stays_with_the_surface_it_began_on)
{
	add_surface(&bob, 2, 40, "", true);
	touch(DOWN, 12, 13);
	touch(HELD, 45, 45);
	touch(UP, 0, 0);
	ck_assert_str_eq(heard(&ann), "down #1 2,3;held #1 35,35;up #1 -10,-10;");

	touch(DOWN, 12, 13);
	session_end(&ann);
	touch(UP, 45, 45);
	touch(DOWN, 0, 0);
	touch(UP, 45, 45);
	ck_assert_str_eq(heard(&bob), "");
}
END_TEST

START_TEST(an_owner_that_may_only_draw_gets_keys_only_on_its_own_screens)
{
	static const char *const draw_only[] = { "uid:7" };
	struct session guest;

	join_as(&guest, TRIPLANE_EVENT_KEY | TRIPLANE_EVENT_ALL_INPUT, 7);
	add_surface(&guest, 1, 0, "ann", false);
	add_surface(&guest, 2, 0, "guest", false);
	claim(&guest, KEY_A, "", false);
	claim(&guest, KEY_B, "ann", false);
	claim(&guest, KEY_C, "guest", false);
	scene_set_roles(&server.scene, draw_only, 1);

	/* Each of the first two is unclaimed now, and goes on to the next screen. */
	press(KEY_B);
	press(KEY_A);
	press(KEY_C);
	press(KEY_A);
	ck_assert_str_eq(heard(&guest), "down 46;up 46;");
	session_finish(&guest);
}
END_TEST

Suite *test_suite(void)
{
	Suite *suite = suite_create("routing");
	TCase *tests = tcase_create("routing");

	tcase_set_timeout(tests, 60);
	tcase_add_checked_fixture(tests, set_up, tear_down);
	tcase_add_test(tests, unclaimed_keys_switch_screens_both_ways);
	tcase_add_test(tests, the_shown_screens_claim_wins_and_then_the_newest);
	tcase_add_test(tests, a_release_follows_its_press);
	tcase_add_test(tests, a_key_that_wakes_the_panel_does_nothing_else);
	tcase_add_test(tests, a_touch_that_wakes_an_idle_panel_reaches_nobody);
	tcase_add_test(tests, a_key_at_night_gives_one_look);
	tcase_add_test(tests, the_topmost_visible_surface_that_asked_gets_a_touch);
	tcase_add_test(tests, a_touch_stays_with_the_surface_it_began_on);
	tcase_add_test(tests, an_owner_that_may_only_draw_gets_keys_only_on_its_own_screens);
	suite_add_tcase(suite, tests);
	return suite;
}
