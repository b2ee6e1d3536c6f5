/* Copies the layers from the driver, and the glass from the simulator. */
#include "daemon/panel/snapshot.h"

#include <stdlib.h>
#include <string.h>

#include "daemon/draw/draw.h"
#include "daemon/sim/sim.h"

bool snapshot_init(struct snapshot *snapshot, const struct updater *updater)
{
	int width = updater->controller->width, height = updater->controller->height;

	*snapshot = (struct snapshot){ 0 };
	for (int i = 0; i < PANEL_LAYERS_MAX; i++) {
		snapshot->layers[i] = bitmap_create(width, height);
		if (!snapshot->layers[i])
			return false;
	}
	if (!bus_get_sim(updater->bus))
		return true;
	snapshot->glass[0] = bitmap_create(width, height);
	snapshot->glass[1] = bitmap_create(width, height);
	snapshot->scan = malloc(bitmap_packed_size(snapshot->layers[0]));
	return snapshot->glass[0] && snapshot->glass[1] && snapshot->scan;
}

void snapshot_finish(struct snapshot *snapshot)
{
	for (int i = 0; i < PANEL_LAYERS_MAX; i++)
		bitmap_destroy(snapshot->layers[i]);
	bitmap_destroy(snapshot->glass[0]);
	bitmap_destroy(snapshot->glass[1]);
	free(snapshot->scan);
}

static void scan_glass(struct snapshot *snapshot, const struct updater *updater, struct sim *sim)
{
	for (int dark = 0; dark < 2; dark++) {
		struct bitmap *glass = snapshot->glass[dark];

		if (!dark || sim_can_blink(sim))
			sim_scan(sim, dark ? SIM_PHASE_DARK : SIM_PHASE_LIT, snapshot->scan,
				 (size_t)DIV_ROUND_UP(glass->width, 8));
		bitmap_unpack(glass, snapshot->scan);
	}
	/* The timer's other phase is not on the glass yet: it differs by what blinks. */
	if (updater->controller->needs_blink_timer && updater->mounted.dark) {
		struct bitmap *other = snapshot->glass[!updater->in_dark_phase];

		draw_blend(other, 0, 0, updater->mounted.lit, BLEND_XOR);
		draw_blend(other, 0, 0, updater->mounted.dark, BLEND_XOR);
	}
}

void snapshot_take(struct snapshot *snapshot, const struct updater *updater)
{
	const struct controller *controller = updater->controller;
	struct panel_report *report = &snapshot->report;
	struct sim *sim = bus_get_sim(updater->bus);

	*report = updater->report;
	if (controller->type->inspect) {
		for (int i = 0; i < controller->layers; i++)
			controller->type->inspect(controller, i, snapshot->layers[i],
						  report->layers[i], sizeof(report->layers[i]));
	} else {
		bitmap_copy(snapshot->layers[0], updater->mounted.lit);
		strcpy(report->layers[0], "picture");
	}
	if (sim) {
		scan_glass(snapshot, updater, sim);
		report->violations = sim_stats(sim)->violations;
		report->scan_accesses = sim_stats(sim)->scan_accesses;
	}
}
