/* Whose screen and whose notice is in front: alarms, pins on pages, and owners that take turns. */
#include "tests/scene/rig.h"

enum {
	ALARM_MS = 15000,
	NOTICE_MS = 1000,
};

static int try_turn(struct stage *stage, enum triplane_switch how, const char *screen)
{
	stage->panel_change.turn = true;
	stage->panel_change.how = how;
	snprintf(stage->panel_change.screen, NAME_SIZE, "%s", screen);
	return try_commit(stage);
}

#define turn(stage, how, screen) \
	ck_assert_msg(try_turn(stage, TRIPLANE_SWITCH_##how, screen) == 0, "%s", error.text)

static void queue_for(struct stage *stage, int id, int rank, unsigned int flags, uint32_t ttl_ms)
{
	struct handle *handle = add(stage, id, "notice", "");

	handle->change.keep_flags = TRIPLANE_KEEP_UNIQUE | flags;
	handle->change.ttl_ms = ttl_ms;
	set(stage, handle, TRIPLANE_PROPERTY_QUEUE, rank);
	commit(stage);
}

static void queue(struct stage *stage, int id, int rank, unsigned int flags)
{
	queue_for(stage, id, rank, flags, NOTICE_MS);
}

/* The ids of the notices as they are shown, each for its whole time. */
static const char *notices_in_turn(void)
{
	static char ids[16];
	size_t count = 0;

	for (; seen() && count < sizeof(ids) - 1; now_ms += NOTICE_MS)
		ids[count++] = (char)('0' + __builtin_ctz(seen()));
	ids[count] = '\0';
	return ids;
}

static void pin_one_of_two_screens(void)
{
	scene.screens.alarm_dwell_ms = ALARM_MS;
	add(&one, 1, "", "pinned");
	add(&one, 2, "", "critical");
	configure(&one, "critical", TRIPLANE_PRIORITY_BACKGROUND, 0);
	turn(&one, PIN, "pinned");
	scene.news = 0;
}

START_TEST(an_alarm_goes_over_a_pin_for_a_while)
{
	pin_one_of_two_screens();
	turn(&one, ALARM, "critical");
	ck_assert(scene.news & SCENE_WAKE);
	ck_assert_uint_eq(scene.alarms, 1);
	ck_assert_uint_eq(scene_settle(&scene, now_ms), now_ms + ALARM_MS);
	/* As a script that repeats these would. */
	turn(&two, SHOW, "pinned");
	turn(&two, PIN, "pinned");
	ck_assert_str_eq(shown_after(ALARM_MS - 1), "critical");
	ck_assert_str_eq(shown_after(1), "pinned");
	ck_assert_uint_eq(scene_settle(&scene, now_ms), 0);
}

START_TEST(a_step_ends_an_alarm_and_leaves_the_pin)
{
	pin_one_of_two_screens();
	add(&one, 3, "", "other");
	turn(&one, ALARM, "critical");
	turn(&two, NEXT, "");
	ck_assert_str_eq(shown_after(0), "pinned");
}

START_TEST(only_an_urgent_notice_covers_an_alarm)
{
	pin_one_of_two_screens();
	queue(&two, 3, TRIPLANE_QUEUE_NORMAL, 0);
	turn(&one, ALARM, "critical");
	ck_assert_uint_eq(seen(), 1 << 2);
	queue(&two, 4, TRIPLANE_QUEUE_URGENT, 0);
	ck_assert_uint_eq(seen(), 1 << 4);
	ck_assert_uint_eq(scene.alarms, 2);
	now_ms += ALARM_MS;
	ck_assert_uint_eq(seen(), 1 << 3);
}

START_TEST(an_owner_that_may_only_draw_has_no_part_in_alarms)
{
	static const char *const draw_only[] = { "uid:2" };

	scene_set_roles(&scene, draw_only, 1);
	pin_one_of_two_screens();
	turn(&two, ALARM, "critical");
	ck_assert_str_eq(shown_after(0), "pinned");
	ck_assert(!(scene.news & SCENE_WAKE) && !scene.alarms);

	turn(&one, AUTO, "");
	turn(&one, ALARM, "critical");
	turn(&two, NEXT, "");
	ck_assert_str_eq(shown_after(0), "critical");
}

START_TEST(a_pin_on_a_page_follows_the_pages_that_there_are)
{
	struct handle *page;

	one.shows_readings = true;
	add(&one, 1, "", "a-1");
	add(&one, 2, "", "a-1-b");
	commit(&one);
	add(&two, 3, "", "plain");
	commit(&two);
	ck_assert_int_eq(try_turn(&two, TRIPLANE_SWITCH_PIN, "plain-2"), TRIPLANE_ERROR_NOT_FOUND);
	ck_assert_int_eq(try_turn(&two, TRIPLANE_SWITCH_PIN, "a-1-x"), TRIPLANE_ERROR_NOT_FOUND);
	turn(&two, PIN, "a-1-3");
	ck_assert_str_eq(shown_after(100), "a-1");
	page = add(&one, 4, "", "a-1-2");
	add(&one, 5, "", "a-1-4");
	commit(&one);
	ck_assert_str_eq(shown_after(100), "a-1-2");
	stage_close(&one, page, true);
	commit(&one);
	ck_assert_str_eq(shown_after(100), "a-1");
}

START_TEST(owners_take_turns_with_their_notices)
{
	for (int id = 1; id <= 7; id++)
		queue(id <= 5 ? &one : &two, id, _i ? TRIPLANE_QUEUE_URGENT : 1, 0);
	ck_assert_str_eq(notices_in_turn(), "1627345");
}

START_TEST(the_pages_of_a_notice_stay_together)
{
	for (int id = 1; id <= 6; id++)
		queue(id <= 4 ? &one : &two, id, 1, id % 2 ? 0 : TRIPLANE_KEEP_FURTHER_PAGE);
	ck_assert_str_eq(notices_in_turn(), "125634");
}

START_TEST(pages_keep_the_turn_for_a_minute_at_most)
{
	for (int id = 32; id < 132; id++)
		queue(&one, id, 1, TRIPLANE_KEEP_FURTHER_PAGE);
	queue(&two, 1, 1, 0);
	while (!seen())
		now_ms += NOTICE_MS;
	ck_assert_uint_eq(now_ms, 1000 + 60000);
}

START_TEST(a_long_notice_gives_way_to_another_owner_and_comes_back)
{
	queue_for(&one, 1, 1, 0, _i ? 3600000 : 0);
	queue(&one, 2, 1, 0);
	ck_assert_uint_eq(scene_settle(&scene, now_ms), _i ? now_ms + 3600000 : 0);
	queue(&two, 3, 1, 0);
	ck_assert_uint_eq(scene_settle(&scene, now_ms), now_ms + 60000);
	ck_assert_uint_eq(seen(), 1 << 1);
	now_ms += 60000;
	ck_assert_uint_eq(seen(), 1 << 3);
	now_ms += NOTICE_MS;
	ck_assert_uint_eq(seen(), 1 << 1);
	now_ms += 600000;
	ck_assert_uint_eq(seen(), 1 << 1);
	queue(&two, 4, 1, 0);
	ck_assert_uint_eq(seen(), 1 << 4);
}

START_TEST(nothing_ends_before_a_slow_panel_has_shown_it)
{
	pin_one_of_two_screens();
	scene.screens.still_until_ms = 180000;
	turn(&one, ALARM, "critical");
	queue(&two, 3, TRIPLANE_QUEUE_URGENT, 0);
	ck_assert_uint_eq(scene_settle(&scene, now_ms), 180000);
	ck_assert_str_eq(shown_after(170000), "critical");
	ck_assert_uint_eq(seen(), 1 << 3);
	now_ms = 180000;
	ck_assert_uint_eq(seen(), 1 << 1);
}

START_TEST(a_quiet_commit_is_no_drawing_and_hides_none)
{
	for (int id = 1; id <= 3; id++) {
		add(&one, id, "", "");
		one.panel_change.quiet = id != 2;
		commit(&one);
		ck_assert_int_eq((scene.news & SCENE_DRAWN) != 0, id >= 2);
	}
}

Suite *test_suite(void)
{
	Suite *suite = suite_create("turns");
	TCase *tests = tcase_create("turns");

	tcase_add_checked_fixture(tests, set_up, tear_down);
	tcase_add_test(tests, an_alarm_goes_over_a_pin_for_a_while);
	tcase_add_test(tests, a_step_ends_an_alarm_and_leaves_the_pin);
	tcase_add_test(tests, only_an_urgent_notice_covers_an_alarm);
	tcase_add_test(tests, an_owner_that_may_only_draw_has_no_part_in_alarms);
	tcase_add_test(tests, a_pin_on_a_page_follows_the_pages_that_there_are);
	tcase_add_loop_test(tests, owners_take_turns_with_their_notices, 0, 2);
	tcase_add_test(tests, the_pages_of_a_notice_stay_together);
	tcase_add_test(tests, pages_keep_the_turn_for_a_minute_at_most);
	tcase_add_loop_test(tests, a_long_notice_gives_way_to_another_owner_and_comes_back, 0, 2);
	tcase_add_test(tests, nothing_ends_before_a_slow_panel_has_shown_it);
	tcase_add_test(tests, a_quiet_commit_is_no_drawing_and_hides_none);
	suite_add_tcase(suite, tests);
	return suite;
}
