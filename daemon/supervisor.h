/* What systemd is told. Without systemd, all of it does nothing. */
#ifndef TRIPLANE_DAEMON_SUPERVISOR_H
#define TRIPLANE_DAEMON_SUPERVISOR_H

#include <uv.h>

#include "daemon/panel/panel.h"

struct supervisor {
	/* NULL unless there is a watchdog to notify. */
	struct panel *panel;
	struct log *log;
	uint64_t watchdog_ms;
	/* As in panel_info. */
	uint64_t longest_ms;
	uv_timer_t timer;
};

/* Says that the daemon is ready, and notifies the watchdog while the panel's thread is not stuck.
 */
void supervisor_start(struct supervisor *supervisor, uv_loop_t *loop, struct panel *panel,
		      struct log *log);
void supervisor_stop(struct supervisor *supervisor);

void supervisor_reloading(void);
/* `status` is one line for "systemctl status". */
void supervisor_ready(const char *status);

#endif
