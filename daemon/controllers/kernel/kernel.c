/* Paints what has changed, enlarged and in two colours, into the middle of a kernel display. */
#include "daemon/controllers/kernel/kernel.h"

#include <stdlib.h>
#include <string.h>

#include "daemon/controllers/kernel/device.h"

enum {
	/* The automatic zoom leaves at least this much, either way up. */
	AUTO_LONG_SIDE = 320,
	AUTO_SHORT_SIDE = 240,
	MIN_SIDE = 8,
	/* A slower display cannot follow a blink, and shows the lit phase. */
	BLINK_INTERVAL_MAX_MS = 100,
	REPAIR_STEPS = 60,
};

struct kernel {
	struct controller controller;
	const struct kernel_settings *settings;
	/* What the device's memory holds, and an empty picture. */
	struct bitmap *shown, *blank;
	int next_step;

	/* The rest is set by start(). */
	struct kernel_device *device;
	int zoom;
	/* Of the picture, in the device's pixels. */
	int left, top;
	/* Paper and ink. */
	uint32_t pixels[2];
	/* One row of the device. */
	uint8_t *line;
	/* What has been written since the last flush. */
	struct rect damage;
	enum {
		POWER_UNKNOWN,
		POWER_ON,
		POWER_OFF
	} power;
};

static struct kernel *kernel_of(struct controller *controller)
{
	return CONTAINER_OF(controller, struct kernel, controller);
}

static const char *path_of(const struct kernel *kernel)
{
	return kernel_model_path(&kernel->controller.config->model);
}

/* Makes the panel as large as fits on the device. */
static int measure(struct kernel *kernel, struct error *error)
{
	struct kernel_device *device = kernel_device_create(path_of(kernel), error);
	int zoom = kernel->settings->zoom;

	if (!device)
		return -1;

	int width = device->width, height = device->height;

	kernel_device_destroy(device);
	if (!zoom)
		zoom = MAX(1, MIN(MAX(width, height) / AUTO_LONG_SIDE,
				  MIN(width, height) / AUTO_SHORT_SIDE));
	if (MIN(width, height) / zoom < MIN_SIDE)
		return error_set(error, "%s has only %dx%d pixels; lower kernel.zoom",
				 path_of(kernel), width, height);
	kernel->controller.width = width / zoom;
	kernel->controller.height = height / zoom;
	return 0;
}

static int kernel_init(struct controller *controller, struct error *error)
{
	struct kernel *kernel = kernel_of(controller);
	const struct kernel_settings *settings =
		panel_config_settings(controller->config, &kernel_family);

	kernel->settings = settings;
	controller->interval_ms = settings->min_interval_ms;
	controller->width = settings->size.width;
	controller->height = settings->size.height;
	controller->ink_is_light =
		colour_brightness(settings->ink) > colour_brightness(settings->paper);
	/* Dark ink may be e-paper. */
	controller->keeps_picture =
		!controller->ink_is_light && controller->interval_ms >= CONTROLLER_SLOW_MS;
	if (!controller->width && measure(kernel, error) < 0)
		return -1;
	kernel->shown = bitmap_create(controller->width, controller->height);
	kernel->blank = bitmap_create(controller->width, controller->height);
	return kernel->shown && kernel->blank ? 0 : error_set(error, "out of memory");
}

static void close_device(struct kernel *kernel)
{
	kernel_device_destroy(kernel->device);
	kernel->device = NULL;
	free(kernel->line);
	kernel->line = NULL;
}

static void kernel_finish(struct controller *controller)
{
	struct kernel *kernel = kernel_of(controller);

	close_device(kernel);
	bitmap_destroy(kernel->shown);
	bitmap_destroy(kernel->blank);
}

/* Puts the device's pixels from `x` up to `end` into `line`. Beyond the picture they are paper. */
static void render(struct kernel *kernel, int row, int x, int end)
{
	int bytes = kernel->device->bits_per_pixel / 8;

	for (; x < end; x++) {
		bool ink = x >= kernel->left &&
			   bitmap_get(kernel->shown, (x - kernel->left) / kernel->zoom, row);
		uint32_t pixel = kernel->pixels[ink];

		if (!bytes)
			kernel->line[x / 8] = (x % 8 ? kernel->line[x / 8] : 0) | pixel << x % 8;
		for (int byte = 0; byte < bytes; byte++)
			kernel->line[x * bytes + byte] = pixel >> 8 * byte;
	}
}

static void add_damage(struct rect *damage, struct rect added)
{
	struct rect old = damage->width ? *damage : added;

	damage->x = MIN(old.x, added.x);
	damage->y = MIN(old.y, added.y);
	damage->width = MAX(old.x + old.width, added.x + added.width) - damage->x;
	damage->height = MAX(old.y + old.height, added.y + added.height) - damage->y;
}

/* Fills `area` of the device from one row of the picture. With `if_wrong`, it compares first. */
static void paint(struct kernel *kernel, int row, struct rect area, bool if_wrong)
{
	const struct kernel_device *device = kernel->device;
	size_t bits = (size_t)device->bits_per_pixel;
	size_t start = area.x * bits / 8, end = DIV_ROUND_UP((area.x + area.width) * bits, 8);

	render(kernel, row, (int)(start * 8 / bits), (int)(end * 8 / bits));
	for (int y = area.y; y < area.y + area.height; y++) {
		uint8_t *target = device->pixels + y * device->stride + start;

		if (if_wrong && memcmp(target, kernel->line + start, end - start) == 0)
			continue;
		memcpy(target, kernel->line + start, end - start);
		add_damage(&kernel->damage, (struct rect){ area.x, y, area.width, 1 });
	}
}

/* Where a part of one of the picture's rows is on the device. */
static struct rect area_of(const struct kernel *kernel, int row, int x, int end)
{
	return (struct rect){ kernel->left + x * kernel->zoom, kernel->top + row * kernel->zoom,
			      (end - x) * kernel->zoom, kernel->zoom };
}

static void paint_changes(struct kernel *kernel, const struct bitmap *picture)
{
	for (int row = 0; row < picture->height; row++) {
		const uint64_t *new = picture->words + (size_t)row * picture->stride;
		uint64_t *old = kernel->shown->words + (size_t)row * picture->stride;
		int x = picture->width, end = 0;

		for (int word = 0; word < picture->stride; word++) {
			uint64_t changed = old[word] ^ new[word];

			if (!changed)
				continue;
			x = MIN(x, word * 64 + __builtin_clzll(changed));
			end = word * 64 + 64 - __builtin_ctzll(changed);
			old[word] = new[word];
		}
		if (end)
			paint(kernel, row, area_of(kernel, row, x, end), false);
	}
}

/* The device may have another size than at the start, as when another monitor is connected. */
static int place_picture(struct kernel *kernel, struct error *error)
{
	const struct kernel_device *device = kernel->device;
	int width = kernel->controller.width, height = kernel->controller.height;
	int largest = MIN(device->width / width, device->height / height);

	kernel->zoom = kernel->settings->zoom ? kernel->settings->zoom : MAX(largest, 1);
	if (kernel->zoom > largest)
		return error_set(
			error,
			"%s has %dx%d pixels, too few for %dx%d at zoom %d; check kernel.size "
			"and kernel.zoom, and restart triplaned",
			device->path, device->width, device->height, width, height, kernel->zoom);
	kernel->left = (device->width - width * kernel->zoom) / 2;
	kernel->top = (device->height - height * kernel->zoom) / 2;
	return 0;
}

static int choose_pixels(struct kernel *kernel, struct error *error)
{
	const struct kernel_device *device = kernel->device;

	kernel->pixels[0] = device->ops->pixel(device, kernel->settings->paper);
	kernel->pixels[1] = device->ops->pixel(device, kernel->settings->ink);
	if (kernel->pixels[0] == kernel->pixels[1])
		return error_set(error,
				 "kernel.ink and kernel.paper look the same on %s; choose a light "
				 "colour and a dark one",
				 device->path);
	return 0;
}

static int open_device(struct kernel *kernel, struct error *error)
{
	struct kernel_device *device = kernel_device_create(path_of(kernel), error);

	kernel->device = device;
	if (!device || device->ops->take(device, error) < 0 || place_picture(kernel, error) < 0 ||
	    choose_pixels(kernel, error) < 0)
		return -1;
	kernel->line = malloc(device->stride);
	return kernel->line ? 0 : error_set(error, "out of memory");
}

static int kernel_start(struct controller *controller, struct error *error)
{
	struct kernel *kernel = kernel_of(controller);

	/* A device that still works is kept, so that the console does not show for a moment. */
	if (kernel->device && !kernel->device->ops->is_ours(kernel->device))
		close_device(kernel);
	if (!kernel->device && open_device(kernel, error) < 0) {
		close_device(kernel);
		return -1;
	}
	bitmap_clear(kernel->shown);
	kernel->damage = (struct rect){ 0 };
	kernel->power = POWER_UNKNOWN;
	paint(kernel, 0, (struct rect){ 0, 0, kernel->device->width, kernel->device->height },
	      false);
	return 0;
}

/* The next start() opens the device again. */
static void fail(struct kernel *kernel, const struct error *error)
{
	bus_fail(kernel->controller.bus, error->text);
	close_device(kernel);
}

static bool check_device(struct kernel *kernel)
{
	struct error error;

	if (kernel->device && !kernel->device->ops->is_ours(kernel->device)) {
		error_format(&error, 0,
			     "%s was removed, changed its mode, or is used by something else",
			     path_of(kernel));
		fail(kernel, &error);
	}
	return kernel->device;
}

static int flush(struct kernel *kernel, struct error *error)
{
	struct rect damage = kernel->damage;
	char comment[64];

	if (!damage.width)
		return 0;
	kernel->damage = (struct rect){ 0 };
	snprintf(comment, sizeof(comment), "damage %dx%d at %d,%d", damage.width, damage.height,
		 damage.x, damage.y);
	bus_comment(kernel->controller.bus, comment);
	return kernel->device->ops->flush(kernel->device, damage, error);
}

static void show(struct kernel *kernel, const struct bitmap *picture, bool on)
{
	bool switches = kernel->power != (on ? POWER_ON : POWER_OFF);
	struct error error;

	if (!check_device(kernel))
		return;
	paint_changes(kernel, picture);
	kernel->controller.refreshed = kernel->damage.width || (switches && on);
	kernel->power = on ? POWER_ON : POWER_OFF;
	if (flush(kernel, &error) < 0 ||
	    (switches && kernel->device->ops->set_power(kernel->device, on, &error) < 0))
		fail(kernel, &error);
}

static void kernel_present(struct controller *controller, const struct frame *frame, bool dark)
{
	struct kernel *kernel = kernel_of(controller);
	const struct bitmap *picture = dark && frame->dark ? frame->dark : frame->lit;

	/* E-paper keeps its picture when it is off, and some drivers cannot switch off. */
	if (!frame->power)
		picture = kernel->blank;
	controller->needs_blink_timer =
		frame->dark && frame->power && controller->interval_ms <= BLINK_INTERVAL_MAX_MS;
	show(kernel, picture, frame->power);
	/* The blank picture at the start does not delay the next. */
	controller->refreshed &= frame->number != 0;
}

/* Light ink may be an OLED, which a still picture wears out. Dark ink may be e-paper. */
static void kernel_stop(struct controller *controller)
{
	if (controller->ink_is_light)
		show(kernel_of(controller), kernel_of(controller)->blank, false);
}

/* Any program may write to a framebuffer. Nothing is sent while the memory is right. */
static enum repair_result kernel_repair(struct controller *controller, int slice, int count)
{
	struct kernel *kernel = kernel_of(controller);
	struct error error;

	if (!check_device(kernel))
		return REPAIR_DONE;

	int width = kernel->device->width, height = kernel->device->height;

	for (int y = height * slice / count; y < height * (slice + 1) / count; y++)
		paint(kernel, y < kernel->top ? -1 : (y - kernel->top) / kernel->zoom,
		      (struct rect){ 0, y, width, 1 }, true);
	if (kernel->damage.width && controller->interval_ms)
		return REPAIR_NEEDS_PRESENT;
	if (flush(kernel, &error) < 0)
		fail(kernel, &error);
	return REPAIR_DONE;
}

static enum repair_result kernel_repair_step(struct controller *controller)
{
	struct kernel *kernel = kernel_of(controller);

	kernel->next_step = (kernel->next_step + 1) % REPAIR_STEPS;
	return kernel_repair(controller, kernel->next_step, REPAIR_STEPS);
}

const struct controller_type kernel_type = {
	.family = &kernel_family,
	.size = sizeof(struct kernel),
	.may_be_absent = true,
	.init = kernel_init,
	.finish = kernel_finish,
	.start = kernel_start,
	.present = kernel_present,
	.stop = kernel_stop,
	.repair = kernel_repair,
	.repair_step = kernel_repair_step,
};
