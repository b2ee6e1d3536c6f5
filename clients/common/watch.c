/* Not uv_fs_event, which follows no link and also tells of a file that is half written. */
#include "clients/common/watch.h"

#include <errno.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <sys/inotify.h>
#include <sys/stat.h>
#include <unistd.h>

enum {
	/* Some editors take the old file away before they write the new one. */
	REMOVAL_WAIT_MS = 500,
	FOLDER_GONE = IN_DELETE_SELF | IN_MOVE_SELF | IN_UNMOUNT | IN_Q_OVERFLOW,
	ARRIVED = IN_CLOSE_WRITE | IN_CREATE | IN_MOVED_TO,
};

static void warn(const struct watch *watch)
{
	log_warning(watch->log, "cannot watch %s: %s; send SIGHUP after changing it", watch->path,
		    strerror(errno));
}

static void add_entry(struct watch *watch, const char *folder, const char *name)
{
	struct watch_entry *entry = &watch->entries[watch->count++];

	snprintf(entry->name, sizeof(entry->name), "%s", name);
	entry->folder = inotify_add_watch(watch->fd, folder,
					  IN_CLOSE_WRITE | IN_CREATE | IN_DELETE | IN_MOVE |
						  IN_DELETE_SELF | IN_MOVE_SELF);
	if (entry->folder < 0 && errno != ENOENT)
		warn(watch);
}

/* Walks the path as the kernel does. Folders are watched, since editors replace a file. */
static void follow_path(struct watch *watch)
{
	char folder[PATH_MAX], ahead[PATH_MAX], path[PATH_MAX], target[PATH_MAX], *rest = ahead;

	snprintf(folder, sizeof(folder), "%s", watch->path[0] == '/' ? "/" : ".");
	snprintf(ahead, sizeof(ahead), "%s", watch->path);
	for (watch->count = 0; rest && watch->count < ARRAY_SIZE(watch->entries);) {
		const char *name = strsep(&rest, "/");
		struct stat status;
		ssize_t size;

		if (snprintf(path, sizeof(path), "%s/%s", folder, name) >= PATH_MAX)
			return;
		if (lstat(path, &status) < 0)
			status.st_mode = 0;
		/* Such as /dev/null, to which everybody writes. */
		if (S_ISCHR(status.st_mode) || S_ISFIFO(status.st_mode))
			return;
		if (rest && S_ISDIR(status.st_mode)) {
			memcpy(folder, path, sizeof(folder));
			continue;
		}
		add_entry(watch, folder, name);
		size = readlink(path, target, sizeof(target));
		if (size <= 0 || snprintf(path, sizeof(path), "%.*s%s%s", (int)size, target,
					  rest ? "/" : "", rest ? rest : "") >= PATH_MAX)
			return;
		rest = memcpy(ahead, path, sizeof(ahead));
		if (target[0] == '/')
			strcpy(folder, "/");
	}
}

static bool has_entry(const struct watch *watch, int folder, const char *name)
{
	for (size_t i = 0; i < watch->count; i++)
		if (watch->entries[i].folder == folder &&
		    (!name || strcmp(watch->entries[i].name, name) == 0))
			return true;
	return false;
}

/* Until nothing changes: a missing folder may be made just before its parent is watched. */
static void aim(struct watch *watch)
{
	struct watch_entry before[ARRAY_SIZE(watch->entries)];
	size_t count;

	do {
		count = watch->count;
		memcpy(before, watch->entries, sizeof(before));
		follow_path(watch);
		for (size_t i = 0; i < count; i++)
			if (!has_entry(watch, before[i].folder, NULL))
				inotify_rm_watch(watch->fd, before[i].folder);
	} while (count != watch->count || memcmp(before, watch->entries, sizeof(before)) != 0);
}

/* A new file is complete only when it is closed. A new link or folder is complete at once. */
static bool is_being_written(const struct watch *watch, const struct inotify_event *event)
{
	const struct watch_entry *last = &watch->entries[watch->count ? watch->count - 1 : 0];
	struct stat status;

	return (event->mask & IN_CREATE) && !(event->mask & IN_ISDIR) && watch->count > 0 &&
	       last->folder == event->wd && strcmp(last->name, event->name) == 0 &&
	       stat(watch->path, &status) == 0 && status.st_nlink == 1;
}

static void tell(struct watch *watch)
{
	uv_timer_stop(&watch->removal);
	watch->changed(watch->data);
}

static void on_removed(uv_timer_t *timer)
{
	tell(timer->data);
}

static void on_hangup(uv_signal_t *signal, int number)
{
	(void)number;
	tell(signal->data);
}

static void on_readable(uv_poll_t *poll, int status, int events)
{
	struct watch *watch = poll->data;
	_Alignas(struct inotify_event) char buffer[4096];
	ssize_t size = read(watch->fd, buffer, sizeof(buffer));
	const struct inotify_event *event;
	uint32_t change = 0;

	(void)status, (void)events;
	for (ssize_t at = 0; at < size; at += (ssize_t)(sizeof(*event) + event->len)) {
		event = (const struct inotify_event *)(const void *)(buffer + at);
		if (!(event->mask & FOLDER_GONE) &&
		    !(event->len && has_entry(watch, event->wd, event->name)))
			continue;
		aim(watch);
		uv_timer_stop(&watch->removal);
		change = is_being_written(watch, event) ? 0 : event->mask;
	}
	/* A file that is there just after a removal is a new one, and may be half written. */
	if ((change & ARRIVED) && access(watch->path, F_OK) == 0)
		tell(watch);
	else if (change)
		uv_timer_start(&watch->removal, on_removed, REMOVAL_WAIT_MS, 0);
}

void watch_start(struct watch *watch, uv_loop_t *uv)
{
	watch->hangup.data = watch->poll.data = watch->removal.data = watch;
	uv_timer_init(uv, &watch->removal);
	if (uv_signal_init(uv, &watch->hangup) == 0)
		uv_signal_start(&watch->hangup, on_hangup, SIGHUP);
	watch->fd = inotify_init1(IN_CLOEXEC | IN_NONBLOCK);
	if (watch->fd < 0 || uv_poll_init(uv, &watch->poll, watch->fd) < 0) {
		warn(watch);
		return;
	}
	uv_poll_start(&watch->poll, UV_READABLE, on_readable);
	aim(watch);
}

void watch_finish(struct watch *watch)
{
	if (watch->poll.data && watch->fd >= 0)
		close(watch->fd);
}
