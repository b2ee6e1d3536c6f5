/* What systemd is told. */
#include "daemon/supervisor.h"

#include <inttypes.h>
#include <systemd/sd-daemon.h>

#include "common/clock.h"
#include "common/text/printable.h"

#define STOP_MARGIN_MS 10000

static void on_timer(uv_timer_t *timer)
{
	struct supervisor *supervisor = CONTAINER_OF(timer, struct supervisor, timer);

	if (panel_is_hung(supervisor->panel, supervisor->watchdog_ms / 2))
		log_error(supervisor->log,
			  "the panel's thread is stuck, so the watchdog is not notified");
	else
		sd_notify(false, "WATCHDOG=1");
}

void supervisor_start(struct supervisor *supervisor, uv_loop_t *loop, struct panel *panel,
		      struct log *log)
{
	uint64_t watchdog_us;

	supervisor_ready("");
	supervisor->longest_ms = panel_get_info(panel)->longest_ms;
	if (sd_watchdog_enabled(false, &watchdog_us) <= 0)
		return;

	uint64_t period_ms = MAX(watchdog_us / 3000, 1);

	supervisor->panel = panel;
	supervisor->log = log;
	supervisor->watchdog_ms = watchdog_us / 1000;
	uv_timer_init(loop, &supervisor->timer);
	uv_timer_start(&supervisor->timer, on_timer, period_ms, period_ms);
}

void supervisor_stop(struct supervisor *supervisor)
{
	/* For the refresh that has begun, and for the last one. */
	if (supervisor->longest_ms)
		sd_notifyf(false, "STOPPING=1\nEXTEND_TIMEOUT_USEC=%" PRIu64,
			   (2 * supervisor->longest_ms + STOP_MARGIN_MS) * 1000);
	else
		sd_notify(false, "STOPPING=1");
	if (supervisor->panel)
		uv_close((uv_handle_t *)&supervisor->timer, NULL);
}

void supervisor_reloading(void)
{
	sd_notifyf(false, "RELOADING=1\nMONOTONIC_USEC=%" PRIu64, clock_now_ns() / 1000);
}

void supervisor_ready(const char *status)
{
	char line[1024];

	sd_notifyf(false, "READY=1\nSTATUS=%s", printable_copy(line, sizeof(line), status));
}
