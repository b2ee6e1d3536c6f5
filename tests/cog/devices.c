/* Pictures through i2c-dev and spidev, and what is said when those fail. */
#include <errno.h>
#include <linux/i2c.h>
#include <sys/stat.h>
#include <unistd.h>

#include "daemon/bus/pins.h"
#include "tests/cog/kernel.h"
#include "tests/panel/history.h"

#define OLED "panel.model = ssd1306\npanel.bus = i2c\n"

static void open_on_i2c(struct rig *rig, const char *settings)
{
	kernel_put("dev/i2c-1", "");
	kernel_configure(rig, settings);
	rig_open(rig, 1);
	rig->sim = kernel.sim;
}

START_TEST(two_settings_drive_an_oled_through_i2c_dev)
{
	struct rig rig;

	if (_i)
		kernel_connect("sh1107", 128, 128, 0x3d);
	open_on_i2c(&rig,
		    _i ? "panel.model = sh1107:128x128\npanel.bus = i2c\ni2c.address = 7A" : OLED);
	for (int step = 0; step < 30; step++) {
		history_step(&rig.stage, 0);
		rig_show(&rig);
	}
	updater_stop(&rig.updater, 0);
	ck_assert(!sim_display_on(kernel.sim));
	rig_close(&rig);
}
END_TEST

START_TEST(panel_that_is_absent_at_the_start_gets_its_picture)
{
	static const int codes[] = { EREMOTEIO, ENXIO, EIO };
	struct rig rig;

	kernel.no_answer_code = codes[_i];
	sim_unplug(kernel.sim, 0);
	open_on_i2c(&rig, OLED);
	history_step(&rig.stage, 0);
	updater_show(&rig.updater, stage_frame(&rig.stage), 0);
	rig_wait(&rig, 60000);
	ck_assert(rig.updater.report.failing);
	expect_in(rig.updater.report.failure.text, "nothing answers at address 0x3c on /tmp/");
	expect_in(rig.updater.report.failure.text, "set i2c.address");
	sim_plug_in(kernel.sim);
	rig_wait(&rig, 10000);
	ck_assert(!rig.updater.report.failing);
	rig_check(&rig);
	rig_close(&rig);
}
END_TEST

START_TEST(stuck_bus_and_lost_adapter_are_named_and_tried_again)
{
	struct rig rig;

	open_on_i2c(&rig, OLED);
	kernel.failure = ETIMEDOUT;
	stage_add(&rig.stage, 0, (struct rect){ 0, 0, 9, 9 }, 0);
	bitmap_invert(rig.stage.surfaces[0].picture);
	updater_show(&rig.updater, stage_frame(&rig.stage), 0);
	expect_in(rig.updater.report.failure.text, "stays low");
	unlink(rig.config.bus.i2c_device);
	rig_wait(&rig, 10000);
	expect_in(rig.updater.report.failure.text, "cannot open");
	kernel_put("dev/i2c-1", "");
	kernel.failure = 0;
	rig_wait(&rig, 10000);
	rig_check(&rig);
	rig_close(&rig);
}
END_TEST

static void expect_refusal(const char *advice)
{
	struct error error;
	struct rig rig;

	kernel_configure(&rig, OLED);
	ck_assert_ptr_null(bus_open(&rig.config.bus, NULL, &error));
	expect_in(error.text, advice);
}

START_TEST(bus_that_cannot_be_used_says_what_to_do)
{
	struct rig first, second;

	expect_refusal("dtparam=i2c_arm=on");
	open_on_i2c(&first, OLED);
	expect_refusal("stop the other triplaned");
	open_on_i2c(&second, OLED "i2c.address = 0x3d");
	rig_close(&first);
	rig_close(&second);

	kernel.held_address = 0x3c;
	expect_refusal("a kernel driver holds address 0x3c");
	kernel.i2c_functions = I2C_FUNC_SMBUS_QUICK;
	expect_refusal("is an SMBus");
	kernel.i2c_functions = 0;
	expect_refusal("set i2c.device to an I2C bus");
}
END_TEST

/* Root may open any file, so it looks at the folder as another user. */
START_TEST(denied_permission_names_the_group)
{
	bool is_root = geteuid() == 0;
	struct error error;
	struct bus *bus;
	struct rig rig;

	kernel_put("dev/i2c-1", "");
	kernel_configure(&rig, OLED);
	ck_assert_int_eq(chmod(rig.config.bus.i2c_device, 0), 0);
	if (is_root && seteuid(65534) < 0) {
		test_skip("there is no other user to deny a permission to");
		return;
	}
	bus = bus_open(&rig.config.bus, NULL, &error);
	ck_assert(!is_root || seteuid(0) == 0);
	ck_assert_ptr_null(bus);
	expect_in(error.text, "sudo adduser $USER i2c");
}
END_TEST

START_TEST(spidev_carries_a_picture_within_its_limit)
{
	struct controller *controller;
	struct error error;
	struct pin_map map;
	struct bus *bus;
	struct rig rig;

	kernel.spi_bufsiz = _i ? 100 : 4096;
	kernel_connect("ssd1309", 128, 64, 0);
	kernel_configure(&rig, "panel.model = ssd1309\npanel.bus = spi");
	map = pin_map_from_config(&rig.config.bus);
	bus = bus_open_on(&rig.config.bus, pins_sim_open(kernel.sim, &map, &error), NULL, &error);
	ck_assert_ptr_null(bus);
	expect_in(error.text, "dtparam=spi=on");
	expect_in(error.text, "a kernel driver may hold");
	kernel_put("dev/spidev0.0", "");
	bus = bus_open_on(&rig.config.bus, pins_sim_open(kernel.sim, &map, &error), NULL, &error);
	controller = bus ? controller_create(&rig.config, bus, &error) : NULL;
	ck_assert_msg(controller, "%s", error.text);
	rig.updater.controller = controller;
	rig.sim = kernel.sim;
	stage_init(&rig.stage, 128, 64, 1);
	ck_assert_int_eq(controller->type->start(controller, &error), 0);
	for (int step = 0; step < 30; step++) {
		history_step(&rig.stage, 0);
		rig.updater.frame = stage_frame(&rig.stage);
		controller->type->present(controller, rig.updater.frame, false);
		ck_assert_int_eq(bus_end_frame(bus, &error), 0);
		rig_check(&rig);
		frame_destroy(rig.updater.frame);
	}
	ck_assert_uint_eq(sim_stats(kernel.sim)->resets, 1);
	stage_finish(&rig.stage);
	controller_destroy(controller);
	bus_close(bus);
}
END_TEST

Suite *test_suite(void)
{
	Suite *suite = suite_create("cog/devices");
	TCase *tests = tcase_create("devices");

	tcase_add_checked_fixture(tests, kernel_set_up, kernel_tear_down);
	tcase_add_loop_test(tests, two_settings_drive_an_oled_through_i2c_dev, 0, 2);
	tcase_add_loop_test(tests, panel_that_is_absent_at_the_start_gets_its_picture, 0, 3);
	tcase_add_test(tests, stuck_bus_and_lost_adapter_are_named_and_tried_again);
	tcase_add_test(tests, bus_that_cannot_be_used_says_what_to_do);
	tcase_add_test(tests, denied_permission_names_the_group);
	tcase_add_loop_test(tests, spidev_carries_a_picture_within_its_limit, 0, 2);
	suite_add_tcase(suite, tests);
	return suite;
}
