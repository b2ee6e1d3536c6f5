/* Where each line ends: on the module's connector, and on the Raspberry Pi's header. */
#include "daemon/bus/pinout.h"

#include "daemon/bus/registers.h"

int pinout_module_pin(const struct bus_config *config, int line)
{
	const struct connector *connector = &config->module.connector;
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
		"D0", "D1", "D2",  "D3",     "D4",  "D5",	 "D6",	  "D7",	  NULL,
		NULL, NULL, "/CS", "/RESET", "DIR", "backlight", "power", "BUSY",
	};

	if (line >= 8 && config->interface->signals[line - 8])
		return config->interface->signals[line - 8];
	return common[line];
}

bool pinout_is_pi(const struct bus_config *config)
{
	return !*config->chip || register_set_find(config->chip);
}

int pinout_header_pin(unsigned int bcm)
{
	static const uint8_t header[] = {
		27, 28, 3,  5,	7,  29, 31, 26, 24, 21, 19, 23, 32, 33,
		8,  10, 36, 11, 12, 35, 38, 40, 15, 16, 18, 22, 37, 13,
	};

	return bcm < ARRAY_SIZE(header) ? header[bcm] : 0;
}
