/* Decides when the controller is started, shown a frame or repaired, and when to retry. */
#include "daemon/panel/keeper.h"

#include <string.h>

enum {
	/* As the SED1335 flashes: 32 frames at 70 Hz, lit for 70% of them. */
	BLINK_LIT_MS = 320,
	BLINK_DARK_MS = 137,
	/* A longer interval spreads these out; a shorter one has a slice a second. */
	REPAIR_SLICES_MAX = 60,
	BACKOFF_FIRST_MS = 100,
	BACKOFF_LAST_MS = 10000,
};

static uint64_t cycles_sent(const struct keeper *keeper)
{
	const struct bus_counts *counts = bus_get_counts(keeper->bus);

	return counts->commands + counts->writes + counts->reads + counts->status_reads;
}

/* Turns and inverts a picture into `spare`, where the panel's mounting calls for either. */
static struct bitmap *mount_picture(const struct keeper *keeper, struct bitmap *picture,
				    struct bitmap *spare)
{
	const struct panel_config *config = keeper->config;

	if (!picture || (!config->rotation && !config->invert))
		return picture;
	bitmap_rotate(spare, picture, config->rotation / 90);
	if (config->invert)
		bitmap_invert(spare);
	return spare;
}

static void mount(struct keeper *keeper, const struct frame *frame)
{
	bool blinks = frame->dark && !bitmap_equal(frame->dark, frame->lit);

	keeper->mounted = *frame;
	keeper->mounted.lit = mount_picture(keeper, frame->lit, keeper->lit);
	keeper->mounted.dark = mount_picture(keeper, blinks ? frame->dark : NULL, keeper->dark);
	keeper->mounted.under = mount_picture(keeper, frame->under, keeper->under);
	/* The ROM's characters cannot be turned. */
	if (keeper->config->rotation)
		keeper->mounted.grid = NULL;
}

static int repair_slices(const struct keeper *keeper)
{
	return MIN(keeper->repair.interval_s, REPAIR_SLICES_MAX);
}

static uint64_t repair_period_ms(const struct keeper *keeper)
{
	return (uint64_t)keeper->repair.interval_s * 1000 / (uint64_t)repair_slices(keeper);
}

static void schedule_reinit(struct keeper *keeper, uint64_t now_ms)
{
	int period_s = keeper->repair.reinit_s;

	keeper->reinit_ms = period_s > 0 ? now_ms + (uint64_t)period_s * 1000 : KEEPER_NEVER;
}

void keeper_set_repair(struct keeper *keeper, const struct repair_config *repair, uint64_t now_ms)
{
	keeper->repair = *repair;
	keeper->next_slice = 0;
	keeper->repair_ms =
		repair->interval_s > 0 ? now_ms + repair_period_ms(keeper) : KEEPER_NEVER;
	schedule_reinit(keeper, now_ms);
}

static int start(struct keeper *keeper, uint64_t now_ms, struct error *error)
{
	if (keeper->controller->ops->start(keeper->controller, error) < 0) {
		/* A failed bus is the better explanation of a controller that does not answer. */
		bus_flush(keeper->bus, error);
		return -1;
	}
	keeper->needs_start = false;
	keeper->report.inits++;
	schedule_reinit(keeper, now_ms);
	return 0;
}

/* Brings the glass up to date with the mounted frame. */
static int present(struct keeper *keeper, uint64_t now_ms, struct error *error)
{
	struct controller *controller = keeper->controller;

	if (keeper->needs_start && start(keeper, now_ms, error) < 0)
		return -1;
	keeper->in_dark_phase = keeper->in_dark_phase && keeper->mounted.dark;
	controller->ops->present(controller, &keeper->mounted, keeper->in_dark_phase);
	bus_set_backlight(keeper->bus, keeper->mounted.backlight);

	/* New frames leave the timer's pace alone. */
	if (!controller->needs_blink_timer) {
		keeper->blink_ms = KEEPER_NEVER;
		keeper->in_dark_phase = false;
	} else if (keeper->blink_ms == KEEPER_NEVER) {
		keeper->blink_ms = now_ms + (keeper->in_dark_phase ? BLINK_DARK_MS : BLINK_LIT_MS);
	}
	return bus_end_frame(keeper->bus, error);
}

static void fail(struct keeper *keeper, uint64_t now_ms, const struct error *error)
{
	struct panel_report *report = &keeper->report;

	if (!report->failing || strcmp(report->failure.text, error->text) != 0)
		log_error(keeper->log, "the panel failed, and will be tried again: %s",
			  error->text);
	keeper->backoff_ms =
		report->failing ? MIN(2 * keeper->backoff_ms, BACKOFF_LAST_MS) : BACKOFF_FIRST_MS;
	keeper->retry_ms = now_ms + keeper->backoff_ms;
	keeper->needs_start = true;
	report->failing = true;
	report->failure = *error;
	if (report->presented != keeper->mounted.number)
		report->failed = keeper->mounted.number;
}

static void update(struct keeper *keeper, uint64_t now_ms)
{
	struct panel_report *report = &keeper->report;
	uint64_t cycles = cycles_sent(keeper);
	struct error error;

	if (present(keeper, now_ms, &error) < 0) {
		fail(keeper, now_ms, &error);
		return;
	}
	if (report->failing)
		log_info(keeper->log, "the panel works again");
	report->failing = false;
	if (report->presented != keeper->mounted.number) {
		report->presented = keeper->mounted.number;
		report->updates++;
		report->update_cycles = cycles_sent(keeper) - cycles;
		report->update_plan_ns = keeper->controller->plan_ns;
		report->plan_ns += report->update_plan_ns;
	}
}

void keeper_show(struct keeper *keeper, struct frame *frame, uint64_t now_ms)
{
	if (frame->reinits != keeper->mounted.reinits)
		keeper->needs_start = true;
	frame_destroy(keeper->frame);
	keeper->frame = frame;
	mount(keeper, frame);
	if (keeper->report.failing)
		keeper->report.failed = frame->number;
	else
		update(keeper, now_ms);
	keeper->report.cycles = cycles_sent(keeper);
}

static void retry(struct keeper *keeper, uint64_t now_ms)
{
	struct error error;

	if (bus_failure(keeper->bus) && bus_retry(keeper->bus, &error) < 0)
		fail(keeper, now_ms, &error);
	else
		update(keeper, now_ms);
}

static void repair(struct keeper *keeper, uint64_t now_ms)
{
	struct controller *controller = keeper->controller;
	uint64_t cycles = cycles_sent(keeper), period_ms = repair_period_ms(keeper);
	int slices = repair_slices(keeper);
	enum repair_result result = controller->ops->repair(controller, keeper->next_slice, slices);
	struct error error;

	keeper->report.repair_cycles += cycles_sent(keeper) - cycles;
	keeper->next_slice = (keeper->next_slice + 1) % slices;
	/* Keeps its pace when woken a little late, but does not catch up after a long wait. */
	keeper->repair_ms += period_ms;
	if (keeper->repair_ms < now_ms + period_ms / 2)
		keeper->repair_ms = now_ms + period_ms;

	if (bus_flush(keeper->bus, &error) < 0) {
		fail(keeper, now_ms, &error);
	} else if (result == REPAIR_NEEDS_START) {
		log_warning(
			keeper->log,
			"the panel was reset, so it is initialised again; if this recurs, check its supply and cable");
		keeper->needs_start = true;
		update(keeper, now_ms);
	}
}

uint64_t keeper_due_ms(const struct keeper *keeper)
{
	if (keeper->report.failing)
		return keeper->retry_ms;
	return MIN(keeper->blink_ms, MIN(keeper->repair_ms, keeper->reinit_ms));
}

void keeper_tick(struct keeper *keeper, uint64_t now_ms)
{
	if (now_ms < keeper_due_ms(keeper))
		return;
	if (keeper->report.failing) {
		retry(keeper, now_ms);
	} else if (now_ms >= keeper->reinit_ms) {
		keeper->needs_start = true;
		update(keeper, now_ms);
	} else if (now_ms >= keeper->blink_ms) {
		keeper->in_dark_phase = !keeper->in_dark_phase;
		keeper->blink_ms = KEEPER_NEVER;
		update(keeper, now_ms);
	}
	if (!keeper->report.failing && now_ms >= keeper->repair_ms)
		repair(keeper, now_ms);
	keeper->report.cycles = cycles_sent(keeper);
}

int keeper_init(struct keeper *keeper, const struct panel_config *config, struct log *log,
		uint64_t now_ms, struct error *error)
{
	int width = config->model.width, height = config->model.height;

	*keeper = (struct keeper){
		.config = config,
		.log = log,
		.lit = bitmap_create(width, height),
		.dark = bitmap_create(width, height),
		.under = bitmap_create(width, height),
		.needs_start = true,
		.blink_ms = KEEPER_NEVER,
	};
	if (!keeper->lit || !keeper->dark || !keeper->under)
		return error_set(error, "out of memory for the panel's pictures");
	keeper->bus = bus_open(&config->bus, log, error);
	keeper->controller = keeper->bus ? controller_create(config, keeper->bus, error) : NULL;
	if (!keeper->controller)
		return -1;

	if (config->invert)
		bitmap_invert(keeper->lit);
	keeper->mounted = (struct frame){ .lit = keeper->lit, .backlight = true, .power = true };
	keeper_set_repair(keeper, &config->repair, now_ms);
	if (present(keeper, now_ms, error) < 0)
		return -1;
	keeper->report.cycles = cycles_sent(keeper);
	return 0;
}

void keeper_finish(struct keeper *keeper)
{
	controller_destroy(keeper->controller);
	bus_close(keeper->bus);
	frame_destroy(keeper->frame);
	bitmap_destroy(keeper->lit);
	bitmap_destroy(keeper->dark);
	bitmap_destroy(keeper->under);
}
