/* libtriplane against the daemon that $TRIPLANE_SERVER names, whose limits.message is 4K. */
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/time.h>
#include <sys/un.h>
#include <triplane.h>
#include <unistd.h>

#include "tests/support/suite.h"

static struct triplane *panel;

static void set_up(void)
{
	panel = triplane_create();
	ck_assert_msg(triplane_connect(panel, NULL, "test") == 0, "%s", triplane_error_text(panel));
}

static void tear_down(void)
{
	triplane_destroy(panel);
}

static bool readable(int timeout_ms)
{
	return poll(&(struct pollfd){ triplane_get_fd(panel), POLLIN, 0 }, 1, timeout_ms) == 1;
}

START_TEST(a_commit_reports_the_first_failure_and_the_next_is_clean)
{
	struct triplane_surface *surface = triplane_surface_create(panel, 8, 8);

	ck_assert_int_eq(triplane_draw_text(surface, 0, 0, 0, 0, "x", "no-such-font", 0, 0), 0);
	ck_assert_int_eq(triplane_surface_set(surface, TRIPLANE_PROPERTY_BLEND, 9), 0);
	ck_assert_int_eq(triplane_commit(panel, TRIPLANE_WAIT_PRESENTED),
			 -TRIPLANE_ERROR_NOT_FOUND);
	ck_assert_ptr_nonnull(strstr(triplane_error_text(panel), "no-such-font"));

	triplane_fill_rect(surface, 0, 0, 8, 8, TRIPLANE_INK_SET);
	ck_assert_int_eq(triplane_commit(panel, TRIPLANE_WAIT_PRESENTED), 0);
	ck_assert_uint_eq(triplane_screenshot(panel, 0)->bits[0], 0xff);
}
END_TEST

START_TEST(what_does_not_fit_the_wire_is_refused_and_spoils_the_commit)
{
	struct triplane_surface *surface = triplane_surface_create(panel, 8, 8);

	triplane_surface_keep(surface, "never", 0, 0);
	ck_assert_int_eq(triplane_draw_pixel(surface, 65536, 0, 0), -TRIPLANE_ERROR_INVALID);
	ck_assert_int_eq(triplane_commit(panel, TRIPLANE_WAIT_APPLIED), -TRIPLANE_ERROR_INVALID);
	ck_assert_ptr_null(triplane_surface_open(panel, "never", 0));
	ck_assert_int_eq(triplane_error_code(panel), TRIPLANE_ERROR_NOT_FOUND);

	surface = triplane_surface_create(panel, -1, 8);
	ck_assert_ptr_null(surface);
	ck_assert_int_lt(triplane_clear(surface), 0);
	ck_assert_int_eq(triplane_commit(panel, TRIPLANE_WAIT_NONE), -TRIPLANE_ERROR_INVALID);
}
END_TEST

START_TEST(no_argument_is_cut_down_to_another)
{
	struct triplane_surface *surface = triplane_surface_create(panel, 8, 8);

	ck_assert_int_eq(triplane_draw_pixel(surface, 0, 0, 256), -TRIPLANE_ERROR_INVALID);
	ck_assert_int_eq(triplane_screen_switch(panel, 256, NULL), -TRIPLANE_ERROR_INVALID);
	ck_assert_int_eq(triplane_control(panel, 256, false), -TRIPLANE_ERROR_INVALID);
	ck_assert_int_eq(triplane_control(panel, TRIPLANE_CONTROL_CONTRAST, true),
			 -TRIPLANE_ERROR_INVALID);
	ck_assert_int_eq(triplane_set_contrast(panel, 256), -TRIPLANE_ERROR_INVALID);
	ck_assert_int_eq(triplane_drop(panel, "any", 256), -TRIPLANE_ERROR_INVALID);
	ck_assert_int_eq(triplane_discard(panel), 0);
	ck_assert_ptr_null(triplane_screenshot(panel, 256));
	ck_assert_ptr_null(triplane_surface_open(panel, "any", 256));
	ck_assert_int_eq(triplane_error_code(panel), TRIPLANE_ERROR_INVALID);
	ck_assert_int_eq(triplane_commit(panel, TRIPLANE_WAIT_APPLIED), 0);
	ck_assert_int_eq(triplane_commit(panel, 3), -TRIPLANE_ERROR_INVALID);
}
END_TEST

START_TEST(a_surface_that_was_refused_can_be_closed)
{
	struct triplane_surface *surface = triplane_surface_create(panel, TRIPLANE_MAX_SIDE + 1, 1);

	ck_assert_int_eq(triplane_commit(panel, TRIPLANE_WAIT_APPLIED), -TRIPLANE_ERROR_INVALID);
	triplane_surface_close(surface);
	ck_assert_int_eq(triplane_commit(panel, TRIPLANE_WAIT_APPLIED), 0);
}
END_TEST

START_TEST(an_older_daemon_is_not_sent_what_it_would_pass_over)
{
	struct triplane_surface *surface = triplane_surface_create(panel, 8, 8);
	const struct triplane_put_fields fields = { TRIPLANE_PUT_VALUE, .value = "1" };
	const int unsupported = -TRIPLANE_ERROR_UNSUPPORTED;

	((struct triplane_info *)triplane_get_info(panel))->features = 0;
	ck_assert_ptr_null(triplane_get_readings(panel, 0));
	ck_assert_int_eq(triplane_commit(panel, TRIPLANE_WAIT_APPLIED), 0);
	ck_assert_int_eq(triplane_put(panel, "a", &fields), unsupported);
	ck_assert_int_eq(triplane_drop(panel, "a", 0), unsupported);
	ck_assert_int_eq(triplane_set_contrast(panel, 50), unsupported);
	ck_assert_int_eq(triplane_screen_switch(panel, TRIPLANE_SWITCH_ALARM, "a"), unsupported);
	ck_assert_int_eq(triplane_surface_set_stale(surface, 1), unsupported);
	ck_assert_int_eq(triplane_commit(panel, TRIPLANE_WAIT_APPLIED), unsupported);
	ck_assert_ptr_nonnull(strstr(triplane_error_text(panel), "too old for readings"));
}
END_TEST

START_TEST(a_daemon_of_release_1_1_is_sent_no_details)
{
	const struct triplane_put_details puts[] = {
		{ { TRIPLANE_PUT_VALUE | TRIPLANE_PUT_WARN, .value = "1" }, .warn = "70" },
		{ .fields = { TRIPLANE_PUT_STYLE, .style = TRIPLANE_READING_AGE } },
		{ .fields = { TRIPLANE_PUT_VALUE, .value = "a\nb" } },
		{ .fields = { TRIPLANE_PUT_VALUE, .value = "a b" } },
	};
	const struct triplane_readings *all;

	((struct triplane_info *)triplane_get_info(panel))->features = TRIPLANE_FEATURE_READINGS;
	for (int i = 0; i < 3; i++) {
		triplane_put_detailed(panel, "a", &puts[i]);
		ck_assert_int_eq(triplane_commit(panel, TRIPLANE_WAIT_APPLIED),
				 -TRIPLANE_ERROR_UNSUPPORTED);
		ck_assert_ptr_nonnull(strstr(triplane_error_text(panel), "too old for a"));
	}
	triplane_put_detailed(panel, "a", &puts[3]);
	ck_assert_int_eq(triplane_commit(panel, TRIPLANE_WAIT_APPLIED), 0);
	all = triplane_get_readings(panel, TRIPLANE_READINGS_DETAILS);
	ck_assert_str_eq(triplane_reading_get_details(all->readings[0])->text, "a b");
	ck_assert_str_eq(triplane_reading_get_details(all->readings[0])->shown, "");
}
END_TEST

/* With no memory for a connection, and after a connect that failed. */
START_TEST(every_call_fails_without_a_connection)
{
	struct triplane *none = _i ? triplane_create() : NULL;
	const struct triplane_event *event;
	const int code = _i ? TRIPLANE_ERROR_CONNECT : TRIPLANE_ERROR_NO_MEMORY;

	triplane_set_timeout(none, 1000);
	ck_assert_int_eq(triplane_set_token(none, "token"), _i ? 0 : -code);
	ck_assert_int_eq(triplane_connect(none, "/dev/null/socket", NULL), -code);
	ck_assert_ptr_null(triplane_get_info(none));
	ck_assert_ptr_null(triplane_surface_create(none, 0, 0));
	ck_assert_ptr_null(triplane_grid_create(none));
	ck_assert_ptr_null(triplane_surface_open(none, "a", 0));
	ck_assert_ptr_null(triplane_measure_text(none, 0, 0, "a", NULL, 0));
	ck_assert_ptr_null(triplane_list(none));
	ck_assert_ptr_null(triplane_get_stats(none));
	ck_assert_ptr_null(triplane_screenshot(none, 0));
	ck_assert_int_eq(triplane_screen_configure(none, "a", 1, 0), -code);
	ck_assert_int_eq(triplane_control(none, TRIPLANE_CONTROL_POWER, true), -code);
	ck_assert_ptr_null(triplane_get_readings(none, 0));
	ck_assert_int_eq(triplane_put(none, "a", &(struct triplane_put_fields){ 0 }), -code);
	ck_assert_int_eq(triplane_set_contrast(none, 50), -code);
	ck_assert_int_eq(triplane_subscribe(none, TRIPLANE_EVENT_KEY), -code);
	ck_assert_int_eq(triplane_claim_key(none, 1, NULL), -code);
	ck_assert_int_eq(triplane_get_fd(none), -code);
	ck_assert_int_eq(triplane_next_event(none, -1, &event), -code);
	ck_assert_int_eq(triplane_commit(none, TRIPLANE_WAIT_NONE), -code);
	ck_assert_int_eq(triplane_sync(none), -code);
	ck_assert_int_eq(triplane_discard(none), -code);
	ck_assert_int_lt(triplane_screen_configure(none, "a", -1, 0), 0);
	triplane_destroy(none);
}
END_TEST

START_TEST(a_closed_standard_descriptor_stays_closed)
{
	struct triplane *other = triplane_create();

	close(STDIN_FILENO);
	ck_assert_int_eq(triplane_connect(other, NULL, NULL), 0);
	ck_assert_int_gt(triplane_get_fd(other), STDERR_FILENO);
	ck_assert_int_eq(fcntl(STDIN_FILENO, F_GETFD), -1);
	triplane_destroy(other);
}
END_TEST

static void ignore(int number)
{
	(void)number;
}

START_TEST(signals_end_a_wait_for_events_and_do_not_stretch_a_timeout)
{
	struct sockaddr_un address = { .sun_family = AF_UNIX };
	int listener = socket(AF_UNIX, SOCK_STREAM, 0);
	struct triplane *other = triplane_create();
	const struct triplane_event *event;

	sigaction(SIGALRM, &(struct sigaction){ .sa_handler = ignore }, NULL);
	setitimer(ITIMER_REAL, &(struct itimerval){ { 0, 2000 }, { 0, 2000 } }, NULL);
	ck_assert_int_eq(triplane_next_event(panel, -1, &event), 0);

	/* Nobody accepts: the first try fills the backlog, and the second waits in connect(). */
	snprintf(address.sun_path, sizeof(address.sun_path), "%s.unserved",
		 getenv("TRIPLANE_SERVER"));
	ck_assert_int_eq(bind(listener, (struct sockaddr *)&address, sizeof(address)), 0);
	ck_assert_int_eq(listen(listener, 0), 0);
	triplane_set_timeout(other, 100);
	ck_assert_int_eq(triplane_connect(other, address.sun_path, NULL), -TRIPLANE_ERROR_TIMEOUT);
	ck_assert_int_eq(triplane_connect(other, address.sun_path, NULL), -TRIPLANE_ERROR_CONNECT);
	setitimer(ITIMER_REAL, &(struct itimerval){ 0 }, NULL);
	triplane_destroy(other);
	close(listener);
}
END_TEST

START_TEST(a_bitmap_larger_than_a_message_arrives_whole)
{
	static uint8_t bits[40 * 240];

	for (size_t i = 0; i < sizeof(bits); i++)
		bits[i] = i * 7 + i / 40;
	ck_assert_uint_lt(triplane_get_info(panel)->max_message, sizeof(bits));
	triplane_draw_bitmap(triplane_surface_create(panel, 0, 0), 0, 0, 320, 240, bits, 0);
	ck_assert_int_eq(triplane_commit(panel, TRIPLANE_WAIT_PRESENTED), 0);
	ck_assert_mem_eq(triplane_screenshot(panel, TRIPLANE_SCREENSHOT_GLASS)->bits, bits,
			 sizeof(bits));
}
END_TEST

START_TEST(the_descriptor_is_readable_for_an_event_that_another_call_read)
{
	const struct triplane_event *event;

	ck_assert_int_eq(triplane_subscribe(panel, TRIPLANE_EVENT_SCREEN), 0);
	ck_assert_int_eq(triplane_next_event(panel, 0, &event), 1);
	ck_assert(!readable(0));

	triplane_surface_assign(triplane_surface_create(panel, 1, 1), "mine");
	ck_assert_int_eq(triplane_commit(panel, TRIPLANE_WAIT_PRESENTED), 0);
	ck_assert(readable(0));
	ck_assert_int_eq(triplane_next_event(panel, -1, &event), 1);
	ck_assert_int_eq(event->type, TRIPLANE_EVENT_SCREEN);
	ck_assert_str_eq(event->screen, "mine");
	ck_assert(!readable(0));
	ck_assert_int_eq(triplane_next_event(panel, 1, &event), 0);
}
END_TEST

START_TEST(questions_are_answered)
{
	struct triplane_surface *surface = triplane_surface_create(panel, 30, 20);

	triplane_surface_keep(surface, "asked", 0, 0);
	triplane_surface_annotate(surface, "a\0b", 3);
	ck_assert_int_eq(triplane_commit(panel, TRIPLANE_WAIT_APPLIED), 0);
	surface = triplane_surface_open(panel, "asked", 0);
	ck_assert_int_eq(triplane_surface_get_info(surface)->width, 30);
	ck_assert_mem_eq(triplane_surface_get_info(surface)->annotation, "a\0b", 3);
	ck_assert_int_eq(triplane_measure_text(panel, 0, 0, "four", "terminus:16", 0)->width, 32);
	ck_assert_int_eq(triplane_get_layers(panel)[2]->picture->width, 320);
	ck_assert_ptr_null(triplane_get_layers(panel)[3]);
	ck_assert_str_eq(triplane_get_stats(panel)[0]->text, "hs320240a");
	ck_assert_str_eq(triplane_get_fonts(panel)[0]->name, "terminus");
	ck_assert_int_eq(triplane_get_fonts(panel)[0]->sizes[0], 12);

	const struct triplane_scene *scene = triplane_list(panel);

	ck_assert_str_eq(scene->surfaces[scene->surface_count - 1]->name, "asked");
}
END_TEST

/* The last test: it stops the daemon, and then kills it. */
START_TEST(a_daemon_that_hangs_or_dies_is_an_error_and_no_signal)
{
	const char *pid = getenv("DAEMON_PID");
	struct triplane *other = triplane_create();
	struct triplane_surface *surface = triplane_surface_create(panel, 8, 8);

	ck_assert_ptr_nonnull(pid);
	ck_assert_int_eq(triplane_connect(other, NULL, NULL), 0);
	signal(SIGPIPE, SIG_DFL);
	kill((pid_t)strtol(pid, NULL, 10), SIGSTOP);
	triplane_set_timeout(other, 20);
	while (triplane_sync(other) == 0)
		continue;
	ck_assert_int_eq(triplane_error_code(other), TRIPLANE_ERROR_TIMEOUT);
	triplane_destroy(other);

	kill((pid_t)strtol(pid, NULL, 10), SIGKILL);
	ck_assert(readable(-1));
	while (triplane_clear(surface) == 0)
		continue;
	ck_assert_int_eq(triplane_commit(panel, TRIPLANE_WAIT_NONE), -TRIPLANE_ERROR_DISCONNECTED);
	ck_assert(!triplane_is_connected(panel));
	ck_assert(readable(0));
}
END_TEST

Suite *test_suite(void)
{
	Suite *suite = suite_create("library");
	TCase *tests = tcase_create("library");

	tcase_add_checked_fixture(tests, set_up, tear_down);
	tcase_add_test(tests, a_commit_reports_the_first_failure_and_the_next_is_clean);
	tcase_add_test(tests, what_does_not_fit_the_wire_is_refused_and_spoils_the_commit);
	tcase_add_test(tests, no_argument_is_cut_down_to_another);
	tcase_add_test(tests, a_surface_that_was_refused_can_be_closed);
	tcase_add_test(tests, an_older_daemon_is_not_sent_what_it_would_pass_over);
	tcase_add_test(tests, a_daemon_of_release_1_1_is_sent_no_details);
	tcase_add_loop_test(tests, every_call_fails_without_a_connection, 0, 2);
	tcase_add_test(tests, a_closed_standard_descriptor_stays_closed);
	tcase_add_test(tests, signals_end_a_wait_for_events_and_do_not_stretch_a_timeout);
	tcase_add_test(tests, a_bitmap_larger_than_a_message_arrives_whole);
	tcase_add_test(tests, the_descriptor_is_readable_for_an_event_that_another_call_read);
	tcase_add_test(tests, questions_are_answered);
	tcase_add_test(tests, a_daemon_that_hangs_or_dies_is_an_error_and_no_signal);
	suite_add_tcase(suite, tests);
	return suite;
}
