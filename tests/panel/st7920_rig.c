/* Wires the rig's ST7920. */
#include "tests/panel/st7920_rig.h"

#include <string.h>

void st7920_configure(struct rig *rig, const char *model, enum wiring wiring)
{
	static const char interfaces[WIRINGS][16] = {
		[WIRING_8BIT] = "8bit",	     [WIRING_4BIT] = "4bit",
		[WIRING_SERIAL] = "serial",  [WIRING_SERIAL_NO_CS] = "serial",
		[WIRING_8BIT_READ] = "8bit", [WIRING_4BIT_READ] = "4bit",
	};
	struct bus_config *bus = &rig->config.bus;

	rig_configure(rig, model);
	memcpy(bus->interface_name, interfaces[wiring], sizeof(interfaces[0]));
	bus->read = wiring >= WIRING_8BIT_READ;
	bus->control[BUS_RESET] = BUS_PIN_NONE;
	if (wiring == WIRING_SERIAL_NO_CS)
		bus->control[BUS_CS] = BUS_PIN_NONE;
}

struct bitmap *st7920_add_noise(struct rig *rig)
{
	struct rect all = { 0, 0, rig->stage.width, rig->stage.height };
	struct bitmap *picture = stage_add(&rig->stage, 0, all, 0)->picture;

	stage_noise(&rig->stage, picture, all);
	return picture;
}
