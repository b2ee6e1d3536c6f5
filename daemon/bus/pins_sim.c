/* Pins that lead to the simulator. */
#include <stdlib.h>

#include "daemon/bus/pins.h"
#include "daemon/sim/sim.h"

_Static_assert(PINS_DATA == SIM_DATA && PINS_A0 == SIM_A0 && PINS_WR == SIM_WR &&
		       PINS_RD == SIM_RD && PINS_CS == SIM_CS && PINS_RESET == SIM_RESET &&
		       PINS_DIR == SIM_DIR && PINS_BACKLIGHT == SIM_BACKLIGHT &&
		       PINS_POWER == SIM_POWER,
	       "masks pass to the simulator as they are");

struct sim_pins {
	struct pins pins;
	struct sim *sim;
	/* Stands for the inverting switches that an active-low polarity describes. */
	uint32_t inverted;
};

static struct sim *sim_of(struct pins *pins)
{
	return CONTAINER_OF(pins, struct sim_pins, pins)->sim;
}

static int set(struct pins *pins, uint32_t mask, uint32_t levels)
{
	struct sim_pins *self = CONTAINER_OF(pins, struct sim_pins, pins);

	sim_set(self->sim, mask, levels ^ self->inverted);
	return 0;
}

static int read_data(struct pins *pins, uint8_t *data)
{
	*data = sim_read(sim_of(pins));
	return 0;
}

static int read_busy(struct pins *pins, bool *high)
{
	*high = sim_read_busy(sim_of(pins));
	return 0;
}

static int drive_data(struct pins *pins, bool drive, uint32_t levels)
{
	(void)levels;
	sim_drive_data(sim_of(pins), drive);
	return 0;
}

static uint64_t now_ns(struct pins *pins)
{
	return sim_now_ns(sim_of(pins));
}

static void wait_until(struct pins *pins, uint64_t time_ns)
{
	uint64_t now = now_ns(pins);

	if (time_ns > now)
		sim_wait(sim_of(pins), time_ns - now);
}

static void destroy(struct pins *pins)
{
	free(CONTAINER_OF(pins, struct sim_pins, pins));
}

static const struct pins_operations operations = {
	.set = set,
	.read = read_data,
	.read_busy = read_busy,
	.drive_data = drive_data,
	.now_ns = now_ns,
	.wait_until = wait_until,
	.destroy = destroy,
};

struct pins *pins_sim_open(struct sim *sim, const struct pin_map *map, struct error *error)
{
	struct sim_pins *self = malloc(sizeof(*self));

	if (!self) {
		error_format(error, 0, "out of memory");
		return NULL;
	}
	*self = (struct sim_pins){ { .operations = &operations }, sim, map->inverted };
	/* After a failure the lines may be anywhere, and taking real ones is not instant either. */
	sim_wait(sim, 10000);
	set(&self->pins, map->wired & ~PINS_DATA, map->idle);
	sim_wait(sim, 10000);
	set(&self->pins, map->wired & PINS_DATA, map->idle);
	sim_drive_data(sim, true);
	return &self->pins;
}

struct sim *pins_sim_create_module(const struct bus_config *config, struct error *error)
{
	struct sim_config module = config->module.sim;

	module.interface = config->interface->simulated;
	module.i2c_address = config->interface->kind == BUS_KIND_I2C ? config->i2c_address : 0;
	module.unwired = ~pin_map_from_config(config).wired;
	return sim_create(&module, error);
}
