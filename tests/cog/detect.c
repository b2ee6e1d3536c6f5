/* --detect, and the buses of each Pi that are not for a panel. */
#include <linux/i2c.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>

#include "daemon/bus/pins.h"
#include "daemon/controllers/cog/config.h"
#include "tests/cog/kernel.h"
#include "tests/config/parse.h"

#define TREE "sys/firmware/devicetree/base"
#define PUT(name, literal) kernel_put_bytes(name, literal, sizeof(literal) - 1)
#define SELECT(pin) "\0\0\0\7\0\0\0" pin "\0\0\0\1"

static const char *detect(char text[4096])
{
	FILE *out = fmemopen(text, 4096, "w");

	kernel.messages[0] = '\0';
	cog_detect(kernel.root, out);
	fclose(out);
	return text;
}

START_TEST(detect_says_how_to_switch_the_buses_on)
{
	char text[4096];

	expect_in(detect(text), "do_i2c 0");
	expect_in(text, "do_spi 0");
	expect_in(text, "No kernel display");
	config_destroy(parse(text));
}
END_TEST

START_TEST(detect_tries_two_addresses_and_prints_a_config)
{
	struct config *config;
	char text[4096];

	kernel_connect("ssd1306", 128, 64, 0x3d);
	kernel_put("dev/i2c-1", "");
	kernel_put("sys/class/i2c-dev/i2c-1/name", "bcm2835\033[2J\n");
	kernel_put_bytes("sys/class/i2c-dev/i2c-1/device/of_node/clock-frequency",
			 "\x00\x01\x86\xa0", 4);
	kernel_put("dev/i2c-20", "");
	kernel_put("sys/class/i2c-dev/i2c-20/device/of_node/compatible", "brcm,bcm2711-hdmi-i2c");
	expect_in(detect(text), "# I2C bus /dev/i2c-1, bcm2835");
	ck_assert_ptr_null(strchr(text, '\033'));
	expect_in(text, ", 100 kHz\n");
	expect_in(text, "i2c_arm_baudrate=400000");
	expect_in(text, "/dev/i2c-20\n#   It belongs to an HDMI port");
	ck_assert_str_eq(kernel.messages, " 3c:0 3d:0 3d:r 3d:r");

	config = parse(text);
	ck_assert_int_eq(config->panel.bus.kind, BUS_KIND_I2C);
	ck_assert_str_eq(config->panel.bus.i2c_device, "/dev/i2c-1");
	ck_assert_int_eq(config->panel.bus.i2c_address, 0x3d);
	config_destroy(config);

	kernel.i2c_functions = I2C_FUNC_I2C;
	sim_unplug(kernel.sim, 0);
	expect_in(detect(text), "Nothing answers at 0x3c or 0x3d");
	ck_assert_str_eq(kernel.messages, " 3c:r 3d:r");

	kernel.held_address = 0x3c;
	expect_in(detect(text), "a kernel driver holds address 0x3c");
	ck_assert_str_eq(kernel.messages, " 3d:r");
}
END_TEST

START_TEST(detect_lists_spi_buses_and_kernel_displays)
{
	char text[4096];

	kernel_put("dev/spidev0.1", "");
	kernel_put("dev/fb10", "");
	kernel_put("dev/fb2", "");
	kernel_put("sys/class/graphics/fb2/name", "fb_ili9341\n");
	kernel_put("sys/class/graphics/fb2/virtual_size", "320,240\n");
	kernel_put("sys/class/drm/card1-HDMI-A-1/status", "connected\n");
	kernel_put("sys/class/drm/card1-HDMI-A-1/modes", "1920x1080\n1280x720\n");
	kernel_put("sys/class/drm/card1-HDMI-A-2/status", "disconnected\n");
	kernel_put("sys/class/drm/card1-Writeback-1/status", "unknown\n");
	kernel_put("sys/class/drm/card0/dev", "226:0\n");
	expect_in(detect(text), "bus = spi\n[spi]\ndevice = /dev/spidev0.1\n");
	expect_in(text, "/dev/fb2, fb_ili9341, 320x240\n\n[panel]\nmodel = kernel:/dev/fb2\n");
	expect_in(strstr(text, "/dev/fb2"), "/dev/fb10\n");
	expect_in(text, "card1, HDMI-A-1, 1920x1080\n\n[panel]\nmodel = kernel:/dev/dri/card1\n");
	expect_in(text, "HDMI-A-2: nothing is connected");
	ck_assert(!strstr(text, "Writeback") && !strstr(text, "card0"));
}
END_TEST

/* A device file, and its node in the device tree. `label` may be NULL. */
static void add_device(const char *name, const char *node, const char *label)
{
	char path[256], target[256];

	snprintf(path, sizeof(path), "dev/%s", name);
	kernel_put(path, "");
	snprintf(path, sizeof(path), TREE "%s/name", node);
	kernel_put(path, "");
	snprintf(path, sizeof(path), "sys/class/%s/%s/device/of_node",
		 *name == 's' ? "spidev" : "i2c-dev", name);
	snprintf(target, sizeof(target), "../../../../firmware/devicetree/base%s", node);
	kernel_link(path, target);
	if (!label)
		return;
	snprintf(path, sizeof(path), TREE "/__symbols__/%s", label);
	kernel_put_bytes(path, node, strlen(node) + 1);
}

#define PI5_FLASH "/soc@107c000000/spi@7d004000/spidev@0"

enum flash {
	FLASH_OF_PI5,
	FLASH_WITH_OTHER_NUMBER,
	FLASH_WITH_TREE_HIDDEN,
	FLASH_WITHOUT_SYSFS,
	FLASH_OF_PI4,
	FLASH_KINDS,
};

/* Returns its device's name. */
static const char *add_flash(enum flash kind)
{
	switch (kind) {
	case FLASH_OF_PI5:
		add_device("spidev10.0", PI5_FLASH, NULL);
		return "spidev10.0";
	case FLASH_WITH_OTHER_NUMBER:
		add_device("spidev3.0", PI5_FLASH, NULL);
		return "spidev3.0";
	case FLASH_WITH_TREE_HIDDEN:
		kernel_put("dev/spidev3.0", "");
		kernel_link("sys/class/spidev/spidev3.0/device/of_node", "../base" PI5_FLASH);
		return "spidev3.0";
	case FLASH_WITHOUT_SYSFS:
		kernel_put("dev/spidev10.0", "");
		return "spidev10.0";
	default:
		add_device("spidev0.0", "/soc/spi@7e204000/spidev@0", NULL);
		PUT(TREE "/compatible", "raspberrypi,4-model-b\0brcm,bcm2711\0");
		PUT(TREE "/soc/spi@7e204000/cs-gpios",
		    SELECT("\x2b") SELECT("\x2c") SELECT("\x2d"));
		return "spidev0.0";
	}
}

START_TEST(boot_flash_is_not_offered)
{
	char text[4096];

	add_flash(_i);
	expect_in(detect(text), "leads to the Pi's boot flash");
	expect_in(text, "do_spi 0");
	ck_assert_ptr_null(strstr(text, "bus = spi"));
}
END_TEST

/* Both when the config is checked, and when the device is opened, as it may have changed since. */
static void expect_flash_refused(struct rig *rig, const char *name)
{
	struct bus_config *bus = &rig->config.bus;
	const struct pin_map map = pin_map_from_config(bus);
	struct error error = { 0 };
	struct sim *sim = pins_sim_create_module(bus, &error);

	snprintf(bus->spi_device, sizeof(bus->spi_device), "%s/%s", kernel.root, name);
	ck_assert_ptr_null(bus_open_on(bus, pins_sim_open(sim, &map, &error), NULL, &error));
	expect_in(error.text, "boot flash");
	expect_in(error.text, "do_spi 0");
	ck_assert_int_eq(kernel.calls, 0);
	ck_assert_int_eq(bus_config_resolve(bus, &error), -1);
	ck_assert_str_eq(error.keys[0], "spi.device");
	sim_destroy(sim);
}

START_TEST(boot_flash_is_refused_by_each_controller_and_path)
{
	static const char *const models[] = { "ssd1306", "pcd8544", "st7920:128x64",
					      "waveshare-2in13-v4" };
	const char *name = add_flash(_i % FLASH_KINDS);
	char settings[128], path[64];
	struct rig rig;

	snprintf(settings, sizeof(settings), "panel.model = %s\npanel.interface = %s",
		 models[_i / FLASH_KINDS],
		 strstr(models[_i / FLASH_KINDS], "7920") ? "serial" : "spi");
	snprintf(path, sizeof(path), "dev/../dev/%s", name);
	kernel_link("dev/panel", name);
	kernel_link("by-name/oled", "../dev/panel");
	/* Any other device would pass. */
	kernel_configure(&rig, settings);
	rig.config.bus.kind = BUS_KIND_SPI;
	expect_flash_refused(&rig, path);
	expect_flash_refused(&rig, "by-name/oled");
}
END_TEST

/* Only root can make a device file, so /dev/null stands for one with another name. */
START_TEST(boot_flash_is_known_by_its_device_number)
{
	struct stat status;
	char path[128];
	struct rig rig;

	kernel_configure(&rig, "panel.model = sh1106\npanel.bus = spi");
	ck_assert_int_eq(stat("/dev/null", &status), 0);
	snprintf(path, sizeof(path), "sys/dev/char/%u:%u/device/of_node", major(status.st_rdev),
		 minor(status.st_rdev));
	kernel_link(path, "../base" PI5_FLASH);
	kernel_link("dev/oled", "/dev/null");
	expect_flash_refused(&rig, "dev/oled");
}
END_TEST

START_TEST(other_spi_buses_are_offered)
{
	char text[4096];

	/* Another make of board may have a bus 10. */
	add_device("spidev10.0", "/soc/spi@1c68000/spidev@0", NULL);
	expect_in(detect(text), "device = /dev/spidev10.0\n");
	/* On a Compute Module 3, pins 40 to 45 are free. */
	add_flash(FLASH_OF_PI4);
	PUT(TREE "/compatible", "raspberrypi,3-compute-module\0brcm,bcm2837\0");
	expect_in(detect(text), "device = /dev/spidev0.0\n");
	/* A Pi 4's header, with a GPIO chip whose own number is 43. */
	PUT(TREE "/compatible", "raspberrypi,4-model-b\0brcm,bcm2711\0");
	PUT(TREE "/soc/spi@7e204000/cs-gpios", "\0\0\0\0\0\0\0\x2b\0\0\0\x08\0\0\0\1" SELECT("\7"));
	expect_in(detect(text), "device = /dev/spidev0.0\n");
	ck_assert(!strstr(text, "flash") && !strstr(text, "do_spi"));
}
END_TEST

/* Each with a camera. The module in the stand-in answers on every bus, as an OV5640 would. */
static void add_inner_buses(int model)
{
	if (model == 3) {
		add_device("i2c-2", "/soc/i2c@7e805000", "i2c2");
		add_device("i2c-10", "/soc/i2c0mux/i2c@1", NULL);
	} else if (model == 4) {
		add_device("i2c-10", "/soc/i2c0mux/i2c@1", "i2c_csi_dsi");
		add_device("i2c-20", "/soc/i2c@7ef04500", NULL);
		PUT(TREE "/soc/i2c@7ef04500/compatible", "brcm,bcm2711-hdmi-i2c\0");
		add_device("i2c-22", "/soc/i2c@7e205000", "i2c0if");
	} else {
		add_device("i2c-10", "/axi/pcie@120000/rp1/i2c@88000", "i2c_csi_dsi0");
		add_device("i2c-11", "/axi/pcie@120000/rp1/i2c@80000", "i2c_csi_dsi1");
		add_device("i2c-23", "/axi/pcie@120000/rp1/i2c@80000/pca@70/i2c@0", NULL);
		add_device("i2c-13", "/soc/i2c@7d508200", NULL);
		PUT(TREE "/soc/i2c@7d508200/compatible", "brcm,brcmstb-i2c\0");
	}
}

START_TEST(only_the_headers_i2c_buses_are_tried)
{
	char text[4096];

	add_inner_buses(_i);
	expect_in(detect(text), "do_i2c 0");
	expect_in(text, "It belongs to an HDMI port");
	expect_in(text, "It belongs to a camera or display connector");
	ck_assert_int_eq(kernel.calls, 0);

	add_device("i2c-1", "/soc/i2c@7e804000", "i2c1");
	expect_in(detect(text), "device = /dev/i2c-1\n");
	ck_assert_ptr_null(strstr(text, "do_i2c"));
	ck_assert_str_eq(kernel.messages, " 3c:0 3c:r 3c:r 3d:0");
}
END_TEST

START_TEST(bus_of_the_hat_eeprom_does_not_hide_the_hint)
{
	char text[4096];

	add_inner_buses(4);
	add_device("i2c-0", "/soc/i2c0mux/i2c@0", "i2c0");
	expect_in(detect(text), "device = /dev/i2c-0\n");
	sim_unplug(kernel.sim, 0);
	expect_in(detect(text), "pins 27 and 28");
	expect_in(text, "do_i2c 0");
}
END_TEST

static const struct {
	const char *chip;
	enum sim_cog_answers answers;
	const char *hint, *model;
} hints[] = {
	{ "ssd1306", SIM_COG_STATUS, "like an SSD1306. This is only a hint.", "ssd1306:128x64" },
	{ "ssd1309", SIM_COG_STATUS, "like an SSD1309. This is only a hint.", "ssd1309:128x64" },
	{ "sh1106", SIM_COG_STATUS, "like an SH1106. This is only a hint.", "sh1106:128x64" },
	{ "sh1107", SIM_COG_STATUS, "or else an SH1107. This is only a hint.", "ssd1306:128x64" },
	{ "sh1106", SIM_COG_ALL_ONES, NULL, "ssd1306:128x64" },
	{ "sh1106", SIM_COG_MEMORY, NULL, "ssd1306:128x64" },
	{ "sh1106", SIM_COG_NO_ANSWER, NULL, "ssd1306:128x64" },
};

START_TEST(chip_is_hinted_at_with_no_byte_written)
{
	struct config *config;
	char text[4096];

	kernel_connect(hints[_i].chip, 128, 64, 0x3c);
	sim_cog_set_answers(kernel.sim, hints[_i].answers);
	kernel_put("dev/i2c-1", "");
	config = parse(detect(text));
	ck_assert_str_eq(config->panel.model.name, hints[_i].model);
	config_destroy(config);
	ck_assert(hints[_i].hint ? !!strstr(text, hints[_i].hint) : !strstr(text, "hint"));
	ck_assert_ptr_null(strstr(kernel.messages, ":1"));
}
END_TEST

Suite *test_suite(void)
{
	Suite *suite = suite_create("cog/detect");
	TCase *tests = tcase_create("detect");

	tcase_add_checked_fixture(tests, kernel_set_up, kernel_tear_down);
	tcase_add_test(tests, detect_says_how_to_switch_the_buses_on);
	tcase_add_test(tests, detect_tries_two_addresses_and_prints_a_config);
	tcase_add_test(tests, detect_lists_spi_buses_and_kernel_displays);
	tcase_add_loop_test(tests, boot_flash_is_not_offered, 0, FLASH_KINDS);
	tcase_add_loop_test(tests, boot_flash_is_refused_by_each_controller_and_path, 0,
			    4 * FLASH_KINDS);
	tcase_add_test(tests, boot_flash_is_known_by_its_device_number);
	tcase_add_test(tests, other_spi_buses_are_offered);
	tcase_add_loop_test(tests, only_the_headers_i2c_buses_are_tried, 3, 6);
	tcase_add_test(tests, bus_of_the_hat_eeprom_does_not_hide_the_hint);
	tcase_add_loop_test(tests, chip_is_hinted_at_with_no_byte_written, 0, ARRAY_SIZE(hints));
	suite_add_tcase(suite, tests);
	return suite;
}
