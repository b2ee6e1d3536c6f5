/* i2c-dev, spidev and --detect, with a stand-in for the kernel and a scratch folder for /. */
#include <errno.h>
#include <ftw.h>
#include <limits.h>
#include <linux/i2c-dev.h>
#include <linux/i2c.h>
#include <linux/spi/spidev.h>
#include <stdarg.h>
#include <stdlib.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <unistd.h>

#include "daemon/bus/pins.h"
#include "daemon/controllers/cog/config.h"
#include "daemon/sim/cog/cog.h"
#include "tests/config/parse.h"
#include "tests/panel/history.h"
#include "tests/panel/rig.h"

static struct {
	char root[64];
	/* What is on every bus. */
	struct sim_cog_module module;
	struct sim *sim;

	unsigned long i2c_functions;
	int held_address, no_answer_code, failure;
	/* Of each I2C message: " 3c:0" for a write of no bytes, and " 3c:r" for a read. */
	char messages[256];
	uint8_t spi_mode;
	size_t spi_bufsiz;
} kernel;

static int fail_with(int code)
{
	errno = code;
	return -1;
}

static int i2c_transfer(const struct i2c_rdwr_ioctl_data *call)
{
	const struct i2c_msg *message = call->msgs;
	size_t used = strlen(kernel.messages);
	bool reads = message->flags & I2C_M_RD;

	if (call->nmsgs != 1 || message->len > 8192)
		return fail_with(EINVAL);
	snprintf(kernel.messages + used, sizeof(kernel.messages) - used, reads ? " %x:r" : " %x:%d",
		 message->addr, message->len);
	if (kernel.failure)
		return fail_with(kernel.failure);
	/* A message has a second. At 10 kHz, a Pi whose core clock is idle gives only 6,250 Hz. */
	if ((1 + message->len) * 9 > 6250)
		return fail_with(ETIMEDOUT);
	if (!sim_i2c_write(kernel.sim, message->addr, message->buf, reads ? 0 : message->len))
		return fail_with(kernel.no_answer_code);
	return 1;
}

static int spi_transfer(const struct spi_ioc_transfer *transfer)
{
	if (transfer->len > kernel.spi_bufsiz)
		return fail_with(EMSGSIZE);
	sim_spi(kernel.sim, kernel.spi_mode, transfer->speed_hz,
		(const uint8_t *)(uintptr_t)transfer->tx_buf, transfer->len);
	return (int)transfer->len;
}

/* Takes the place of the C library's, for this program. */
int ioctl(int fd, unsigned long request, ...)
{
	va_list arguments;
	void *argument;

	(void)fd;
	va_start(arguments, request);
	argument = va_arg(arguments, void *);
	va_end(arguments);
	switch (request) {
	case I2C_FUNCS:
		*(unsigned long *)argument = kernel.i2c_functions;
		return kernel.i2c_functions ? 0 : fail_with(ENOTTY);
	case I2C_SLAVE:
		return (intptr_t)argument == kernel.held_address ? fail_with(EBUSY) : 0;
	case I2C_RDWR:
		return i2c_transfer(argument);
	case SPI_IOC_WR_MODE:
		kernel.spi_mode = *(uint8_t *)argument;
		return 0;
	case SPI_IOC_MESSAGE(1):
		return spi_transfer(argument);
	default:
		return fail_with(ENOTTY);
	}
}

static void put_bytes(const char *name, const char *bytes, size_t size)
{
	char path[PATH_MAX];
	FILE *file;

	snprintf(path, sizeof(path), "%s/%s", kernel.root, name);
	for (char *slash = path + strlen(kernel.root); (slash = strchr(slash + 1, '/'));) {
		*slash = '\0';
		mkdir(path, 0700);
		*slash = '/';
	}
	file = fopen(path, "we");
	ck_assert_ptr_nonnull(file);
	ck_assert_uint_eq(fwrite(bytes, 1, size, file), size);
	fclose(file);
}

static void put(const char *name, const char *text)
{
	put_bytes(name, text, strlen(text));
}

static void connect_module(const char *chip, int width, int height, int address)
{
	struct error error;

	sim_destroy(kernel.sim);
	kernel.module = (struct sim_cog_module){ .chip = chip };
	kernel.sim = sim_create(&(struct sim_config){ .chip = &sim_cog_chip,
						      .interface = SIM_TRANSFERS,
						      .i2c_address = address,
						      .width = width,
						      .height = height,
						      .variant = &kernel.module,
						      .unwired = SIM_POWER },
				&error);
	ck_assert_ptr_nonnull(kernel.sim);
}

static void set_up(void)
{
	memset(&kernel, 0, sizeof(kernel));
	strcpy(kernel.root, "/tmp/triplane-devices-XXXXXX");
	ck_assert_ptr_nonnull(mkdtemp(kernel.root));
	kernel.i2c_functions = I2C_FUNC_I2C | I2C_FUNC_SMBUS_QUICK;
	kernel.no_answer_code = EREMOTEIO;
	kernel.spi_mode = SPI_MODE_3;
	connect_module("ssd1306", 128, 64, 0x3c);
}

static int remove_one(const char *path, const struct stat *status, int type, struct FTW *walk)
{
	(void)status;
	(void)type;
	(void)walk;
	return remove(path);
}

static void tear_down(void)
{
	sim_destroy(kernel.sim);
	nftw(kernel.root, remove_one, 8, FTW_DEPTH | FTW_PHYS);
}

static void configure(struct rig *rig, const char *settings)
{
	struct config *config;
	struct error error;
	char text[512];

	snprintf(text, sizeof(text),
		 "i2c.device = %s/dev/i2c-1\nspi.device = %s/dev/spidev0.0\n%s\n", kernel.root,
		 kernel.root, settings);
	config = parse(text);
	*rig = (struct rig){ .config = config->panel };
	config_destroy(config);
	ck_assert_int_eq(panel_config_resolve(&rig->config, &error), 0);
}

#define OLED "panel.model = ssd1306\npanel.bus = i2c\n"

static void open_on_i2c(struct rig *rig, const char *settings)
{
	put("dev/i2c-1", "");
	configure(rig, settings);
	rig_open(rig, 1);
	rig->sim = kernel.sim;
}

static void expect_in(const char *text, const char *part)
{
	ck_assert_msg(strstr(text, part), "no \"%s\" in: %s", part, text);
}

START_TEST(two_settings_drive_an_oled_through_i2c_dev)
{
	struct rig rig;

	if (_i)
		connect_module("sh1107", 128, 128, 0x3d);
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
	put("dev/i2c-1", "");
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

	configure(&rig, OLED);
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

	put("dev/i2c-1", "");
	configure(&rig, OLED);
	ck_assert_int_eq(chmod(rig.config.bus.i2c_device, 0), 0);
	if (is_root && seteuid(65534) < 0) {
		puts("skipping the test of a denied permission: there is no other user");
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
	connect_module("ssd1309", 128, 64, 0);
	configure(&rig, "panel.model = ssd1309\npanel.bus = spi");
	map = pin_map_from_config(&rig.config.bus);
	bus = bus_open_on(&rig.config.bus, pins_sim_open(kernel.sim, &map, &error), NULL, &error);
	ck_assert_ptr_null(bus);
	expect_in(error.text, "dtparam=spi=on");
	expect_in(error.text, "a kernel driver may hold");
	put("dev/spidev0.0", "");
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

	connect_module("ssd1306", 128, 64, 0x3d);
	put("dev/i2c-1", "");
	put("sys/class/i2c-dev/i2c-1/name", "bcm2835\033[2J\n");
	put_bytes("sys/class/i2c-dev/i2c-1/device/of_node/clock-frequency", "\x00\x01\x86\xa0", 4);
	put("dev/i2c-20", "");
	put("sys/class/i2c-dev/i2c-20/device/of_node/compatible", "brcm,bcm2711-hdmi-i2c");
	expect_in(detect(text), "# I2C bus /dev/i2c-1, bcm2835");
	ck_assert_ptr_null(strchr(text, '\033'));
	expect_in(text, ", 100 kHz\n");
	expect_in(text, "i2c_arm_baudrate=400000");
	expect_in(text, "/dev/i2c-20\n#   It belongs to an HDMI port");
	ck_assert_str_eq(kernel.messages, " 3c:0 3d:0");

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

	put("dev/spidev0.1", "");
	put("dev/fb10", "");
	put("dev/fb2", "");
	put("sys/class/graphics/fb2/name", "fb_ili9341\n");
	put("sys/class/graphics/fb2/virtual_size", "320,240\n");
	put("sys/class/drm/card1-HDMI-A-1/status", "connected\n");
	put("sys/class/drm/card1-HDMI-A-1/modes", "1920x1080\n1280x720\n");
	put("sys/class/drm/card1-HDMI-A-2/status", "disconnected\n");
	put("sys/class/drm/card1-Writeback-1/status", "unknown\n");
	put("sys/class/drm/card0/dev", "226:0\n");
	expect_in(detect(text), "bus = spi\n[spi]\ndevice = /dev/spidev0.1\n");
	expect_in(text, "/dev/fb2, fb_ili9341, 320x240\n\n[panel]\nmodel = kernel:/dev/fb2\n");
	expect_in(strstr(text, "/dev/fb2"), "/dev/fb10\n");
	expect_in(text, "card1, HDMI-A-1, 1920x1080\n\n[panel]\nmodel = kernel:/dev/dri/card1\n");
	expect_in(text, "HDMI-A-2: nothing is connected");
	ck_assert(!strstr(text, "Writeback") && !strstr(text, "card0"));
}
END_TEST

Suite *test_suite(void)
{
	Suite *suite = suite_create("cog/devices");
	TCase *tests = tcase_create("devices");

	tcase_add_checked_fixture(tests, set_up, tear_down);
	tcase_add_loop_test(tests, two_settings_drive_an_oled_through_i2c_dev, 0, 2);
	tcase_add_loop_test(tests, panel_that_is_absent_at_the_start_gets_its_picture, 0, 3);
	tcase_add_test(tests, stuck_bus_and_lost_adapter_are_named_and_tried_again);
	tcase_add_test(tests, bus_that_cannot_be_used_says_what_to_do);
	tcase_add_test(tests, denied_permission_names_the_group);
	tcase_add_loop_test(tests, spidev_carries_a_picture_within_its_limit, 0, 2);
	tcase_add_test(tests, detect_says_how_to_switch_the_buses_on);
	tcase_add_test(tests, detect_tries_two_addresses_and_prints_a_config);
	tcase_add_test(tests, detect_lists_spi_buses_and_kernel_displays);
	suite_add_tcase(suite, tests);
	return suite;
}
