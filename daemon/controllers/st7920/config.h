/* The ST7920's modules, its settings and its interfaces. */
#ifndef TRIPLANE_ST7920_CONFIG_H
#define TRIPLANE_ST7920_CONFIG_H

#include "daemon/panel/controller.h"

enum st7920_rom {
	ST7920_ROM_GB2312,
	ST7920_ROM_BIG5,
};

struct st7920_settings {
	/* panel.rom: the font, which goes by the chip's part number. */
	enum st7920_rom rom;
};

extern const struct controller_family st7920_family;

static inline struct st7920_settings *st7920_settings(const struct panel_config *config)
{
	return panel_config_settings(config, &st7920_family);
}

#endif
