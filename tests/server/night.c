/* When it is night, and what the panel then does, on clocks that the tests move. */
#include "daemon/server/night.h"

#include <stdio.h>
#include <stdlib.h>
#include <sys/eventfd.h>
#include <sys/timerfd.h>

#include "daemon/server/blanking.h"
#include "tests/support/suite.h"

#define AT(hour, minute) (60 * (hour) + (minute))

/* A zone that needs no file. In 2027 its clocks change at 01:00 UTC on 28 March and 31 October. */
#define BERLIN "CET-1CEST,M3.5.0,M10.5.0/3"

/* The moments are in UTC. */
static const struct {
	const char *zone;
	struct night_hours hours;
	const char *moment;
	bool is_night;
	const char *next;
} cases[] = {
	{ "UTC0", { AT(22, 30), AT(7, 0) }, "01-01 22:29:59", false, "01-01 22:30:00" },
	{ "UTC0", { AT(22, 30), AT(7, 0) }, "01-01 22:30:00", true, "01-02 07:00:00" },
	{ "UTC0", { AT(22, 30), AT(7, 0) }, "01-02 07:00:00", false, "01-02 22:30:00" },
	{ "UTC0", { AT(9, 0), AT(17, 0) }, "01-01 12:00:30", true, "01-01 17:00:00" },
	{ "UTC0", { AT(23, 0), AT(24, 0) }, "01-01 23:59:59", true, "01-02 00:00:00" },
	{ "UTC0", { AT(24, 0), AT(6, 0) }, "01-01 23:59:59", false, "01-02 00:00:00" },
	{ "NPT-5:45", { AT(22, 0), AT(6, 0) }, "01-01 12:00:00", false, "01-01 16:15:00" },
	/* Nights of 8 and of 10 hours. */
	{ BERLIN, { AT(22, 0), AT(7, 0) }, "03-27 21:00:00", true, "03-28 05:00:00" },
	{ BERLIN, { AT(22, 0), AT(7, 0) }, "10-30 20:00:00", true, "10-31 06:00:00" },
	/* The start is skipped; the whole night is; and the end comes twice. */
	{ BERLIN, { AT(2, 30), AT(7, 0) }, "03-28 00:00:00", false, "03-28 01:00:00" },
	{ BERLIN, { AT(2, 10), AT(2, 50) }, "03-27 02:00:00", false, "03-29 00:10:00" },
	{ BERLIN, { AT(22, 0), AT(2, 30) }, "10-31 00:30:00", false, "10-31 01:00:00" },
};

static time_t parse_moment(const char *text)
{
	struct tm utc = { .tm_year = 2027 - 1900 };

	ck_assert_ptr_nonnull(strptime(text, "%m-%d %T", &utc));
	return timegm(&utc);
}

START_TEST(night_goes_by_local_time)
{
	time_t moment = parse_moment(cases[_i].moment);

	setenv("TZ", cases[_i].zone, true);
	tzset();
	ck_assert_int_eq(night_includes(cases[_i].hours, moment), cases[_i].is_night);
	ck_assert_int_eq(night_next_change(cases[_i].hours, moment), parse_moment(cases[_i].next));
	unsetenv("TZ");
}

/* The kernel's clock and timer, as timerfd_create(2) describes them. These replace the library's.
 */
static struct {
	time_t now, timer_end;
	int timer_fd, timer_flags;
	/* Unless it is 0, the clock is set to this just before the timer is next set. */
	time_t set_meanwhile;
} kernel;

static void move_clock(time_t to, bool is_set)
{
	kernel.now = to;
	if ((kernel.timer_end && to >= kernel.timer_end) ||
	    (is_set && kernel.timer_flags & TFD_TIMER_CANCEL_ON_SET))
		ck_assert_int_eq(eventfd_write(kernel.timer_fd, 1), 0);
}

int clock_gettime(clockid_t clock_id, struct timespec *tp)
{
	*tp = (struct timespec){ .tv_sec = clock_id == CLOCK_REALTIME ? kernel.now : 1 };
	return 0;
}

int timerfd_create(clockid_t clock_id, int flags)
{
	ck_assert_int_eq(clock_id, CLOCK_REALTIME);
	kernel.timer_fd = eventfd(0, flags);
	return kernel.timer_fd;
}

int timerfd_settime(int ufd, int flags, const struct itimerspec *utmr, struct itimerspec *otmr)
{
	eventfd_t ignored;

	ck_assert(ufd == kernel.timer_fd && flags & TFD_TIMER_ABSTIME && !otmr);
	eventfd_read(ufd, &ignored);
	kernel.timer_flags = flags;
	kernel.timer_end = utmr->it_value.tv_sec;
	move_clock(kernel.set_meanwhile ? kernel.set_meanwhile : kernel.now, false);
	kernel.set_meanwhile = 0;
	return 0;
}

static uv_loop_t loop;
static struct night night;
static int wake_ups;

static void on_changed(struct night *changed)
{
	ck_assert_ptr_eq(changed, &night);
	wake_ups++;
}

static void set_hours(int from_minute, int until_minute)
{
	const struct night_hours hours = { from_minute, until_minute };
	struct error error;

	ck_assert_int_eq(night_configure(&night, &loop, hours, on_changed, &error), 0);
}

/* In Berlin, with a night from 22:00 to 07:00. */
static void start_at(const char *moment)
{
	setenv("TZ", BERLIN, true);
	kernel.now = parse_moment(moment);
	night = (struct night){ 0 };
	wake_ups = 0;
	ck_assert_int_eq(uv_loop_init(&loop), 0);
	set_hours(AT(22, 0), AT(7, 0));
}

static void stop(void)
{
	night_stop(&night);
	uv_run(&loop, UV_RUN_DEFAULT);
	ck_assert_int_eq(uv_loop_close(&loop), 0);
	unsetenv("TZ");
}

static bool is_night_after_jump(const char *moment)
{
	move_clock(parse_moment(moment), true);
	uv_run(&loop, UV_RUN_NOWAIT);
	return night.now;
}

/* Lets the clock run, and checks that the first wake-up comes at that moment and is a change. */
static void expect_change_at(const char *moment)
{
	const time_t end = parse_moment(moment);
	const bool was_night = night.now;
	const int before = wake_ups;

	for (time_t to = end - 1; to <= end; to++) {
		move_clock(to, false);
		uv_run(&loop, UV_RUN_NOWAIT);
		ck_assert_int_eq(wake_ups - before, to == end);
	}
	ck_assert_int_ne(night.now, was_night);
}

START_TEST(one_timer_follows_daylight_saving)
{
	start_at(_i ? "10-30 12:00:00" : "03-27 12:00:00");
	expect_change_at(_i ? "10-30 20:00:00" : "03-27 21:00:00");
	expect_change_at(_i ? "10-31 06:00:00" : "03-28 05:00:00");
	expect_change_at(_i ? "10-31 21:00:00" : "03-28 20:00:00");
	stop();
}

START_TEST(night_follows_a_clock_that_jumps)
{
	start_at("01-10 12:00:00");
	/* Forward, as when a Pi learns the time; back within a night; and back into the day. */
	ck_assert(is_night_after_jump("06-01 23:00:00"));
	ck_assert(is_night_after_jump("01-10 23:00:00"));
	expect_change_at("01-11 06:00:00");
	ck_assert(is_night_after_jump("01-11 05:59:00"));
	ck_assert(!is_night_after_jump("01-10 12:00:00"));
	expect_change_at("01-10 21:00:00");
	stop();
}

START_TEST(a_jump_just_before_the_timer_is_set_is_not_missed)
{
	kernel.set_meanwhile = parse_moment(_i ? "01-11 23:00:00" : "01-09 23:00:00");
	start_at("01-10 12:00:00");
	uv_run(&loop, UV_RUN_NOWAIT);
	ck_assert(night.now);
	expect_change_at(_i ? "01-12 06:00:00" : "01-10 06:00:00");
	stop();
}

START_TEST(a_reload_moves_the_timer_or_ends_it)
{
	start_at("01-10 22:00:00");
	set_hours(AT(23, 30), AT(6, 0));
	ck_assert(!night.now);
	expect_change_at("01-10 22:30:00");
	set_hours(0, 0);
	ck_assert(!night.now && !kernel.timer_end);
	stop();
}

enum {
	START_MS = 1000,
	LOOK_MS = 15000,
};

static struct blanking blanking;
static struct scene scene;
static uint64_t next_ms;

static void configure(int night_contrast, uint32_t after_ms, struct panel_info panel)
{
	const struct blanking_config config = { after_ms, true, night_contrast, LOOK_MS };

	blanking = (struct blanking){ 0 };
	scene = (struct scene){ .power = true, .contrast = 80 };
	blanking_configure(&blanking, &config, &panel, START_MS);
}

/* Such as "on, lit, 80". */
static const char *state(bool is_night, uint64_t now_ms)
{
	struct frame frame = { .power = scene.power,
			       .backlight = true,
			       .has_contrast = true,
			       .contrast = scene.contrast };
	static char text[32];

	next_ms = blanking_apply(&blanking, &scene, is_night, now_ms, &frame);
	snprintf(text, sizeof(text), "%s, %s, %d",
		 frame.power ? "on" : off_reason_name(blanking.off_reason),
		 frame.backlight ? "lit" : "dark", frame.contrast);
	return text;
}

START_TEST(night_switches_off_or_dims)
{
	configure(NIGHT_CONTRAST_OFF, 0, (struct panel_info){ .sets_contrast = true });
	ck_assert_str_eq(state(false, START_MS), "on, lit, 80");
	ck_assert_str_eq(state(true, START_MS), "night, dark, 80");
	ck_assert_uint_eq(next_ms, 0);

	configure(10, 0, (struct panel_info){ .sets_contrast = true });
	ck_assert_str_eq(state(true, START_MS), "on, dark, 10");
	scene.contrast = 5;
	ck_assert_str_eq(state(true, START_MS), "on, dark, 5");

	configure(10, 0, (struct panel_info){ .sets_contrast = false });
	ck_assert_str_eq(state(true, START_MS), "on, dark, 80");
}

START_TEST(one_look_ends_and_drawing_does_not_make_it_longer)
{
	uint32_t interval_ms = _i ? 180000 : 0;
	uint64_t end_ms = START_MS + LOOK_MS + interval_ms;

	configure(10, 0, (struct panel_info){ .sets_contrast = true, .interval_ms = interval_ms });
	blanking_wake(&blanking, START_MS);
	blanking_note(&blanking, SCENE_DRAWN | SCENE_ATTENTION, true, end_ms - 1);
	ck_assert_str_eq(state(true, end_ms - 1), "on, lit, 80");
	ck_assert_uint_eq(next_ms, end_ms);
	ck_assert_str_eq(state(true, end_ms), "on, dark, 10");
}

START_TEST(an_urgent_notice_does_not_light_the_whole_night)
{
	configure(NIGHT_CONTRAST_OFF, 0, (struct panel_info){ 0 });
	scene.urgent_since_ms = START_MS;
	ck_assert_str_eq(state(true, START_MS), "on, lit, 80");
	ck_assert_uint_eq(next_ms, START_MS + NIGHT_NOTICE_MS);
	ck_assert_str_eq(state(true, next_ms), "night, dark, 80");
}

START_TEST(an_alarm_goes_over_night_and_idle_but_not_over_power_off)
{
	configure(NIGHT_CONTRAST_OFF, 500, (struct panel_info){ 0 });
	ck_assert_str_eq(state(false, 2000), "idle, dark, 80");
	blanking_note(&blanking, SCENE_WAKE, false, 2000);
	ck_assert_str_eq(state(true, 2000), "on, lit, 80");
	scene.screens.alarm_ends_ms = 60000;
	ck_assert_str_eq(state(true, 50000), "on, lit, 80");
	scene.power = false;
	ck_assert_str_eq(state(true, 50000), "command, dark, 80");
}

Suite *test_suite(void)
{
	Suite *suite = suite_create("night");
	TCase *tests = tcase_create("night");

	tcase_add_loop_test(tests, night_goes_by_local_time, 0, ARRAY_SIZE(cases));
	tcase_add_loop_test(tests, one_timer_follows_daylight_saving, 0, 2);
	tcase_add_test(tests, night_follows_a_clock_that_jumps);
	tcase_add_loop_test(tests, a_jump_just_before_the_timer_is_set_is_not_missed, 0, 2);
	tcase_add_test(tests, a_reload_moves_the_timer_or_ends_it);
	tcase_add_test(tests, night_switches_off_or_dims);
	tcase_add_loop_test(tests, one_look_ends_and_drawing_does_not_make_it_longer, 0, 2);
	tcase_add_test(tests, an_urgent_notice_does_not_light_the_whole_night);
	tcase_add_test(tests, an_alarm_goes_over_night_and_idle_but_not_over_power_off);
	suite_add_tcase(suite, tests);
	return suite;
}
