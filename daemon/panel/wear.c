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

struct wear wear_load(const char *folder, uint32_t interval_ms, uint64_t now_ms)
{
	const struct record present = new_record(now_ms);
	struct record stored;
	char path[PATH_MAX];

	snprintf(path, sizeof(path), "%s/" FILE_NAME, folder);
	if (!read_file(path, &stored, sizeof(stored)) ||
	    memcmp(stored.magic, present.magic, sizeof(stored.magic)) != 0 ||
	    stored.state > WEAR_STOPPED)
		return (struct wear){ 0 };

	bool other_boot = stored.written_ms > now_ms ||
			  memcmp(stored.boot_id, present.boot_id, sizeof(stored.boot_id)) != 0;
	/* The clock starts at each boot. A Pi cannot tell how long it was off, so that counts as 0.
	 */
	uint64_t shift_ms = other_boot ? stored.written_ms : 0, latest_ms = now_ms + interval_ms;

	return (struct wear){
		.state = (enum wear_state)stored.state,
		.times.free_ms = restore(stored.times.free_ms, shift_ms, latest_ms),
		.times.alarm_free_ms = restore(stored.times.alarm_free_ms, shift_ms, latest_ms),
		.times.first_free_ms = restore(stored.times.first_free_ms, shift_ms, latest_ms),
		.other_boot = other_boot,
	};
}

int wear_save(const char *folder, const struct wear *wear, uint64_t now_ms, struct error *error)
{
	struct record record = new_record(now_ms);
	char path[PATH_MAX];

	record.state = wear->state;
	record.times = wear->times;
	snprintf(path, sizeof(path), "%s/" FILE_NAME, folder);
	/* It may have been removed while the daemon ran. */
	mkdir(folder, 0700);

	int fd = open(path, O_WRONLY | O_CREAT | O_CLOEXEC | O_NOFOLLOW | O_NONBLOCK, 0600);
	ssize_t written = fd < 0 ? -1 : write(fd, &record, sizeof(record));
	int cause = written < 0 ? errno : ENOSPC;

	if (fd >= 0)
		close(fd);
	if (written != (ssize_t)sizeof(record))
		return error_set(error, "cannot write %s: %s", path, strerror(cause));
	return 0;
}
