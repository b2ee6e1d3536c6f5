/* The ST7920's parallel and serial buses, judged by the simulator. */
#include "tests/bus/rig.h"
#include "tests/bus/spy.h"

/* Two addresses and 16 bytes for each row. */
#define FRAME_WRITES (64 * 18)

START_TEST(frame_takes_little_more_than_its_instructions)
{
	struct panel_config config = rig_config(_i);
	struct bus *bus = rig_open(&config);
	struct sim *sim = bus_get_sim(bus);
	uint64_t began_ns;

	rig_assert_draws(bus, sim, 64);
	began_ns = sim_now_ns(sim);
	rig_draw(bus, 64, 2);
	ck_assert_uint_le(sim_now_ns(sim) - began_ns, FRAME_WRITES * 93000);
	ck_assert(rig_shows(sim, &config.bus, 64, 2));
	rig_assert_no_violation(sim);
	bus_close(bus);
}

START_TEST(counted_waits_keep_every_rule)
{
	struct panel_config config = rig_config(_i);
	struct error error;
	struct spy spy;
	struct bus *bus;

	config.bus.read = _i == RIG_4BIT;
	spy_init(&spy, &config);
	spy.pins.spin_khz = 1000000;
	spy.stall_one_in = 20;
	bus = bus_open_on(&config.bus, &spy.pins, NULL, &error);
	rig_assert_draws(bus, spy.sim, 8);
	rig_assert_no_violation(spy.sim);
	spy_close(&spy, bus);
}

START_TEST(short_waits_lose_writes)
{
	struct panel_config config = rig_config(_i);
	struct bus *bus;

	config.bus.timing.execute_ns = 40000;
	bus = rig_open(&config);
	rig_start(bus);
	ck_assert_uint_gt(sim_stats(bus_get_sim(bus))->violations_of[SIM_VIOLATION_BUSY], 0);
	bus_close(bus);
}

/* The unit is slower than the settings say, and only its flag tells. */
START_TEST(busy_flag_paces_a_slow_unit)
{
	struct panel_config config = rig_config(_i);
	struct bus *bus;

	config.bus.read = true;
	config.bus.timing.execute_ns = 40000;
	bus = rig_open(&config);
	rig_assert_draws(bus, bus_get_sim(bus), 8);
	ck_assert_uint_gt(bus_get_counts(bus)->status_reads, 0);
	bus_close(bus);
}

START_TEST(busy_flag_is_polled_sparingly)
{
	struct panel_config config = rig_config(_i);
	const struct bus_counts *counts;
	struct bus *bus;

	config.bus.read = true;
	bus = rig_open(&config);
	counts = bus_get_counts(bus);
	rig_assert_draws(bus, bus_get_sim(bus), 8);
	ck_assert_uint_le(counts->status_reads, 3 * (counts->commands + counts->writes));
	bus_close(bus);
}

START_TEST(stuck_busy_flag_does_not_hang)
{
	struct panel_config config = rig_config(RIG_8BIT);
	struct bus *bus;

	config.bus.read = true;
	bus = rig_open(&config);
	rig_start(bus);
	sim_stick_lines(bus_get_sim(bus), 0x80, 0x80);
	rig_draw(bus, 1, 1);
	ck_assert_uint_eq(bus_get_counts(bus)->writes, 16);
	bus_close(bus);
}

START_TEST(graphics_read_back)
{
	struct panel_config config = rig_config(_i);
	uint8_t memory[1 + 16], glass[16 * 64];
	struct bus *bus;

	config.bus.read = true;
	bus = rig_open(&config);
	rig_assert_draws(bus, bus_get_sim(bus), 1);
	bus_command(bus, 0x80);
	bus_command(bus, 0x80);
	bus_read(bus, memory, sizeof(memory));
	sim_scan(bus_get_sim(bus), SIM_PHASE_LIT, glass, 16);
	ck_assert_mem_eq(memory + 1, glass, 16);
	rig_assert_no_violation(bus_get_sim(bus));
	bus_close(bus);
}

/* Once with chip select wired and once tied high, losing each clock of a command and a byte. */
START_TEST(serial_recovers_from_a_lost_clock)
{
	struct panel_config config = rig_config(RIG_SERIAL);
	struct bus *bus;
	struct sim *sim;

	config.bus.control[BUS_CS] = _i % 2 ? BUS_PIN_NONE : BUS_PIN_UNSET;
	bus = rig_open(&config);
	sim = bus_get_sim(bus);
	rig_start(bus);
	sim_inject(sim, SIM_FAULT_DROP_STROBE, _i / 2);
	bus_command(bus, 0x80);
	bus_write(bus, (const uint8_t[]){ 0xff }, 1);
	ck_assert(!sim_fault_pending(sim));

	st7920_resynchronise(bus);
	sim_clear_stats(sim);
	bus_command(bus, 0x36);
	ck_assert_uint_eq(sim_stats(sim)->commands, 1);
	ck_assert_uint_eq(sim_stats(sim)->data_writes, 0);
	ck_assert_uint_eq(sim_stats(sim)->violations_of[SIM_VIOLATION_BUSY], 0);
	bus_close(bus);
}

Suite *test_suite(void)
{
	const int first = RIG_8BIT, serial = RIG_SERIAL;
	Suite *suite = suite_create("bus/st7920");
	TCase *tests = tcase_create("st7920");

	tcase_set_timeout(tests, 60);
	tcase_add_loop_test(tests, frame_takes_little_more_than_its_instructions, first,
			    serial + 1);
	tcase_add_loop_test(tests, counted_waits_keep_every_rule, first, serial + 1);
	tcase_add_loop_test(tests, short_waits_lose_writes, first, serial + 1);
	tcase_add_loop_test(tests, busy_flag_paces_a_slow_unit, first, serial);
	tcase_add_loop_test(tests, busy_flag_is_polled_sparingly, first, serial);
	tcase_add_test(tests, stuck_busy_flag_does_not_hang);
	tcase_add_loop_test(tests, graphics_read_back, first, serial);
	tcase_add_loop_test(tests, serial_recovers_from_a_lost_clock, 0, 2 * 48);
	suite_add_tcase(suite, tests);
	return suite;
}
