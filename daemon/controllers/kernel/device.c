#include "daemon/controllers/kernel/device.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static const struct kernel_device_ops *const kinds[] = { &fbdev_ops, &drm_ops };

static int open_node(const char *path, struct error *error)
{
	int fd = open(path, O_RDWR | O_NOCTTY | O_CLOEXEC);

	if (fd >= 0)
		return fd;
	if (errno == EACCES)
		return error_set(
			error, "permission to open %s was denied; add this user to the group video",
			path);
	if (errno == ENOENT)
		return error_set(error,
				 "%s does not exist; load the display's overlay in config.txt, or "
				 "choose a device that 'triplaned --detect' lists",
				 path);
	return error_set(error, "cannot open %s: %s", path, strerror(errno));
}

static struct kernel_device *allocate(const char *path, int fd, struct error *error)
{
	for (size_t i = 0; i < ARRAY_SIZE(kinds); i++) {
		if (!kinds[i]->recognises(fd))
			continue;

		struct kernel_device *device = calloc(1, kinds[i]->size);

		if (device)
			*device = (struct kernel_device){ .ops = kinds[i], .path = path, .fd = fd };
		else
			error_format(error, 0, "out of memory");
		return device;
	}
	error_format(error, 0, "%s is not a display; name a /dev/fbN or a /dev/dri/cardN", path);
	return NULL;
}

struct kernel_device *kernel_device_create(const char *path, struct error *error)
{
	int fd = open_node(path, error);
	struct kernel_device *device = fd < 0 ? NULL : allocate(path, fd, error);

	if (device && device->ops->open(device, error) == 0)
		return device;
	if (device)
		kernel_device_destroy(device);
	else if (fd >= 0)
		close(fd);
	return NULL;
}

void kernel_device_destroy(struct kernel_device *device)
{
	if (!device)
		return;
	device->ops->close(device);
	close(device->fd);
	free(device);
}
