/* Whether it is night by panel.night, and a call when that may have changed. */
#ifndef TRIPLANE_SERVER_NIGHT_H
#define TRIPLANE_SERVER_NIGHT_H

#include <time.h>
#include <uv.h>

#include "daemon/config/config.h"

/* Both go by the local time as it was at the last tzset(). */
bool night_includes(struct night_hours hours, time_t moment);
/* The first moment after this one at which the answer is another. */
time_t night_next_change(struct night_hours hours, time_t moment);

/* All zeros until there is a night to wait for, which costs a daemon without one nothing. */
struct night {
	struct night_hours hours;
	bool now;

	void (*changed)(struct night *night);
	int timer_fd;
	uv_poll_t timer;
	uv_fs_event_t zone;
};

/* Sets `now` at once, and calls `changed` whenever it has set it again. After a failure it is day.
 */
int night_configure(struct night *night, uv_loop_t *loop, struct night_hours hours,
		    void (*changed)(struct night *night), struct error *error);

/* Starts closing the loop's handles. */
void night_stop(struct night *night);

#endif
