/* The settings of a panel: which module it is, how it is mounted, and how it is driven. */
#ifndef TRIPLANE_PANEL_CONFIG_H
#define TRIPLANE_PANEL_CONFIG_H

#include <stdbool.h>

#include "common/error.h"
#include "daemon/bus/bus.h"

enum {
	CONTROLLER_TYPES_MAX = 6,
	CONTROLLER_SETTINGS_BYTES = 256,
};

struct controller_family;

/* A module that can be driven. */
struct model {
	/* As the user writes it: a preset's name, or such as CHIP:240x128. */
	char name[sizeof(((struct bus_module *)NULL)->name)];
	const struct controller_type *type;
	/* Of the glass, before rotation. 0 where only the device can tell. */
	int width, height;
	/* What its controller's folder knows of it. */
	const void *details;
};

/* For a setting that is left to the controller. */
#define PANEL_AUTO (-1)

/* Into an int, which "auto" makes PANEL_AUTO. */
extern const struct value_type value_integer_or_auto, value_percent_or_auto;

/* For repair.interval: a few cycles at a time, and fewer while the picture is still. */
#define REPAIR_AUTO (-1)

struct repair_config {
	/* repair.interval: all is rewritten, or checked, once in this time. 0 is never. */
	int interval_s;
	/* repair.reinit: the controller is initialised again this often. 0 is never. */
	int reinit_s;
};

struct panel_config {
	/* panel.model, by model_parse(). */
	struct model model;
	/* panel.rotation: the picture is turned clockwise by 0, 90, 180 or 270 degrees. */
	int rotation;
	/* panel.invert */
	bool invert;
	/* panel.layers: the most hardware layers to use, 1 to 3. */
	int layers;
	/* panel.contrast, in percent, or PANEL_AUTO. */
	int contrast;

	struct repair_config repair;
	struct bus_config bus;
	/* Each controller's own settings, in the order of controller_types. */
	struct {
		_Alignas(max_align_t) unsigned char bytes[CONTROLLER_SETTINGS_BYTES];
	} own[CONTROLLER_TYPES_MAX];
};

/* Takes a preset's name, or any other that a controller knows, in any case. */
int model_parse(struct model *model, const char *name, struct error *error);

/* For a controller's parse_model(): takes "CHIP:WxH", and returns as that must. */
int model_parse_size(struct model *model, const char *name, const char *chip, struct error *error);

/* The names that model_parse() takes, with `separator` between them. Returns `text`. */
const char *model_list(char *text, size_t size, const char *separator);

/* The first preset, on the simulator. */
void panel_config_init(struct panel_config *config);

/* The struct that the settings of `family` describe. It is part of `config`. */
void *panel_config_settings(const struct panel_config *config,
			    const struct controller_family *family);

/*
 * Call it once, after the last setting. Refuses settings that do not go together, naming their
 * keys, and fills in what the bus takes from the model.
 */
int panel_config_resolve(struct panel_config *config, struct error *error);

#endif
