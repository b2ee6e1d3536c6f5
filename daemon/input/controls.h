/* The keys, encoder and touch screen of one device: its events in, presses and touches out. */
#ifndef TRIPLANE_INPUT_CONTROLS_H
#define TRIPLANE_INPUT_CONTROLS_H

#include <libevdev/libevdev.h>

#include "daemon/input/finger.h"

/* Every DOWN is followed by one UP, and HELD comes only between them. */
struct controls_sink {
	void (*key)(void *data, enum triplane_action action, uint16_t code);
	finger_function *touch;
	void *data;
};

/* An event's type and code. EV_SYN where the device has no such thing. */
struct source {
	uint16_t type, code;
};

struct controls {
	struct controls_sink sink;
	bool has_keys, is_down[KEY_CNT];

	/* A touch screen: what tells that it is pressed, and its state as of the last event. */
	struct source contact;
	struct input_absinfo x, y;
	bool pressed;
	struct finger finger;

	/* An encoder. Only an absolute one has a position. */
	struct source knob;
	struct input_absinfo position;
};

/* Takes note of what the device has. What is down already is ignored until it has come up. */
void controls_init(struct controls *controls, const struct libevdev *evdev,
		   const struct controls_sink *sink);

/* Releases all that is down. */
void controls_finish(struct controls *controls);

/* Such as "a touch screen". NULL for a device that has nothing to decode. */
const char *controls_describe(const struct controls *controls);

void controls_feed(struct controls *controls, const struct input_event *event);

#endif
