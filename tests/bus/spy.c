/* Pins between a bus and the simulator that count calls, and can fail or be late. */
#include "tests/bus/spy.h"

#include <errno.h>

static struct spy *from_pins(struct pins *pins)
{
	return CONTAINER_OF(pins, struct spy, pins);
}

static void delay(struct spy *spy)
{
	if (spy->uneven && random_one_in(&spy->random, 8))
		sim_wait(spy->sim, random_between(&spy->random, 1, 2000));
	if (spy->stall_one_in && random_one_in(&spy->random, spy->stall_one_in)) {
		uint64_t stall_ns = random_between(&spy->random, 100, 50000);

		sim_wait(spy->sim, stall_ns);
		spy->stalled_ns += stall_ns;
	}
}

static void change(struct spy *spy, uint32_t mask, uint32_t levels)
{
	uint64_t now_ns = sim_now_ns(spy->sim);

	spy->inner->operations->set(spy->inner, mask, levels);
	if (mask & spy->strobe & ~(levels ^ spy->map.idle)) {
		spy->shortest_latch_gap_ns =
			MIN(spy->shortest_latch_gap_ns, now_ns - spy->latched_ns);
		spy->latched_ns = now_ns;
	}
}

static int set(struct pins *pins, uint32_t mask, uint32_t levels)
{
	struct spy *spy = from_pins(pins);

	if (mask & ~spy->map.wired)
		ck_abort_msg("a line that is not wired was set");
	if (++spy->calls == spy->failing_call)
		return -ENODEV;
	while (mask) {
		uint32_t lines = mask;

		if (spy->uneven)
			lines &= 1U << random_between(&spy->random, 0, PINS_COUNT - 1);
		if (!lines)
			continue;
		delay(spy);
		change(spy, lines, levels);
		mask &= ~lines;
	}
	delay(spy);
	return 0;
}

static int read_data(struct pins *pins, uint8_t *data)
{
	struct pins *inner = from_pins(pins)->inner;

	return inner->operations->read(inner, data);
}

static int drive_data(struct pins *pins, bool drive, uint32_t levels)
{
	struct pins *inner = from_pins(pins)->inner;

	delay(from_pins(pins));
	return inner->operations->drive_data(inner, drive, levels);
}

static uint64_t now_ns(struct pins *pins)
{
	from_pins(pins)->clock_reads++;
	return sim_now_ns(from_pins(pins)->sim);
}

static void wait_until(struct pins *pins, uint64_t time_ns)
{
	struct spy *spy = from_pins(pins);
	uint32_t away = (sim_levels(spy->sim) ^ spy->map.idle) & spy->map.wired;

	spy->clock_reads++;
	if (away != PINS_DIR)
		away &= ~PINS_DIR;
	if (time_ns > sim_now_ns(spy->sim) + 40000000 && !(away & (away - 1)))
		spy->dwelt_alone |= away;
	spy->inner->operations->wait_until(spy->inner, time_ns);
	delay(spy);
}

static void spin(struct pins *pins, uint32_t duration_ns)
{
	sim_wait(from_pins(pins)->sim, duration_ns);
}

static void destroy(struct pins *pins)
{
	(void)pins;
}

static const struct pins_operations operations = {
	.set = set,
	.read = read_data,
	.drive_data = drive_data,
	.now_ns = now_ns,
	.wait_until = wait_until,
	.spin = spin,
	.destroy = destroy,
};

void spy_init(struct spy *spy, struct panel_config *config)
{
	struct error error;

	rig_resolve(config);
	*spy = (struct spy){
		.pins = { .operations = &operations },
		.sim = pins_sim_create_module(&config->bus, &error),
		.map = pin_map_from_config(&config->bus),
		.strobe = config->bus.interface->rd_reads ? PINS_WR : PINS_RD,
		.shortest_latch_gap_ns = UINT64_MAX,
	};
	ck_assert_msg(spy->sim, "%s", error.text);
	spy->inner = pins_sim_open(spy->sim, &spy->map, &error);
	ck_assert_ptr_nonnull(spy->inner);
}

void spy_finish(struct spy *spy)
{
	spy->inner->operations->destroy(spy->inner);
	sim_destroy(spy->sim);
}

struct bus *spy_open(struct spy *spy, struct panel_config *config)
{
	struct error error;
	struct bus *bus;

	spy_init(spy, config);
	bus = bus_open_on(&config->bus, &spy->pins, NULL, &error);
	ck_assert_msg(bus, "%s", error.text);
	return bus;
}

void spy_close(struct spy *spy, struct bus *bus)
{
	bus_close(bus);
	spy_finish(spy);
}
