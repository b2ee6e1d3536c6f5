/* Takes the kernel's place: a display behind ioctl() and fsync(), whose memory is a plain file. */
#ifndef TRIPLANE_TESTS_KERNEL_DISPLAY_H
#define TRIPLANE_TESTS_KERNEL_DISPLAY_H

#include <linux/fb.h>
#include <stdbool.h>
#include <stdint.h>

#include "daemon/draw/bitmap.h"

#define DISPLAY_MEMORY_SIZE (1 << 21)

struct display {
	char path[32];
	bool is_drm;
	/* A card's size is here too. */
	struct fb_var_screeninfo mode;
	struct fb_fix_screeninfo fixed;
	/* What every call fails with, and what only an update fails with. */
	int failure, update_failure;
	bool disconnected, has_other_master;
	/* As composite video, which cannot tell whether anything is connected. */
	bool state_is_unknown;
	/* "repaper" and "sharp_memory_display" behave as those drivers do. */
	const char *driver;
	/* The output's size as of its last probe, which a hot plug does not renew. */
	uint16_t probed_width, probed_height;
	int probes;
	/* The id of the monitor's EDID, which a hot plug does renew. */
	uint64_t edid;

	uint8_t *memory;
	/* What has been sent from the memory. */
	uint8_t *glass;
	bool on;
	int updates;
	struct rect damage;
};

extern struct display display;

/* A framebuffer of 32 bits, with noise in its memory. */
void display_create(void);
void display_destroy(void);
/* Rows are padded. */
void display_set_mode(int width, int height, int bits_per_pixel);
uint32_t display_get_pixel(int x, int y);

#endif
