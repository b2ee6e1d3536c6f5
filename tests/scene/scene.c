/* Commits, ownership, screens and time to live. */
#include "tests/scene/rig.h"

START_TEST(nothing_is_seen_before_the_commit_or_after_the_client)
{
	struct handle *handle = add(&one, 1, "", "");

	ck_assert_uint_eq(seen(), 0);
	commit(&one);
	ink(&one, handle, 5);
	ck_assert_uint_eq(seen(), 1 << 1);
	commit(&one);
	ck_assert_uint_eq(seen(), 1 << 1 | 1 << 5);
	stage_finish(&one);
	ck_assert_uint_eq(seen(), 0);
}
END_TEST

START_TEST(a_failed_commit_applies_nothing)
{
	add(&two, 1, "theirs", "");
	commit(&two);
	add(&one, 2, "fine", "new");
	add(&one, 3, "theirs", "");
	one.panel_change.controlled[TRIPLANE_CONTROL_POWER] = true;
	ck_assert_int_eq(try_commit(&one), TRIPLANE_ERROR_DENIED);
	ck_assert_uint_eq(seen(), 1 << 1);
	ck_assert_uint_eq(scene.screens.count, 0);
	ck_assert(scene.power);

	/* The surfaces that never got in stay out of the next commit too. */
	commit(&one);
	ck_assert_uint_eq(seen(), 1 << 1);
}
END_TEST

START_TEST(a_close_outlasts_a_discard_but_a_removal_does_not)
{
	struct handle *kept = add(&one, 1, "kept", ""), *temporary = add(&one, 2, "", "");

	commit(&one);
	stage_close(&one, kept, true);
	stage_close(&one, temporary, false);
	stage_discard(&one);
	ck_assert_uint_eq(seen(), 1 << 2);
	commit(&one);
	ck_assert_uint_eq(seen(), 1 << 1);
	ck_assert_uint_eq(one.handle_count, 0);
}
END_TEST

START_TEST(only_its_owner_and_root_reach_a_kept_surface)
{
	stage_close(&one, add(&one, 1, "mine", "page"), false);
	commit(&one);
	ck_assert_ptr_null(stage_open(&two, 1, "mine", false, &error));
	ck_assert_int_eq(error.code, TRIPLANE_ERROR_DENIED);
	configure(&two, "page", TRIPLANE_PRIORITY_HIDDEN, 0);
	ck_assert_int_eq(try_commit(&two), TRIPLANE_ERROR_DENIED);

	become(&two, "uid:0");
	ink(&two, stage_open(&two, 1, "mine", false, &error), 7);
	commit(&two);
	ck_assert_uint_eq(seen(), 1 << 1 | 1 << 7);
	ck_assert_str_eq(scene_find(&scene, "mine")->owner->name, "uid:1");
}
END_TEST

START_TEST(a_guard_notices_another_clients_change)
{
	struct handle *first = add(&one, 1, "graph", "");

	commit(&one);
	become(&two, "uid:1");

	struct handle *second = stage_open(&two, 1, "graph", true, &error);

	ink(&two, second, 2);
	stage_close(&two, second, false);
	ink(&one, first, 3);
	ck_assert_uint_eq(scene.owners.used[RESOURCE_MEMORY], 2 * first->surface->bytes);
	commit(&one);
	ck_assert_int_eq(try_commit(&two), TRIPLANE_ERROR_CONFLICT);
	ck_assert_uint_eq(seen(), 1 << 1 | 1 << 3);
}
END_TEST

START_TEST(a_guard_holds_for_a_removal_too)
{
	add(&one, 1, "page", "");
	commit(&one);
	become(&two, "uid:1");

	struct handle *old = stage_open(&two, 1, "page", true, &error);

	add(&one, 2, "page", "");
	commit(&one);
	stage_close(&two, old, true);
	ck_assert_int_eq(try_commit(&two), TRIPLANE_ERROR_CONFLICT);
}
END_TEST

START_TEST(a_name_is_free_for_the_commit_that_removes_its_holder)
{
	struct handle *old = add(&one, 1, "page", "");

	commit(&one);
	add(&one, 2, "page", "")->change.keep_flags = TRIPLANE_KEEP_EXCLUSIVE;
	ck_assert_int_eq(try_commit(&one), TRIPLANE_ERROR_CONFLICT);
	add(&one, 3, "page", "")->change.keep_flags = TRIPLANE_KEEP_EXCLUSIVE;
	stage_close(&one, old, true);
	commit(&one);
	ck_assert_uint_eq(seen(), 1 << 3);
}
END_TEST

static int try_keep(struct stage *stage, const char *name)
{
	stage_close(stage, add(stage, 1, name, ""), false);
	return try_commit(stage);
}

START_TEST(what_one_owner_keeps_is_held_to_the_limits_of_one_client)
{
	if (_i == 0)
		scene.client_surfaces = 2;
	else
		scene.client_memory_bytes = 2 * bitmap_bytes(scene.width, scene.height);
	ck_assert_int_eq(try_keep(&one, "a"), 0);
	ck_assert_int_eq(try_keep(&one, "b"), 0);
	ck_assert_int_eq(try_keep(&one, "c"), TRIPLANE_ERROR_LIMIT);
	ck_assert_int_eq(try_keep(&one, "a"), 0);
	ck_assert_int_eq(try_keep(&two, "d"), 0);

	stage_close(&one, stage_open(&one, 2, "b", false, &error), true);
	ck_assert_int_eq(try_keep(&one, "c"), 0);

	/* Past a limit that has been lowered, what is there can still be replaced. */
	scene.client_surfaces = 1;
	ck_assert_int_eq(try_keep(&one, "a"), 0);
}
END_TEST

START_TEST(a_surface_past_a_lowered_limit_can_be_removed)
{
	ck_assert_int_eq(try_keep(&one, "large"), 0);
	scene.owners.limits[RESOURCE_MEMORY] = scene.client_memory_bytes = 1;

	struct handle *handle = stage_open(&one, 1, "large", false, &error);

	ck_assert_msg(handle, "%s", error.text);
	stage_close(&one, handle, true);
	commit(&one);
	ck_assert_uint_eq(scene.owners.used[RESOURCE_MEMORY], 0);
}
END_TEST

START_TEST(a_surface_that_timed_out_comes_back_only_if_kept_again)
{
	struct handle *handle = add(&one, 1, "beat", "page");

	handle->change.ttl_ms = 50;
	commit(&one);
	ck_assert_uint_eq(scene_settle(&scene, now_ms), now_ms + 50);
	ck_assert_str_eq(shown_after(49), "page");
	ck_assert_str_eq(shown_after(1), "");
	ink(&one, handle, 2);
	ck_assert_int_eq(try_commit(&one), TRIPLANE_ERROR_NOT_FOUND);

	snprintf(stage_change(&one, handle)->name, NAME_SIZE, "beat");
	commit(&one);
	ck_assert_str_eq(shown_after(1000), "page");
	ck_assert_uint_eq(seen(), 1 << 1);
	ck_assert_uint_eq(scene_settle(&scene, now_ms), 0);
}
END_TEST

static void notify(int id, int rank)
{
	struct handle *handle = add(&one, id, "notice", "");

	handle->change.keep_flags = TRIPLANE_KEEP_UNIQUE;
	handle->change.ttl_ms = 100;
	set(&one, handle, TRIPLANE_PROPERTY_QUEUE, rank);
	commit(&one);
}

START_TEST(queued_surfaces_each_get_their_whole_time)
{
	static const struct {
		uint64_t ms;
		unsigned int seen;
	} steps[] = { { 99, 1 << 3 }, { 1, 1 << 1 },  { 59, 1 << 1 },
		      { 1, 1 << 2 },  { 99, 1 << 2 }, { 1, 0 } };

	notify(1, TRIPLANE_QUEUE_NORMAL);
	notify(2, TRIPLANE_QUEUE_NORMAL);
	now_ms += 40;
	notify(3, TRIPLANE_QUEUE_URGENT);
	for (size_t i = 0; i < ARRAY_SIZE(steps); i++) {
		now_ms += steps[i].ms;
		ck_assert_uint_eq(seen(), steps[i].seen);
	}
}
END_TEST

START_TEST(the_highest_priority_takes_turns_by_dwell)
{
	add(&one, 1, "", "a");
	commit(&one);
	ck_assert_uint_eq(scene_settle(&scene, now_ms), 0);

	struct handle *b = add(&one, 2, "", "b");

	add(&one, 3, "", "low");
	configure(&one, "b", TRIPLANE_PRIORITY_NORMAL, 30);
	configure(&one, "low", TRIPLANE_PRIORITY_BACKGROUND, 0);
	commit(&one);
	ck_assert_str_eq(shown_after(99), "a");
	ck_assert_str_eq(shown_after(1), "b");
	ck_assert_uint_eq(seen(), 1 << 2);
	ck_assert_str_eq(shown_after(29), "b");
	ck_assert_str_eq(shown_after(1), "a");

	set(&one, b, TRIPLANE_PROPERTY_VISIBLE, false);
	commit(&one);
	ck_assert_str_eq(shown_after(1000), "a");
	configure(&one, "a", TRIPLANE_PRIORITY_HIDDEN, 0);
	commit(&one);
	ck_assert_str_eq(shown_after(0), "low");
}
END_TEST

START_TEST(only_an_alert_goes_over_a_pin)
{
	add(&one, 1, "", "a");
	add(&one, 2, "", "b");
	add(&one, 3, "", "c");
	commit(&one);
	scene_switch(&scene, TRIPLANE_SWITCH_PIN, "b", now_ms);
	ck_assert_str_eq(shown_after(1000), "b");
	scene_switch(&scene, TRIPLANE_SWITCH_PREVIOUS, "", now_ms);
	ck_assert_str_eq(shown_after(1000), "a");

	configure(&one, "c", TRIPLANE_PRIORITY_ALERT - 1, 0);
	commit(&one);
	ck_assert_str_eq(shown_after(1000), "a");
	configure(&one, "c", TRIPLANE_PRIORITY_ALERT, 0);
	commit(&one);
	ck_assert_str_eq(shown_after(0), "c");
	configure(&one, "c", TRIPLANE_PRIORITY_NORMAL, 0);
	commit(&one);
	ck_assert_str_eq(shown_after(0), "a");

	scene_switch(&scene, TRIPLANE_SWITCH_AUTO, "", now_ms);
	ck_assert_str_eq(shown_after(100), "b");
}
END_TEST

START_TEST(a_step_counts_from_a_pin_that_is_not_yet_settled)
{
	add(&one, 1, "", "a");
	add(&one, 2, "", "b");
	add(&one, 3, "", "c");
	commit(&one);
	scene_switch(&scene, TRIPLANE_SWITCH_PIN, "b", now_ms);
	scene_switch(&scene, TRIPLANE_SWITCH_NEXT, "", now_ms);
	ck_assert_str_eq(shown_after(0), "c");
}
END_TEST

START_TEST(a_turn_goes_on_after_an_alert)
{
	add(&one, 1, "", "a");
	add(&one, 2, "", "b");
	add(&one, 3, "", "c");
	commit(&one);
	ck_assert_str_eq(shown_after(100), "b");
	now_ms += 60;

	struct handle *alert = add(&one, 4, "", "alert");

	configure(&one, "alert", TRIPLANE_PRIORITY_ALERT, 0);
	commit(&one);
	ck_assert_str_eq(shown_after(1000), "alert");
	stage_close(&one, alert, false);
	commit(&one);
	ck_assert_str_eq(shown_after(39), "b");
	ck_assert_str_eq(shown_after(1), "c");
	ck_assert_str_eq(shown_after(100), "a");
	ck_assert_str_eq(shown_after(100), "b");
	ck_assert_str_eq(shown_after(99), "b");
}
END_TEST

START_TEST(an_alert_calls_for_attention_however_it_came_up)
{
	add(&one, 1, "", "alert");
	configure(&one, "alert", TRIPLANE_PRIORITY_ALERT, 0);
	one.panel_change = (struct panel_change){ _i, TRIPLANE_SWITCH_SHOW, .screen = "alert" };
	commit(&one);
	ck_assert(scene.news & SCENE_ATTENTION);
}
END_TEST

START_TEST(a_screen_keeps_its_settings_when_its_only_surface_is_replaced)
{
	add(&one, 1, "page", "a");
	configure(&one, "a", TRIPLANE_PRIORITY_FOREGROUND, 7);
	commit(&one);

	uint64_t id = scene.screens.shown->id;

	add(&one, 2, "page", "a");
	commit(&one);
	ck_assert_uint_eq(seen(), 1 << 2);
	ck_assert_uint_eq(scene.screens.shown->id, id);
	ck_assert_int_eq(scene.screens.shown->settings.priority, TRIPLANE_PRIORITY_FOREGROUND);
}
END_TEST

START_TEST(a_surface_can_be_redrawn_when_memory_is_full)
{
	struct handle *handle = add(&one, 1, "", "");

	commit(&one);
	scene.owners.limits[RESOURCE_MEMORY] = scene.owners.used[RESOURCE_MEMORY];
	ck_assert_ptr_null(stage_create(&one, 2, 1, 1, false, &error));
	ck_assert_int_eq(error.code, TRIPLANE_ERROR_LIMIT);
	ink(&one, handle, 4);
	commit(&one);
	ck_assert_uint_eq(seen(), 1 << 1 | 1 << 4);
}
END_TEST

START_TEST(root_sets_a_screen_for_every_owner_on_it)
{
	add(&one, 1, "page", "a");
	configure(&one, "a", TRIPLANE_PRIORITY_ALERT, 0);
	commit(&one);
	become(&two, "uid:0");
	configure(&two, "a", TRIPLANE_PRIORITY_HIDDEN, 0);
	commit(&two);
	ck_assert_str_eq(shown_after(0), "");

	configure(&one, "a", TRIPLANE_PRIORITY_FOREGROUND, 0);
	commit(&one);
	add(&two, 1, "page", "a");
	commit(&two);
	ck_assert_int_eq(scene.screens.shown->settings.priority, TRIPLANE_PRIORITY_FOREGROUND);
}
END_TEST

START_TEST(a_notice_ends_where_its_owner_may_only_draw)
{
	static const char *const draw_only[] = { "uid:1" };

	scene_set_roles(&scene, draw_only, 1);
	set(&one, add(&one, 1, _i ? "kept" : "", ""), TRIPLANE_PROPERTY_QUEUE, 1);
	stage_find(&one, 1, &error)->change.ttl_ms = _i == 2 ? UINT32_MAX : 0;
	commit(&one);
	now_ms += DRAW_ONLY_NOTICE_MS - 1;
	ck_assert_uint_eq(seen(), 1 << 1);
	now_ms++;
	ck_assert_uint_eq(seen(), 0);
}
END_TEST

START_TEST(an_urgent_notice_passes_those_of_an_owner_that_may_only_draw)
{
	static const char *const draw_only[] = { "uid:1", "uid:2" };

	scene_set_roles(&scene, draw_only, 1 + _i);
	notify(1, TRIPLANE_QUEUE_URGENT);
	notify(2, 255);
	ck_assert_uint_eq(seen(), 1 << 1);
	set(&two, add(&two, 3, "", ""), TRIPLANE_PROPERTY_QUEUE, TRIPLANE_QUEUE_URGENT);
	commit(&two);
	ck_assert_uint_eq(seen(), 1 << 3);
}
END_TEST

START_TEST(urgent_notices_of_owners_that_may_only_draw_take_turns)
{
	static const char *const draw_only[] = { "uid:1", "uid:2" };

	scene_set_roles(&scene, draw_only, 2);
	set(&one, add(&one, 1, "", ""), TRIPLANE_PROPERTY_QUEUE, TRIPLANE_QUEUE_URGENT);
	commit(&one);
	/* The other owner removes its notice and sends a new one, every 50 ms. */
	for (int step = 0; step < 180; step++) {
		struct handle *handle = add(&two, 3, "", "");

		set(&two, handle, TRIPLANE_PROPERTY_QUEUE, 255);
		commit(&two);
		ck_assert_uint_eq(seen(), step / 60 == 1 ? 1 << 1 : 1 << 3);
		ck_assert_uint_eq(scene_settle(&scene, now_ms), 4000 + step / 60 * 3000);
		now_ms += 50;
		stage_close(&two, handle, true);
		commit(&two);
	}
}
END_TEST

Suite *test_suite(void)
{
	Suite *suite = suite_create("scene");
	TCase *tests = tcase_create("scene");

	tcase_add_checked_fixture(tests, set_up, tear_down);
	tcase_add_test(tests, nothing_is_seen_before_the_commit_or_after_the_client);
	tcase_add_test(tests, a_failed_commit_applies_nothing);
	tcase_add_test(tests, a_close_outlasts_a_discard_but_a_removal_does_not);
	tcase_add_test(tests, only_its_owner_and_root_reach_a_kept_surface);
	tcase_add_test(tests, a_guard_notices_another_clients_change);
	tcase_add_test(tests, a_guard_holds_for_a_removal_too);
	tcase_add_test(tests, a_name_is_free_for_the_commit_that_removes_its_holder);
	tcase_add_loop_test(tests, what_one_owner_keeps_is_held_to_the_limits_of_one_client, 0, 2);
	tcase_add_test(tests, a_surface_past_a_lowered_limit_can_be_removed);
	tcase_add_test(tests, a_surface_that_timed_out_comes_back_only_if_kept_again);
	tcase_add_test(tests, queued_surfaces_each_get_their_whole_time);
	tcase_add_test(tests, the_highest_priority_takes_turns_by_dwell);
	tcase_add_test(tests, only_an_alert_goes_over_a_pin);
	tcase_add_test(tests, a_step_counts_from_a_pin_that_is_not_yet_settled);
	tcase_add_test(tests, a_turn_goes_on_after_an_alert);
	tcase_add_loop_test(tests, an_alert_calls_for_attention_however_it_came_up, 0, 2);
	tcase_add_test(tests, a_screen_keeps_its_settings_when_its_only_surface_is_replaced);
	tcase_add_test(tests, a_surface_can_be_redrawn_when_memory_is_full);
	tcase_add_test(tests, root_sets_a_screen_for_every_owner_on_it);
	tcase_add_loop_test(tests, a_notice_ends_where_its_owner_may_only_draw, 0, 3);
	tcase_add_test(tests, urgent_notices_of_owners_that_may_only_draw_take_turns);
	tcase_add_loop_test(tests, an_urgent_notice_passes_those_of_an_owner_that_may_only_draw, 0,
			    2);
	suite_add_tcase(suite, tests);
	return suite;
}
