/* A steady touch from noisy samples: the median of three, and a dead band. */
#include "daemon/input/finger.h"

#include <stdlib.h>

#include "common/macros.h"

/* Two pixels of 320. */
#define DEAD_BAND (POSITION_ONE / 160)

static int32_t median(int32_t a, int32_t b, int32_t c)
{
	return CLAMP(c, MIN(a, b), MAX(a, b));
}

static void move(struct finger *finger, struct position to)
{
	enum triplane_action action = finger->down ? TRIPLANE_ACTION_HELD : TRIPLANE_ACTION_DOWN;

	if (finger->down && abs(to.x - finger->reported.x) < DEAD_BAND &&
	    abs(to.y - finger->reported.y) < DEAD_BAND)
		return;
	finger->down = true;
	finger->reported = to;
	finger->report(finger->data, action, to);
}

void finger_press(struct finger *finger, struct position sample)
{
	struct position *s = finger->samples;

	s[2] = s[1];
	s[1] = s[0];
	s[0] = sample;
	finger->sample_count = MIN(finger->sample_count + 1, 3);
	if (finger->sample_count == 3)
		move(finger, (struct position){ median(s[0].x, s[1].x, s[2].x),
						median(s[0].y, s[1].y, s[2].y) });
}

void finger_rest(struct finger *finger)
{
	if (!finger->sample_count)
		return;
	finger->samples[1] = finger->samples[0];
	finger->sample_count = 2;
	finger_press(finger, finger->samples[0]);
}

void finger_lift(struct finger *finger)
{
	/* A tap too short for a median still counts. */
	if (!finger->down)
		finger_rest(finger);
	if (finger->down)
		finger->report(finger->data, TRIPLANE_ACTION_UP, finger->reported);
	finger->down = false;
	finger->sample_count = 0;
}
