/* The register path, on a block of memory whose words are passed on to the simulator. */
#include <sys/mman.h>
#include <time.h>

#include "daemon/bus/host_clock.h"
#include "daemon/bus/registers.h"
#include "tests/bus/spy.h"

/* Stated apart from the driver's table. */
static const struct board {
	const char *label;
	size_t set, clear, level;
} boards[] = {
	{ "pinctrl-bcm2835", 0x1c, 0x28, 0x34 },
	{ "pinctrl-bcm2711", 0x1c, 0x28, 0x34 },
	{ "pinctrl-rp1", 0x12000, 0x13000, 0x10008 },
};

static struct {
	const struct board *board;
	struct spy spy;
	struct pins *pins;
	uint32_t *words;
	unsigned int writes;
} block;

static void set_up(int index, struct panel_config *config)
{
	const struct register_set *register_set = register_set_find(boards[index].label);

	block.board = &boards[index];
	spy_init(&block.spy, config);
	block.words = mmap(NULL, register_set->size, PROT_READ | PROT_WRITE,
			   MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
	block.pins = pins_registers_create(register_set, block.words, &block.spy.map, NULL);
	ck_assert_ptr_nonnull(block.pins);
}

static void tear_down(void)
{
	block.pins->operations->destroy(block.pins);
	spy_finish(&block.spy);
}

static struct panel_config shuffled_config(enum rig_interface interface, uint64_t seed)
{
	struct panel_config config = rig_config(interface);
	struct random random = { seed };
	int pins[28] = { 0 };

	for (int i = 0; i < 28; i++) {
		int other = random_between(&random, 0, i);

		pins[i] = pins[other];
		pins[other] = i;
	}
	config.bus.data_count = 8;
	memcpy(config.bus.data, pins, sizeof(config.bus.data));
	memcpy(config.bus.control, pins + 8, (BUS_DIR + 1) * sizeof(int));
	return config;
}

static void pass_on(size_t offset, uint32_t levels)
{
	uint32_t bits = block.words[offset / 4], lines = 0;

	block.words[offset / 4] = 0;
	block.writes += bits != 0;
	for (int line = 0; line < PINS_COUNT; line++) {
		uint32_t bit = 1U << block.spy.map.offset[line];

		if (block.spy.map.wired >> line & 1 && bits & bit) {
			lines |= 1U << line;
			bits &= ~bit;
		}
	}
	if (bits)
		ck_abort_msg("pins that are not the panel's were written: %#x", bits);
	sim_set(block.spy.sim, lines, levels);
}

static int set_through_registers(struct pins *pins, uint32_t mask, uint32_t levels)
{
	(void)pins;
	block.pins->operations->set(block.pins, mask, levels);
	pass_on(block.board->set, ~0U);
	pass_on(block.board->clear, 0);
	return 0;
}

START_TEST(any_pin_order_draws_in_three_writes_a_byte)
{
	struct panel_config config = shuffled_config(RIG_8080 + _i % 2, _i);
	struct pins_operations operations;
	struct error error;
	struct bus *bus;

	set_up(_i % 3, &config);
	operations = *block.spy.pins.operations;
	operations.set = set_through_registers;
	block.spy.pins.operations = &operations;
	bus = bus_open_on(&config.bus, &block.spy.pins, NULL, &error);
	rig_assert_draws(bus, block.spy.sim, 16);

	bus_write(bus, (const uint8_t[]){ 0 }, 1);
	for (int byte = 0; byte < 256; byte++) {
		block.writes = 0;
		bus_write(bus, (const uint8_t[]){ (uint8_t)byte }, 1);
		ck_assert_uint_le(block.writes, 3);
	}
	bus_close(bus);
	tear_down();
}

START_TEST(reading_gathers_the_data_pins)
{
	struct panel_config config = shuffled_config(RIG_8080, _i);
	uint8_t data;

	set_up(_i, &config);
	for (int bit = 0; bit < 8; bit++) {
		block.words[block.board->level / 4] = ~(1U << config.bus.data[bit]);
		block.pins->operations->read(block.pins, &data);
		ck_assert_uint_eq(data, 0xff ^ 1 << bit);
	}
	tear_down();
}

START_TEST(turning_round_leaves_other_pins_functions_alone)
{
	struct panel_config config = rig_config(RIG_4BIT);

	/* Pins 24 to 27 are outputs, among neighbours with other functions. */
	set_up(0, &config);
	block.words[2] = 07511117431;
	block.pins->operations->drive_data(block.pins, false, 0);
	ck_assert_uint_eq(block.words[2], 07500007431);
	block.pins->operations->drive_data(block.pins, true, 0);
	ck_assert_uint_eq(block.words[2], 07511117431);
	tear_down();

	set_up(2, &config);
	block.pins->operations->drive_data(block.pins, false, 0);
	ck_assert_uint_eq(block.words[0x13004 / 4], 0x0f000000);
	ck_assert_uint_eq(block.words[0x12004 / 4], 0);
	block.pins->operations->drive_data(block.pins, true, 0);
	ck_assert_uint_eq(block.words[0x12004 / 4], 0x0f000000);
	tear_down();
}

START_TEST(waits_never_end_early)
{
	static const uint64_t waits_ns[] = { 0, 220, 9000, 72000, 1600000 };
	struct timespec now;
	struct host_clock clock;
	uint64_t deadline_ns;

	host_clock_init(&clock);
	deadline_ns = host_clock_now_ns(&clock) + waits_ns[_i];
	host_clock_wait_until(NULL, deadline_ns);
	clock_gettime(CLOCK_MONOTONIC_RAW, &now);
	ck_assert_uint_ge((uint64_t)now.tv_sec * 1000000000 + now.tv_nsec, deadline_ns);
}

/* No CPU reaches 7 GHz, so this fails only if the compiler has shortened the chain. */
START_TEST(counted_wait_never_ends_early)
{
	const struct host_clock clock = { 0 };
	uint64_t began_ns = host_clock_now_ns(&clock);

	host_clock_spin(&(struct pins){ .spin_khz = 7000000 }, 2000000);
	ck_assert_uint_ge(host_clock_now_ns(&clock) - began_ns, 2000000);
}

Suite *test_suite(void)
{
	Suite *suite = suite_create("bus/registers");
	TCase *tests = tcase_create("registers");

	tcase_set_timeout(tests, 60);
	tcase_add_loop_test(tests, any_pin_order_draws_in_three_writes_a_byte, 0, 12);
	tcase_add_loop_test(tests, reading_gathers_the_data_pins, 0, ARRAY_SIZE(boards));
	tcase_add_test(tests, turning_round_leaves_other_pins_functions_alone);
	tcase_add_loop_test(tests, waits_never_end_early, 0, 5);
	tcase_add_test(tests, counted_wait_never_ends_early);
	suite_add_tcase(suite, tests);
	return suite;
}
