/*
 * /dev/fbN. It has no call for damage: a driver that must send pixels finds the pages of memory
 * that were written.
 */
#include <errno.h>
#include <linux/fb.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <unistd.h>

#include "daemon/controllers/kernel/console.h"
#include "daemon/controllers/kernel/device.h"

struct fbdev {
	struct kernel_device device;
	struct fb_fix_screeninfo fixed;
	struct fb_var_screeninfo mode;
	struct console_lock console;
	void *map;
	size_t map_size;
};

static struct fbdev *fbdev_of(const struct kernel_device *device)
{
	return CONTAINER_OF(device, struct fbdev, device);
}

static bool is_grey(const struct fbdev *fb)
{
	return fb->mode.bits_per_pixel == 1 || (fb->mode.bits_per_pixel == 8 && fb->mode.grayscale);
}

static bool is_supported(const struct fbdev *fb)
{
	uint32_t bits = fb->mode.bits_per_pixel;

	/* A larger `grayscale` names a video format. */
	if (fb->fixed.type != FB_TYPE_PACKED_PIXELS || fb->mode.grayscale > 1)
		return false;
	return is_grey(fb) || (fb->fixed.visual == FB_VISUAL_TRUECOLOR && bits % 8 == 0 &&
			       bits >= 8 && bits <= 32);
}

static int read_mode(struct fbdev *fb, struct error *error)
{
	if (ioctl(fb->device.fd, FBIOGET_FSCREENINFO, &fb->fixed) < 0 ||
	    ioctl(fb->device.fd, FBIOGET_VSCREENINFO, &fb->mode) < 0)
		return error_set(error, "cannot read the mode of %s: %s", fb->device.path,
				 strerror(errno));
	if (!is_supported(fb))
		return error_set(error,
				 "%s has a pixel format that triplaned cannot draw (%u bits); "
				 "set its depth to 16 or 32 bits",
				 fb->device.path, fb->mode.bits_per_pixel);
	fb->device.width = (int)fb->mode.xres;
	fb->device.height = (int)fb->mode.yres;
	fb->device.bits_per_pixel = (int)fb->mode.bits_per_pixel;
	return 0;
}

static bool fbdev_recognises(int fd)
{
	struct fb_fix_screeninfo fixed;

	return ioctl(fd, FBIOGET_FSCREENINFO, &fixed) == 0;
}

static int fbdev_open(struct kernel_device *device, struct error *error)
{
	fbdev_of(device)->console.fd = -1;
	return read_mode(fbdev_of(device), error);
}

static void fbdev_close(struct kernel_device *device)
{
	struct fbdev *fb = fbdev_of(device);

	if (fb->map)
		munmap(fb->map, fb->map_size);
	/* Or the console would return to a dark screen. */
	if (fb->console.fd >= 0)
		ioctl(device->fd, FBIOBLANK, FB_BLANK_UNBLANK);
	console_unlock(&fb->console);
}

static int map_memory(struct fbdev *fb, struct error *error)
{
	const struct fb_var_screeninfo *mode = &fb->mode;
	uint64_t stride = fb->fixed.line_length, bits = mode->bits_per_pixel;
	uint64_t right = DIV_ROUND_UP(((uint64_t)mode->xoffset + mode->xres) * bits, 8);
	/* The map starts at the page in which the memory starts. */
	size_t lead = fb->fixed.smem_start % (size_t)sysconf(_SC_PAGESIZE);

	if (right > stride || ((uint64_t)mode->yoffset + mode->yres) * stride > fb->fixed.smem_len)
		return error_set(error, "%s has less memory than its mode needs", fb->device.path);

	size_t size = lead + fb->fixed.smem_len;
	uint8_t *map = mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_SHARED, fb->device.fd, 0);

	if (map == MAP_FAILED)
		return error_set(error, "cannot map %s: %s", fb->device.path, strerror(errno));
	fb->map = map;
	fb->map_size = size;
	fb->device.stride = stride;
	fb->device.pixels = map + lead + mode->yoffset * stride + mode->xoffset * bits / 8;
	return 0;
}

static int fbdev_take(struct kernel_device *device, struct error *error)
{
	struct fbdev *fb = fbdev_of(device);

	if (console_is_on(device->fd) && console_lock(&fb->console, error) < 0)
		return error_context(error, "%s", device->path);
	/* The console may have scrolled the visible part until now. */
	return read_mode(fb, error) < 0 ? -1 : map_memory(fb, error);
}

static uint32_t place(uint32_t level, struct fb_bitfield field)
{
	uint64_t largest = ((uint64_t)1 << field.length) - 1;

	return (uint32_t)((level * largest + 127) / 255 << field.offset);
}

static uint32_t fbdev_pixel(const struct kernel_device *device, uint32_t colour)
{
	const struct fbdev *fb = fbdev_of(device);
	const struct fb_var_screeninfo *mode = &fb->mode;

	if (mode->bits_per_pixel == 1)
		return (colour_brightness(colour) >= 128) != (fb->fixed.visual == FB_VISUAL_MONO01);
	if (is_grey(fb))
		return colour_brightness(colour);
	return place(colour >> 16, mode->red) | place(colour >> 8 & 0xff, mode->green) |
	       place(colour & 0xff, mode->blue) | place(0xff, mode->transp);
}

static int fbdev_flush(struct kernel_device *device, struct rect damage, struct error *error)
{
	(void)damage;
	/* Without this, a driver may wait for a second. A kernel that never waits answers EINVAL.
	 */
	if (fsync(device->fd) < 0 && errno != EINVAL)
		return error_set(error, "cannot update %s: %s", device->path, strerror(errno));
	return 0;
}

static int fbdev_set_power(struct kernel_device *device, bool on, struct error *error)
{
	(void)error;
	/* Many drivers cannot. The picture is blank in any case. */
	ioctl(device->fd, FBIOBLANK, on ? FB_BLANK_UNBLANK : FB_BLANK_POWERDOWN);
	return 0;
}

static bool fbdev_is_ours(struct kernel_device *device)
{
	const struct fb_var_screeninfo *mode = &fbdev_of(device)->mode;
	struct fb_var_screeninfo now;

	return ioctl(device->fd, FBIOGET_VSCREENINFO, &now) == 0 && now.xres == mode->xres &&
	       now.yres == mode->yres && now.xres_virtual == mode->xres_virtual &&
	       now.xoffset == mode->xoffset && now.yoffset == mode->yoffset &&
	       now.bits_per_pixel == mode->bits_per_pixel && !console_is_on(device->fd);
}

const struct kernel_device_ops fbdev_ops = {
	.size = sizeof(struct fbdev),
	.recognises = fbdev_recognises,
	.open = fbdev_open,
	.close = fbdev_close,
	.take = fbdev_take,
	.pixel = fbdev_pixel,
	.flush = fbdev_flush,
	.set_power = fbdev_set_power,
	.is_ours = fbdev_is_ours,
};
