/* The defaults of a panel's settings, and the rules that hold between them. */
#include "daemon/panel/config.h"

#include <stdio.h>

void panel_config_init(struct panel_config *config)
{
	*config = (struct panel_config){
		.model = *model_default(),
		.layers = 3,
		.memory_kib = 32,
		.repair.interval_s = 60,
	};
	bus_config_init(&config->bus);
}

static int check_ranges(const struct panel_config *config, struct error *error)
{
	if (config->rotation < 0 || config->rotation > 270 || config->rotation % 90)
		return error_set(error, "panel.rotation is %d: use 0, 90, 180 or 270",
				 config->rotation);
	if (config->layers < 1 || config->layers > 3)
		return error_set(error, "panel.layers is %d: use 1, 2 or 3", config->layers);
	if (config->memory_kib != 32 && config->memory_kib != 64)
		return error_set(error, "panel.memory is %d: use 32 or 64 (KiB)",
				 config->memory_kib);
	if (config->crystal_khz && (config->crystal_khz < 1000 || config->crystal_khz > 20000))
		return error_set(error, "panel.crystal is %d kHz: give it in MHz, from 1 to 20",
				 config->crystal_khz);
	return 0;
}

static int check_sed1335(const struct panel_config *config, struct error *error)
{
	const struct model *model = &config->model;

	if (config->bus.interface == BUS_INTERFACE_6800 && !model->has_6800)
		return error_set(error, "the %s has only the 8080 bus: set panel.interface = 8080",
				 model->name);
	if (config->dual && model->height % 2)
		return error_set(error, "panel.dual needs two equal halves, but %s has %d lines",
				 model->name, model->height);
	if (config->snow_free && !config->bus.read)
		return error_set(
			error,
			"panel.snow_free has to read the panel's status: wire a level translator and set panel.read = on");
	return 0;
}

static int check_st7920(const struct panel_config *config, struct error *error)
{
	const char *key = config->dual ? "dual" : config->snow_free ? "snow_free" : NULL;

	if (key)
		return error_set(error,
				 "panel.%s is for the SED1335, and %s has an ST7920: remove it",
				 key, config->model.name);
	return 0;
}

int panel_config_resolve(struct panel_config *config, struct error *error)
{
	const struct model *model = &config->model;
	bool sed1335 = model->controller == MODEL_SED1335;
	int crystal_khz = config->crystal_khz ? config->crystal_khz : model->slowest_crystal_khz;
	struct bus_module module = {
		.controller = sed1335 ? BUS_SED1335 : BUS_ST7920,
		.interface = model->ships_6800 ? BUS_INTERFACE_6800 : BUS_INTERFACE_AUTO,
		.width = model->width,
		.height = model->height,
		.dual_panel = config->dual,
		.big5_rom = config->rom == PANEL_ROM_BIG5,
	};

	if (check_ranges(config, error) < 0 ||
	    (sed1335 ? check_sed1335(config, error) : check_st7920(config, error)) < 0)
		return -1;
	module.crystal_hz = (uint32_t)crystal_khz * 1000;
	module.memory_bytes = (uint32_t)config->memory_kib * 1024;
	snprintf(module.name, sizeof(module.name), "%s", model->name);
	return bus_config_resolve(&config->bus, &module, error);
}
