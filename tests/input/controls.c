/* Devices as the kernel's drivers make them, decoded; and positions placed on the picture. */
#include <stdio.h>
#include <stdlib.h>

#include "common/macros.h"
#include "daemon/input/controls.h"
#include "daemon/input/place.h"
#include "tests/support/random.h"
#include "tests/support/suite.h"

/* With this range, a position is 16 times the axis. */
#define RANGE 4096

static const char *const actions[] = { "up", "down", "held" };

static struct libevdev *evdev;
static struct controls controls;
static char heard[4096];

static void on_key(void *data, enum triplane_action action, uint16_t code)
{
	const char *name = libevdev_event_code_get_name(EV_KEY, code);

	(void)data;
	snprintf(heard + strlen(heard), sizeof(heard) - strlen(heard), "%s %s;", actions[action],
		 name);
}

static void on_touch(void *data, enum triplane_action action, struct position position)
{
	(void)data;
	snprintf(heard + strlen(heard), sizeof(heard) - strlen(heard), "%s %d,%d;", actions[action],
		 position.x / 16, position.y / 16);
}

#define assert_heard(text)                     \
	do {                                   \
		ck_assert_str_eq(heard, text); \
		heard[0] = '\0';               \
	} while (0)

static void set_up(void)
{
	evdev = libevdev_new();
	heard[0] = '\0';
}

static void tear_down(void)
{
	libevdev_free(evdev);
}

static void add(unsigned int type, unsigned int code)
{
	ck_assert_int_eq(libevdev_enable_event_code(evdev, type, code, NULL), 0);
}

static void add_axis(unsigned int code, int minimum, int maximum, int value)
{
	const struct input_absinfo axis = { .value = value,
					    .minimum = minimum,
					    .maximum = maximum };

	ck_assert_int_eq(libevdev_enable_event_code(evdev, EV_ABS, code, &axis), 0);
}

static const char *plug(void)
{
	controls_init(&controls, evdev, &(struct controls_sink){ on_key, on_touch, NULL });
	return controls_describe(&controls);
}

static void plug_ads7846(void)
{
	add(EV_KEY, BTN_TOUCH);
	add_axis(ABS_X, 0, RANGE, 700);
	add_axis(ABS_Y, 0, RANGE, 800);
	add_axis(ABS_PRESSURE, 0, 65535, 0);
	ck_assert_str_eq(plug(), "a touch screen");
}

static void feed(uint16_t type, uint16_t code, int32_t value)
{
	controls_feed(&controls,
		      &(struct input_event){ .type = type, .code = code, .value = value });
}

static void frame(uint16_t type, uint16_t code, int32_t value)
{
	feed(type, code, value);
	feed(EV_SYN, SYN_REPORT, 0);
}

static void sample(int x, int y)
{
	feed(EV_ABS, ABS_X, x);
	frame(EV_ABS, ABS_Y, y);
}

START_TEST(a_trembling_finger_makes_one_still_touch)
{
	struct random random = { 1 };

	plug_ads7846();
	feed(EV_KEY, BTN_TOUCH, 1);
	sample(90, 4000);
	sample(2000, 1000);
	assert_heard("");
	sample(2000, 1000);
	assert_heard("down 2000,1000;");
	for (int i = 1; i < 500; i++)
		sample(2000 + random_between(&random, -20, 20) + (i % 7 ? 0 : 900),
		       1000 + random_between(&random, -20, 20));
	sample(0, 4095);
	frame(EV_KEY, BTN_TOUCH, 0);
	frame(EV_ABS, ABS_PRESSURE, 300);
	assert_heard("up 2000,1000;");
}
END_TEST

START_TEST(a_drag_is_followed_to_where_it_rests)
{
	plug_ads7846();
	feed(EV_KEY, BTN_TOUCH, 1);
	for (int x = 100; x <= 400; x += 100)
		sample(x, 50);
	assert_heard("down 200,50;held 300,50;");
	finger_rest(&controls.finger);
	assert_heard("held 400,50;");
	controls_finish(&controls);
	finger_rest(&controls.finger);
	assert_heard("up 400,50;");
}
END_TEST

START_TEST(the_shortest_tap_counts_and_needs_no_new_axes)
{
	plug_ads7846();
	frame(EV_KEY, BTN_TOUCH, 1);
	frame(EV_KEY, BTN_TOUCH, 0);
	assert_heard("down 700,800;up 700,800;");
}
END_TEST

START_TEST(other_screens_press_with_a_button_or_pressure)
{
	struct source contact =
		_i ? (struct source){ EV_KEY, BTN_LEFT } : (struct source){ EV_ABS, ABS_PRESSURE };

	add_axis(ABS_X, 200, 200 + RANGE / 2, 0);
	add_axis(ABS_Y, RANGE, 0, 0);
	add_axis(ABS_PRESSURE, 0, 255, 0);
	if (_i)
		add(EV_KEY, BTN_LEFT);
	plug();
	sample(150, 96);
	frame(contact.type, contact.code, 1);
	frame(contact.type, contact.code, 0);
	assert_heard("down -100,4000;up -100,4000;");
}
END_TEST

START_TEST(multitouch_is_one_finger_and_no_keys)
{
	add(EV_KEY, BTN_TOOL_FINGER);
	add(EV_KEY, BTN_TOOL_DOUBLETAP);
	add_axis(ABS_MT_POSITION_X, 0, RANGE, 0);
	plug_ads7846();
	feed(EV_KEY, BTN_TOOL_FINGER, 1);
	frame(EV_KEY, BTN_TOUCH, 1);
	feed(EV_KEY, BTN_TOOL_DOUBLETAP, 1);
	for (int i = 0; i < 5; i++)
		frame(EV_ABS, ABS_MT_POSITION_X, 3000 + i);
	frame(EV_KEY, BTN_TOUCH, 0);
	assert_heard("down 700,800;up 700,800;");
}
END_TEST

START_TEST(keys_come_in_pairs)
{
	add(EV_KEY, KEY_UP);
	add(EV_KEY, BTN_0);
	ck_assert_str_eq(plug(), "keys");
	frame(EV_KEY, KEY_UP, 2);
	frame(EV_KEY, KEY_UP, 0);
	assert_heard("");
	frame(EV_KEY, KEY_UP, 1);
	frame(EV_KEY, BTN_0, 1);
	frame(EV_KEY, KEY_UP, 2);
	controls_finish(&controls);
	assert_heard("down KEY_UP;down BTN_0;held KEY_UP;up KEY_UP;up BTN_0;");
}
END_TEST

#define FORWARD "down KEY_SCROLLDOWN;up KEY_SCROLLDOWN;"
#define BACK "down KEY_SCROLLUP;up KEY_SCROLLUP;"

START_TEST(a_relative_encoder_presses_once_a_step)
{
	add(EV_REL, REL_X);
	ck_assert_str_eq(plug(), "an encoder");
	frame(EV_REL, REL_X, 2);
	frame(EV_REL, REL_X, -1);
	assert_heard(FORWARD FORWARD BACK);
	frame(EV_REL, REL_X, INT32_MIN);
	ck_assert_uint_eq(strlen(heard), 64 * strlen(BACK));
}
END_TEST

/* The kernel's driver gives 24 steps a maximum of 24, and others give them 23. */
START_TEST(an_absolute_encoder_rolls_over)
{
	add_axis(ABS_X, 0, 24 - _i, 21);
	ck_assert_str_eq(plug(), "an encoder");
	frame(EV_ABS, ABS_X, 23);
	frame(EV_ABS, ABS_X, 0);
	assert_heard(FORWARD FORWARD FORWARD);
	frame(EV_ABS, ABS_X, 23);
	frame(EV_ABS, ABS_X, 22);
	assert_heard(BACK BACK);
}
END_TEST

START_TEST(only_the_wheel_of_a_mouse_turns)
{
	add(EV_REL, REL_X);
	add(EV_REL, REL_Y);
	ck_assert_ptr_null(plug());
	add(EV_REL, REL_WHEEL);
	plug();
	frame(EV_REL, REL_X, 5);
	frame(EV_REL, REL_WHEEL, 1);
	assert_heard(BACK);
}
END_TEST

/* `data` says which keys are down, with the finger as KEY_RESERVED. */
static void check_key(void *data, enum triplane_action action, uint16_t code)
{
	bool *down = data;

	if (down[code] == (action == TRIPLANE_ACTION_DOWN))
		ck_abort_msg("%s of %d is out of turn", actions[action], code);
	down[code] = action != TRIPLANE_ACTION_UP;
}

static void check_touch(void *data, enum triplane_action action, struct position position)
{
	(void)position;
	check_key(data, action, KEY_RESERVED);
}

START_TEST(any_events_leave_nothing_down)
{
	static const int32_t values[] = { 0, 0, 1, 1, 2, -1, 4000, INT32_MIN, INT32_MAX };
	static const uint16_t codes[] = { 0, 0, 1, REL_DIAL, KEY_SCROLLUP, BTN_TOUCH, 0xffff };
	struct random random = { 7 };
	bool down[KEY_CNT] = { false };

	add(EV_KEY, BTN_TOUCH);
	add(EV_REL, REL_DIAL);
	add_axis(ABS_X, INT32_MIN, INT32_MAX, 0);
	add_axis(ABS_Y, 0, 1, 0);
	controls_init(&controls, evdev, &(struct controls_sink){ check_key, check_touch, down });
	for (int i = 0; i < 50000; i++)
		feed((uint16_t)random_between(&random, EV_SYN, EV_MSC),
		     codes[random_next(&random) % ARRAY_SIZE(codes)],
		     values[random_next(&random) % ARRAY_SIZE(values)]);
	controls_finish(&controls);
	ck_assert_ptr_null(memchr(down, true, sizeof(down)));
}
END_TEST

START_TEST(positions_are_calibrated_then_rotated)
{
	const struct calibration swapped = { { 0, 1, 0, 1, 0, 0 } };
	const struct {
		int rotation;
		struct calibration calibration;
		struct position position;
		int x, y;
	} cases[] = {
		{ 0, swapped, { 6600, 13200 }, 20, 10 },
		{ 90, swapped, { 6600, 13200 }, 10, 79 },
		{ 180, swapped, { 6600, 13200 }, 79, 89 },
		{ 270, swapped, { 6600, 13200 }, 89, 20 },
		{ 0, swapped, { -500, 70000 }, 99, 0 },
		{ 0, { { 0.5, 0, 0.5, 0, 1, 0 } }, { 6600, 13200 }, 55, 20 },
		{ 0, { { 32768, 0, 0, 0, -32768, 0 } }, { 1 << 24, 1 << 24 }, 99, 0 },
	};

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		struct glass glass = { cases[i].calibration, cases[i].rotation, 100, 100 };
		int x, y;

		place_position(&glass, cases[i].position, &x, &y);
		ck_assert_msg(x == cases[i].x && y == cases[i].y, "case %zu is at %d,%d", i, x, y);
	}
}
END_TEST

Suite *test_suite(void)
{
	Suite *suite = suite_create("controls");
	TCase *tests = tcase_create("controls");

	tcase_add_checked_fixture(tests, set_up, tear_down);
	tcase_add_test(tests, a_trembling_finger_makes_one_still_touch);
	tcase_add_test(tests, a_drag_is_followed_to_where_it_rests);
	tcase_add_test(tests, the_shortest_tap_counts_and_needs_no_new_axes);
	tcase_add_loop_test(tests, other_screens_press_with_a_button_or_pressure, 0, 2);
	tcase_add_test(tests, multitouch_is_one_finger_and_no_keys);
	tcase_add_test(tests, keys_come_in_pairs);
	tcase_add_test(tests, a_relative_encoder_presses_once_a_step);
	tcase_add_loop_test(tests, an_absolute_encoder_rolls_over, 0, 2);
	tcase_add_test(tests, only_the_wheel_of_a_mouse_turns);
	tcase_add_test(tests, any_events_leave_nothing_down);
	tcase_add_test(tests, positions_are_calibrated_then_rotated);
	suite_add_tcase(suite, tests);
	return suite;
}
