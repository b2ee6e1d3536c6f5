#include "tests/cog/rig.h"

#include <stdio.h>

#include "tests/cog/workloads.h"
#include "tests/config/parse.h"

const char *const modules[MODULE_COUNT][2] = {
	{ "ssd1306:128x64", "i2c" },	   { "ssd1306:128x64", "spi" },
	{ "ssd1309:128x64", "i2c" },	   { "ssd1309:128x64", "spi" },
	{ "sh1106:128x64", "i2c" },	   { "sh1106:128x64", "spi" },
	{ "sh1107:128x64", "i2c" },	   { "sh1107:64x128", "spi" },
	{ "sh1107:128x128", "i2c" },	   { "ssd1306:128x32", "i2c" },
	{ "ssd1306:96x16", "i2c" },	   { "ssd1306:64x48", "spi" },
	{ "ssd1306:72x40", "i2c" },	   { "sh1106:132x64", "spi" },
	{ "st7565:128x64", "spi" },	   { "st7565:128x32", "spi" },
	{ "st7567:128x64", "i2c" },	   { "st7567:128x64", "spi" },
	{ "uc1701:128x64", "spi" },	   { "uc1701:102x64", "spi" },
	{ "pcd8544:84x48", "spi" },	   { "adafruit-pioled", "i2c" },
	{ "pimoroni-gfx-hat", "spi" },	   { "waveshare-oled-hat", "spi" },
	{ "adafruit-oled-bonnet", "i2c" },
};

void open_panel(struct rig *rig, const char *model, const char *interface, uint64_t seed,
		const char *settings)
{
	struct config *config;
	char text[512];

	snprintf(text, sizeof(text),
		 "panel.model = %s\npanel.interface = %s\nrepair.interval = 0\n%s\n", model,
		 interface, settings);
	config = parse(text);
	*rig = (struct rig){ .config = config->panel };
	config_destroy(config);
	rig_open(rig, seed);
}

void set_repair(struct rig *rig, int interval_s)
{
	updater_set_repair(&rig->updater, &(struct repair_config){ .interval_s = interval_s },
			   rig->now_ms);
}

void open_module(struct rig *rig, size_t module, const char *settings)
{
	open_panel(rig, modules[module][0], modules[module][1], module, settings);
}

int show_noise(struct rig *rig)
{
	cog_workloads[COG_WORKLOADS - 1].step(&rig->stage, 0, 0);
	return rig_show(rig);
}

int show_with(struct rig *rig, bool power, int contrast)
{
	struct frame *frame = stage_frame(&rig->stage);

	frame->power = power;
	frame->has_contrast = contrast >= 0;
	frame->contrast = MAX(contrast, 0);
	return rig_show_frame(rig, frame);
}
