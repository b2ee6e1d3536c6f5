/* An open event device, read on the loop. */
#ifndef TRIPLANE_INPUT_DEVICE_H
#define TRIPLANE_INPUT_DEVICE_H

#include <sys/stat.h>
#include <uv.h>

#include "common/error.h"
#include "common/list.h"
#include "common/log.h"
#include "daemon/input/controls.h"

struct device {
	/* For the input that opened it. Closing takes it out of the list. */
	struct list link;
	void *input;
	bool wanted;

	struct stat node;
	struct libevdev *evdev;
	struct controls controls;
	struct log *log;
	uv_poll_t poll;
	uv_timer_t rest;
};

/*
 * Opens and grabs it. The sink's data becomes the device, which closes itself when it is
 * unplugged. NULL on failure.
 */
struct device *device_open(const char *path, uv_loop_t *loop, const struct controls_sink *sink,
			   struct log *log, struct error *error);

/* Releases what is down. The loop frees it. */
void device_close(struct device *device);

#endif
