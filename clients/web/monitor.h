/* Follows the daemon and keeps the feed up to date, but only while somebody is looking. */
#ifndef TRIPLANE_WEB_MONITOR_H
#define TRIPLANE_WEB_MONITOR_H

#include "clients/common/link.h"
#include "clients/web/feed.h"

struct monitor {
	struct link *link;
	struct feed feed;
	bool watched, subscribed;
	/* The kinds of event that have come since the feed was brought up to date. */
	unsigned int changes;
	uint64_t next_refresh_ms, next_state_ms;
};

/* `monitor` must not move. Returns 0, or -1. */
int monitor_init(struct monitor *monitor, const char *server, struct log *log, struct error *error);
void monitor_finish(struct monitor *monitor);

/* Does what is due. Returns the milliseconds until more will be, or -1 for never. */
int monitor_update(struct monitor *monitor, bool watched);

#endif
