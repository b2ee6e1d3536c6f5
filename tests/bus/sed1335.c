/* The 8080 and 6800 buses, judged by the simulator. */
#include <stddef.h>

#include "tests/bus/spy.h"

/* The safe part of a line's gap, at the rig's TC/R and crystal. */
static const struct gap gap = { 45 * 1000 / 6,
				(45 + (RIG_TCR - (RIG_ROW_BYTES - 1) - 7) * 9) * 1000 / 6 };

static enum rig_interface interface_of(int index)
{
	return index % 2 ? RIG_6800 : RIG_8080;
}

START_TEST(full_frame_takes_the_least_time_the_crystal_allows)
{
	static const uint32_t crystal_mhz[] = { 10, 8, 6, 4 }, cycle_ns[] = { 650, 750, 917, 1250 };
	struct panel_config config = rig_config(interface_of(_i));
	uint64_t least_ns = (uint64_t)RIG_FRAME_BYTES * cycle_ns[_i / 2], began_ns;
	struct bus *bus;
	struct sim *sim;

	sed1335_settings(&config)->crystal_khz = (int)crystal_mhz[_i / 2] * 1000;
	bus = rig_open(&config);
	sim = bus_get_sim(bus);
	rig_start(bus);
	began_ns = sim_now_ns(sim);
	rig_draw(bus, 240, 1);
	ck_assert_uint_le(sim_now_ns(sim) - began_ns, least_ns * 101 / 100);
	ck_assert(rig_shows(sim, &config.bus, 240, 1));
	rig_assert_no_violation(sim);
	ck_assert_uint_eq(bus_get_counts(bus)->commands, sim_stats(sim)->commands);
	ck_assert_uint_eq(bus_get_counts(bus)->writes, sim_stats(sim)->data_writes);
	bus_close(bus);
}

START_TEST(a_stall_at_any_edge_breaks_no_rule_and_costs_only_itself)
{
	struct panel_config config = rig_config(interface_of(_i));
	uint64_t began_ns;
	struct spy spy;
	struct bus *bus;

	sed1335_settings(&config)->crystal_khz = _i / 2 % 2 ? 10000 : 6000;
	bus = spy_open(&spy, &config);
	rig_start(bus);
	spy.stall_one_in = _i < 4 ? 2000 : 20;
	spy.random.state = _i;
	began_ns = sim_now_ns(spy.sim);
	rig_draw(bus, 240, 1);
	rig_assert_no_violation(spy.sim);
	ck_assert(rig_shows(spy.sim, &config.bus, 240, 1));
	ck_assert_uint_gt(spy.stalled_ns, 0);
	ck_assert_uint_le(sim_now_ns(spy.sim) - began_ns - spy.stalled_ns,
			  (uint64_t)RIG_FRAME_BYTES * config.bus.timing.cycle_ns * 101 / 100);
	spy_close(&spy, bus);
}

START_TEST(fewest_wires_are_enough)
{
	struct panel_config config = rig_config(interface_of(_i));
	struct bus *bus;

	rig_resolve(&config);
	config.bus.control[BUS_CS] = config.bus.control[BUS_RESET] = BUS_PIN_NONE;
	config.bus.control[_i ? BUS_WR : BUS_RD] = BUS_PIN_NONE;
	bus = rig_open(&config);
	rig_assert_draws(bus, bus_get_sim(bus), 8);
	ck_assert_uint_eq(bus_read_status(bus), 0);
	ck_assert_uint_eq(sim_stats(bus_get_sim(bus))->status_reads, 0);
	bus_close(bus);
}

static void read_back(struct bus *bus, uint8_t *data, size_t size)
{
	bus_command(bus, 0x46);
	bus_write(bus, (const uint8_t[]){ 0, 0 }, 2);
	bus_command(bus, 0x43);
	bus_read(bus, data, size);
}

static void assert_reads_glass(struct bus *bus, struct sim *sim)
{
	uint8_t memory[4 * RIG_ROW_BYTES], glass[RIG_FRAME_BYTES];

	read_back(bus, memory, sizeof(memory));
	sim_scan(sim, SIM_PHASE_LIT, glass, RIG_ROW_BYTES);
	ck_assert_mem_eq(memory, glass, sizeof(memory));
}

START_TEST(counted_waits_keep_every_rule_and_read_no_clock)
{
	struct panel_config config = rig_config(interface_of(_i));
	struct error error;
	struct spy spy;
	struct bus *bus;

	config.bus.read = true;
	spy_init(&spy, &config);
	spy.pins.spin_khz = 1000000;
	spy.stall_one_in = _i / 2 ? 20 : 0;
	bus = bus_open_on(&config.bus, &spy.pins, NULL, &error);
	rig_assert_draws(bus, spy.sim, 4);
	assert_reads_glass(bus, spy.sim);
	spy.clock_reads = 0;
	rig_draw(bus, 240, 2);
	ck_assert_uint_le(spy.clock_reads, 20);
	ck_assert(rig_shows(spy.sim, &config.bus, 240, 2));
	rig_assert_no_violation(spy.sim);
	spy_close(&spy, bus);
}

START_TEST(reading_never_sets_two_outputs_against_each_other)
{
	struct panel_config config = rig_config(interface_of(_i));
	struct bus *bus;

	config.bus.read = true;
	config.bus.dir_polarity = _i / 2 == 1 ? BUS_ACTIVE_LOW : BUS_ACTIVE_HIGH;
	if (_i / 2 == 2)
		config.bus.control[BUS_DIR] = config.bus.control[BUS_CS] = BUS_PIN_NONE;
	bus = rig_open(&config);
	rig_assert_draws(bus, bus_get_sim(bus), 4);
	assert_reads_glass(bus, bus_get_sim(bus));
	bus_read_status(bus);
	rig_draw(bus, 4, 2);
	assert_reads_glass(bus, bus_get_sim(bus));
	rig_assert_no_violation(bus_get_sim(bus));
	bus_close(bus);
}

static const struct {
	struct bus_timing timing;
	enum sim_violation violation;
} too_fast[] = {
	{ { .cycle_ns = 900 }, SIM_VIOLATION_CYCLE },
	{ { .strobe_ns = 200 }, SIM_VIOLATION_STROBE },
	{ { .strobe_ns = 100, .data_setup_ns = 100 }, SIM_VIOLATION_DATA_SETUP },
	{ { .strobe_ns = 100, .access_ns = 100 }, SIM_VIOLATION_ACCESS },
	{ { .strobe_ns = 916, .address_setup_ns = 1 }, SIM_VIOLATION_ADDRESS_SETUP },
	{ { .hold_ns = 1 }, SIM_VIOLATION_ADDRESS_HOLD },
	{ { .turnaround_ns = 10 }, SIM_VIOLATION_CONTENTION },
	{ { .reset_ns = 1000 }, SIM_VIOLATION_RESET },
	{ { .reset_wait_ns = 1000 }, SIM_VIOLATION_RESET },
};

START_TEST(each_timing_setting_reaches_the_pins)
{
	struct panel_config config = rig_config(RIG_8080);
	struct bus *bus;
	uint8_t byte;

	config.bus.read = true;
	config.bus.timing = too_fast[_i].timing;
	bus = rig_open(&config);
	rig_start(bus);
	read_back(bus, &byte, 1);
	rig_draw(bus, 1, 1);
	ck_assert_uint_gt(sim_stats(bus_get_sim(bus))->violations_of[too_fast[_i].violation], 0);
	bus_close(bus);
}

START_TEST(gaps_keep_every_access_out_of_the_scan)
{
	struct panel_config config = rig_config(interface_of(_i));
	struct bus *bus;
	struct sim *sim;

	config.bus.read = true;
	/* A long cable's timing leaves room for only a few bytes in each gap. */
	config.bus.timing.cycle_ns = _i / 2 ? 5000 : 0;
	bus = rig_open(&config);
	sim = bus_get_sim(bus);
	rig_assert_draws(bus, sim, 24);
	ck_assert_uint_gt(sim_stats(sim)->scan_accesses, 0);

	sim_clear_stats(sim);
	sed1335_use_gaps(bus, gap);
	rig_draw(bus, 24, 2);
	assert_reads_glass(bus, bus_get_sim(bus));
	ck_assert(rig_shows(sim, &config.bus, 24, 2));
	ck_assert_uint_eq(sim_stats(sim)->scan_accesses, 0);
	ck_assert_uint_eq(bus_get_counts(bus)->gap_timeouts, 0);
	ck_assert_uint_eq(bus_get_counts(bus)->status_reads, sim_stats(sim)->status_reads);
	rig_assert_no_violation(sim);
	bus_close(bus);
}

START_TEST(a_gap_that_never_comes_costs_one_time_out_an_update)
{
	struct panel_config config = rig_config(RIG_8080);
	struct bus *bus;
	struct sim *sim;

	config.bus.read = true;
	config.bus.timing.gap_timeout_ns = 1000000;
	bus = rig_open(&config);
	sim = bus_get_sim(bus);
	rig_start(bus);
	if (_i < 2)
		sim_stick_lines(sim, 0x40, _i ? 0x40 : 0);
	/* The last case is a gap too short to hold a cycle. */
	sed1335_use_gaps(bus, _i < 2 ? gap : (struct gap){ 0, 1000 });
	rig_draw(bus, 4, 1);
	rig_draw(bus, 4, 1);
	ck_assert_uint_eq(bus_get_counts(bus)->gap_timeouts, 2);
	ck_assert_pstr_eq(bus_failure(bus), NULL);
	ck_assert(_i < 2 || rig_shows(sim, &config.bus, 4, 1));
	bus_close(bus);
}

START_TEST(backlight_and_power_start_off_in_either_polarity)
{
	struct panel_config config = rig_config(RIG_8080);
	struct bus *bus;
	struct sim *sim;

	config.bus.control[BUS_BACKLIGHT] = 18;
	config.bus.control[BUS_POWER] = 5;
	config.bus.backlight_polarity = config.bus.power_polarity = _i;
	bus = rig_open(&config);
	sim = bus_get_sim(bus);
	rig_start(bus);
	ck_assert(!sim_backlight_on(sim) && !sim_display_on(sim));
	bus_set_power(bus, true);
	ck_assert(!sim_backlight_on(sim) && sim_display_on(sim));
	bus_set_backlight(bus, true);
	bus_set_power(bus, false);
	ck_assert(sim_backlight_on(sim) && !sim_display_on(sim));
	bus_close(bus);
}

Suite *test_suite(void)
{
	Suite *suite = suite_create("bus/sed1335");
	TCase *tests = tcase_create("sed1335");

	tcase_set_timeout(tests, 60);
	tcase_add_loop_test(tests, full_frame_takes_the_least_time_the_crystal_allows, 0, 8);
	tcase_add_loop_test(tests, a_stall_at_any_edge_breaks_no_rule_and_costs_only_itself, 0, 8);
	tcase_add_loop_test(tests, counted_waits_keep_every_rule_and_read_no_clock, 0, 4);
	tcase_add_loop_test(tests, fewest_wires_are_enough, 0, 2);
	tcase_add_loop_test(tests, reading_never_sets_two_outputs_against_each_other, 0, 6);
	tcase_add_loop_test(tests, each_timing_setting_reaches_the_pins, 0, ARRAY_SIZE(too_fast));
	tcase_add_loop_test(tests, gaps_keep_every_access_out_of_the_scan, 0, 4);
	tcase_add_loop_test(tests, a_gap_that_never_comes_costs_one_time_out_an_update, 0, 3);
	tcase_add_loop_test(tests, backlight_and_power_start_off_in_either_polarity, 0, 2);
	suite_add_tcase(suite, tests);
	return suite;
}
