#include "tests/kernel/display.h"

#include <drm.h>
#include <errno.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <unistd.h>

#include "common/macros.h"
#include "tests/support/suite.h"

/* The first connector has nothing on it, and only the second CRTC can feed the other. */
enum {
	EMPTY_CONNECTOR = 30,
	CONNECTOR,
	ENCODER,
	OTHER_CRTC,
	CRTC,
	HANDLE,
	FRAMEBUFFER,
	EDID_PROPERTY,
};

struct display display;

void display_set_mode(int width, int height, int bits_per_pixel)
{
	bool narrow = bits_per_pixel == 16;

	display.mode = (struct fb_var_screeninfo){
		.xres = width,
		.yres = height,
		.bits_per_pixel = bits_per_pixel,
		.red = { narrow ? 11 : 16, narrow ? 5 : 8, 0 },
		.green = { narrow ? 5 : 8, narrow ? 6 : 8, 0 },
		.blue = { 0, narrow ? 5 : 8, 0 },
	};
	display.fixed = (struct fb_fix_screeninfo){
		.smem_len = DISPLAY_MEMORY_SIZE,
		.visual = bits_per_pixel == 1 ? FB_VISUAL_MONO10 : FB_VISUAL_TRUECOLOR,
		.line_length = DIV_ROUND_UP(width * bits_per_pixel, 8) + 12,
	};
}

void display_create(void)
{
	display = (struct display){ .path = "/tmp/triplane-kernel-XXXXXX", .driver = "vc4" };

	int fd = mkstemp(display.path);

	ck_assert_int_eq(ftruncate(fd, DISPLAY_MEMORY_SIZE), 0);
	display.memory = mmap(NULL, DISPLAY_MEMORY_SIZE, PROT_READ | PROT_WRITE, MAP_SHARED, fd, 0);
	close(fd);
	display.glass = malloc(DISPLAY_MEMORY_SIZE);
	memset(display.memory, 0x5a, DISPLAY_MEMORY_SIZE);
	memset(display.glass, 0xa5, DISPLAY_MEMORY_SIZE);
	display_set_mode(128, 64, 32);
}

void display_destroy(void)
{
	munmap(display.memory, DISPLAY_MEMORY_SIZE);
	free(display.glass);
	unlink(display.path);
}

uint32_t display_get_pixel(int x, int y)
{
	size_t bits = display.mode.bits_per_pixel;
	const uint8_t *row = display.glass + display.fixed.smem_start % getpagesize() +
			     (size_t)(y + display.mode.yoffset) * display.fixed.line_length;
	uint32_t pixel = 0;

	if (bits == 1)
		return row[x / 8] >> x % 8 & 1;
	memcpy(&pixel, row + x * bits / 8, bits / 8);
	return pixel;
}

static int send_all(void)
{
	size_t rows = display.mode.yoffset + display.mode.yres + 1;

	memcpy(display.glass, display.memory, rows * display.fixed.line_length + getpagesize());
	display.updates++;
	return 0;
}

static bool is_driver(const char *name)
{
	return strcmp(display.driver, name) == 0;
}

static int send_clip(const struct drm_mode_fb_dirty_cmd *dirty)
{
	const struct drm_clip_rect *clip = (const void *)(uintptr_t)dirty->clips_ptr;
	/* That driver numbers the lines of any rectangle from the top. */
	size_t shift = is_driver("sharp_memory_display")
			       ? (size_t)clip->y1 * display.fixed.line_length
			       : 0;

	ck_assert(dirty->fb_id == FRAMEBUFFER && dirty->num_clips == 1);
	ck_assert(clip->x2 <= display.mode.xres && clip->y2 <= display.mode.yres);
	display.damage =
		(struct rect){ clip->x1, clip->y1, clip->x2 - clip->x1, clip->y2 - clip->y1 };
	for (size_t y = clip->y1; y < clip->y2; y++) {
		size_t start = y * display.fixed.line_length + (size_t)clip->x1 * 4;

		memcpy(display.glass + start - shift, display.memory + start,
		       (size_t)display.damage.width * 4);
	}
	display.updates++;
	return 0;
}

/* As the kernel gives a list: the items only if there is room, and always their count. */
static void give(uint64_t address, uint32_t *room, const void *items, size_t size, uint32_t count)
{
	if (count && *room >= count)
		memcpy((void *)(uintptr_t)address, items, size * count);
	*room = count;
}

static int get_resources(struct drm_mode_card_res *card)
{
	give(card->connector_id_ptr, &card->count_connectors,
	     (uint32_t[]){ EMPTY_CONNECTOR, CONNECTOR }, 4, 2);
	give(card->crtc_id_ptr, &card->count_crtcs, (uint32_t[]){ OTHER_CRTC, CRTC }, 4, 2);
	return 0;
}

static int get_connector(struct drm_mode_get_connector *connector)
{
	bool connected = connector->connector_id == CONNECTOR && !display.disconnected;
	uint32_t properties = connector->count_props;

	/* No room for modes asks for a probe. */
	if (connected && connector->count_modes == 0) {
		display.probed_width = display.mode.xres;
		display.probed_height = display.mode.yres;
		display.probes++;
	}

	struct drm_mode_modeinfo mode = { .hdisplay = display.probed_width,
					  .vdisplay = display.probed_height };

	connector->connection = !connected ? 2 : display.state_is_unknown ? 3 : 1;
	give(connector->props_ptr, &properties, &(uint32_t){ EDID_PROPERTY }, 4, 1);
	give(connector->prop_values_ptr, &connector->count_props, &display.edid, 8, 1);
	give(connector->modes_ptr, &connector->count_modes, &mode, sizeof(mode), connected);
	give(connector->encoders_ptr, &connector->count_encoders, &(uint32_t){ ENCODER }, 4, 1);
	return 0;
}

static int set_crtc(const struct drm_mode_crtc *crtc)
{
	bool was_on = display.on;

	ck_assert_uint_eq(crtc->crtc_id, CRTC);
	display.on = crtc->mode_valid;
	ck_assert_uint_eq(crtc->count_connectors, display.on);
	if (!display.on)
		return 0;
	ck_assert(crtc->fb_id == FRAMEBUFFER && crtc->mode.hdisplay == display.mode.xres);
	ck_assert_uint_eq(*(uint32_t *)(uintptr_t)crtc->set_connectors_ptr, CONNECTOR);
	/* The kernel draws before it enables. The one is not powered yet, and the other then
	 * clears. */
	if (!was_on && is_driver("sharp_memory_display"))
		memset(display.glass, 0xa5, DISPLAY_MEMORY_SIZE);
	return !was_on && (is_driver("repaper") || is_driver("sharp_memory_display")) ? 0
										      : send_all();
}

static int get_version(struct drm_version *version)
{
	if (version->name)
		memcpy(version->name, display.driver,
		       MIN(version->name_len, strlen(display.driver)));
	version->name_len = strlen(display.driver);
	return 0;
}

static int create_dumb(struct drm_mode_create_dumb *buffer)
{
	ck_assert(buffer->width == display.mode.xres && buffer->bpp == 32);
	buffer->handle = HANDLE;
	buffer->pitch = display.fixed.line_length;
	buffer->size = (uint64_t)buffer->pitch * buffer->height;
	return 0;
}

/* These two give 0 or an errno. */
static int answer_drm(unsigned long request, void *argument)
{
	switch (request) {
	case DRM_IOCTL_VERSION:
		return get_version(argument);
	case DRM_IOCTL_MODE_MAP_DUMB:
		return 0;
	case DRM_IOCTL_AUTH_MAGIC:
		return display.has_other_master ? EACCES : EINVAL;
	case DRM_IOCTL_MODE_GETRESOURCES:
		return get_resources(argument);
	case DRM_IOCTL_MODE_GETCONNECTOR:
		return get_connector(argument);
	case DRM_IOCTL_MODE_GETENCODER:
		((struct drm_mode_get_encoder *)argument)->possible_crtcs = 2;
		return 0;
	case DRM_IOCTL_MODE_CREATE_DUMB:
		return create_dumb(argument);
	case DRM_IOCTL_MODE_ADDFB:
		((struct drm_mode_fb_cmd *)argument)->fb_id = FRAMEBUFFER;
		return 0;
	case DRM_IOCTL_MODE_GETCRTC:
		((struct drm_mode_crtc *)argument)->fb_id = display.on ? FRAMEBUFFER : 0;
		return 0;
	case DRM_IOCTL_MODE_SETCRTC:
		return set_crtc(argument);
	case DRM_IOCTL_MODE_DIRTYFB:
		return display.update_failure ? display.update_failure : send_clip(argument);
	default:
		return ENOTTY;
	}
}

static int answer_fbdev(unsigned long request, void *argument)
{
	switch (request) {
	case FBIOGET_FSCREENINFO:
		memcpy(argument, &display.fixed, sizeof(display.fixed));
		return 0;
	case FBIOGET_VSCREENINFO:
		memcpy(argument, &display.mode, sizeof(display.mode));
		return 0;
	case FBIOBLANK:
		display.on = (int)(intptr_t)argument == FB_BLANK_UNBLANK;
		return 0;
	default:
		/* So there is no console here. tests/pi has a real one. */
		return ENOTTY;
	}
}

static int result_of(int failure)
{
	if (!failure)
		return 0;
	errno = failure;
	return -1;
}

/* These take the place of the C library's, for this program and for libdrm. */
int ioctl(int fd, unsigned long request, ...)
{
	va_list arguments;
	void *argument;

	(void)fd;
	va_start(arguments, request);
	argument = va_arg(arguments, void *);
	va_end(arguments);
	if (display.failure)
		return result_of(display.failure);
	return result_of((display.is_drm ? answer_drm : answer_fbdev)(request, argument));
}

int fsync(int fd)
{
	(void)fd;
	return result_of(display.update_failure ? display.update_failure : send_all());
}
