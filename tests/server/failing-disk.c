/*
 * Preloaded, it makes one step of a save go wrong. $FAILING_DISK is "STEP ERRNO". Steps count from
 * 1, at the opening of the new file, and an errno of 0 kills the process before the step.
 */
#undef _FORTIFY_SOURCE
#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdarg.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/syscall.h>
#include <unistd.h>

/* Of the thread that saves, while it does. */
static _Thread_local int step, new_fd = -1;

static bool fails(void)
{
	char *rest, *plan = getenv("FAILING_DISK");

	if (!step || !plan || step++ != strtol(plan, &rest, 10))
		return false;
	errno = (int)strtol(rest, NULL, 10);
	if (!errno)
		kill(getpid(), SIGKILL);
	return true;
}

/* NOLINTBEGIN(readability-inconsistent-declaration-parameter-name): libc's names are reserved. */
int openat(int folder, const char *name, int flags, ...)
{
	va_list arguments;

	va_start(arguments, flags);

	int mode = flags & O_CREAT ? va_arg(arguments, int) : 0;

	va_end(arguments);
	if (strcmp(name, "scene.new") != 0)
		return (int)syscall(SYS_openat, folder, name, flags, mode);
	step = 1;
	return new_fd = fails() ? -1 : (int)syscall(SYS_openat, folder, name, flags, mode);
}

/* The file is written a part at a time, so that it is also caught half written. */
ssize_t write(int fd, const void *data, size_t size)
{
	if (fd != new_fd || size < 40)
		return syscall(SYS_write, fd, data, size);
	return fails() ? -1 : syscall(SYS_write, fd, data, size / 2);
}

int fsync(int fd)
{
	new_fd = -1;
	return fails() ? -1 : (int)syscall(SYS_fsync, fd);
}

int renameat(int from_folder, const char *from, int to_folder, const char *to)
{
	return fails() ? -1 : (int)syscall(SYS_renameat2, from_folder, from, to_folder, to, 0);
}
/* NOLINTEND(readability-inconsistent-declaration-parameter-name) */
