/* Wires the rig's ST7920. */
#include "tests/panel/st7920_rig.h"

void st7920_configure(struct rig *rig, const char *model, enum wiring wiring)
{
	static const enum bus_interface interfaces[WIRINGS] = {
		[WIRING_8BIT] = BUS_INTERFACE_8BIT,
		[WIRING_4BIT] = BUS_INTERFACE_4BIT,
		[WIRING_SERIAL] = BUS_INTERFACE_SERIAL,
		[WIRING_SERIAL_NO_CS] = BUS_INTERFACE_SERIAL,
		[WIRING_8BIT_READ] = BUS_INTERFACE_8BIT,
		[WIRING_4BIT_READ] = BUS_INTERFACE_4BIT,
	};
	struct bus_config *bus = &rig->config.bus;

	rig_configure(rig, model);
	bus->interface = interfaces[wiring];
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
