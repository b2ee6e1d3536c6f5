/*
 * When a panel that needs time between refreshes may have the next. It reads no clock.
 *
 * On glass that wears, changes are gathered for a moment first, and three kinds of refresh may
 * come before the interval has ended: an alarm, the first picture after a start, and the last one
 * before a stop. Each of the first two may do so once in an interval. A first picture after a crash
 * uses that up even if it is not early, so a loop of crashes gains one refresh in all. The last is
 * left out where the glass has had no refresh since the stop before.
 */
#ifndef TRIPLANE_PANEL_PACE_H
#define TRIPLANE_PANEL_PACE_H

#include <stdbool.h>
#include <stdint.h>

/* The most early refreshes that one run of the daemon makes in an interval. */
#define PACE_EARLY_MAX 3

/* From when each may come: any refresh, an early one for an alarm, and one for a first picture. */
struct pace_times {
	uint64_t free_ms, alarm_free_ms, first_free_ms;
};

struct pace {
	uint32_t interval_ms;
	bool wears;
	struct pace_times times;
	uint64_t started_ms;
	/* No picture has been shown since the start; and the last daemon did not stop normally. */
	bool before_first, after_crash;

	/* What waits, since when, and when it last changed. */
	bool waits, blank, alarm;
	uint64_t since_ms, changed_ms;
};

void pace_init(struct pace *pace, uint32_t interval_ms, bool wears, uint64_t now_ms);

/* A frame needs a refresh. It takes the place of any that waits, and keeps that one's alarm. */
void pace_request(struct pace *pace, bool blank, bool alarm, uint64_t now_ms);
/* No frame waits any more. */
void pace_clear(struct pace *pace);

/* When the frame that waits is to be shown, or else when the interval ends. */
uint64_t pace_due_ms(const struct pace *pace);

/* A refresh begins, early or not. */
void pace_count_refresh(struct pace *pace, uint64_t now_ms);

#endif
