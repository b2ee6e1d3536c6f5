/* Drives an updater, and compares the simulated glass with what it was asked to show. */
#include "tests/panel/rig.h"

#include <check.h>
#include <stdlib.h>

void rig_configure(struct rig *rig, const char *model)
{
	struct error error;

	*rig = (struct rig){ 0 };
	panel_config_init(&rig->config);
	rig->config.repair.interval_s = 0;
	ck_assert_msg(model_parse(&rig->config.model, model, &error) == 0, "%s", error.text);
}

void rig_open(struct rig *rig, uint64_t seed)
{
	const struct model *model = &rig->config.model;
	bool on_its_side = rig->config.rotation % 180;
	struct error error;

	ck_assert_msg(panel_config_resolve(&rig->config, &error) == 0, "%s", error.text);
	ck_assert_msg(updater_init(&rig->updater, &rig->config, NULL, rig->now_ms, &error) == 0,
		      "%s", error.text);
	rig->sim = bus_get_sim(rig->updater.bus);
	stage_init(&rig->stage, on_its_side ? model->height : model->width,
		   on_its_side ? model->width : model->height, seed);
}

void rig_close(struct rig *rig)
{
	stage_finish(&rig->stage);
	updater_finish(&rig->updater);
}

static bool phase_is_exact(struct rig *rig, enum sim_phase phase, bool dark)
{
	const struct frame *frame = rig->updater.frame;
	struct bitmap *glass = bitmap_create(rig->config.model.width, rig->config.model.height);
	struct bitmap *expected = glass ? bitmap_clone(glass) : NULL;
	uint8_t *rows = glass ? malloc(bitmap_packed_size(glass)) : NULL;
	bool exact;

	if (!expected || !rows)
		abort();
	sim_scan(rig->sim, phase, rows, (size_t)DIV_ROUND_UP(glass->width, 8));
	bitmap_unpack(glass, rows);
	if (frame->power) {
		bitmap_rotate(expected, dark && frame->dark ? frame->dark : frame->lit,
			      rig->config.rotation / 90);
		if (rig->config.invert)
			bitmap_invert(expected);
	}
	exact = bitmap_equal(glass, expected);
	bitmap_destroy(glass);
	bitmap_destroy(expected);
	free(rows);
	return exact;
}

bool rig_is_exact(struct rig *rig)
{
	bool by_timer = rig->updater.controller->needs_blink_timer;

	/* A slow panel shows only the lit phase. */
	if (rig->updater.controller->interval_ms >= CONTROLLER_SLOW_MS)
		return phase_is_exact(rig, SIM_PHASE_LIT, false);
	return phase_is_exact(rig, SIM_PHASE_LIT, by_timer && rig->updater.in_dark_phase) &&
	       phase_is_exact(rig, SIM_PHASE_DARK, !by_timer || rig->updater.in_dark_phase);
}

void rig_check(struct rig *rig)
{
	unsigned int number = (unsigned int)rig->updater.frame->number;
	bool exact = rig_is_exact(rig);

	if (sim_stats(rig->sim)->violations)
		ck_abort_msg("by frame %u: %s", number, sim_stats(rig->sim)->first_violation);
	if (!exact)
		ck_abort_msg("the glass of %s differs from frame %u", rig->config.model.name,
			     number);
}

int rig_show_frame(struct rig *rig, struct frame *frame)
{
	updater_show(&rig->updater, frame, rig->now_ms);
	if (rig->updater.report.presented != frame->number)
		ck_abort_msg("not presented: %s", rig->updater.report.failure.text);
	rig_check(rig);
	return (int)rig->updater.report.update_cycles;
}

int rig_show(struct rig *rig)
{
	return rig_show_frame(rig, stage_frame(&rig->stage));
}

int rig_wait(struct rig *rig, uint64_t duration_ms)
{
	uint64_t end_ms = rig->now_ms + duration_ms;
	int wakeups = 0;

	for (; updater_due_ms(&rig->updater) <= end_ms; wakeups++) {
		rig->now_ms = updater_due_ms(&rig->updater);
		updater_tick(&rig->updater, rig->now_ms);
	}
	rig->now_ms = end_ms;
	return wakeups;
}

const char *rig_layer(struct rig *rig, int layer, char words[64])
{
	const struct controller *controller = rig->updater.controller;
	struct bitmap *picture = bitmap_create(rig->config.model.width, rig->config.model.height);

	ck_assert_ptr_nonnull(picture);
	controller->type->inspect(controller, layer, picture, words, 64);
	bitmap_destroy(picture);
	return words;
}
