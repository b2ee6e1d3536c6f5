/* The keys, encoder and touch screen of one device: its events in, presses and touches out. */
#include "daemon/input/controls.h"

#include <stdlib.h>

#include "common/macros.h"

/* For one event. No hand turns further, and each step costs a frame. */
#define STEPS_MAX 64

static bool has(const struct libevdev *evdev, struct source source)
{
	return libevdev_has_event_code(evdev, source.type, source.code);
}

static bool is_from(const struct input_event *event, struct source source)
{
	return event->type == source.type && event->code == source.code;
}

static struct source find_first(const struct libevdev *evdev, const struct source *sources,
				size_t count)
{
	for (size_t i = 0; i < count; i++)
		if (has(evdev, sources[i]))
			return sources[i];
	return (struct source){ EV_SYN, 0 };
}

/* Counts the codes of a type, and gives the last. */
static int count_codes(const struct libevdev *evdev, uint16_t type, struct source *last)
{
	int count = 0;

	for (int code = 0; code <= libevdev_event_type_get_max(type); code++) {
		struct source source = { type, (uint16_t)code };

		if (has(evdev, source)) {
			*last = source;
			count++;
		}
	}
	return count;
}

/* The kernel also reports a multitouch screen's oldest finger on these axes. */
static void find_touch_screen(struct controls *controls, const struct libevdev *evdev)
{
	/* Pressure comes last: it lingers after the pen has lifted. */
	static const struct source contacts[] = {
		{ EV_KEY, BTN_TOUCH },
		{ EV_KEY, BTN_LEFT },
		{ EV_ABS, ABS_PRESSURE },
	};
	const struct input_absinfo *x = libevdev_get_abs_info(evdev, ABS_X);
	const struct input_absinfo *y = libevdev_get_abs_info(evdev, ABS_Y);

	if (!x || !y || x->minimum == x->maximum || y->minimum == y->maximum)
		return;
	controls->contact = find_first(evdev, contacts, ARRAY_SIZE(contacts));
	controls->x = *x;
	controls->y = *y;
}

/* The rotary-encoder driver has one axis, which may be any. */
static void find_knob(struct controls *controls, const struct libevdev *evdev)
{
	static const struct source wheels[] = { { EV_REL, REL_DIAL }, { EV_REL, REL_WHEEL } };

	if (count_codes(evdev, EV_REL, &controls->knob) +
		    count_codes(evdev, EV_ABS, &controls->knob) !=
	    1)
		controls->knob = find_first(evdev, wheels, ARRAY_SIZE(wheels));
	if (controls->knob.type == EV_ABS)
		controls->position = *libevdev_get_abs_info(evdev, controls->knob.code);
}

void controls_init(struct controls *controls, const struct libevdev *evdev,
		   const struct controls_sink *sink)
{
	struct source key;

	*controls = (struct controls){
		.sink = *sink,
		.has_keys = count_codes(evdev, EV_KEY, &key) > 0,
		.finger = { .report = sink->touch, .data = sink->data },
	};
	find_touch_screen(controls, evdev);
	find_knob(controls, evdev);
}

const char *controls_describe(const struct controls *controls)
{
	if (controls->contact.type != EV_SYN)
		return "a touch screen";
	if (controls->knob.type != EV_SYN)
		return controls->has_keys ? "an encoder with keys" : "an encoder";
	return controls->has_keys ? "keys" : NULL;
}

static void set_key(struct controls *controls, uint16_t code, bool down)
{
	if (controls->is_down[code] == down)
		return;
	controls->is_down[code] = down;
	controls->sink.key(controls->sink.data, down ? TRIPLANE_ACTION_DOWN : TRIPLANE_ACTION_UP,
			   code);
}

static void take_key(struct controls *controls, const struct input_event *event)
{
	/* These count fingers and name tools. */
	bool digitizer = event->code >= BTN_DIGI && event->code <= BTN_TOOL_QUADTAP;

	if (digitizer || event->code == KEY_RESERVED || event->code >= KEY_CNT)
		return;
	if (event->value != 2)
		set_key(controls, event->code, event->value != 0);
	else if (controls->is_down[event->code])
		controls->sink.key(controls->sink.data, TRIPLANE_ACTION_HELD, event->code);
}

/* With rollover, the driver counts from its minimum to one short of its maximum, and round. */
static int64_t steps_to(struct input_absinfo *position, int32_t value)
{
	int64_t circle = (int64_t)position->maximum - position->minimum;
	int64_t steps = (int64_t)value - position->value;

	position->value = value;
	if (circle < 3 || 2 * llabs(steps) <= circle)
		return steps;
	return steps < 0 ? MAX(steps + circle, 1) : MIN(steps - circle, -1);
}

static void take_turn(struct controls *controls, const struct input_event *event)
{
	int64_t steps =
		event->type == EV_ABS ? steps_to(&controls->position, event->value) : event->value;
	/* A knob counts up clockwise, which goes down a list; a wheel as it scrolls up. */
	bool wheel = is_from(event, (struct source){ EV_REL, REL_WHEEL });
	uint16_t code = (steps > 0) == wheel ? KEY_SCROLLUP : KEY_SCROLLDOWN;

	for (int64_t left = MIN(llabs(steps), STEPS_MAX); left > 0; left--) {
		set_key(controls, code, true);
		set_key(controls, code, false);
	}
}

static int32_t scale(const struct input_absinfo *axis)
{
	int64_t scaled = ((int64_t)axis->value - axis->minimum) * POSITION_ONE /
			 ((int64_t)axis->maximum - axis->minimum);

	/* A range is often a guess, so positions may pass it for calibration to put right. */
	return (int32_t)CLAMP(scaled, -256 * POSITION_ONE, 256 * POSITION_ONE);
}

static void end_frame(struct controls *controls)
{
	if (controls->pressed)
		finger_press(&controls->finger,
			     (struct position){ scale(&controls->x), scale(&controls->y) });
	else
		finger_lift(&controls->finger);
}

void controls_feed(struct controls *controls, const struct input_event *event)
{
	if (event->type == EV_SYN) {
		if (event->code == SYN_REPORT)
			end_frame(controls);
	} else if (is_from(event, controls->contact)) {
		controls->pressed = event->value > 0;
	} else if (is_from(event, controls->knob)) {
		take_turn(controls, event);
	} else if (event->type == EV_KEY) {
		take_key(controls, event);
	} else if (event->type == EV_ABS && event->code == ABS_X) {
		controls->x.value = event->value;
	} else if (event->type == EV_ABS && event->code == ABS_Y) {
		controls->y.value = event->value;
	}
}

void controls_finish(struct controls *controls)
{
	finger_lift(&controls->finger);
	for (uint16_t code = 0; code < KEY_CNT; code++)
		set_key(controls, code, false);
}
