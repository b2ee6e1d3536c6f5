/* How full a file system is. */
#include <errno.h>
#include <fcntl.h>
#include <math.h>
#include <mntent.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/statvfs.h>

#include "clients/system/measure.h"

/* Where the kernel does not say, it is taken to be one. */
static bool is_mount_point(const char *path)
{
	struct statx status;

	return statx(AT_FDCWD, path, 0, 0, &status) < 0 ||
	       !(status.stx_attributes_mask & STATX_ATTR_MOUNT_ROOT) ||
	       status.stx_attributes & STATX_ATTR_MOUNT_ROOT;
}

static bool is_within(const char *path, const char *folder)
{
	size_t length = strlen(folder);

	while (length > 0 && folder[length - 1] == '/')
		length--;
	return folder[0] == '/' && length > 0 && strncmp(path, folder, length) == 0 &&
	       (path[length] == '/' || !path[length]);
}

/* Whether /etc/fstab puts a file system at the path, or above it, that is not there now. */
static bool lacks_listed_mount(const char *root, const char *path)
{
	char *real = realpath(path, NULL), table[PATH_MAX], line[1024];
	FILE *file = fopen(kernel_path(table, root, "etc/fstab"), "re");
	struct mntent entry;
	bool lacks = false;

	while (file && real && !lacks && getmntent_r(file, &entry, line, sizeof(line)))
		lacks = is_within(real, entry.mnt_dir) && !is_mount_point(entry.mnt_dir);
	free(real);
	if (file)
		fclose(file);
	return lacks;
}

/* The folder of a disk that is not mounted would give the figures of the disk that it lies on. */
static bool is_unmounted(struct measurement *measurement, const char *path)
{
	bool mounted = is_mount_point(path);

	measurement->was_mounted |= mounted;
	return !mounted &&
	       (measurement->was_mounted || lacks_listed_mount(measurement->root, path));
}

int measure_disk(struct measurement *measurement)
{
	const char *path = measurement->subject;
	struct statvfs space;
	struct stat status;

	if (statvfs(path, &space) < 0)
		return error_set(&measurement->error, "cannot tell the free space at '%s': %s",
				 path, strerror(errno));
	/* The figures would be those of /dev. */
	if (stat(path, &status) == 0 && (S_ISBLK(status.st_mode) || S_ISCHR(status.st_mode)))
		return error_set(
			&measurement->error,
			"'%s' is a device; give the folder where it is mounted, as \"df\" lists it",
			path);
	if (is_unmounted(measurement, path))
		return error_set(&measurement->error, "the disk at '%s' is not mounted", path);

	double used = (double)space.f_blocks - (double)space.f_bfree;
	double available = (double)space.f_bavail;

	if (used + available <= 0)
		return error_set(&measurement->error, "'%s' is not on a disk", path);
	/* As df has it: rounded up, and without the blocks that are kept for root. */
	measurement->value.number = ceil(100 * used / (used + available));
	measurement->value.free_bytes = available * (double)space.f_frsize;
	return 0;
}
