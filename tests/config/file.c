/* A config file is read as it was meant, or refused with its line and key. */
#include <stdio.h>
#include <unistd.h>

#include "daemon/controllers/sed1335/config.h"
#include "tests/config/parse.h"

START_TEST(reads_each_kind_of_value)
{
	struct config *config = parse(
		"[panel]\nmodel = EDM1628\ninterface = 8080\ncrystal = 7,3728 MHz\nrotation = 270\n"
		"invert = On\nmemory = 64\nblank_after = 10m\n"
		"night = 22:30 – 7:05\nnight_contrast = 10 %\n"
		"[pins]\nchip = pinctrl-rp1\ndata = 9, 8, 7 6 5 4 3 GPIO2\na0 = BCM10\nwr = 11\n"
		"rd = 12\nreset = none\npower_polarity = low\n"
		"[spi]\nspeed = 0.5MHz\n[timing]\nstrobe_ns = 500\n[repair]\ninterval = off\n"
		"[input]\ncalibration = 0 -1,5 1 1 0 2e-2\n"
		"[listen]\nsocket_mode = 666\n[limits]\ntext = 2K\n[log]\nlevel = warning\n");
	const struct bus_config *bus = &config->panel.bus;

	ck_assert_int_eq(config->panel.model.width, 160);
	ck_assert_int_eq(sed1335_settings(&config->panel)->crystal_khz, 7373);
	ck_assert_int_eq(config->panel.rotation, 270);
	ck_assert(config->panel.invert);
	ck_assert_int_eq(sed1335_settings(&config->panel)->memory_kib, 64);
	ck_assert_uint_eq(config->blanking.after_ms, 600000);
	ck_assert_int_eq(config->night.from_minute, 22 * 60 + 30);
	ck_assert_int_eq(config->night.until_minute, 7 * 60 + 5);
	ck_assert_int_eq(config->blanking.night_contrast, 10);
	ck_assert_str_eq(bus->interface->name, "8080");
	ck_assert_str_eq(bus->chip, "pinctrl-rp1");
	ck_assert_mem_eq(bus->data, ((int[]){ 9, 8, 7, 6, 5, 4, 3, 2 }), sizeof(bus->data));
	ck_assert_int_eq(bus->control[BUS_A0], 10);
	ck_assert_int_eq(bus->control[BUS_RESET], BUS_PIN_NONE);
	ck_assert_int_eq(bus->power_polarity, BUS_ACTIVE_LOW);
	ck_assert_uint_eq(bus->spi_speed_hz, 500000);
	ck_assert_uint_eq(bus->timing.strobe_ns, 500);
	ck_assert_int_eq(config->panel.repair.interval_s, 0);
	ck_assert_double_eq(config->input.calibration.matrix[1], -1.5);
	ck_assert_double_eq(config->input.calibration.matrix[5], 0.02);
	ck_assert_uint_eq(config->listen.socket_mode, 0666);
	ck_assert_uint_eq(config->limits.text_bytes, 2048);
	ck_assert_int_eq(config->log_level, LOG_LEVEL_WARNING);
	config_destroy(config);
}
END_TEST

static const char *const spellings[] = {
	"[panel]\nlayers=2\nblank_after=9",
	"\xef\xbb\xbf[panel]\r\nlayers = 2\r\nblank_after = 9\r\n",
	"[panel]\rlayers = 2\rblank_after = 9\r",
	"[panel]\n  layers = 2\n\t\tblank_after = 9  \n",
	"[ Panel ] # the glass\nLAYERS: 2\nblank-after = 9s\n",
	"[panel]\nlayers = 2 # not 3\nblank_after = 9;s\n",
	"[panel]\nlayers = \"2\" ; two\nblank_after = '9'\n",
	"[panel]\nlayers\u00a0=\u00a02\u00a0\n\u3000blank_after = ９\n",
	"panel.layers = 2\n[log]\npanel.blank_after = 9\n",
	"[panel]\nlayers = 2\n[log]\n[panel]\nblank_after = 9\n",
};

START_TEST(takes_any_spelling)
{
	struct config *config = parse(spellings[_i]);

	ck_assert_int_eq(config->panel.layers, 2);
	ck_assert_uint_eq(config->blanking.after_ms, 9000);
	config_destroy(config);
}
END_TEST

START_TEST(takes_utf16)
{
	static const char text[] = "\xff\xfel\0o\0g\0.\0l\0e\0v\0e\0l\0=\0e\0r\0r\0o\0r\0\r\0\n\0";
	struct error error;
	struct config *config = config_parse(text, sizeof(text) - 1,
					     &(struct options){ .config_path = "t" }, &error);

	ck_assert_ptr_nonnull(config);
	ck_assert_int_eq(config->log_level, LOG_LEVEL_ERROR);
	config_destroy(config);
}
END_TEST

START_TEST(keeps_long_lines_whole)
{
	char text[4096];

	snprintf(text, sizeof(text), "#%1000s panel.layers = 1\nstate.dir = /%01000d\n", "", 7);

	struct config *config = parse(text);

	ck_assert_int_eq(config->panel.layers, 3);
	ck_assert_uint_eq(strlen(config->state_dir), 1001);
	config_destroy(config);
}
END_TEST

START_TEST(reads_lists_and_paths)
{
	struct config *config =
		parse("[input]\ndevices = ADS7846 Touchscreen, /dev/input/event1, # two\n"
		      "devices = , \"Keys #2 ; left\", ‘Knob’\n"
		      "[listen]\ntcp = 127.0.0.1:1 [::1]:2\ntoken_file = tokens\nsocket =\n"
		      "[fonts]\nfolders = /a b:/c\nfolders = d\n");

	ck_assert_uint_eq(config->input.devices.count, 4);
	ck_assert_str_eq(config->input.devices.items[0], "ADS7846 Touchscreen");
	ck_assert_str_eq(config->input.devices.items[2], "Keys #2 ; left");
	ck_assert_str_eq(config->input.devices.items[3], "Knob");
	ck_assert_str_eq(config->listen.tcp.items[1], "[::1]:2");
	ck_assert_str_eq(config->listen.token_file, "/etc/tokens");
	ck_assert_ptr_null(config->listen.socket);
	ck_assert_str_eq(config->fonts.folders, "/a b:/c:/etc/d");
	config_destroy(config);
}
END_TEST

/* A file, and how its error goes on after the file's name. */
static const char *const mistakes[][2] = {
	{ "[panel]\n\nlayers = 4", ":3: panel.layers: '4' is not a whole number from 1 to 3" },
	{ "[panel]\nlayer = 2", ":2: unknown setting 'panel.layer'; did you mean panel.layers?" },
	{ "[pannel]\nbus = sim", ":2: unknown setting 'pannel.bus'; did you mean panel.bus?" },
	{ "[panel]\nrotate = 0",
	  ":2: unknown setting 'panel.rotate'; did you mean panel.rotation?" },
	{ "[panel]\ndwell = 2", ":2: unknown setting 'panel.dwell'; did you mean screens.dwell?" },
	{ "model = edm1628", ":1: unknown setting 'model'; did you mean panel.model?" },
	{ "[panel]\n\033[2J = 1", ":2: unknown setting 'panel.\\x1b[2J'; 'man triplane.conf'" },
	{ "[panel]\nbus = sim\nbus = gpio", ":3: panel.bus: already set on line 2" },
	{ "[panel]\nbus = usb", ":2: panel.bus: 'usb' is not sim, gpio, spi, i2c or kernel" },
	{ "[panel]\nbus = i2c\nlayers = 2", ":2: hs320240a does not work with panel.bus = i2c" },
	{ "[panel]\ninterface = \033\nlayers = 2", ":2: hs320240a has no \\x1b interface" },
	{ "panel.rotation = 45", ":1: panel.rotation: '45' is not 0, 90, 180 or 270" },
	{ "panel.memory = 48", ":1: panel.memory: '48' is not 32K or 64K" },
	/* The advice names panel.interface, which is not at fault. */
	{ "panel.model = ocmj4x4c\npanel.bus = i2c\npanel.interface = 8bit", ":2: ocmj4x4c does" },
	{ "[panel]\nbus = # later", ":2: panel.bus: no value" },
	{ "[panel]\nbus gpio # a=b", ":2: expected KEY = VALUE, not 'bus gpio # a=b'" },
	{ "[panel] bus = gpio", ":1: expected a [section] on a line of its own" },
	{ "[panel\nbus = gpio", ":1: expected a [section]" },
	{ "[panel]\n# caf\xe9", ": line 2: not valid UTF-8 (byte 0xe9); save the file as UTF-8" },
	{ "panel.invert = maybe", ":1: panel.invert: 'maybe' is not yes or no" },
	{ "panel.night = 22-7", ":1: panel.night: '22-7' is not off or two times" },
	{ "panel.night = 10:00pm-7:00am", ":1: panel.night: '10:00pm-7:00am' is not" },
	{ "panel.night = 22:60-07:00", ":1: panel.night: '22:60-07:00' is not" },
	{ "panel.night = 22:00-24:01", ":1: panel.night: '22:00-24:01' is not" },
	{ "panel.night = 22:00", ":1: panel.night: '22:00' is not" },
	{ "panel.night = 07:00-7:00", ":1: panel.night: it starts and ends at the same time" },
	{ "panel.night_contrast = 101", ":1: panel.night_contrast: '101' is not from 0 to 100" },
	{ "panel.night_contrast = 0.1", ":1: panel.night_contrast: '0.1' is not a whole number" },
	{ "panel.crystal = 10000", ":1: panel.crystal: '10000' is not from 1 to 20 MHz" },
	{ "panel.model = hd44780", ":1: panel.model: " },
	{ "pins.data = 1 2 3 4 5 6 7 8 9", ":1: pins.data: needs 8 pins" },
	{ "pins.a0 = -1", ":1: pins.a0: '-1' is not a GPIO number or none" },
	{ "repair.interval = 1.5",
	  ":1: repair.interval: use auto, or a time: '1.5' is not a whole number of seconds" },
	{ "screens.dwell = 0", ":1: screens.dwell: '0' is not from 0.01 to 86400 seconds" },
	{ "limits.memory = 64", ":1: limits.memory: '64' is not from 1024 to" },
	{ "listen.socket_mode = 0680", ":1: listen.socket_mode: '0680' is not a file mode" },
	{ "listen.tcp = 7335", ":1: listen.tcp: '7335' is not HOST:PORT" },
	{ "input.devices = Keys #2", ":1: input.devices: '#' may or may not start a comment" },
	{ "input.devices = \"a\" \"b\"", ":1: input.devices: quotes must go around the whole" },
	{ "input.devices = a,b,c,d,e,f,g,h,i,j,k,l,m,n,o,p,q", ":1: input.devices: more than 16" },
	{ "input.calibration = 1 0 0 0 1", ":1: input.calibration: needs the six numbers" },
	{ "input.calibration = 0,0,0,0,0,0", ":1: input.calibration: puts every touch on one" },
	{ "state.dir = ~/state", ":1: state.dir: '~' is not expanded" },
	{ "state.dir = “/a", ":1: state.dir: quotes must go around the whole value" },
	{ "[pins]\nbacklight = 5\n\npower = 5\n[log]\nlevel = info", ":4: " },
};

START_TEST(names_the_mistake)
{
	struct error error;
	char expected[200];
	int size = snprintf(expected, sizeof(expected), "/etc/t.conf%s", mistakes[_i][1]);

	ck_assert_ptr_null(try_parse(mistakes[_i][0], &error));
	error.text[size] = '\0';
	ck_assert_str_eq(error.text, expected);
}
END_TEST

START_TEST(another_controllers_setting_gets_a_warning)
{
	struct config *config = parse("panel.dual = yes\npanel.model = ocmj4x4c\npanel.rom = big5");
	FILE *file = tmpfile();
	char text[256] = "";
	struct log *log;

	ck_assert_int_ge(dup2(fileno(file), STDERR_FILENO), 0);
	log = log_create("test");
	config_log_warnings(config, log);
	ck_assert_int_gt(pread(fileno(file), text, sizeof(text) - 1, 0), 0);
	ck_assert_ptr_nonnull(strstr(
		text,
		"/etc/t.conf:1: panel.dual is for sed1335 panels, and has no effect on ocmj4x4c"));
	ck_assert_ptr_null(strstr(text, "panel.rom"));
	log_destroy(log);
	fclose(file);
	config_destroy(config);
}
END_TEST

START_TEST(needs_the_file_that_was_named)
{
	struct error error;

	ck_assert_ptr_null(config_load(&(struct options){ .config_path = "no/such.conf" }, &error));
	ck_assert_ptr_nonnull(strstr(error.text, "no/such.conf: No such file"));
	ck_assert_ptr_null(config_load(&(struct options){ .config_path = "/dev/zero" }, &error));
	ck_assert_str_eq(error.text, "/dev/zero: longer than 262144 bytes");
}
END_TEST

Suite *test_suite(void)
{
	Suite *suite = suite_create("config file");
	TCase *tests = tcase_create("file");

	tcase_add_test(tests, reads_each_kind_of_value);
	tcase_add_loop_test(tests, takes_any_spelling, 0, ARRAY_SIZE(spellings));
	tcase_add_test(tests, takes_utf16);
	tcase_add_test(tests, keeps_long_lines_whole);
	tcase_add_test(tests, reads_lists_and_paths);
	tcase_add_loop_test(tests, names_the_mistake, 0, ARRAY_SIZE(mistakes));
	tcase_add_test(tests, another_controllers_setting_gets_a_warning);
	tcase_add_test(tests, needs_the_file_that_was_named);
	suite_add_tcase(suite, tests);
	return suite;
}
