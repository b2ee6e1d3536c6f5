/* What the bus's suites share: two modules, and just enough of a driver to put a picture on each.
 */
#include "tests/bus/rig.h"

#include "tests/support/random.h"

#define SEND(bus, command, ...)                                 \
	do {                                                    \
		const uint8_t parameters[] = { __VA_ARGS__ };   \
		bus_command(bus, command);                      \
		bus_write(bus, parameters, sizeof(parameters)); \
	} while (0)

void rig_set_model(struct panel_config *config, const char *name)
{
	struct error error;

	ck_assert_msg(model_parse(&config->model, name, &error) == 0, "%s", error.text);
}

struct panel_config rig_config(enum rig_interface interface)
{
	static const char names[][16] = { "8080", "6800", "8bit", "4bit", "serial" };
	struct panel_config config;

	panel_config_init(&config);
	rig_set_model(&config, interface >= RIG_8BIT ? "st7920:128x64" : "hs320240a");
	memcpy(config.bus.interface_name, names[interface], sizeof(names[0]));
	return config;
}

void rig_resolve(struct panel_config *config)
{
	struct error error;

	ck_assert_msg(panel_config_resolve(config, &error) == 0, "%s", error.text);
}

static bool is_sed1335(const struct bus *bus)
{
	return bus_get_config(bus)->interface->signalling == &sed1335_signalling;
}

struct bus *rig_open(struct panel_config *config)
{
	struct error error;
	struct bus *bus;

	rig_resolve(config);
	bus = bus_open(&config->bus, NULL, &error);
	ck_assert_msg(bus, "%s", error.text);
	return bus;
}

static void start_sed1335(struct bus *bus)
{
	SEND(bus, 0x40, 0x30, 0x87, 0x07, RIG_ROW_BYTES - 1, RIG_TCR, 239, RIG_ROW_BYTES, 0);
	SEND(bus, 0x44, 0x00, 0x00, 240, 0x00, 0x40, 240);
	SEND(bus, 0x5a, 0x00);
	SEND(bus, 0x5b, 0x0c);
	bus_command(bus, 0x4c);
	SEND(bus, 0x59, 0x04);
}

static void start_st7920(struct bus *bus)
{
	uint8_t width = 0x30;

	if (bus_get_config(bus)->data_count == 4) {
		st7920_command_nibble(bus, 0x2);
		width = 0x20;
	}
	st7920_command_slow(bus, width, 110000);
	bus_command(bus, 0x0c);
	st7920_command_slow(bus, 0x01, 11000000);
	bus_command(bus, width | 0x04);
	bus_command(bus, width | 0x06);
}

void rig_start(struct bus *bus)
{
	bus_reset(bus);
	if (is_sed1335(bus))
		start_sed1335(bus);
	else
		start_st7920(bus);
}

static void next_row(struct random *random, uint8_t *row, size_t size)
{
	for (size_t i = 0; i < size; i++)
		row[i] = (uint8_t)random_next(random);
}

void rig_draw(struct bus *bus, int rows, uint64_t seed)
{
	const struct sim_config *module = &bus_get_config(bus)->module.sim;
	struct random random = { seed };
	uint8_t row[RIG_ROW_BYTES];
	struct error error;

	if (is_sed1335(bus)) {
		SEND(bus, 0x46, 0x00, 0x00);
		bus_command(bus, 0x42);
	}
	for (int y = 0; y < rows; y++) {
		if (!is_sed1335(bus)) {
			bus_command(bus, 0x80 + y % 32);
			bus_command(bus, 0x80 + y / 32 * 8);
		}
		next_row(&random, row, module->width / 8);
		bus_write(bus, row, module->width / 8);
	}
	bus_end_frame(bus, &error);
}

bool rig_shows(struct sim *sim, const struct bus_config *config, int rows, uint64_t seed)
{
	uint8_t glass[RIG_FRAME_BYTES], row[RIG_ROW_BYTES];
	struct random random = { seed };
	size_t size = config->module.sim.width / 8;

	sim_scan(sim, SIM_PHASE_LIT, glass, size);
	for (int y = 0; y < rows; y++) {
		next_row(&random, row, size);
		if (memcmp(glass + y * size, row, size))
			return false;
	}
	return true;
}

void rig_assert_no_violation(const struct sim *sim)
{
	ck_assert_msg(!sim_stats(sim)->violations, "%s", sim_stats(sim)->first_violation);
}

void rig_assert_draws(struct bus *bus, struct sim *sim, int rows)
{
	rig_start(bus);
	rig_draw(bus, rows, 1);
	ck_assert_pstr_eq(bus_failure(bus), NULL);
	rig_assert_no_violation(sim);
	ck_assert(rig_shows(sim, bus_get_config(bus), rows, 1));
}
