/* A file that tells the next daemon when glass that wears was refreshed, and how it was left. */
#ifndef TRIPLANE_PANEL_WEAR_H
#define TRIPLANE_PANEL_WEAR_H

#include "common/error.h"
#include "daemon/panel/pace.h"

/* The values are stored. */
enum wear_state {
	/* The chip is at rest, and the glass has a picture from a daemon that was running. */
	WEAR_SHOWING = 0,
	/* A refresh has begun, and the chip has not been put to rest since. */
	WEAR_REFRESHING = 1,
	/* The glass has the last picture of a daemon that stopped normally. */
	WEAR_STOPPED = 2,
};

struct wear {
	enum wear_state state;
	/* By the clock that `now_ms` is from, which the time of day does not move. */
	struct pace_times times;
	/* Set by wear_load(): the machine has been started since the file was written. */
	bool other_boot;
};

/* Without a good file, it is as if the glass had not been refreshed for a long time. */
struct wear wear_load(const char *folder, uint32_t interval_ms, uint64_t now_ms);

int wear_save(const char *folder, const struct wear *wear, uint64_t now_ms, struct error *error);

#endif
