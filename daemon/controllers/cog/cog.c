/*
 * Shows frames on a COG controller, and sees to power, contrast and repair.
 *
 * A reset leaves the display off and memory as noise. So "display on" is only ever sent together
 * with the set-up and the whole picture: in pieces, a reset between two of them would put the noise
 * on the glass. Repair takes one of three ways:
 *
 * - A chip whose status can be read is polled, and started again only after a reset. Its picture
 *   and registers are rewritten slowly, in pieces, against noise.
 * - Any other chip is sent everything, again and again.
 * - But a lit SH110x must not be sent everything. It gets the pieces only, and stays dark after a
 *   reset.
 */
#include "daemon/controllers/cog/cog.h"

#include "common/clock.h"
#include "daemon/controllers/cog/commands.h"
#include "daemon/controllers/cog/config.h"
#include "daemon/controllers/cog/status.h"

enum {
	/* With the polls and I2C's framing, about 12 bytes a second. */
	POLLED_PIECE_BYTES = 32,
	POLLS_FOR_A_PIECE = 5,
	TIMED_PIECE_BYTES = 64,
};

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

	enum {
		STATUS_UNUSED,
		/* It is put to the proof when the chip is next lit. */
		STATUS_UNPROVEN,
		STATUS_PROVEN,
		/* It passed the proof, and was then found to be untrue. The next start skips it. */
		STATUS_UNTRUE,
	} trust;
	struct cog_status status;
	int polls_since_piece;
	/* What the log last said of the status, or NULL. */
	const char *logged;
};

static struct cog *driver_of(const struct controller *controller)
{
	return CONTAINER_OF(controller, struct cog, controller);
}

static int init(struct controller *controller, struct error *error)
{
	struct cog *driver = driver_of(controller);
	const struct cog_chip *chip;
	struct cog_geometry geometry;

	(void)error;
	driver->glass = *cog_config_glass(controller->config);
	chip = driver->glass.chip;
	geometry = cog_glass_geometry(&driver->glass);
	cog_cost_modes(&geometry, chip, bus_get_config(controller->bus));
	cog_planner_init(&driver->planner, &geometry);

	controller->name = chip->name;
	controller->ink_is_light = chip->family == COG_FAMILY_OLED;
	controller->own_contrast = 100 * driver->glass.contrast / chip->contrast_max;
	return 0;
}

static bool is_on_i2c(const struct cog *driver)
{
	return bus_get_config(driver->controller.bus)->interface->kind == BUS_KIND_I2C;
}

static int start(struct controller *controller, struct error *error)
{
	struct cog *driver = driver_of(controller);
	bool may_answer = driver->glass.chip->family == COG_FAMILY_OLED && is_on_i2c(driver);

	(void)error;
	cog_send_reset(controller->bus, &driver->glass);
	driver->state = STARTED;
	driver->trust =
		may_answer && driver->trust != STATUS_UNTRUE ? STATUS_UNPROVEN : STATUS_UNUSED;
	return 0;
}

static void log_trust(struct cog *driver)
{
	struct bus *bus = driver->controller.bus;
	const char *text =
		"the panel's status cannot be read, so repair sends everything at intervals";

	if (driver->trust == STATUS_PROVEN)
		text = "the panel's status can be read, so a reset will be noticed";
	else if (driver->glass.chip->set_up_needs_off)
		text = "the panel's status cannot be read; if it goes dark, run \"triplane reinit\"";
	if (text != driver->logged && !bus_failure(bus)) {
		log_info(bus_get_log(bus), "%s", text);
		driver->logged = text;
	}
}

/* From one address each time, so that a chip that answers from memory cannot say both. */
static bool status_says(struct cog *driver, bool on)
{
	cog_send_first_address(driver->controller.bus, &driver->glass, driver->planner.by_window);
	return cog_status_says(&driver->status, driver->controller.bus, on);
}

static void switch_on(struct cog *driver)
{
	struct bus *bus = driver->controller.bus;
	bool is_proving = driver->trust == STATUS_UNPROVEN;
	bool said_off = is_proving && status_says(driver, false);

	bus_set_power(bus, true);
	cog_send_on(bus, &driver->glass);
	driver->state = ON;
	if (said_off || driver->trust == STATUS_PROVEN)
		cog_status_note_lit(&driver->status, bus);
	if (is_proving) {
		driver->trust =
			said_off && status_says(driver, true) ? STATUS_PROVEN : STATUS_UNUSED;
		log_trust(driver);
	}
	driver->controller.polls = driver->trust == STATUS_PROVEN;
}

static void switch_off(struct controller *controller)
{
	struct cog *driver = driver_of(controller);

	cog_send_off(controller->bus, &driver->glass);
	bus_set_power(controller->bus, false);
	driver->state = OFF;
	controller->polls = false;
}

/* All but the start, or as many as may be written while the chip is in this state. */
static void send_registers(struct cog *driver)
{
	struct bus *bus = driver->controller.bus;

	if (driver->state == ON && driver->glass.chip->set_up_needs_off) {
		cog_send_nothing(bus);
		cog_send_contrast(bus, &driver->glass);
	} else {
		cog_send_set_up(bus, &driver->glass);
		driver->planner.by_window = true;
	}
}

static void send_forgotten_bytes(struct cog *driver)
{
	bool was_by_window = driver->planner.by_window;

	cog_planner_plan(&driver->planner, false);
	cog_send_areas(driver->controller.bus, &driver->glass, &driver->planner, was_by_window);
}

/* Leaves the right picture in the chip, and does not light it. */
static void rewrite_all(struct cog *driver)
{
	send_registers(driver);
	cog_planner_forget(&driver->planner);
	send_forgotten_bytes(driver);
	cog_send_start(driver->controller.bus, &driver->glass, driver->planner.start);
}

/* The same, a piece at each call. The registers are the last piece. */
static void rewrite_piece(struct cog *driver, int size)
{
	if (cog_planner_forget_next(&driver->planner, size)) {
		send_forgotten_bytes(driver);
	} else {
		send_registers(driver);
		cog_send_start(driver->controller.bus, &driver->glass, driver->planner.start);
	}
}

static void present(struct controller *controller, const struct frame *frame, bool dark)
{
	struct cog *driver = driver_of(controller);
	struct cog_planner *planner = &driver->planner;
	struct cog_glass *glass = &driver->glass;
	int old_start = planner->start, old_contrast = glass->contrast;
	bool was_by_window = planner->by_window;
	uint64_t began_ns = clock_now_ns();

	controller->needs_blink_timer = frame->power && frame->dark;
	glass->contrast = frame->has_contrast ? cog_contrast(glass->chip, frame->contrast)
					      : cog_config_glass(controller->config)->contrast;
	cog_planner_set_picture(planner, dark && frame->dark ? frame->dark : frame->lit);
	if (frame->power && driver->state == ON)
		cog_planner_plan(planner, true);
	controller->plan_ns = clock_now_ns() - began_ns;

	if (!frame->power) {
		if (driver->state != OFF)
			switch_off(controller);
	} else if (driver->state != ON) {
		rewrite_all(driver);
		switch_on(driver);
	} else {
		/* Data first: what goes to hidden lines is not seen until the start moves. */
		cog_send_areas(controller->bus, glass, planner, was_by_window);
		if (planner->start != old_start)
			cog_send_start(controller->bus, glass, planner->start);
		if (glass->contrast != old_contrast)
			cog_send_contrast(controller->bus, glass);
	}
}

static enum repair_result poll_status(struct cog *driver)
{
	switch (cog_status_poll(&driver->status, driver->controller.bus)) {
	case COG_POLL_RESET:
		return REPAIR_NEEDS_START;
	case COG_POLL_UNTRUE:
		/* It may really be off, and this is the last chance to light an SH110x. */
		driver->trust = STATUS_UNTRUE;
		log_trust(driver);
		return REPAIR_NEEDS_START;
	case COG_POLL_SILENT:
		driver->trust = STATUS_UNUSED;
		driver->controller.polls = false;
		log_trust(driver);
		return REPAIR_DONE;
	default:
		return REPAIR_DONE;
	}
}

/* Whether repair has to light the chip again and again, in case it was reset. */
static bool repeats_display_on(const struct cog *driver)
{
	return !driver->controller.polls && !driver->glass.chip->set_up_needs_off;
}

static enum repair_result repair_step(struct controller *controller)
{
	struct cog *driver = driver_of(controller);

	if (driver->state != ON) {
		switch_off(controller);
	} else if (controller->polls) {
		if (poll_status(driver) == REPAIR_NEEDS_START)
			return REPAIR_NEEDS_START;
		driver->polls_since_piece = (driver->polls_since_piece + 1) % POLLS_FOR_A_PIECE;
		if (driver->polls_since_piece == 0 && !driver->status.offs)
			rewrite_piece(driver, POLLED_PIECE_BYTES);
	} else if (repeats_display_on(driver)) {
		rewrite_all(driver);
		switch_on(driver);
	} else {
		rewrite_piece(driver, TIMED_PIECE_BYTES);
	}
	return REPAIR_DONE;
}

/* The last slice rewrites. In the others, a poll or one byte on I2C finds an unplugged panel. */
static enum repair_result repair(struct controller *controller, int slice, int count)
{
	struct cog *driver = driver_of(controller);

	if (controller->polls && poll_status(driver) == REPAIR_NEEDS_START)
		return REPAIR_NEEDS_START;
	if (slice < count - 1) {
		if (!controller->polls && is_on_i2c(driver))
			cog_send_nothing(controller->bus);
	} else if (driver->state != ON) {
		switch_off(controller);
	} else {
		rewrite_all(driver);
		if (repeats_display_on(driver))
			switch_on(driver);
	}
	return REPAIR_DONE;
}

static void inspect(const struct controller *controller, int layer, struct bitmap *picture,
		    char *words, size_t words_size)
{
	const struct cog_planner *planner = &driver_of(controller)->planner;

	(void)layer;
	cog_planner_get_picture(planner, picture);
	snprintf(words, words_size, "picture, from %s %d of memory",
		 planner->geometry.scroll == COG_SCROLL_COLUMNS ? "column" : "line",
		 planner->start);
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
