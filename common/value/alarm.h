/* Decides when a critical reading is news. */
#ifndef TRIPLANE_COMMON_VALUE_ALARM_H
#define TRIPLANE_COMMON_VALUE_ALARM_H

#include "common/value/shown.h"

/* All zeros is one that has never been critical. */
struct alarm {
	bool critical;
	/* It has been critical, and has not recovered since. */
	bool hovering;
	/* When it last stopped being critical. */
	uint64_t calm_ms;
	/* When it may raise a whole burst of alarms again. */
	uint64_t rested_ms;
	uint32_t count;
	uint64_t raised_ms;
};

/* For each change of the reading. True if that raises an alarm, which it does only if it `may`. */
bool alarm_review(struct alarm *alarm, const struct shown *shown, bool may, uint64_t now_ms);

#endif
