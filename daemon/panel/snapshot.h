/* A copy of what a panel shows and has done, which can be read while the bus is busy. */
#ifndef TRIPLANE_PANEL_SNAPSHOT_H
#define TRIPLANE_PANEL_SNAPSHOT_H

#include "daemon/panel/updater.h"

/* Its pictures lie as the glass does. */
struct snapshot {
	struct panel_report report;
	struct bitmap *layers[PANEL_LAYERS_MAX];
	/* The simulated glass, lit and dark, and the bytes that it is scanned into. Or NULL. */
	struct bitmap *glass[2];
	uint8_t *scan;
};

/* False when out of memory. It must be finished either way. */
bool snapshot_init(struct snapshot *snapshot, const struct updater *updater);
void snapshot_finish(struct snapshot *snapshot);

void snapshot_take(struct snapshot *snapshot, const struct updater *updater);

#endif
