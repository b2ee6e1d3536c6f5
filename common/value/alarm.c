#include "common/value/alarm.h"

/* A value that stays near its limit has recovered once it was not critical for this long. */
#define CALM_MS 300000
/* One that swings widely raises so many alarms at once, and then one in each such time. */
#define BURST 3

bool alarm_review(struct alarm *alarm, const struct shown *shown, bool may, uint64_t now_ms)
{
	bool critical = shown->value_level == TRIPLANE_LEVEL_CRITICAL, is_news;

	/* It was old when it came. */
	if (critical && shown->stale)
		return false;
	if (alarm->critical && !critical)
		alarm->calm_ms = now_ms;
	is_news = critical && !alarm->critical &&
		  (!alarm->hovering || now_ms - alarm->calm_ms >= CALM_MS);
	alarm->critical = critical;
	alarm->hovering = critical || (alarm->hovering && !shown->recovered);
	if (!is_news || !may || alarm->rested_ms > now_ms + (BURST - 1) * CALM_MS)
		return false;
	alarm->rested_ms = MAX(alarm->rested_ms, now_ms) + CALM_MS;
	alarm->raised_ms = now_ms;
	alarm->count++;
	return true;
}
