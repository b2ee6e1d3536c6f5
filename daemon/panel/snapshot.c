/* Copies the layers from the driver, and the glass from the simulator. */
#include "daemon/panel/snapshot.h"

#include <stdlib.h>

#include "daemon/draw/draw.h"
#include "daemon/sim/sim.h"

bool snapshot_init(struct snapshot *snapshot, const struct keeper *keeper)
{
	int width = keeper->config->model.width, height = keeper->config->model.height;

	*snapshot = (struct snapshot){ 0 };
	for (int i = 0; i < PANEL_LAYERS_MAX; i++) {
		snapshot->layers[i] = bitmap_create(width, height);
		if (!snapshot->layers[i])
			return false;
	}
	if (!bus_get_sim(keeper->bus))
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

static void scan_glass(struct snapshot *snapshot, const struct keeper *keeper, struct sim *sim)
{
	for (int dark = 0; dark < 2; dark++) {
		struct bitmap *glass = snapshot->glass[dark];

		sim_scan(sim, dark ? SIM_PHASE_DARK : SIM_PHASE_LIT, snapshot->scan,
			 (size_t)DIV_ROUND_UP(glass->width, 8));
		bitmap_unpack(glass, snapshot->scan);
	}
	/* The timer's other phase is not on the glass yet: it differs by what blinks. */
	if (keeper->controller->needs_blink_timer && keeper->mounted.dark) {
		struct bitmap *other = snapshot->glass[!keeper->in_dark_phase];

		draw_blend(other, 0, 0, keeper->mounted.lit, BLEND_XOR);
		draw_blend(other, 0, 0, keeper->mounted.dark, BLEND_XOR);
	}
}

void snapshot_take(struct snapshot *snapshot, const struct keeper *keeper)
{
	const struct controller *controller = keeper->controller;
	struct panel_report *report = &snapshot->report;
	struct sim *sim = bus_get_sim(keeper->bus);

	*report = keeper->report;
	for (int i = 0; i < controller->layers; i++)
		controller->ops->inspect(controller, i, snapshot->layers[i], report->layers[i],
					 sizeof(report->layers[i]));
	if (sim) {
		scan_glass(snapshot, keeper, sim);
		report->violations = sim_stats(sim)->violations;
		report->scan_accesses = sim_stats(sim)->scan_accesses;
	}
}
