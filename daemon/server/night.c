#include "daemon/server/night.h"

#include <errno.h>
#include <string.h>
#include <sys/timerfd.h>
#include <unistd.h>

#include "common/clock.h"

enum {
	MINUTE_S = 60,
	/* Daylight saving can skip a whole short night. */
	SEARCH_S = 50 * 60 * MINUTE_S,
};

bool night_includes(struct night_hours hours, time_t moment)
{
	struct tm local;
	int minute;

	if (!localtime_r(&moment, &local))
		return false;
	minute = 60 * local.tm_hour + local.tm_min;
	if (hours.from_minute <= hours.until_minute)
		return minute >= hours.from_minute && minute < hours.until_minute;
	return minute >= hours.from_minute || minute < hours.until_minute;
}

/* Minute by minute, since mktime() must guess at an hour that is skipped or comes twice. */
time_t night_next_change(struct night_hours hours, time_t moment)
{
	bool is_night = night_includes(hours, moment);
	struct tm local;
	time_t next = moment - (localtime_r(&moment, &local) ? local.tm_sec : 0);

	do
		next += MINUTE_S;
	while (night_includes(hours, next) == is_night && next - moment < SEARCH_S);
	return next;
}

static bool has_hours(struct night_hours hours)
{
	return hours.from_minute != hours.until_minute;
}

/* Not time(), which may still give the second before the one at which the timer has ended. */
static time_t read_clock(void)
{
	return (time_t)(clock_wall_ms() / 1000);
}

/* The timer ends early if the clock is set. Setting the timer again makes it unreadable. */
static void look_at_clock(struct night *night)
{
	struct itimerspec end = { 0 };
	time_t now;

	tzset();
	/* Again if the clock was set in between, which the timer could not yet notice. */
	do {
		now = read_clock();
		if (has_hours(night->hours))
			end.it_value.tv_sec = night_next_change(night->hours, now);
		timerfd_settime(night->timer_fd, TFD_TIMER_ABSTIME | TFD_TIMER_CANCEL_ON_SET, &end,
				NULL);
	} while (read_clock() < now);
	night->now = night_includes(night->hours, now);
}

static void on_timer(uv_poll_t *poll, int status, int events)
{
	struct night *night = CONTAINER_OF(poll, struct night, timer);

	(void)status, (void)events;
	look_at_clock(night);
	night->changed(night);
}

static void on_etc_changed(uv_fs_event_t *zone, const char *name, int events, int status)
{
	if (name && strcmp(name, "localtime") == 0)
		on_timer(&CONTAINER_OF(zone, struct night, zone)->timer, status, events);
}

static int start(struct night *night, uv_loop_t *loop, struct error *error)
{
	int fd = timerfd_create(CLOCK_REALTIME, TFD_NONBLOCK | TFD_CLOEXEC);
	int status = fd < 0 ? -errno : uv_poll_init(loop, &night->timer, fd);

	if (status < 0) {
		if (fd >= 0)
			close(fd);
		return error_set(error, "cannot make a timer for panel.night: %s",
				 uv_strerror(status));
	}
	night->timer_fd = fd;
	uv_poll_start(&night->timer, UV_READABLE, on_timer);
	/* If this fails, a new time zone counts from the next reload or the next change. */
	uv_fs_event_init(loop, &night->zone);
	uv_fs_event_start(&night->zone, on_etc_changed, "/etc", 0);
	return 0;
}

int night_configure(struct night *night, uv_loop_t *loop, struct night_hours hours,
		    void (*changed)(struct night *night), struct error *error)
{
	if (!night->changed && !has_hours(hours))
		return 0;
	if (!night->changed && start(night, loop, error) < 0)
		return -1;
	night->changed = changed;
	night->hours = hours;
	look_at_clock(night);
	return 0;
}

void night_stop(struct night *night)
{
	if (!night->changed)
		return;
	night->changed = NULL;
	uv_close((uv_handle_t *)&night->timer, NULL);
	uv_close((uv_handle_t *)&night->zone, NULL);
	close(night->timer_fd);
}
