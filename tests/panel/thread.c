/* The panel as the server uses it: settings, the mailbox, reports and pictures. */
#include <fcntl.h>
#include <semaphore.h>
#include <string.h>
#include <unistd.h>

#include "common/clock.h"
#include "daemon/controllers/sed1335/config.h"
#include "daemon/panel/panel.h"
#include "tests/panel/history.h"
#include "tests/support/suite.h"

static struct panel_config config;
static struct panel *panel;
static struct stage stage;
static sem_t notified, released;
/* Makes the thread wait in notify(), once. */
static bool holding;

static void notify(void *data)
{
	bool hold = holding;

	if (hold)
		holding = false;
	sem_post(data);
	if (hold)
		sem_wait(&released);
}

static void set_up(void)
{
	panel_config_init(&config);
	config.repair.interval_s = 0;
	sem_init(&notified, 0, 0);
	sem_init(&released, 0, 0);
}

static void start(void)
{
	struct error error;

	ck_assert_msg(panel_config_resolve(&config, &error) == 0, "%s", error.text);
	panel = panel_create(&config, NULL, notify, &notified, &error);
	ck_assert_msg(panel, "%s", error.text);
	stage_init(&stage, panel_get_info(panel)->width, panel_get_info(panel)->height, 1);
}

static void stop(void)
{
	panel_destroy(panel);
	stage_finish(&stage);
}

static struct panel_report await_last_frame(void)
{
	struct panel_report report;

	do {
		sem_wait(&notified);
		panel_get_report(panel, &report);
	} while (report.presented < stage.last_frame);
	return report;
}

static void assert_same(struct bitmap *copy, const struct bitmap *expected)
{
	ck_assert(bitmap_equal(copy, expected));
	bitmap_destroy(copy);
}

START_TEST(pictures_come_back_upright)
{
	config.rotation = 90 * _i;
	config.layers = 1 + _i % 3;
	start();
	ck_assert_int_eq(panel_get_info(panel)->width, _i % 2 ? 240 : 320);
	ck_assert_int_eq(panel_get_info(panel)->layers, config.layers);
	for (int i = 0; i < 40; i++) {
		struct frame *frame;

		history_step(&stage, 8);
		frame = stage_frame(&stage);
		panel_submit(panel, stage_frame(&stage));
		ck_assert_uint_eq(await_last_frame().violations, 0);
		assert_same(panel_copy_glass(panel, false), frame->lit);
		assert_same(panel_copy_glass(panel, true), frame->dark ? frame->dark : frame->lit);
		if (config.layers == 1 && !frame->dark && !frame->grid)
			assert_same(panel_copy_layer(panel, 0), frame->lit);
		frame_destroy(frame);
	}
	stop();
}

START_TEST(newest_frame_wins)
{
	struct panel_report report;

	holding = true;
	start();
	panel_submit(panel, stage_frame(&stage));
	await_last_frame();
	for (int i = 0; i < 5; i++)
		panel_submit(panel, stage_frame(&stage));
	sem_post(&released);
	report = await_last_frame();
	ck_assert(report.presented == 6 && report.updates == 2 && report.dropped == 4);
	ck_assert(report.wakeups <= 2 && !report.failed);
	ck_assert_str_eq(report.layers[0], "picture at 0000");
	ck_assert_str_eq(report.layers[1], "unused");
	stop();
}

/* A trace that nobody reads blocks the thread, as a GPIO call that never returns would. */
START_TEST(hung_thread_is_noticed_and_delays_nobody)
{
	struct panel_report report = { 0 };
	int ends[2];
	char bytes[4096];

	ck_assert_int_eq(pipe(ends), 0);
	ck_assert_int_ge(fcntl(ends[0], F_SETFL, O_NONBLOCK), 0);
	/* Room for the start-up, which the caller waits for. */
	ck_assert_int_ge(fcntl(ends[1], F_SETPIPE_SZ, 1 << 18), 0);
	snprintf(config.bus.trace, sizeof(config.bus.trace), "/dev/fd/%d", ends[1]);
	start();
	ck_assert(!panel_is_hung(panel, 0));
	while (!panel_is_hung(panel, 200)) {
		struct rect whole = { 0, 0, 320, 240 };

		stage_noise(&stage, stage_add(&stage, 0, whole, 0)->picture, whole);
		panel_submit(panel, stage_frame(&stage));
		bitmap_destroy(panel_copy_glass(panel, false));
		usleep(2000);
	}
	while (report.presented < stage.last_frame) {
		if (read(ends[0], bytes, sizeof(bytes)) < 0)
			usleep(1000);
		panel_get_report(panel, &report);
	}
	ck_assert(!panel_is_hung(panel, 0));
	stop();
	close(ends[0]);
	close(ends[1]);
}

/* The trace of this refresh does not fit in the pipe, so it lasts until the test reads that. */
START_TEST(a_long_refresh_is_no_hang_and_begins_the_interval)
{
	struct panel_report report;
	struct frame *frame;
	struct error error;
	char bytes[4096];
	int ends[2];

	ck_assert_int_eq(pipe(ends), 0);
	ck_assert_int_ge(fcntl(ends[1], F_SETPIPE_SZ, 1 << 16), 0);
	snprintf(config.bus.trace, sizeof(config.bus.trace), "/dev/fd/%d", ends[1]);
	ck_assert_int_eq(model_parse(&config.model, "waveshare-4in2-v2", &error), 0);
	start();
	frame = stage_frame(&stage);
	frame->lit->words[0] = 1;
	panel_submit(panel, frame);
	ck_assert_int_eq(read(ends[0], bytes, 1), 1);
	usleep(20000);
	panel_get_report(panel, &report);
	ck_assert(!report.presented && !panel_is_hung(panel, 0));
	ck_assert_uint_gt(report.next_refresh_ms, clock_now_ms() + 100000);

	ck_assert_int_ge(fcntl(ends[0], F_SETFL, O_NONBLOCK), 0);
	while (!report.presented) {
		if (read(ends[0], bytes, sizeof(bytes)) < 0)
			usleep(1000);
		panel_get_report(panel, &report);
	}
	stop();
	close(ends[0]);
	close(ends[1]);
}

START_TEST(repair_can_be_turned_on_while_running)
{
	struct panel_report report = { 0 };

	start();
	panel_set_repair(panel, &(struct repair_config){ .interval_s = 60 });
	while (!report.repair_cycles) {
		usleep(20000);
		panel_get_report(panel, &report);
	}
	ck_assert_uint_ge(report.wakeups, 1);
	ck_assert_uint_eq(report.updates, 0);
	stop();
}

START_TEST(models_are_parsed)
{
	static const struct {
		const char *name, *outcome;
	} cases[] = {
		{ "EDM1628", "edm1628" },
		{ "SED1335:240X0128", "sed1335:240x128" },
		{ "st7920:192x32", "st7920:192x32" },
		{ "hs320240", "of hs320240a, ocm320240, zx320240, edm1628, sed1335:WxH, ocmj4x4c" },
		{ "\033[2J", "no panel \"\\x1b[2J\"" },
		{ "sed1335", "needs a size" },
		{ "sed1335:320x", "needs a size" },
		{ "sed1335:-8x8", "needs a size" },
		{ "sed1335:320x240x", "needs a size" },
		{ "sed1335:99999999999x1", "needs a size" },
		{ "sed1335:640x480", "not 640x480" },
		{ "st7920:192x64", "not 192x64" },
	};

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		struct model model;
		struct error error;
		int result = model_parse(&model, cases[i].name, &error);
		const char *outcome = result == 0 ? model.name : error.text;

		ck_assert_int_eq(result, i < 3 ? 0 : -1);
		ck_assert_msg(strcasestr(outcome, cases[i].outcome), "%s", outcome);
	}
}

static void assert_refused(const char *model, const char *key)
{
	struct error error;

	ck_assert_int_eq(model_parse(&config.model, model, &error), 0);
	ck_assert_int_eq(panel_config_resolve(&config, &error), -1);
	ck_assert_msg(strstr(error.text, key), "%s", error.text);
	ck_assert_str_eq(error.keys[error.keys[1] != NULL], key);
	panel_config_init(&config);
}

START_TEST(settings_that_clash_are_refused)
{
	sed1335_settings(&config)->snow_free = true;
	assert_refused("hs320240a", "panel.read");
	sed1335_settings(&config)->dual = true;
	assert_refused("sed1335:64x33", "panel.dual");
	strcpy(config.bus.interface_name, "6800");
	assert_refused("zx320240", "panel.interface");
}

Suite *test_suite(void)
{
	Suite *suite = suite_create("thread");
	TCase *tests = tcase_create("thread");

	tcase_add_checked_fixture(tests, set_up, NULL);
	tcase_add_loop_test(tests, pictures_come_back_upright, 0, 4);
	tcase_add_test(tests, newest_frame_wins);
	tcase_add_test(tests, hung_thread_is_noticed_and_delays_nobody);
	tcase_add_test(tests, a_long_refresh_is_no_hang_and_begins_the_interval);
	tcase_add_test(tests, repair_can_be_turned_on_while_running);
	tcase_add_test(tests, models_are_parsed);
	tcase_add_test(tests, settings_that_clash_are_refused);
	suite_add_tcase(suite, tests);
	return suite;
}
