/* The e-paper driver: the bytes of an update, its pictures, its settings, and its failures. */
#include <stdlib.h>

#include "daemon/bus/signalling.h"
#include "daemon/panel/selftest.h"
#include "tests/config/parse.h"
#include "tests/epaper/fixture.h"
#include "tests/panel/history.h"

static struct rig *const rig = &fixture.rig;

#define BEGIN "RESET # busy C 12 # busy "
#define PICTURES(size) \
	"C 18 80 C 4E 00 C 4F 00 00 C 26 (" #size ") C 4E 00 C 4F 00 00 C 24 (" #size ") "
#define END(kind) "C 22 " kind " C 20 # busy C 10 01 FRAME "

#define UPDATE_2IN13(border, kind)                                             \
	BEGIN "C 01 F9 00 00 C 11 03 C 44 00 0F C 45 00 00 F9 00 C 3C " border \
	      " C 21 00 80 " PICTURES(4000) END(kind)
#define UPDATE_2IN7(border, kind) \
	BEGIN "C 11 03 C 44 00 15 C 45 00 00 07 01 C 3C " border " " PICTURES(5808) END(kind)
#define UPDATE_4IN2(border, options, kind)                                                      \
	BEGIN "C 01 2B 01 00 C 11 03 C 44 00 31 C 45 00 00 2B 01 C 3C " border " C 21 " options \
	      " " PICTURES(15000) END(kind)

static const struct {
	const char *model;
	int width, height;
	/* A full update and a partial one. */
	const char *sent;
} boards[] = {
	{ "waveshare-2in13-v4", 250, 122, UPDATE_2IN13("05", "F7") UPDATE_2IN13("80", "FF") },
	{ "waveshare-2in7-v2", 264, 176, UPDATE_2IN7("05", "F7") UPDATE_2IN7("80", "FF") },
	{ "waveshare-4in2-v2", 400, 300,
	  UPDATE_4IN2("05", "40 00", "F7") UPDATE_4IN2("80", "00 00", "FF") },
};

/* The trace on one line, without the letter D, and with only the size of each picture. */
static const char *read_trace(void)
{
	static char text[2048];
	FILE *file = fopen(fixture.trace, "re"), *out = fmemopen(text, sizeof(text), "w");
	bool in_picture = false;
	size_t bytes = 0;
	char line[128];

	text[0] = '\0';
	while (fgets(line, sizeof(line), file)) {
		line[strcspn(line, "\n")] = '\0';
		if (in_picture && line[0] == 'D') {
			bytes += strlen(line) / 3;
			continue;
		}
		if (in_picture)
			fprintf(out, "(%zu) ", bytes);
		fprintf(out, "%s ", line[0] == 'D' ? line + 2 : line);
		in_picture = !strcmp(line, "C 24") || !strcmp(line, "C 26");
		bytes = 0;
	}
	fclose(file);
	fclose(out);
	return text;
}

START_TEST(sends_exactly_one_update_for_each_picture)
{
	fixture.traced = true;
	start(boards[_i].model, "");
	ck_assert(rig->stage.width == boards[_i].width && rig->stage.height == boards[_i].height);
	show_new();
	show_new();
	ck_assert_str_eq(read_trace(), boards[_i].sent);
}
END_TEST

/* Landscape x, y is memory's y, 249 - x. The simulator is not asked. */
START_TEST(the_top_left_pixel_is_in_the_last_row_of_memory)
{
	struct frame *frame;
	char line[128], last[128] = "";
	FILE *file;

	fixture.traced = true;
	start(boards[0].model, "");
	frame = stage_frame(&rig->stage);
	frame->lit->words[0] = UINT64_C(1) << 63;
	submit(frame);
	await_refresh();
	file = fopen(fixture.trace, "re");
	while (fgets(line, sizeof(line), file) && strcmp(line, "C 22\n") != 0)
		memcpy(last, line, sizeof(last));
	fclose(file);
	ck_assert_str_eq(last + strlen(last) - 49,
			 " 7F FF FF FF FF FF FF FF FF FF FF FF FF FF FF FF\n");
}
END_TEST

START_TEST(glass_equals_composite)
{
	char settings[96];

	snprintf(settings, sizeof(settings),
		 "panel.rotation = %d\npanel.invert = %s\npins.power = %s", _i % 4 * 90,
		 _i % 5 == 4 ? "yes" : "no", _i % 2 ? "18" : "none");
	rig->now_ms += _i;
	start(boards[_i % 3].model, settings);
	glass_module()->does_not_swap = _i / 3 % 2;
	glass_module()->early_max = 1;
	show_new();
	for (int step = test_rounds(24); step > 0; step--) {
		struct frame *frame;

		history_step(&rig->stage, 8);
		frame = stage_frame(&rig->stage);
		frame->power = stage_between(&rig->stage, 0, 15);
		fixture.alarms += !stage_between(&rig->stage, 0, 4);
		submit(frame);
		if (stage_between(&rig->stage, 0, 3))
			await_refresh();
		rig_wait(rig, stage_between(&rig->stage, 0, 100) * SECOND_MS);
		/* Nothing that the chip holds between updates is relied on. */
		if (step % 4 == 0) {
			sim_inject(rig->sim, step % 8 ? SIM_FAULT_MEMORY_BIT : SIM_FAULT_BROWN_OUT,
				   0);
			show_new();
		}
	}
}
END_TEST

START_TEST(sends_nothing_while_busy_stays_high)
{
	const struct panel_report *report = &rig->updater.report;

	start(boards[0].model, "");
	sim_stick_lines(rig->sim, SIM_BUSY, SIM_BUSY);
	submit(new_picture());
	rig_wait(rig, 60 * SECOND_MS);
	ck_assert(report->failing && report->failed == 1);
	assert_contains(report->failure.text,
			"BUSY line (GPIO 24) is still high 2 s after a reset; check");
	ck_assert(sim_stats(rig->sim)->resets > 1 && sim_bus_bytes(rig->sim) == 0);

	/* No refresh has happened, so none has to be waited for. */
	sim_mend_lines(rig->sim);
	rig_wait(rig, 10 * SECOND_MS);
	ck_assert(!report->failing);
	rig_check(rig);
}
END_TEST

/* In place of the bus's own way to write: makes a fault when a command is sent. */
static struct {
	struct signalling signalling;
	void (*write)(struct bus *bus, enum cycle cycle, uint8_t byte);
	uint8_t command;
	void (*fault)(void);
} trap;

static void write_with_trap(struct bus *bus, enum cycle cycle, uint8_t byte)
{
	trap.write(bus, cycle, byte);
	if (cycle == CYCLE_COMMAND && byte == trap.command && trap.fault) {
		trap.fault();
		trap.fault = NULL;
	}
}

static void at_command(uint8_t command, void (*fault)(void))
{
	struct bus *bus = rig->updater.bus;

	trap.signalling = *bus->signalling;
	trap.write = trap.signalling.write;
	trap.signalling.write = write_with_trap;
	trap.command = command;
	trap.fault = fault;
	bus->signalling = &trap.signalling;
}

static void stick_busy(void)
{
	sim_stick_lines(rig->sim, SIM_BUSY, SIM_BUSY);
}

static void stick_busy_low(void)
{
	sim_stick_lines(rig->sim, SIM_BUSY, 0);
}

static void fail_bus(void)
{
	bus_fail(rig->updater.bus, "the bus failed");
}

static void start_and_fail(void)
{
	bus_wait(rig->updater.bus, 0);
	fail_bus();
}

START_TEST(a_refresh_that_does_not_end_is_counted_and_the_chip_put_to_rest)
{
	const struct panel_report *report = &rig->updater.report;

	start(boards[0].model, _i ? "pins.power = none" : "");
	show_new();
	at_command(0x20, stick_busy);
	submit(new_picture());
	rig_wait(rig, INTERVAL_MS);
	assert_contains(report->failure.text, "still high 20 s after a refresh began; check");
	ck_assert_int_eq(glass_stats().at_rest, !_i);

	sim_mend_lines(rig->sim);
	rig_wait(rig, SECOND_MS);
	ck_assert(glass_stats().at_rest);
	sim_clear_stats(rig->sim);
	ck_assert_uint_eq(await_refresh(), INTERVAL_MS - SECOND_MS);
	ck_assert(glass_stats().full_refreshes == 2 && refreshes() == 3);
}
END_TEST

START_TEST(a_failure_before_the_refresh_is_tried_again_soon_and_fully)
{
	start(boards[0].model, "");
	show_new();
	at_command(0x24, fail_bus);
	submit(new_picture());
	rig_wait(rig, INTERVAL_MS);
	ck_assert(rig->updater.report.failing && refreshes() == 1);
	rig_wait(rig, SECOND_MS);
	rig_check(rig);
	ck_assert_int_eq(glass_stats().full_refreshes, 2);
}
END_TEST

START_TEST(the_next_daemon_puts_a_chip_to_sleep_that_was_left_awake)
{
	start(boards[0].model, "");
	at_command(0x10, fail_bus);
	submit(new_picture());
	rig_wait(rig, 2 * SECOND_MS);
	ck_assert(refreshes() == 1 && !glass_stats().at_rest);
	crash();
	fixture.traced = true;
	start(boards[0].model, "");
	ck_assert_str_eq(read_trace(), "RESET # busy C 10 01 ");
	crash();
	start(boards[0].model, "");
	ck_assert_str_eq(read_trace(), "");
	ck_assert_uint_eq(rig->updater.report.next_refresh_ms, rig->now_ms + INTERVAL_MS);
}
END_TEST

START_TEST(a_retry_does_not_cut_the_supply_during_a_refresh)
{
	start(boards[0].model, "");
	at_command(0x20, start_and_fail);
	submit(new_picture());
	rig_wait(rig, 3 * SECOND_MS);
	ck_assert(rig->updater.report.failing && glass_stats().at_rest);
	ck_assert(rig_is_exact(rig));
}
END_TEST

START_TEST(a_busy_line_that_stays_low_does_not_cut_a_refresh_short)
{
	start(boards[0].model, "");
	at_command(0x20, stick_busy_low);
	show_new();
	sim_mend_lines(rig->sim);
	show_new();
	ck_assert_int_eq(glass_stats().full_refreshes, 2);
}
END_TEST

static const struct {
	uint32_t stuck, levels;
	const char *said;
} self_tests[] = {
	{ 0, 0, "BUSY: low after a reset, and high in deep sleep" },
	{ SIM_BUSY, SIM_BUSY, "is still high 2 s after a reset" },
	{ SIM_BUSY, 0, "stays low when the chip is told to sleep" },
	{ SIM_A0, SIM_A0, "stays low when the chip is told to sleep" },
};

START_TEST(the_self_test_checks_busy_with_no_refresh)
{
	char said[2048] = "";
	FILE *out = fmemopen(said, sizeof(said), "w");
	struct error error;

	start(boards[_i % 3].model, "");
	sim_stick_lines(rig->sim, self_tests[_i].stuck, self_tests[_i].levels);
	ck_assert_int_eq(self_test_run(rig->updater.controller, rig->updater.bus, out, &error),
			 _i ? -1 : 0);
	fclose(out);
	assert_contains(_i ? error.text : said, self_tests[_i].said);
	ck_assert_msg(!strstr(said, "BCM 24"),
		      "BUSY is the module's output, and must not be driven");
	ck_assert_int_eq(refreshes(), 0);
	ck_assert(_i || (glass_stats().at_rest && !sim_stats(rig->sim)->violations));
}
END_TEST

START_TEST(presets_have_their_own_pins)
{
	const struct pin_map *map;

	start(boards[_i].model, "");
	map = &rig->updater.bus->strobes.map;
	ck_assert_uint_eq(map->wired, PINS_A0 | PINS_RESET | PINS_POWER);
	ck_assert(map->offset[BUS_LINE(BUS_A0)] == 25 && map->offset[BUS_LINE(BUS_RESET)] == 17);
	ck_assert(map->offset[BUS_LINE(BUS_BUSY)] == 24 && map->offset[BUS_LINE(BUS_POWER)] == 18);
}
END_TEST

#define HAT "panel.model = waveshare-2in13-v4\n"

static const char *const refusals[][2] = {
	{ "panel.model = waveshare-2in13-v3", "can damage its glass" },
	{ "panel.model = ssd1680:128x296", "the only e-paper boards that work" },
	{ HAT "epaper.min_interval = 900ms", "epaper.min_interval" },
	{ HAT "epaper.min_interval = 0", "epaper.min_interval" },
	{ HAT "epaper.full_every = 1000", "epaper.full_every" },
	{ HAT "pins.busy = none", "needs pins.busy" },
	{ HAT "pins.reset = none", "needs pins.reset" },
	{ HAT "pins.a0 = 24", "pin 24 is given twice, in pins.a0 and in pins.busy" },
	{ HAT "pins.busy = 10", "the spi bus itself uses" },
	{ HAT "panel.bus = i2c", "set panel.bus to spi" },
	{ HAT "spi.speed = 21MHz", "up to 20000000 Hz" },
	{ "panel.model = waveshare-oled-hat\npins.busy = 4", "no use for pins.busy" },
};

START_TEST(refuses_what_could_do_harm)
{
	struct error error;

	ck_assert_ptr_null(try_parse(refusals[_i][0], &error));
	assert_contains(error.text, refusals[_i][1]);
}
END_TEST

Suite *test_suite(void)
{
	Suite *suite = suite_create("e-paper driver");
	TCase *tests = tcase_create("driver");

	tcase_add_checked_fixture(tests, fixture_set_up, fixture_tear_down);
	tcase_add_loop_test(tests, sends_exactly_one_update_for_each_picture, 0,
			    ARRAY_SIZE(boards));
	tcase_add_test(tests, the_top_left_pixel_is_in_the_last_row_of_memory);
	tcase_add_loop_test(tests, glass_equals_composite, 0, 12);
	tcase_add_test(tests, sends_nothing_while_busy_stays_high);
	tcase_add_loop_test(tests, a_refresh_that_does_not_end_is_counted_and_the_chip_put_to_rest,
			    0, 2);
	tcase_add_test(tests, a_failure_before_the_refresh_is_tried_again_soon_and_fully);
	tcase_add_test(tests, the_next_daemon_puts_a_chip_to_sleep_that_was_left_awake);
	tcase_add_test(tests, a_retry_does_not_cut_the_supply_during_a_refresh);
	tcase_add_test(tests, a_busy_line_that_stays_low_does_not_cut_a_refresh_short);
	tcase_add_loop_test(tests, the_self_test_checks_busy_with_no_refresh, 0,
			    ARRAY_SIZE(self_tests));
	tcase_add_loop_test(tests, presets_have_their_own_pins, 0, ARRAY_SIZE(boards));
	tcase_add_loop_test(tests, refuses_what_could_do_harm, 0, ARRAY_SIZE(refusals));
	suite_add_tcase(suite, tests);
	return suite;
}
