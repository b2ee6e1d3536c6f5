/* What is the same on every interface: the trace, failure, the walk, and uneven calls. */
#include <errno.h>
#include <stdlib.h>
#include <unistd.h>

#include "tests/bus/rig.h"
#include "tests/bus/spy.h"

static void assert_trace(int fd, const char *expected)
{
	char text[1024] = "";

	ck_assert_int_ge(pread(fd, text, sizeof(text) - 1, 0), 0);
	ck_assert_str_eq(text, expected);
}

START_TEST(trace_is_on_disk_when_the_frame_ends)
{
	struct panel_config config = rig_config(RIG_8080);
	const uint8_t address[] = { 0x00, 0x1a };
	struct error error;
	struct bus *bus;
	uint8_t data[2];
	int fd;

	strcpy(config.bus.trace, "/tmp/triplane-trace-XXXXXX");
	fd = mkstemp(config.bus.trace);
	config.bus.read = true;
	bus = rig_open(&config);
	unlink(config.bus.trace);

	bus_reset(bus);
	bus_comment(bus, "two\nlines");
	bus_command(bus, 0x4c);
	bus_command(bus, 0x46);
	bus_write(bus, address, 1);
	bus_write(bus, address + 1, 1);
	bus_command(bus, 0x47);
	bus_read(bus, data, 2);
	sim_stick_lines(bus_get_sim(bus), SIM_DATA, 0x40);
	bus_read_status(bus);
	ck_assert_int_eq(bus_end_frame(bus, &error), 0);
	assert_trace(fd,
		     "RESET\n# two\\x0alines\nC 4C\nC 46\nD 00 1A\nC 47\nR 00 1A\nS 40\nFRAME\n");
	bus_close(bus);
	close(fd);
}

START_TEST(trace_trouble_is_told_but_spares_the_panel)
{
	struct panel_config config = rig_config(RIG_8080);
	struct error error;
	struct bus *bus;

	strcpy(config.bus.trace, "/dev/full");
	bus = rig_open(&config);
	rig_assert_draws(bus, bus_get_sim(bus), 60);
	bus_close(bus);

	strcpy(config.bus.trace, "/dev/null/trace");
	ck_assert_ptr_null(bus_open(&config.bus, NULL, &error));
	assert_contains(error.text, "cannot write the trace to /dev/null/trace");
}

START_TEST(failure_sticks_until_a_retry)
{
	struct panel_config config = rig_config(_i);
	struct bus *bus = rig_open(&config);
	struct sim *sim = bus_get_sim(bus);
	struct error error;

	rig_assert_draws(bus, sim, 2);
	bus_fail(bus, "first");
	bus_fail(bus, "second");
	rig_draw(bus, 2, 2);
	ck_assert(rig_shows(sim, &config.bus, 2, 1));
	ck_assert_int_eq(bus_flush(bus, &error), -1);
	ck_assert_str_eq(error.text, "first");

	ck_assert_int_eq(bus_retry(bus, &error), 0);
	ck_assert_ptr_eq(bus_get_sim(bus), sim);
	rig_start(bus);
	rig_draw(bus, 2, 2);
	ck_assert(rig_shows(sim, &config.bus, 2, 2));
	bus_close(bus);
}

START_TEST(no_call_follows_one_that_failed)
{
	struct panel_config config = rig_config(_i);
	struct spy spy;
	struct bus *bus = spy_open(&spy, &config);
	struct error error;

	rig_start(bus);
	spy.failing_call = spy.calls + 7;
	rig_draw(bus, 2, 1);
	bus_reset(bus);
	bus_set_backlight(bus, true);
	ck_assert_uint_eq(spy.calls, spy.failing_call);
	ck_assert_int_eq(bus_end_frame(bus, &error), -1);
	assert_contains(error.text, strerror(ENODEV));
	spy_close(&spy, bus);
}

START_TEST(a_byte_takes_two_calls_and_a_change_of_a0_one)
{
	static const uint8_t data[] = { 0x00, 0xff, 0xff, 0x5a };
	struct panel_config config = rig_config(_i);
	struct spy spy;
	struct bus *bus = spy_open(&spy, &config);

	rig_start(bus);
	bus_command(bus, _i == RIG_8BIT ? 0x80 : 0x42);
	spy.calls = 0;
	bus_write(bus, data, sizeof(data));
	ck_assert_uint_eq(spy.calls, 1 + 2 * sizeof(data));
	spy_close(&spy, bus);
}

/* As a kernel sets them: one by one, with the thread held up at any point. */
START_TEST(lines_may_change_in_any_order_and_at_any_pace)
{
	struct panel_config config = rig_config(RIG_8080 + _i % 5);
	struct spy spy;
	struct bus *bus;

	config.bus.read = _i / 5 % 2 && strcmp(config.bus.interface_name, "serial") != 0;
	bus = spy_open(&spy, &config);
	spy.uneven = true;
	spy.stall_one_in = 50;
	spy.random.state = _i;
	rig_assert_draws(bus, spy.sim, 16);
	bus_read_status(bus);
	rig_draw(bus, 16, 2);
	rig_assert_no_violation(spy.sim);
	ck_assert_uint_ge(spy.shortest_latch_gap_ns, config.bus.timing.cycle_ns);
	spy_close(&spy, bus);
}

START_TEST(closing_leaves_every_line_idle)
{
	struct panel_config config = rig_config(_i);
	struct spy spy;
	struct bus *bus;

	config.bus.read = _i != RIG_SERIAL;
	config.bus.control[BUS_BACKLIGHT] = 18;
	config.bus.control[BUS_POWER] = 5;
	bus = spy_open(&spy, &config);
	rig_start(bus);
	bus_set_backlight(bus, true);
	bus_set_power(bus, true);
	bus_read_status(bus);
	bus_close(bus);
	ck_assert_uint_eq((sim_levels(spy.sim) ^ spy.map.idle) & spy.map.wired, 0);
	rig_assert_no_violation(spy.sim);
	spy_finish(&spy);
}

static char *walk(struct bus *bus)
{
	char *text = NULL;
	size_t size;
	FILE *out = open_memstream(&text, &size);

	for (int line = 0; line < PINS_COUNT; line++)
		bus_walk_line(bus, line, 2000, out);
	ck_assert_pstr_eq(bus_failure(bus), NULL);
	fclose(out);
	return text;
}

START_TEST(walk_moves_each_line_alone_and_safely)
{
	struct panel_config config = rig_config(RIG_8080 + _i % 5);
	struct spy spy;
	struct bus *bus;
	char *text;

	config.bus.read = _i / 5 && strcmp(config.bus.interface_name, "serial") != 0;
	config.bus.control[BUS_BACKLIGHT] = 18;
	bus = spy_open(&spy, &config);
	text = walk(bus);
	ck_assert_uint_eq(spy.dwelt_alone, pin_map_from_config(&config.bus).wired);
	ck_assert_uint_eq(sim_stats(spy.sim)->violations_of[SIM_VIOLATION_CONTENTION], 0);
	ck_assert_uint_eq(sim_stats(spy.sim)->violations_of[SIM_VIOLATION_DC], 0);
	assert_contains(text, "backlight BCM 18, header pin 12: high for 2.0 s\n");
	free(text);
	spy_close(&spy, bus);
}

START_TEST(walk_reads_only_where_the_data_lines_can_let_go)
{
	struct panel_config config = rig_config(RIG_8080);
	struct spy spy;
	struct bus *bus;
	char *text;

	config.bus.read = _i;
	config.bus.control[BUS_CS] = BUS_PIN_NONE;
	bus = spy_open(&spy, &config);
	text = walk(bus);
	assert_contains(text, _i ? "module pin 5: low for 2.0 s" : "module pin 5: stays high");
	ck_assert_uint_eq(sim_stats(spy.sim)->violations_of[SIM_VIOLATION_CONTENTION], 0);
	free(text);
	spy_close(&spy, bus);
}

Suite *test_suite(void)
{
	const int first = RIG_8080, end = RIG_SERIAL + 1;
	Suite *suite = suite_create("bus/bus");
	TCase *tests = tcase_create("bus");

	tcase_set_timeout(tests, 60);
	tcase_add_test(tests, trace_is_on_disk_when_the_frame_ends);
	tcase_add_test(tests, trace_trouble_is_told_but_spares_the_panel);
	tcase_add_loop_test(tests, failure_sticks_until_a_retry, first, end);
	tcase_add_loop_test(tests, no_call_follows_one_that_failed, first, end);
	tcase_add_loop_test(tests, a_byte_takes_two_calls_and_a_change_of_a0_one, first, RIG_4BIT);
	tcase_add_loop_test(tests, lines_may_change_in_any_order_and_at_any_pace, 0, 20);
	tcase_add_loop_test(tests, closing_leaves_every_line_idle, first, end);
	tcase_add_loop_test(tests, walk_moves_each_line_alone_and_safely, 0, 10);
	tcase_add_loop_test(tests, walk_reads_only_where_the_data_lines_can_let_go, 0, 2);
	suite_add_tcase(suite, tests);
	return suite;
}
