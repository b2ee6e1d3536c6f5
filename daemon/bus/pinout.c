/* Where each line ends: on the module's connector, and on the Raspberry Pi's header. */
#include "daemon/bus/pinout.h"

#include <string.h>

#include "daemon/bus/registers.h"

static const struct connector connectors[] = {
	/* module, name, ground, supply, D0, A0, WR, RD, CS, reset, PSB, V0, VEE */
	{ "ocm320240", "its 20-pin connector", 1, 2, 9, 7, 4, 5, 6, 8, 0, 3, 18 },
	{ "zx320240", "its 16-pin connector", 1, 2, 9, 7, 4, 5, 6, 8, 0, 3, 0 },
	{ "hs320240a", "J1, the 20-pin header", 1, 2, 9, 7, 4, 5, 6, 8, 0, 3, 18 },
	{ "edm1628", "its 17-pin connector", 4, 3, 10, 9, 5, 6, 8, 7, 0, 0, 0 },
	{ "ocmj4x4c", "its 18-pin connector", 3, 4, 9, 6, 7, 8, 6, 18, 17, 0, 0 },
	{ "st7920:128x64", "the usual header (check yours)", 1, 2, 7, 4, 5, 6, 4, 17, 15, 3, 18 },
};

const struct connector *pinout_connector(const struct bus_config *config)
{
	static const struct connector unknown = { 0 };

	for (size_t i = 0; i < ARRAY_SIZE(connectors); i++) {
		if (!strcmp(connectors[i].module, config->module.name))
			return &connectors[i];
	}
	return &unknown;
}

int pinout_module_pin(const struct bus_config *config, int line)
{
	const struct connector *connector = pinout_connector(config);
	const int controls[BUS_CONTROLS] = {
		[BUS_A0] = connector->a0, [BUS_WR] = connector->wr,	  [BUS_RD] = connector->rd,
		[BUS_CS] = connector->cs, [BUS_RESET] = connector->reset,
	};

	if (line < 8)
		return connector->d0 ? connector->d0 + line : 0;
	return controls[line - 8];
}

const char *pinout_signal(const struct bus_config *config, int line)
{
	static const char *const common[PINS_COUNT] = {
		"D0", "D1", "D2", "D3",	 "D4",	   "D5",  "D6",	       "D7",
		NULL, NULL, NULL, "/CS", "/RESET", "DIR", "backlight", "power",
	};
	static const char *const own[][BUS_CONTROLS] = {
		[BUS_INTERFACE_8080] = { "A0", "/WR", "/RD" },
		[BUS_INTERFACE_6800] = { "A0", "R/W", "E" },
		[BUS_INTERFACE_8BIT] = { "RS", "R/W", "E" },
		[BUS_INTERFACE_4BIT] = { "RS", "R/W", "E" },
		[BUS_INTERFACE_SERIAL] = { NULL, "SID", "SCLK", "CS" },
	};

	if (line >= 8 && own[config->interface][line - 8])
		return own[config->interface][line - 8];
	return common[line];
}

bool pinout_is_pi(const struct bus_config *config)
{
	return !*config->chip || register_layout_find(config->chip);
}

int pinout_header_pin(unsigned int bcm)
{
	static const uint8_t header[] = {
		27, 28, 3,  5,	7,  29, 31, 26, 24, 21, 19, 23, 32, 33,
		8,  10, 36, 11, 12, 35, 38, 40, 15, 16, 18, 22, 37, 13,
	};

	return bcm < ARRAY_SIZE(header) ? header[bcm] : 0;
}
