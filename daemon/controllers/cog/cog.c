/*
 * Shows frames on a COG controller, and sees to power, contrast and repair.
 *
 * These chips cannot be read, so a reset goes unnoticed. It leaves the display off and memory as
 * noise. Repair therefore sends the set-up, all that is shown and "display on" together: in pieces,
 * a reset between two of them would put the noise on the glass.
 */
#include "daemon/controllers/cog/cog.h"

#include "common/clock.h"
#include "daemon/controllers/cog/commands.h"
#include "daemon/controllers/cog/config.h"

struct cog {
	struct controller controller;
	/* With the contrast that is in use. */
	struct cog_glass glass;
	struct cog_planner planner;
	enum {
		STARTED,
		ON,
		OFF
	} state;
};

static struct cog *driver_of(const struct controller *controller)
{
	return CONTAINER_OF(controller, struct cog, controller);
}

static int init(struct controller *controller, struct error *error)
{
	struct cog *driver = driver_of(controller);
	const struct cog_chip *chip;
	struct cog_layout layout;

	(void)error;
	driver->glass = *cog_config_glass(controller->config);
	chip = driver->glass.chip;
	layout = cog_glass_layout(&driver->glass);
	cog_cost_modes(&layout, chip, bus_get_config(controller->bus));
	cog_planner_init(&driver->planner, &layout);

	controller->name = chip->name;
	controller->ink_is_light = chip->family == COG_FAMILY_OLED;
	return 0;
}

static int start(struct controller *controller, struct error *error)
{
	struct cog *driver = driver_of(controller);

	(void)error;
	cog_send_reset(controller->bus, &driver->glass);
	driver->state = STARTED;
	return 0;
}

/* Leaves the right picture on, whatever state the chip is in. */
static void refresh(struct cog *driver)
{
	struct bus *bus = driver->controller.bus;

	cog_planner_forget(&driver->planner);
	cog_planner_plan(&driver->planner, false);
	cog_send_set_up(bus, &driver->glass);
	cog_send_areas(bus, &driver->glass, &driver->planner, true);
	cog_send_start(bus, &driver->glass, driver->planner.start);
	bus_set_power(bus, true);
	cog_send_on(bus, &driver->glass);
	driver->state = ON;
}

static void switch_off(struct controller *controller)
{
	struct cog *driver = driver_of(controller);

	cog_send_off(controller->bus, &driver->glass);
	bus_set_power(controller->bus, false);
	driver->state = OFF;
}

static void present(struct controller *controller, const struct frame *frame, bool dark)
{
	struct cog *driver = driver_of(controller);
	struct cog_planner *planner = &driver->planner;
	struct cog_glass *glass = &driver->glass;
	int old_start = planner->start, old_contrast = glass->contrast;
	int percent = controller_contrast(controller, frame);
	bool was_by_window = planner->by_window;
	uint64_t began_ns = clock_now_ns();

	controller->needs_blink_timer = frame->power && frame->dark;
	glass->contrast = percent != PANEL_AUTO ? cog_contrast(glass->chip, percent)
						: cog_config_glass(controller->config)->contrast;
	cog_planner_set_picture(planner, dark && frame->dark ? frame->dark : frame->lit);
	if (frame->power && driver->state == ON)
		cog_planner_plan(planner, true);
	controller->plan_ns = clock_now_ns() - began_ns;

	if (!frame->power) {
		if (driver->state != OFF)
			switch_off(controller);
	} else if (driver->state != ON) {
		refresh(driver);
	} else {
		/* Data first: what goes to hidden lines is not seen until the start moves. */
		cog_send_areas(controller->bus, glass, planner, was_by_window);
		if (planner->start != old_start)
			cog_send_start(controller->bus, glass, planner->start);
		if (glass->contrast != old_contrast)
			cog_send_contrast(controller->bus, glass);
	}
}

static enum repair_result repair_step(struct controller *controller)
{
	if (driver_of(controller)->state == ON)
		refresh(driver_of(controller));
	else
		switch_off(controller);
	return REPAIR_DONE;
}

/* In the other slices, one byte on I2C finds out whether the panel has been unplugged. */
static enum repair_result repair(struct controller *controller, int slice, int count)
{
	if (slice == count - 1)
		return repair_step(controller);
	if (bus_get_config(controller->bus)->interface->kind == BUS_KIND_I2C)
		cog_send_nothing(controller->bus);
	return REPAIR_DONE;
}

static void inspect(const struct controller *controller, int layer, struct bitmap *picture,
		    char *words, size_t words_size)
{
	const struct cog_planner *planner = &driver_of(controller)->planner;

	(void)layer;
	cog_planner_get_picture(planner, picture);
	snprintf(words, words_size, "picture, from %s %d of memory",
		 planner->layout.scroll == COG_SCROLL_COLUMNS ? "column" : "line", planner->start);
}

const struct controller_type cog_type = {
	.family = &cog_family,
	.size = sizeof(struct cog),
	.may_be_absent = true,
	.init = init,
	.start = start,
	.present = present,
	.stop = switch_off,
	.repair = repair,
	.repair_step = repair_step,
	.inspect = inspect,
};
