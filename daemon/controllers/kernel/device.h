/* A display that a kernel driver runs: memory to draw in, and a way to say what has changed. */
#ifndef TRIPLANE_CONTROLLERS_KERNEL_DEVICE_H
#define TRIPLANE_CONTROLLERS_KERNEL_DEVICE_H

#include <stdbool.h>
#include <stdint.h>

#include "common/error.h"
#include "daemon/draw/bitmap.h"

/* The first member of each kind's own state. */
struct kernel_device {
	const struct kernel_device_ops *ops;
	const char *path;
	int fd;

	/* Set by open(). */
	int width, height;
	/* 1, 8, 16, 24 or 32. With 1, the leftmost pixel of a byte is its lowest bit. */
	int bits_per_pixel;

	/* Set by take(). */
	uint8_t *pixels;
	size_t stride;
};

struct kernel_device_ops {
	size_t size;
	bool (*recognises)(int fd);
	/* Reads the size and the format from `fd`. It changes nothing that can be seen. */
	int (*open)(struct kernel_device *device, struct error *error);
	/* Gives the display back. It is called after a failure of any of these too. */
	void (*close)(struct kernel_device *device);
	/* Maps the memory, and keeps the text console from drawing there. */
	int (*take)(struct kernel_device *device, struct error *error);
	/* The pixel that is nearest to a colour given as 0xRRGGBB. */
	uint32_t (*pixel)(const struct kernel_device *device, uint32_t colour);
	/* Sends a changed part of the memory to the display. */
	int (*flush)(struct kernel_device *device, struct rect damage, struct error *error);
	/* As far as the driver can. */
	int (*set_power)(struct kernel_device *device, bool on, struct error *error);
	/* False once the display is gone, has another mode, or is used by something else. */
	bool (*is_ours)(struct kernel_device *device);
};

extern const struct kernel_device_ops fbdev_ops, drm_ops;

/* Opens either kind. `path` must outlive it. NULL on failure. */
struct kernel_device *kernel_device_create(const char *path, struct error *error);
/* Takes NULL. */
void kernel_device_destroy(struct kernel_device *device);

/* From 0 to 255, for 0xRRGGBB. */
static inline uint32_t colour_brightness(uint32_t colour)
{
	return (77 * (colour >> 16) + 150 * (colour >> 8 & 0xff) + 29 * (colour & 0xff)) >> 8;
}

#endif
