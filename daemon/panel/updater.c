/* Decides when the controller is started, shown a frame or repaired, and when to retry. */
#include "daemon/panel/updater.h"

#include <string.h>

enum {
	/* As hardware layers flash: 32 frames at 70 Hz, lit for 70% of them. */
	BLINK_LIT_MS = 320,
	BLINK_DARK_MS = 137,
	/* A longer interval spreads these out; a shorter one has a slice a second. */
	REPAIR_SLICES_MAX = 60,
	/* repair.interval = auto, in cycles a second: while the picture changes, and at rest. */
	REPAIR_RATE = 100,
	REPAIR_RATE_AT_REST = 10,
	REST_AFTER_MS = 3 * 60 * 1000,
	/* A step that costs more than this has found damage, and repair must go on soon. */
	REPAIR_CHARGE_MAX = 2500,
	/* E-paper may need minutes between updates, and a client would give up before that. */
	CLIENT_WAIT_MAX_MS = 5000,
	BACKOFF_FIRST_MS = 100,
	BACKOFF_LAST_MS = 10000,
};

static uint64_t cycles_sent(const struct updater *updater)
{
	const struct bus_counts *counts = bus_get_counts(updater->bus);

	return counts->commands + counts->writes + counts->reads + counts->status_reads;
}

/* Turns and inverts a picture into `spare`, where the panel's mounting calls for either. */
static struct bitmap *mount_picture(const struct updater *updater, struct bitmap *picture,
				    struct bitmap *spare)
{
	const struct panel_config *config = updater->config;

	if (!picture || (!config->rotation && !config->invert))
		return picture;
	bitmap_rotate(spare, picture, config->rotation / 90);
	if (config->invert)
		bitmap_invert(spare);
	return spare;
}

static void mount(struct updater *updater, const struct frame *frame)
{
	bool blinks = frame->dark && !bitmap_equal(frame->dark, frame->lit);

	updater->mounted = *frame;
	updater->mounted.lit = mount_picture(updater, frame->lit, updater->lit);
	updater->mounted.dark = mount_picture(updater, blinks ? frame->dark : NULL, updater->dark);
	updater->mounted.under = mount_picture(updater, frame->under, updater->under);
	/* The ROM's characters cannot be turned. */
	if (updater->config->rotation)
		updater->mounted.grid = NULL;
}

static int repair_slices(const struct updater *updater)
{
	return MIN(updater->repair.interval_s, REPAIR_SLICES_MAX);
}

static uint64_t repair_period_ms(const struct updater *updater)
{
	return (uint64_t)updater->repair.interval_s * 1000 / (uint64_t)repair_slices(updater);
}

static void schedule_reinit(struct updater *updater, uint64_t now_ms)
{
	int period_s = updater->repair.reinit_s;

	updater->reinit_ms = period_s > 0 ? now_ms + (uint64_t)period_s * 1000 : UPDATER_NEVER;
}

/* Each step is followed by the time that its cycles take at the present rate. */
static void schedule_repair_step(struct updater *updater)
{
	uint64_t cycles = CLAMP(updater->step_cycles, REPAIR_STEP_CYCLES, REPAIR_CHARGE_MAX);

	updater->repair_ms = updater->step_ms + cycles * 1000 / REPAIR_RATE;
	if (updater->repair_ms >= updater->changed_ms + REST_AFTER_MS)
		updater->repair_ms = updater->step_ms + cycles * 1000 / REPAIR_RATE_AT_REST;
}

void updater_set_repair(struct updater *updater, const struct repair_config *repair,
			uint64_t now_ms)
{
	updater->repair = *repair;
	if (!updater->controller->type->repair)
		updater->repair.interval_s = 0;
	updater->next_slice = 0;
	updater->step_ms = now_ms;
	if (updater->repair.interval_s == REPAIR_AUTO)
		schedule_repair_step(updater);
	else if (updater->repair.interval_s)
		updater->repair_ms = now_ms + repair_period_ms(updater);
	else
		updater->repair_ms = UPDATER_NEVER;
	schedule_reinit(updater, now_ms);
}

static int start(struct updater *updater, uint64_t now_ms, struct error *error)
{
	if (updater->controller->type->start(updater->controller, error) < 0) {
		/* A failed bus is the better explanation of a controller that does not answer. */
		bus_flush(updater->bus, error);
		return -1;
	}
	updater->needs_start = false;
	updater->report.inits++;
	schedule_reinit(updater, now_ms);
	return 0;
}

/* Brings the glass up to date with the mounted frame. */
static int present(struct updater *updater, uint64_t now_ms, struct error *error)
{
	struct controller *controller = updater->controller;

	if (updater->needs_start && start(updater, now_ms, error) < 0)
		return -1;
	updater->in_dark_phase = updater->in_dark_phase && updater->mounted.dark;
	controller->type->present(controller, &updater->mounted, updater->in_dark_phase);
	bus_set_backlight(updater->bus, updater->mounted.backlight);
	updater->free_ms = now_ms + (controller->refreshed ? controller->interval_ms : 0);
	updater->report.next_refresh_ms = updater->free_ms;
	updater->frame_waits = false;

	/* New frames leave the timer's pace alone. */
	if (!controller->needs_blink_timer) {
		updater->blink_ms = UPDATER_NEVER;
		updater->in_dark_phase = false;
	} else if (updater->blink_ms == UPDATER_NEVER) {
		updater->blink_ms =
			now_ms + (updater->in_dark_phase ? BLINK_DARK_MS : BLINK_LIT_MS);
	}
	return bus_end_frame(updater->bus, error);
}

static void fail(struct updater *updater, uint64_t now_ms, const struct error *error)
{
	struct panel_report *report = &updater->report;

	if (!report->failing || strcmp(report->failure.text, error->text) != 0)
		log_error(updater->log, "the panel failed, and will be tried again: %s",
			  error->text);
	updater->backoff_ms =
		report->failing ? MIN(2 * updater->backoff_ms, BACKOFF_LAST_MS) : BACKOFF_FIRST_MS;
	updater->retry_ms = now_ms + updater->backoff_ms;
	updater->needs_start = true;
	report->failing = true;
	report->failure = *error;
	if (report->presented != updater->mounted.number)
		report->failed = updater->mounted.number;
}

static void update(struct updater *updater, uint64_t now_ms)
{
	struct panel_report *report = &updater->report;
	bool is_new = updater->frame_waits || report->presented != updater->mounted.number;
	uint64_t cycles = cycles_sent(updater);
	struct error error;

	if (present(updater, now_ms, &error) < 0) {
		fail(updater, now_ms, &error);
		return;
	}
	if (report->failing)
		log_info(updater->log, "the panel works again");
	report->failing = false;
	if (is_new) {
		report->presented = updater->mounted.number;
		report->updates++;
		report->update_cycles = cycles_sent(updater) - cycles;
		report->update_plan_ns = updater->controller->plan_ns;
		report->plan_ns += report->update_plan_ns;
	}
}

void updater_show(struct updater *updater, struct frame *frame, uint64_t now_ms)
{
	if (frame->reinits != updater->mounted.reinits)
		updater->needs_start = true;
	frame_destroy(updater->frame);
	updater->frame = frame;
	mount(updater, frame);
	updater->changed_ms = now_ms;
	if (updater->repair.interval_s == REPAIR_AUTO)
		schedule_repair_step(updater);
	if (updater->report.failing) {
		updater->report.failed = frame->number;
	} else if (now_ms < updater->free_ms) {
		updater->frame_waits = true;
		if (updater->free_ms - now_ms > CLIENT_WAIT_MAX_MS)
			updater->report.postponed = frame->number;
	} else {
		update(updater, now_ms);
	}
	updater->report.cycles = cycles_sent(updater);
}

static void retry(struct updater *updater, uint64_t now_ms)
{
	struct error error;

	if (bus_failure(updater->bus) && bus_retry(updater->bus, &error) < 0)
		fail(updater, now_ms, &error);
	else
		update(updater, now_ms);
}

static enum repair_result repair_slice(struct updater *updater, uint64_t now_ms)
{
	struct controller *controller = updater->controller;
	uint64_t period_ms = repair_period_ms(updater);
	int slice = updater->next_slice, slices = repair_slices(updater);

	updater->next_slice = (slice + 1) % slices;
	/* Keeps its pace when woken a little late, but does not catch up after a long wait. */
	updater->repair_ms += period_ms;
	if (updater->repair_ms < now_ms + period_ms / 2)
		updater->repair_ms = now_ms + period_ms;
	return controller->type->repair(controller, slice, slices);
}

static enum repair_result repair_step(struct updater *updater, uint64_t now_ms)
{
	uint64_t cycles = cycles_sent(updater);
	enum repair_result result = updater->controller->type->repair_step(updater->controller);

	updater->step_ms = now_ms;
	updater->step_cycles = cycles_sent(updater) - cycles;
	schedule_repair_step(updater);
	return result;
}

static void repair(struct updater *updater, uint64_t now_ms)
{
	uint64_t cycles = cycles_sent(updater);
	enum repair_result result = updater->repair.interval_s == REPAIR_AUTO
					    ? repair_step(updater, now_ms)
					    : repair_slice(updater, now_ms);
	struct error error;

	updater->report.repair_cycles += cycles_sent(updater) - cycles;
	if (bus_flush(updater->bus, &error) < 0) {
		fail(updater, now_ms, &error);
	} else if (result == REPAIR_NEEDS_START) {
		log_warning(
			updater->log,
			"the panel was reset, so it is initialised again; if this recurs, check its supply and cable");
		updater->needs_start = true;
		update(updater, now_ms);
	}
}

uint64_t updater_due_ms(const struct updater *updater)
{
	if (updater->report.failing)
		return updater->retry_ms;
	uint64_t update_ms = updater->frame_waits ? 0 : updater->blink_ms;

	return MIN(MAX(update_ms, updater->free_ms), MIN(updater->repair_ms, updater->reinit_ms));
}

void updater_tick(struct updater *updater, uint64_t now_ms)
{
	if (now_ms < updater_due_ms(updater))
		return;
	if (updater->report.failing) {
		retry(updater, now_ms);
	} else if (now_ms >= updater->reinit_ms) {
		updater->needs_start = true;
		update(updater, now_ms);
	} else if (now_ms >= updater->free_ms && updater->frame_waits) {
		update(updater, now_ms);
	} else if (now_ms >= MAX(updater->free_ms, updater->blink_ms)) {
		updater->in_dark_phase = !updater->in_dark_phase;
		updater->blink_ms = UPDATER_NEVER;
		update(updater, now_ms);
	}
	if (!updater->report.failing && now_ms >= updater->repair_ms)
		repair(updater, now_ms);
	updater->report.cycles = cycles_sent(updater);
}

int updater_init(struct updater *updater, const struct panel_config *config, struct log *log,
		 uint64_t now_ms, struct error *error)
{
	struct controller *controller;

	*updater = (struct updater){
		.config = config,
		.log = log,
		.bus = bus_open(&config->bus, log, error),
		.needs_start = true,
		.changed_ms = now_ms,
		.blink_ms = UPDATER_NEVER,
	};
	controller = updater->bus ? controller_create(config, updater->bus, error) : NULL;
	if (!controller)
		return -1;
	updater->controller = controller;
	updater->lit = bitmap_create(controller->width, controller->height);
	updater->dark = bitmap_create(controller->width, controller->height);
	updater->under = bitmap_create(controller->width, controller->height);
	if (!updater->lit || !updater->dark || !updater->under)
		return error_set(error, "out of memory for the panel's pictures");

	if (config->invert)
		bitmap_invert(updater->lit);
	updater->mounted = (struct frame){ .lit = updater->lit, .backlight = true, .power = true };
	updater_set_repair(updater, &config->repair, now_ms);
	if (present(updater, now_ms, error) < 0) {
		if (!controller->type->may_be_absent)
			return -1;
		fail(updater, now_ms, error);
	}
	updater->report.cycles = cycles_sent(updater);
	return 0;
}

void updater_stop(struct updater *updater, uint64_t now_ms)
{
	struct error ignored;

	if (updater->frame_waits && !updater->report.failing)
		update(updater, now_ms);
	if (updater->controller->type->stop) {
		updater->controller->type->stop(updater->controller);
		bus_flush(updater->bus, &ignored);
	}
}

void updater_finish(struct updater *updater)
{
	controller_destroy(updater->controller);
	bus_close(updater->bus);
	frame_destroy(updater->frame);
	bitmap_destroy(updater->lit);
	bitmap_destroy(updater->dark);
	bitmap_destroy(updater->under);
}
