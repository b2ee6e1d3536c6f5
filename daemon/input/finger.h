/*
 * A steady touch from the samples of a resistive screen, which tremble, and are far out while the
 * contact is being made and broken.
 */
#ifndef TRIPLANE_INPUT_FINGER_H
#define TRIPLANE_INPUT_FINGER_H

#include <stdbool.h>
#include <stdint.h>

#include "protocol/triplane-protocol.h"

/* The far end of a device's range. */
#define POSITION_ONE 65536

/* The kernel sends nothing while a position stays the same, so a pause this long confirms one. */
#define FINGER_REST_MS 30

struct position {
	int32_t x, y;
};

typedef void finger_function(void *data, enum triplane_action action, struct position position);

/* Fill in the first two, and leave the rest as zeros. */
struct finger {
	finger_function *report;
	void *data;

	/* Newest first. There are none while it is lifted. */
	struct position samples[3];
	int sample_count;
	/* Whether it was reported down, and where it last was. */
	bool down;
	struct position reported;
};

void finger_press(struct finger *finger, struct position sample);
void finger_lift(struct finger *finger);

/* For when FINGER_REST_MS have passed with no sample. */
void finger_rest(struct finger *finger);

#endif
