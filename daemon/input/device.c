/* An open event device, read on the loop. */
#include "daemon/input/device.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* Takes all that has come. Returns how many events that was, or -1 if it is gone. */
static int read_events(struct device *device)
{
	unsigned int mode = LIBEVDEV_READ_FLAG_NORMAL;

	for (int count = 0;; count++) {
		struct input_event event;
		int status = libevdev_next_event(device->evdev, mode, &event);

		if (status < 0 && status != -EAGAIN)
			return -1;
		if (status == -EAGAIN && mode == LIBEVDEV_READ_FLAG_NORMAL)
			return count;
		if (status >= 0)
			controls_feed(&device->controls, &event);
		/* After SYN_DROPPED, libevdev makes up events to reach the present state. */
		mode = status == LIBEVDEV_READ_STATUS_SYNC ? LIBEVDEV_READ_FLAG_SYNC
							   : LIBEVDEV_READ_FLAG_NORMAL;
	}
}

static void on_rest(uv_timer_t *timer);

/* Returns what read_events() does. */
static int serve(struct device *device)
{
	int count = read_events(device);

	if (count > 0 && device->controls.pressed) {
		uv_update_time(device->rest.loop);
		uv_timer_start(&device->rest, on_rest, FINGER_REST_MS, 0);
	}
	return count;
}

static void on_rest(uv_timer_t *timer)
{
	struct device *device = CONTAINER_OF(timer, struct device, rest);

	/* The pause may have been the daemon's, and not the finger's. */
	if (serve(device) == 0)
		finger_rest(&device->controls.finger);
}

static void on_readable(uv_poll_t *poll, int status, int events)
{
	struct device *device = CONTAINER_OF(poll, struct device, poll);

	(void)events;
	if (status < 0 || serve(device) < 0)
		device_close(device);
}

static int open_node(const char *path, struct error *error)
{
	int fd = open(path, O_RDONLY | O_NONBLOCK | O_NOCTTY | O_CLOEXEC);

	if (fd >= 0)
		return fd;
	if (errno == EACCES)
		return error_set(error,
				 "waiting for permission to read %s; the daemon's user must be in "
				 "its group, usually \"input\"",
				 path);
	return error_set(error, "cannot open %s: %s", path, strerror(errno));
}

static int set_up(struct device *device, int fd, uv_loop_t *loop, const struct controls_sink *sink,
		  struct error *error)
{
	int status =
		fstat(fd, &device->node) < 0 ? -errno : libevdev_new_from_fd(fd, &device->evdev);

	if (status == -ENOTTY || status == -EINVAL)
		return error_set(error, "not an event device; name one such as /dev/input/event0");
	if (status < 0)
		return error_set(error, "%s", strerror(-status));
	controls_init(&device->controls, device->evdev,
		      &(struct controls_sink){ sink->key, sink->touch, device });
	if (!controls_describe(&device->controls))
		return error_set(error, "it has no keys, touch screen or encoder");
	status = uv_poll_init(loop, &device->poll, fd);
	return status < 0 ? error_set(error, "%s", uv_strerror(status)) : 0;
}

struct device *device_open(const char *path, uv_loop_t *loop, const struct controls_sink *sink,
			   struct log *log, struct error *error)
{
	int fd = open_node(path, error);

	if (fd < 0)
		return NULL;

	struct device *device = calloc(1, sizeof(*device));

	if (!device)
		error_format(error, 0, "out of memory");
	if (!device || set_up(device, fd, loop, sink, error) < 0) {
		error_format_context(error, "cannot use %s", path);
		libevdev_free(device ? device->evdev : NULL);
		free(device);
		close(fd);
		return NULL;
	}
	list_init(&device->link);
	device->log = log;
	uv_timer_init(loop, &device->rest);
	uv_poll_start(&device->poll, UV_READABLE, on_readable);

	/* Or else a button would also type on the console. */
	if (libevdev_grab(device->evdev, LIBEVDEV_GRAB) < 0)
		log_warning(log, "another program has grabbed %s, and gets its input until it ends",
			    path);
	log_info(log, "using \"%s\" (%s) as %s", libevdev_get_name(device->evdev), path,
		 controls_describe(&device->controls));
	return device;
}

static void on_rest_closed(uv_handle_t *handle)
{
	free(CONTAINER_OF(handle, struct device, rest));
}

static void on_poll_closed(uv_handle_t *handle)
{
	uv_close((uv_handle_t *)&CONTAINER_OF(handle, struct device, poll)->rest, on_rest_closed);
}

void device_close(struct device *device)
{
	log_info(device->log, "no longer using \"%s\"", libevdev_get_name(device->evdev));
	controls_finish(&device->controls);
	list_remove(&device->link);
	uv_timer_stop(&device->rest);
	uv_close((uv_handle_t *)&device->poll, on_poll_closed);
	close(libevdev_get_fd(device->evdev));
	libevdev_free(device->evdev);
}
