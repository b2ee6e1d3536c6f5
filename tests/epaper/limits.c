/* How often e-paper is refreshed: in one run of the daemon, and across stops and crashes. */
#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include "tests/epaper/fixture.h"

#define MODEL "waveshare-2in13-v4"
/* For which the first picture, and any other, is gathered. */
#define FIRST_MS (2 * SECOND_MS)
#define GATHER_MS SECOND_MS

static struct rig *const rig = &fixture.rig;

static uint64_t show_alarm(void)
{
	fixture.alarms++;
	return show_new();
}

static void start_and_show(const char *settings)
{
	start(MODEL, settings);
	ck_assert_uint_eq(show_new(), FIRST_MS);
}

START_TEST(keeps_the_makers_limits_by_default)
{
	start_and_show("");
	glass_module()->early_max = 0;
	for (int i = 1; i <= 13; i++) {
		ck_assert_uint_eq(show_new(), INTERVAL_MS);
		ck_assert_uint_eq(rig->updater.report.postponed, rig->updater.frame->number);
		ck_assert_int_eq(glass_stats().full_refreshes, 1 + i / 6);
	}
}
END_TEST

START_TEST(a_client_waits_only_for_a_refresh_that_is_near)
{
	start_and_show("");
	rig_wait(rig, INTERVAL_MS - 5 * SECOND_MS - _i);
	submit(new_picture());
	ck_assert_uint_eq(rig->updater.report.postponed, _i ? 2 : 0);
}
END_TEST

START_TEST(takes_other_limits)
{
	start(MODEL, _i ? "[epaper]\nmin_interval = 1s\nfull_every = 0"
			: "[epaper]\nmin_interval = 1s\nfull_every = 2");
	show_new();
	glass_module()->early_max = 0;
	for (int i = 0; i < 5; i++)
		ck_assert_uint_eq(show_new(), SECOND_MS);
	ck_assert_int_eq(glass_stats().full_refreshes, _i ? 6 : 2);
}
END_TEST

START_TEST(the_first_refresh_has_what_clients_draw_after_the_start)
{
	start(MODEL, "");
	submit(stage_frame(&rig->stage));
	rig_wait(rig, 8 * SECOND_MS);
	for (int i = 0; i < 3; i++) {
		rig_wait(rig, SECOND_MS);
		submit(new_picture());
	}
	ck_assert_int_eq(refreshes(), 0);
	ck_assert_uint_eq(await_refresh(), FIRST_MS);
}
END_TEST

START_TEST(an_empty_glass_does_not_make_the_first_picture_wait)
{
	start(MODEL, "");
	submit(stage_frame(&rig->stage));
	ck_assert_uint_eq(await_refresh(), 10 * SECOND_MS);
	ck_assert_uint_eq(show_new(), FIRST_MS);
	ck_assert_uint_eq(show_new(), INTERVAL_MS);
}
END_TEST

START_TEST(scrolling_blinking_and_repair_cause_no_refresh_of_their_own)
{
	struct frame *blinking;

	start_and_show("repair.interval = 1\nrepair.reinit = 1");
	glass_module()->early_max = 0;
	for (int i = 0; i < 900; i++) {
		submit(new_picture());
		rig_wait(rig, 400);
	}
	ck_assert_int_eq(refreshes(), 3);
	blinking = new_picture();
	blinking->dark = bitmap_create(250, 122);
	submit(blinking);
	rig_wait(rig, DAY_MS / 2);
	ck_assert_int_eq(refreshes(), 4);
	ck_assert_int_eq(rig_wait(rig, DAY_MS / 4), 0);
}
END_TEST

START_TEST(a_change_that_is_taken_back_needs_no_refresh)
{
	struct bitmap *shown;
	struct frame *same;

	start_and_show("");
	shown = bitmap_clone(rig->updater.frame->lit);
	submit(new_picture());
	same = stage_frame(&rig->stage);
	bitmap_copy(same->lit, shown);
	bitmap_destroy(shown);
	submit(same);
	ck_assert_uint_eq(await_refresh(), 0);
	rig_wait(rig, 2 * INTERVAL_MS);
	ck_assert_int_eq(refreshes(), 1);
	ck_assert_uint_eq(show_new(), GATHER_MS);
}
END_TEST

START_TEST(has_a_full_refresh_each_day_whatever_is_reloaded)
{
	start_and_show("");
	for (int hour = 1; hour <= 3 * 24; hour++) {
		rig_wait(rig, DAY_MS / 24 + SECOND_MS);
		updater_set_repair(&rig->updater, &rig->config.repair, rig->now_ms);
		ck_assert_int_eq(glass_stats().full_refreshes, 1 + hour / 24);
	}
	ck_assert_int_eq(refreshes(), 4);
	rig_check(rig);
}
END_TEST

START_TEST(an_alarm_goes_early_once_in_an_interval)
{
	start_and_show("");
	glass_module()->early_max = 1;
	ck_assert_uint_eq(show_alarm(), GATHER_MS);
	ck_assert_uint_eq(show_alarm(), INTERVAL_MS);

	/* The frame with the alarm is replaced before its turn. */
	fixture.alarms++;
	submit(new_picture());
	ck_assert_uint_eq(show_new(), GATHER_MS);
	ck_assert_uint_eq(show_new(), INTERVAL_MS);
}
END_TEST

START_TEST(power_off_and_reinit_keep_the_interval_and_are_full)
{
	struct frame *frame;

	start_and_show("panel.invert = yes");
	frame = new_picture();
	frame->power = _i;
	frame->reinits = _i;
	submit(frame);
	ck_assert_uint_eq(await_refresh(), INTERVAL_MS);
	ck_assert_int_eq(glass_stats().full_refreshes, 2);
}
END_TEST

START_TEST(a_stop_marks_the_glass_and_the_next_start_does_not_wait)
{
	start_and_show("");
	stop();
	ck_assert_int_eq(refreshes(), 2);
	start_and_show("");
	stop();
	ck_assert_int_eq(refreshes(), 4);

	/* The glass stays marked until a picture may come. */
	start(MODEL, "");
	stop();
	ck_assert_int_eq(refreshes(), 4);
	start(MODEL, "");
	ck_assert_uint_eq(show_new(), INTERVAL_MS);
}
END_TEST

START_TEST(only_the_first_of_several_crashes_has_an_early_picture)
{
	start_and_show("");
	ck_assert_uint_eq(show_alarm(), GATHER_MS);
	crash();
	start_and_show("");
	ck_assert_int_eq(glass_stats().full_refreshes, 1);
	crash();
	rig->now_ms += 30 * SECOND_MS;
	start(MODEL, "");
	ck_assert_uint_eq(show_alarm(), INTERVAL_MS - 30 * SECOND_MS - FIRST_MS);
	for (int i = 0; i < 2; i++) {
		crash();
		start(MODEL, "");
		ck_assert_uint_eq(show_new(), INTERVAL_MS);
	}

	/* This daemon has lived for an interval, so the loop has ended. */
	show_new();
	crash();
	start_and_show("");
}
END_TEST

/* An hour of daemons that each live for up to 20 s, and that draw, raise alarms and end. */
START_TEST(no_loop_of_restarts_wears_the_glass)
{
	bool stops = _i & 1, alarms = _i & 2;
	struct random random = { _i };

	while (rig->now_ms < DAY_MS + 20 * INTERVAL_MS) {
		start(MODEL, "");
		fixture.alarms += alarms;
		submit(new_picture());
		rig_wait(rig, random_between(&random, 3, 20) * SECOND_MS);
		if (stops)
			stop();
		else
			crash();
	}
	ck_assert_int_ge(refreshes(), 19);
	/* In each interval: one on time, and the early ones. A stop marks the glass after each. */
	int most = 21 * (1 + stops + alarms) * (1 + stops);

	ck_assert_int_le(refreshes(), most);
}
END_TEST

START_TEST(a_state_folder_that_cannot_be_written_makes_each_start_wait)
{
	close(creat(fixture.state, 0600));
	start(MODEL, "");
	stop();
	ck_assert_int_eq(refreshes(), 0);
	start(MODEL, "");
	ck_assert_uint_eq(show_alarm(), INTERVAL_MS);
	stop();
	ck_assert_int_eq(refreshes(), 2);
}
END_TEST

START_TEST(a_state_folder_that_was_removed_is_made_again)
{
	start_and_show("");
	ck_assert(unlink(fixture.record) == 0 && rmdir(fixture.state) == 0);
	show_new();
	crash();
	start(MODEL, "");
	ck_assert_uint_eq(rig->updater.report.next_refresh_ms, rig->now_ms + INTERVAL_MS);
}
END_TEST

/* The clock is then near 0 again. */
START_TEST(a_boot_shows_the_first_picture_but_a_loop_of_boots_does_not)
{
	start_and_show("");
	crash();
	rig->now_ms = 20 * SECOND_MS;
	start_and_show("");
	crash();
	rig->now_ms = 15 * SECOND_MS;
	start(MODEL, "");
	ck_assert_uint_eq(show_new(), INTERVAL_MS - 15 * SECOND_MS);
}
END_TEST

START_TEST(a_shorter_interval_holds_at_once)
{
	start_and_show("");
	crash();
	start_and_show("");
	crash();
	start(MODEL, "epaper.min_interval = 20s");
	ck_assert_uint_eq(show_new(), 20 * SECOND_MS);
}
END_TEST

START_TEST(a_damaged_file_never_costs_more_than_an_interval)
{
	struct random random = { 1 };
	struct stat status;

	for (int round = test_rounds(60); round > 0; round--) {
		uint8_t byte = random_between(&random, 0, 255);
		int fd;

		start(MODEL, "");
		ck_assert_uint_le(show_new(), INTERVAL_MS);
		crash();
		fd = open(fixture.record, O_WRONLY);
		ck_assert_int_eq(fstat(fd, &status), 0);

		off_t offset = random_between(&random, 0, (int)status.st_size - 1);

		ck_assert(round % 9 ? pwrite(fd, &byte, 1, offset) == 1
				    : ftruncate(fd, offset) == 0);
		close(fd);
	}
}
END_TEST

Suite *test_suite(void)
{
	Suite *suite = suite_create("e-paper limits");
	TCase *tests = tcase_create("limits");

	tcase_add_checked_fixture(tests, fixture_set_up, fixture_tear_down);
	tcase_add_test(tests, keeps_the_makers_limits_by_default);
	tcase_add_loop_test(tests, a_client_waits_only_for_a_refresh_that_is_near, 0, 2);
	tcase_add_loop_test(tests, takes_other_limits, 0, 2);
	tcase_add_test(tests, the_first_refresh_has_what_clients_draw_after_the_start);
	tcase_add_test(tests, an_empty_glass_does_not_make_the_first_picture_wait);
	tcase_add_test(tests, scrolling_blinking_and_repair_cause_no_refresh_of_their_own);
	tcase_add_test(tests, a_change_that_is_taken_back_needs_no_refresh);
	tcase_add_test(tests, has_a_full_refresh_each_day_whatever_is_reloaded);
	tcase_add_test(tests, an_alarm_goes_early_once_in_an_interval);
	tcase_add_loop_test(tests, power_off_and_reinit_keep_the_interval_and_are_full, 0, 2);
	tcase_add_test(tests, a_stop_marks_the_glass_and_the_next_start_does_not_wait);
	tcase_add_test(tests, only_the_first_of_several_crashes_has_an_early_picture);
	tcase_add_loop_test(tests, no_loop_of_restarts_wears_the_glass, 0, 4);
	tcase_add_test(tests, a_state_folder_that_cannot_be_written_makes_each_start_wait);
	tcase_add_test(tests, a_state_folder_that_was_removed_is_made_again);
	tcase_add_test(tests, a_boot_shows_the_first_picture_but_a_loop_of_boots_does_not);
	tcase_add_test(tests, a_shorter_interval_holds_at_once);
	tcase_add_test(tests, a_damaged_file_never_costs_more_than_an_interval);
	suite_add_tcase(suite, tests);
	return suite;
}
