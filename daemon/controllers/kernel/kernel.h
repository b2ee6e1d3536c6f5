/* Any display that a kernel driver runs, through /dev/fbN or /dev/dri/cardN. */
#ifndef TRIPLANE_CONTROLLERS_KERNEL_KERNEL_H
#define TRIPLANE_CONTROLLERS_KERNEL_KERNEL_H

#include "daemon/panel/controller.h"

struct kernel_settings {
	/* 0 is auto. */
	int zoom;
	/* Of the panel that clients see. Zeros for as much as fits. */
	struct kernel_size {
		int width, height;
	} size;
	/* As 0xRRGGBB. */
	uint32_t ink, paper;
	uint32_t min_interval_ms;
};

extern const struct controller_family kernel_family;
extern const struct controller_type kernel_type;

/* The DEVICE of kernel:DEVICE. */
const char *kernel_model_path(const struct model *model);

#endif
