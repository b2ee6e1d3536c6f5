/* The file "refreshes" in the state folder. */
#include "daemon/panel/wear.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#define FILE_NAME "refreshes"
#define MAGIC "TRPLWR1\n"
#define BOOT_ID_PATH "/proc/sys/kernel/random/boot_id"

/* In the machine's byte order. It is overwritten by one call, so a crash leaves it whole. */
struct record {
	char magic[8];
	/* Zeros where the kernel does not tell. */
	char boot_id[40];
	uint64_t state, written_ms;
	struct pace_times times;
};

static bool read_file(const char *path, void *bytes, size_t size)
{
	int fd = open(path, O_RDONLY | O_CLOEXEC | O_NONBLOCK);
	bool whole = fd >= 0 && read(fd, bytes, size) == (ssize_t)size;

	if (fd >= 0)
		close(fd);
	return whole;
}

static struct record new_record(uint64_t now_ms)
{
	struct record record = { .written_ms = now_ms };

	memcpy(record.magic, MAGIC, sizeof(record.magic));
	read_file(BOOT_ID_PATH, record.boot_id, sizeof(record.boot_id));
	return record;
}

/* Whatever the file says, nothing waits for longer than the interval that is set now. */
static uint64_t restore(uint64_t time_ms, uint64_t shift_ms, uint64_t latest_ms)
{
	return MIN(time_ms - MIN(time_ms, shift_ms), latest_ms);
}

static enum wear_state load(const char *folder, struct pace *pace, uint64_t now_ms)
{
	const struct record present = new_record(now_ms);
	struct record stored;
	char path[PATH_MAX];

	snprintf(path, sizeof(path), "%s/" FILE_NAME, folder);
	if (!read_file(path, &stored, sizeof(stored)) ||
	    memcmp(stored.magic, present.magic, sizeof(stored.magic)) != 0 ||
	    stored.state > WEAR_STOPPED)
		return WEAR_SHOWING;

	bool other_boot = stored.written_ms > now_ms ||
			  memcmp(stored.boot_id, present.boot_id, sizeof(stored.boot_id)) != 0;
	/* The clock starts at each boot. A Pi cannot tell how long it was off, so that is 0. */
	uint64_t shift_ms = other_boot ? stored.written_ms : 0;
	uint64_t latest_ms = now_ms + pace->interval_ms;

	pace->times.free_ms = restore(stored.times.free_ms, shift_ms, latest_ms);
	pace->times.alarm_free_ms = restore(stored.times.alarm_free_ms, shift_ms, latest_ms);
	pace->times.first_free_ms = restore(stored.times.first_free_ms, shift_ms, latest_ms);
	pace->after_crash = stored.state != WEAR_STOPPED && !other_boot;
	return (enum wear_state)stored.state;
}

/* Returns 0 or an errno. */
static int save(const char *folder, const struct record *record, bool syncs)
{
	char path[PATH_MAX];

	snprintf(path, sizeof(path), "%s/" FILE_NAME, folder);
	/* It may have been removed while the daemon ran. */
	mkdir(folder, 0700);

	int fd = open(path, O_WRONLY | O_CREAT | O_CLOEXEC | O_NOFOLLOW | O_NONBLOCK, 0600);
	ssize_t written = fd < 0 ? -1 : write(fd, record, sizeof(*record));
	int cause = written < 0 ? errno : ENOSPC;

	if (written > 0 && syncs)
		fsync(fd);
	if (fd >= 0)
		close(fd);
	return written == (ssize_t)sizeof(*record) ? 0 : cause;
}

void wear_note(struct wear *wear, enum wear_state state, const struct pace *pace, uint64_t now_ms)
{
	wear->state = state;
	if (!wear->folder)
		return;

	struct record record = new_record(now_ms);
	/* On a weak supply, the first refresh after each boot may be what resets the machine. */
	bool syncs = state == WEAR_REFRESHING && now_ms < pace->started_ms + pace->interval_ms;
	int cause;

	record.state = state;
	record.times = pace->times;
	cause = save(wear->folder, &record, syncs);
	if (cause && !wear->cannot_write)
		log_warning(
			wear->log,
			"cannot write %s/" FILE_NAME
			": %s; to protect the panel, each start waits a whole interval until state.dir can be written",
			wear->folder, strerror(cause));
	wear->cannot_write = cause;
}

void wear_init(struct wear *wear, const char *folder, struct log *log, struct pace *pace,
	       uint64_t now_ms)
{
	uint64_t end_ms = now_ms + pace->interval_ms;

	*wear = (struct wear){ .folder = folder, .log = log };
	wear_note(wear, load(folder, pace, now_ms), pace, now_ms);
	if (!wear->cannot_write)
		return;
	/* The last daemon may have refreshed the glass, and marked it, a moment ago. */
	pace->times = (struct pace_times){ end_ms, end_ms, end_ms };
	wear->state = WEAR_STOPPED;
}
