/* The settings of a panel: which module it is, how it is mounted, and how it is driven. */
#ifndef TRIPLANE_PANEL_CONFIG_H
#define TRIPLANE_PANEL_CONFIG_H

#include <stdbool.h>

#include "common/error.h"
#include "daemon/bus/bus.h"
#include "daemon/panel/model.h"

enum panel_rom {
	PANEL_ROM_GB2312,
	PANEL_ROM_BIG5,
};

struct repair_config {
	/* repair.interval: all is rewritten, or checked, once in this time. 0 is never. */
	int interval_s;
	/* repair.reinit: the controller is initialised again this often. 0 is never. */
	int reinit_s;
};

struct panel_config {
	/* panel.model, by model_parse(). */
	struct model model;
	/* panel.crystal, or 0 where it is not known. */
	int crystal_khz;
	/* panel.rotation: the picture is turned clockwise by 0, 90, 180 or 270 degrees. */
	int rotation;
	/* panel.invert */
	bool invert;
	/* panel.layers: the most hardware layers to use, 1 to 3. */
	int layers;
	/* panel.dual: the glass is driven as two halves (W/S = 1). */
	bool dual;
	/* panel.memory: 32 or 64. */
	int memory_kib;
	/* panel.rom: the ST7920's font. */
	enum panel_rom rom;
	/* panel.snow_free: touch memory only between the scan's lines. Needs a bus that reads. */
	bool snow_free;

	struct repair_config repair;
	struct bus_config bus;
};

/* An hs320240a on the simulator. */
void panel_config_init(struct panel_config *config);

/*
 * Call it once, after the last setting. Refuses settings that do not go together, naming their
 * keys, and fills in what the bus takes from the model and the crystal.
 */
int panel_config_resolve(struct panel_config *config, struct error *error);

#endif
