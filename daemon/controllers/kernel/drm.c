/*
 * /dev/dri/cardN: one buffer on the first connected output. The kernel keeps its console off a
 * card for as long as a program is the card's master.
 */
#include <errno.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <xf86drm.h>
#include <xf86drmMode.h>

#include "common/shared_object.h"
#include "daemon/controllers/kernel/device.h"

#define DRM_FUNCTIONS(F)              \
	F(drmIsMaster)                \
	F(drmModeGetResources)        \
	F(drmModeFreeResources)       \
	F(drmModeGetConnector)        \
	F(drmModeGetConnectorCurrent) \
	F(drmModeFreeConnector)       \
	F(drmModeGetEncoder)          \
	F(drmModeFreeEncoder)         \
	F(drmModeGetCrtc)             \
	F(drmModeFreeCrtc)            \
	F(drmModeSetCrtc)             \
	F(drmModeCreateDumbBuffer)    \
	F(drmModeMapDumbBuffer)       \
	F(drmModeAddFB)               \
	F(drmModeDirtyFB)

/* XRGB8888, the one format that every driver takes. */
#define DEPTH 24
#define BITS_PER_PIXEL 32
#define HASH_FACTOR 1000003

/* Its driver draws any rectangle from the top row down. */
#define SHARP_DRIVER "sharp_memory_display"

struct output {
	/* 0 where there is none. */
	uint32_t connector, crtc;
	drmModeModeInfo mode;
};

struct drm {
	struct kernel_device device;
	struct {
		DRM_FUNCTIONS(SHARED_OBJECT_MEMBER)
	} lib;
	struct output output;
	/* From hash_connectors(), as of the choice of that output. */
	uint64_t connectors_hash;
	uint32_t framebuffer;
	uint64_t mapped_size;
	bool on, needs_whole_damage;
};

static struct drm *drm_of(struct kernel_device *device)
{
	return CONTAINER_OF(device, struct drm, device);
}

static int failed(const struct drm *drm, const char *action, struct error *error)
{
	return error_set(error, "cannot %s %s: %s", action, drm->device.path, strerror(errno));
}

/* The CRTC that feeds the connector now, or else the first that can. 0 if there is none. */
static uint32_t choose_crtc(struct drm *drm, const drmModeRes *card,
			    const drmModeConnector *connector)
{
	uint32_t chosen = 0;

	for (int i = 0; i < connector->count_encoders; i++) {
		drmModeEncoder *encoder =
			drm->lib.drmModeGetEncoder(drm->device.fd, connector->encoders[i]);

		if (!encoder)
			continue;
		if (encoder->encoder_id == connector->encoder_id && encoder->crtc_id)
			chosen = encoder->crtc_id;
		for (int crtc = 0; !chosen && crtc < card->count_crtcs; crtc++)
			if (encoder->possible_crtcs >> crtc & 1)
				chosen = card->crtcs[crtc];
		drm->lib.drmModeFreeEncoder(encoder);
	}
	return chosen;
}

static struct output try_connector(struct drm *drm, const drmModeRes *card, uint32_t id,
				   drmModeConnection state)
{
	drmModeConnector *connector = drm->lib.drmModeGetConnector(drm->device.fd, id);
	struct output output = { 0 };

	/* The kernel sorts the preferred mode first. */
	if (connector && connector->connection == state && connector->count_modes)
		output = (struct output){ id, choose_crtc(drm, card, connector),
					  connector->modes[0] };
	drm->lib.drmModeFreeConnector(connector);
	return output;
}

/* Asks the monitors, which is slow. Composite video cannot tell if it has one, and comes last. */
static struct output choose_output(struct drm *drm, const drmModeRes *card)
{
	struct output output = { 0 };

	for (int i = 0; i < card->count_connectors && !output.crtc; i++)
		output = try_connector(drm, card, card->connectors[i], DRM_MODE_CONNECTED);
	for (int i = 0; i < card->count_connectors && !output.crtc; i++)
		output = try_connector(drm, card, card->connectors[i], DRM_MODE_UNKNOWNCONNECTION);
	return output;
}

/* Asks no monitor. A hot plug changes a connector's state or its EDID property, but not its modes.
 */
static uint64_t hash_connectors(struct drm *drm, const drmModeRes *card)
{
	uint64_t hash = 0;

	for (int i = 0; i < card->count_connectors; i++) {
		drmModeConnector *connector =
			drm->lib.drmModeGetConnectorCurrent(drm->device.fd, card->connectors[i]);

		hash = hash * HASH_FACTOR + (connector ? connector->connection : 0);
		for (int property = 0; connector && property < connector->count_props; property++)
			hash = hash * HASH_FACTOR + connector->prop_values[property];
		drm->lib.drmModeFreeConnector(connector);
	}
	return hash;
}

static bool has_driver(int fd, const char *wanted)
{
	char name[32] = "";
	struct drm_version version = { .name = name, .name_len = sizeof(name) - 1 };

	return ioctl(fd, DRM_IOCTL_VERSION, &version) == 0 && strcmp(name, wanted) == 0;
}

static bool drm_recognises(int fd)
{
	struct drm_version version = { 0 };

	return ioctl(fd, DRM_IOCTL_VERSION, &version) == 0;
}

static int drm_open(struct kernel_device *device, struct error *error)
{
	struct drm *drm = drm_of(device);

	if (shared_object_load("libdrm.so.2", "libdrm2", DRM_FUNCTIONS(SHARED_OBJECT_NAME),
			       &drm->lib, error) < 0)
		return -1;

	drmModeRes *card = drm->lib.drmModeGetResources(device->fd);

	if (!card)
		return error_set(error,
				 "%s has no display outputs; 'triplaned --detect' lists the "
				 "devices that have",
				 device->path);
	drm->output = choose_output(drm, card);
	drm->connectors_hash = hash_connectors(drm, card);
	drm->lib.drmModeFreeResources(card);
	if (!drm->output.crtc)
		return error_set(error,
				 "no display is connected to %s; connect one and switch it on",
				 device->path);
	device->width = drm->output.mode.hdisplay;
	device->height = drm->output.mode.vdisplay;
	device->bits_per_pixel = BITS_PER_PIXEL;
	drm->needs_whole_damage = has_driver(device->fd, SHARP_DRIVER);
	return 0;
}

/* Closing the descriptor frees the buffer, and gives the card back to the console. */
static void drm_close(struct kernel_device *device)
{
	if (device->pixels)
		munmap(device->pixels, drm_of(device)->mapped_size);
}

static int drm_take(struct kernel_device *device, struct error *error)
{
	struct drm *drm = drm_of(device);
	uint32_t handle, pitch;
	uint64_t offset;

	if (!drm->lib.drmIsMaster(device->fd))
		return error_set(error,
				 "another program, such as a desktop, is using %s; stop that "
				 "program",
				 device->path);
	if (drm->lib.drmModeCreateDumbBuffer(device->fd, device->width, device->height,
					     BITS_PER_PIXEL, 0, &handle, &pitch,
					     &drm->mapped_size) < 0 ||
	    drm->lib.drmModeAddFB(device->fd, device->width, device->height, DEPTH, BITS_PER_PIXEL,
				  pitch, handle, &drm->framebuffer) < 0 ||
	    drm->lib.drmModeMapDumbBuffer(device->fd, handle, &offset) < 0)
		return failed(drm, "make a buffer on", error);

	void *pixels = mmap(NULL, drm->mapped_size, PROT_READ | PROT_WRITE, MAP_SHARED, device->fd,
			    (off_t)offset);

	if (pixels == MAP_FAILED)
		return failed(drm, "map the buffer of", error);
	device->pixels = pixels;
	device->stride = pitch;
	return 0;
}

static uint32_t drm_pixel(const struct kernel_device *device, uint32_t colour)
{
	(void)device;
	return colour;
}

static struct rect whole(const struct kernel_device *device)
{
	return (struct rect){ 0, 0, device->width, device->height };
}

static int drm_flush(struct kernel_device *device, struct rect damage, struct error *error)
{
	struct drm *drm = drm_of(device);
	const struct rect sent = drm->needs_whole_damage ? whole(device) : damage;
	drmModeClip clip = { sent.x, sent.y, sent.x + sent.width, sent.y + sent.height };

	/* Switching on sends the whole buffer. A driver that always scans it answers ENOSYS. */
	if (drm->on && drm->lib.drmModeDirtyFB(device->fd, drm->framebuffer, &clip, 1) < 0 &&
	    errno != ENOSYS)
		return failed(drm, "update", error);
	return 0;
}

static int drm_set_power(struct kernel_device *device, bool on, struct error *error)
{
	struct drm *drm = drm_of(device);

	if (on && drm->on)
		return 0;
	if (drm->lib.drmModeSetCrtc(device->fd, drm->output.crtc, on ? drm->framebuffer : 0, 0, 0,
				    on ? &drm->output.connector : NULL, on,
				    on ? &drm->output.mode : NULL) < 0)
		return failed(drm, on ? "switch on" : "switch off", error);
	drm->on = on;
	/* The kernel draws before it enables, so e-paper and memory LCDs have lost that picture. */
	return drm_flush(device, whole(device), error);
}

/* With nothing connected the output stays on: a monitor in standby may look like that. */
static bool keeps_output(struct drm *drm)
{
	drmModeRes *card = drm->lib.drmModeGetResources(drm->device.fd);
	bool keeps = card;

	if (card && hash_connectors(drm, card) != drm->connectors_hash) {
		const struct output now = choose_output(drm, card);

		drm->connectors_hash = hash_connectors(drm, card);
		keeps = !now.crtc || (now.connector == drm->output.connector &&
				      memcmp(&now.mode, &drm->output.mode, sizeof(now.mode)) == 0);
	}
	drm->lib.drmModeFreeResources(card);
	return keeps;
}

static bool drm_is_ours(struct kernel_device *device)
{
	struct drm *drm = drm_of(device);
	drmModeCrtc *crtc = drm->lib.drmModeGetCrtc(device->fd, drm->output.crtc);
	bool ours = crtc && (!drm->on || crtc->buffer_id == drm->framebuffer);

	drm->lib.drmModeFreeCrtc(crtc);
	return ours && keeps_output(drm);
}

const struct kernel_device_ops drm_ops = {
	.size = sizeof(struct drm),
	.recognises = drm_recognises,
	.open = drm_open,
	.close = drm_close,
	.take = drm_take,
	.pixel = drm_pixel,
	.flush = drm_flush,
	.set_power = drm_set_power,
	.is_ours = drm_is_ours,
};
