/*
 * Preloaded, it lets a FIFO pass for an event device on a machine with no uinput. The answer to
 * each of evdev's questions is the file FIFO.ioctls/NUMBER, in hex, or else zeros.
 */
#include <fcntl.h>
#include <limits.h>
#include <stdarg.h>
#include <stdbool.h>
#include <stdio.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/syscall.h>
#include <unistd.h>

/* -1 for anything but such a FIFO. */
static int open_answers(int fd)
{
	char link[32], target[PATH_MAX] = "", folder[PATH_MAX + 8];

	snprintf(link, sizeof(link), "/proc/self/fd/%d", fd);
	if (readlink(link, target, sizeof(target) - 1) < 0)
		return -1;
	snprintf(folder, sizeof(folder), "%s.ioctls", target);
	return open(folder, O_DIRECTORY | O_CLOEXEC);
}

static int answer(int folder, unsigned long request, void *out)
{
	char name[8];

	snprintf(name, sizeof(name), "%02x", (unsigned int)_IOC_NR(request));
	memset(out, 0, _IOC_SIZE(request));

	int file = openat(folder, name, O_RDONLY | O_CLOEXEC);

	if (file < 0)
		return 0;

	ssize_t size = read(file, out, _IOC_SIZE(request));

	close(file);
	return (int)size;
}

int ioctl(int fd, unsigned long request, ...)
{
	va_list arguments;

	va_start(arguments, request);
	void *argument = va_arg(arguments, void *);
	va_end(arguments);

	int folder = _IOC_TYPE(request) == 'E' ? open_answers(fd) : -1;

	if (folder < 0)
		return (int)syscall(SYS_ioctl, fd, request, argument);

	int result = _IOC_DIR(request) == _IOC_READ ? answer(folder, request, argument) : 0;

	close(folder);
	return result;
}
