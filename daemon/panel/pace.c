/* When a panel that needs time between refreshes may have the next. */
#include "daemon/panel/pace.h"

#include "common/macros.h"

enum {
	/*
	 * A picture is shown once it has been still for this long, or has waited twice as long.
	 * Otherwise the first of several changes would make the others wait a whole interval.
	 */
	STILL_MS = 1000,
	FIRST_STILL_MS = 2000,
	/* Clients that start with the daemon get this long before the old picture is erased. */
	BLANK_START_MS = 10000,
};

void pace_init(struct pace *pace, uint32_t interval_ms, bool wears, uint64_t now_ms)
{
	*pace = (struct pace){
		.interval_ms = interval_ms,
		.wears = wears,
		.started_ms = now_ms,
		.before_first = true,
	};
}

void pace_request(struct pace *pace, bool blank, bool alarm, uint64_t now_ms)
{
	if (!pace->waits || (pace->before_first && pace->blank))
		pace->since_ms = now_ms;
	pace->changed_ms = now_ms;
	pace->waits = true;
	pace->blank = blank;
	pace->alarm |= alarm;
}

void pace_clear(struct pace *pace)
{
	pace->waits = pace->alarm = false;
}

/* An empty glass is not the first picture, and must not make that wait. */
static bool is_first(const struct pace *pace)
{
	return pace->before_first && !pace->blank;
}

static uint64_t allowed_ms(const struct pace *pace)
{
	uint64_t time_ms = pace->times.free_ms;

	if (is_first(pace))
		time_ms = MIN(time_ms, pace->times.first_free_ms);
	return pace->alarm ? MIN(time_ms, pace->times.alarm_free_ms) : time_ms;
}

static uint64_t gathered_ms(const struct pace *pace)
{
	uint64_t still_ms =
		MIN(pace->before_first ? FIRST_STILL_MS : STILL_MS, pace->interval_ms / 4);

	if (pace->before_first && pace->blank)
		return pace->started_ms + MIN(BLANK_START_MS, pace->interval_ms);
	return MIN(pace->changed_ms + still_ms, pace->since_ms + 2 * still_ms);
}

uint64_t pace_due_ms(const struct pace *pace)
{
	if (!pace->wears || !pace->waits)
		return pace->times.free_ms;
	return MAX(allowed_ms(pace), gathered_ms(pace));
}

void pace_count_refresh(struct pace *pace, uint64_t now_ms)
{
	struct pace_times *times = &pace->times;
	uint64_t end_ms = now_ms + pace->interval_ms;

	if (now_ms < times->free_ms) {
		if (is_first(pace) && now_ms >= times->first_free_ms)
			times->first_free_ms = end_ms;
		else if (pace->alarm)
			times->alarm_free_ms = end_ms;
	}
	if (is_first(pace) && pace->after_crash)
		times->first_free_ms = end_ms;
	times->free_ms = end_ms;
	pace->before_first &= pace->blank;
	pace->alarm = false;
}
