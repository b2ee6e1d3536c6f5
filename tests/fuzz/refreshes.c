/* Any bytes as e-paper's file "refreshes". None may make a picture wait longer than the interval.
 */
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "daemon/panel/wear.h"

enum {
	NOW_MS = 1000000,
	INTERVAL_MS = 180000,
	BOOT_ID_OFFSET = 8,
	BOOT_ID_SIZE = 40,
};

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static char folder[] = "/tmp/triplane-fuzz-XXXXXX", path[64], boot_id[BOOT_ID_SIZE];
static int fd = -1;

static enum wear_state start(struct pace *pace)
{
	struct wear wear;

	pace_init(pace, INTERVAL_MS, true, NOW_MS);
	wear_init(&wear, folder, NULL, pace, NOW_MS);
	if (wear.cannot_write || wear.state > WEAR_STOPPED)
		abort();
	return wear.state;
}

static void remove_folder(void)
{
	unlink(path);
	rmdir(folder);
}

static void make_folder(void)
{
	struct pace pace;

	if (!mkdtemp(folder))
		abort();
	snprintf(path, sizeof(path), "%s/refreshes", folder);
	atexit(remove_folder);
	start(&pace);
	fd = open(path, O_RDWR | O_CLOEXEC);
	if (fd < 0 || pread(fd, boot_id, BOOT_ID_SIZE, BOOT_ID_OFFSET) != BOOT_ID_SIZE)
		abort();
}

/* A boot id that begins with = stands for this boot's. */
static void write_file(const uint8_t *data, size_t size)
{
	bool this_boot = size > BOOT_ID_OFFSET && data[BOOT_ID_OFFSET] == '=';

	if (pwrite(fd, data, size, 0) < 0 ||
	    (this_boot && pwrite(fd, boot_id, BOOT_ID_SIZE, BOOT_ID_OFFSET) < 0) ||
	    ftruncate(fd, (off_t)size) < 0)
		abort();
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	struct pace pace, next;
	enum wear_state state;

	if (fd < 0)
		make_folder();
	write_file(data, size);
	state = start(&pace);

	/* What it wrote in the file's place tells the next daemon the same. */
	if (start(&next) != state || next.times.free_ms != pace.times.free_ms ||
	    next.times.alarm_free_ms != pace.times.alarm_free_ms ||
	    next.times.first_free_ms != pace.times.first_free_ms)
		abort();
	pace_request(&pace, false, false, NOW_MS);
	if (pace_due_ms(&pace) > NOW_MS + INTERVAL_MS || pace.times.free_ms > NOW_MS + INTERVAL_MS)
		abort();
	return 0;
}
