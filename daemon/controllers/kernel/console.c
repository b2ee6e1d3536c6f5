/*
 * The console's driver is unbound. The other way, KD_GRAPHICS, lasts only until a login prompt
 * resets the terminal.
 */
#include "daemon/controllers/kernel/console.h"

#include <fcntl.h>
#include <linux/fb.h>
#include <stdint.h>
#include <stdio.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>
#include <sys/un.h>
#include <unistd.h>

#define SERVICE_SOCKET "/run/triplane-console.sock"
#define SERVICE_TIMEOUT_S 8
#define MAX_CONSOLE_DRIVERS 16
/* Alt+F1 to Alt+F12. */
#define CONSOLES_WITH_A_KEY 12

bool console_is_on(int fd)
{
	struct stat node;

	if (fstat(fd, &node) < 0)
		return false;
	for (uint32_t console = 1; console <= CONSOLES_WITH_A_KEY; console++) {
		struct fb_con2fbmap map = { console, UINT32_MAX };

		if (ioctl(fd, FBIOGET_CON2FBMAP, &map) == 0 &&
		    map.framebuffer == minor(node.st_rdev))
			return true;
	}
	return false;
}

static int open_attribute(int driver, const char *name, int flags)
{
	char path[64];

	snprintf(path, sizeof(path), "/sys/class/vtconsole/vtcon%d/%s", driver, name);
	return open(path, flags | O_CLOEXEC);
}

static bool draws_on_framebuffers(int driver)
{
	int fd = open_attribute(driver, "name", O_RDONLY);
	char name[64] = "";

	if (fd < 0)
		return false;

	bool found = read(fd, name, sizeof(name) - 1) > 0 && strstr(name, "frame buffer");

	close(fd);
	return found;
}

static bool lock_directly(struct console_lock *lock)
{
	for (int driver = 0; driver < MAX_CONSOLE_DRIVERS && lock->fd < 0; driver++)
		if (draws_on_framebuffers(driver))
			lock->fd = open_attribute(driver, "bind", O_WRONLY);
	return lock->fd >= 0 && pwrite(lock->fd, "0", 1, 0) == 1;
}

static bool lock_through_service(struct console_lock *lock)
{
	struct sockaddr_un address = { AF_UNIX, SERVICE_SOCKET };
	struct timeval timeout = { .tv_sec = SERVICE_TIMEOUT_S };
	char reply;

	lock->through_service = true;
	lock->fd = socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0);
	return lock->fd >= 0 &&
	       setsockopt(lock->fd, SOL_SOCKET, SO_RCVTIMEO, &timeout, sizeof(timeout)) == 0 &&
	       connect(lock->fd, (struct sockaddr *)&address, sizeof(address)) == 0 &&
	       read(lock->fd, &reply, 1) == 1;
}

int console_lock(struct console_lock *lock, struct error *error)
{
	*lock = (struct console_lock){ .fd = -1 };
	if (lock_directly(lock) || (lock->fd < 0 && lock_through_service(lock)))
		return 0;
	console_unlock(lock);
	return error_set(error, "the text console draws on it, and only root can turn that off; "
				"run triplaned as the service or as root, or use /dev/dri/cardN");
}

void console_unlock(struct console_lock *lock)
{
	char reply;

	if (lock->fd < 0)
		return;
	if (!lock->through_service) {
		(void)!pwrite(lock->fd, "1", 1, 0);
	} else if (shutdown(lock->fd, SHUT_WR) == 0) {
		/* A daemon that starts next must find the console on, or it would not lock it. */
		(void)!read(lock->fd, &reply, 1);
	}
	close(lock->fd);
	lock->fd = -1;
}
