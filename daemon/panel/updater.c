/* Decides when the controller is started, shown a frame or repaired, and when to retry. */
#include "daemon/panel/updater.h"

#include <string.h>

#include "daemon/sim/sim.h"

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
	/* The makers of e-paper ask for a full refresh this often. */
	WEARING_REINIT_S = 24 * 60 * 60,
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
	int period_s =
		updater->controller->type->wears ? WEARING_REINIT_S : updater->repair.reinit_s;

	updater->reinit_ms = period_s > 0 ? now_ms + (uint64_t)period_s * 1000 : UPDATER_NEVER;
}

/* Each step is followed by the time that its cycles take at the present rate. */
static void schedule_repair_step(struct updater *updater)
{
	uint64_t cycles = CLAMP(updater->step_cycles, REPAIR_STEP_CYCLES, REPAIR_CHARGE_MAX);

	updater->repair_ms = updater->step_ms + cycles * 1000 / REPAIR_RATE;
	if (!updater->controller->polls &&
	    updater->repair_ms >= updater->changed_ms + REST_AFTER_MS)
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
	/* A reload must not put off the daily refresh. */
	if (!updater->controller->type->wears)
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
	report->postponed = 0;
	if (report->presented != updater->mounted.number)
		report->failed = updater->mounted.number;
}

/* A refresh is counted before it begins, since the daemon may not live to see its end. */
static int present_counted(struct updater *updater, uint64_t now_ms, struct error *error)
{
	struct controller *controller = updater->controller;
	const struct pace before = updater->pace;
	const enum wear_state state = updater->wear.state;
	bool wears = before.wears && before.waits;
	int result;

	pace_count_refresh(&updater->pace, now_ms);
	if (wears)
		wear_note(&updater->wear, WEAR_REFRESHING, &updater->pace, now_ms);
	if (bus_get_sim(updater->bus))
		sim_set_host_ms(bus_get_sim(updater->bus), now_ms);
	controller->refreshed = false;
	result = present(updater, now_ms, error);
	if (!controller->refreshed)
		updater->pace = before;
	updater->needs_recovery = wears && controller->refreshed && result < 0;
	if (wears && !updater->needs_recovery)
		wear_note(&updater->wear, controller->refreshed ? WEAR_SHOWING : state,
			  &updater->pace, now_ms);
	return result;
}

static void update(struct updater *updater, uint64_t now_ms)
{
	struct panel_report *report = &updater->report;
	uint64_t cycles = cycles_sent(updater);
	struct error error;

	if (present_counted(updater, now_ms, &error) < 0) {
		fail(updater, now_ms, &error);
		return;
	}
	pace_clear(&updater->pace);
	if (report->failing)
		log_info(updater->log, "the panel works again");
	report->failing = false;
	if (report->presented != updater->mounted.number) {
		report->presented = updater->mounted.number;
		report->updates++;
		report->update_cycles = cycles_sent(updater) - cycles;
		report->update_plan_ns = updater->controller->plan_ns;
		report->plan_ns += report->update_plan_ns;
	}
}

/* Whether the mounted frame needs a refresh. If so, it now waits for one. */
static bool queue_refresh(struct updater *updater, bool alarm, uint64_t now_ms)
{
	struct controller *controller = updater->controller;
	const struct frame *frame = updater->frame;
	bool blank =
		updater->pace.wears && (!frame || !frame->power || bitmap_is_blank(frame->lit));

	if (!updater->needs_start && controller->type->shows &&
	    controller->type->shows(controller, &updater->mounted))
		pace_clear(&updater->pace);
	else
		pace_request(&updater->pace, blank, alarm, now_ms);
	return updater->pace.waits;
}

/* Every reason for an update but the blink comes through here, and so keeps the interval. */
static void request_update(struct updater *updater, bool alarm, uint64_t now_ms)
{
	bool waits = queue_refresh(updater, alarm, now_ms);
	uint64_t due_ms = waits ? pace_due_ms(&updater->pace) : now_ms;

	if (updater->report.failing)
		updater->report.failed = updater->mounted.number;
	else if (due_ms <= now_ms)
		update(updater, now_ms);
	else if (due_ms - now_ms > CLIENT_WAIT_MAX_MS)
		updater->report.postponed = updater->mounted.number;
}

/* It does not wait. A glass that is still marked from the stop before keeps that mark. */
static void show_last(struct updater *updater, uint64_t now_ms)
{
	if (!updater->report.failing && updater->wear.state != WEAR_STOPPED) {
		queue_refresh(updater, false, now_ms);
		update(updater, now_ms);
		if (!updater->report.failing)
			wear_note(&updater->wear, WEAR_STOPPED, &updater->pace, now_ms);
	}
	pace_clear(&updater->pace);
}

static void update_report(struct updater *updater)
{
	updater->report.cycles = cycles_sent(updater);
	updater->report.next_refresh_ms = pace_due_ms(&updater->pace);
	updater->report.frame_waits = updater->pace.waits;
}

void updater_show(struct updater *updater, struct frame *frame, uint64_t now_ms)
{
	bool alarm = frame->alarms != updater->mounted.alarms;

	if (frame->reinits != updater->mounted.reinits)
		updater->needs_start = true;
	frame_destroy(updater->frame);
	updater->frame = frame;
	mount(updater, frame);
	updater->changed_ms = now_ms;
	if (updater->repair.interval_s == REPAIR_AUTO)
		schedule_repair_step(updater);
	if (frame->is_last)
		show_last(updater, now_ms);
	else
		request_update(updater, alarm, now_ms);
	update_report(updater);
}

static void recover(struct updater *updater, uint64_t now_ms)
{
	struct error error;

	updater->needs_recovery = false;
	updater->controller->type->recover(updater->controller);
	if (bus_flush(updater->bus, &error) < 0)
		fail(updater, now_ms, &error);
	else
		wear_note(&updater->wear, WEAR_SHOWING, &updater->pace, now_ms);
}

static void retry(struct updater *updater, uint64_t now_ms)
{
	struct error error;

	if (bus_failure(updater->bus) && bus_retry(updater->bus, &error) < 0)
		fail(updater, now_ms, &error);
	else if (updater->needs_recovery)
		recover(updater, now_ms);
	else
		update(updater, now_ms);
}

void updater_set_state_folder(struct updater *updater, const char *folder, uint64_t now_ms)
{
	wear_init(&updater->wear, folder, updater->log, &updater->pace, now_ms);
	if (updater->wear.state == WEAR_REFRESHING) {
		log_warning(updater->log,
			    "the last daemon ended during a refresh; putting the panel to sleep");
		recover(updater, now_ms);
	}
	update_report(updater);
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
		request_update(updater, false, now_ms);
	} else if (result == REPAIR_NEEDS_PRESENT) {
		request_update(updater, false, now_ms);
	}
}

uint64_t updater_due_ms(const struct updater *updater)
{
	uint64_t allowed_ms = pace_due_ms(&updater->pace);
	uint64_t update_ms = updater->pace.waits ? 0 : updater->blink_ms;

	if (updater->report.failing)
		return MAX(updater->retry_ms, updater->needs_recovery ? 0 : allowed_ms);
	return MIN(MAX(update_ms, allowed_ms), MIN(updater->repair_ms, updater->reinit_ms));
}

void updater_tick(struct updater *updater, uint64_t now_ms)
{
	uint64_t allowed_ms = pace_due_ms(&updater->pace);

	if (now_ms < updater_due_ms(updater))
		return;
	if (updater->report.failing) {
		retry(updater, now_ms);
	} else if (now_ms >= updater->reinit_ms) {
		updater->reinit_ms = UPDATER_NEVER;
		updater->needs_start = true;
		request_update(updater, false, now_ms);
	} else if (now_ms >= allowed_ms && updater->pace.waits) {
		update(updater, now_ms);
	} else if (now_ms >= MAX(allowed_ms, updater->blink_ms)) {
		updater->in_dark_phase = !updater->in_dark_phase;
		updater->blink_ms = UPDATER_NEVER;
		update(updater, now_ms);
	}
	if (!updater->report.failing && now_ms >= updater->repair_ms)
		repair(updater, now_ms);
	update_report(updater);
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
		.reinit_ms = UPDATER_NEVER,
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
	pace_init(&updater->pace, controller->interval_ms, controller->type->wears, now_ms);
	if (controller->type->wears) {
		queue_refresh(updater, false, now_ms);
	} else if (present(updater, now_ms, error) < 0) {
		if (!controller->type->may_be_absent)
			return -1;
		fail(updater, now_ms, error);
	}
	update_report(updater);
	return 0;
}

void updater_stop(struct updater *updater, uint64_t now_ms)
{
	struct error ignored;

	if (updater->pace.waits && !updater->pace.wears && !updater->report.failing)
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
