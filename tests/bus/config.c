/* Wiring as the user describes it: defaults, mistakes, and the printed list of wires. */
#include <stdlib.h>

#include "daemon/bus/pinout.h"
#include "tests/bus/rig.h"

static void assert_refused(struct panel_config config, const char *message)
{
	struct error error;

	ck_assert_int_eq(panel_config_resolve(&config, &error), -1);
	assert_contains(error.text, message);
}

static struct panel_config own_wiring(enum rig_interface interface)
{
	struct panel_config config = rig_config(interface);

	for (config.bus.data_count = 0; config.bus.data_count < 8; config.bus.data_count++)
		config.bus.data[config.bus.data_count] = config.bus.data_count;
	config.bus.control[BUS_A0] = 8;
	config.bus.control[interface == RIG_8080 ? BUS_WR : BUS_RD] = 9;
	return config;
}

START_TEST(default_wiring_leaves_the_serial_buses_free)
{
	struct panel_config config = rig_config(_i), again;
	struct pin_map map;

	config.bus.read = _i != RIG_SERIAL;
	rig_resolve(&config);
	map = pin_map_from_config(&config.bus);
	ck_assert(!(map.wired & (PINS_BACKLIGHT | PINS_POWER)));
	for (int line = 0; line < PINS_COUNT; line++) {
		unsigned int pin = map.offset[line];

		if (map.wired >> line & 1)
			ck_assert(pin > 3 && (pin < 7 || pin > 11) && pin != 14 && pin != 15);
	}

	memcpy(&again, &config, sizeof(again));
	rig_resolve(&again);
	ck_assert_mem_eq(again.bus.control, config.bus.control, sizeof(config.bus.control));
	ck_assert_mem_eq(&again.bus.timing, &config.bus.timing, sizeof(config.bus.timing));
}

START_TEST(own_wiring_gets_no_default_pin)
{
	struct panel_config config = own_wiring(RIG_8080);

	rig_resolve(&config);
	ck_assert_uint_eq(pin_map_from_config(&config.bus).wired, PINS_DATA | PINS_A0 | PINS_WR);
}

static void assert_interface(struct panel_config config, const char *name)
{
	strcpy(config.bus.interface_name, "Auto");
	rig_resolve(&config);
	ck_assert_str_eq(config.bus.interface->name, name);
	if (config.bus.kind == BUS_KIND_SPI)
		ck_assert_uint_eq(pin_map_from_config(&config.bus).wired, PINS_CS | PINS_RESET);
}

START_TEST(interface_follows_from_module_and_pins)
{
	struct panel_config config = rig_config(RIG_8080);

	rig_set_model(&config, "edm1628");
	assert_interface(config, "6800");

	config = rig_config(RIG_8BIT);
	assert_interface(config, "8bit");
	config.bus.kind = BUS_KIND_SPI;
	assert_interface(config, "serial");

	/* An SPI config that is tried with --bus sim. */
	config = rig_config(RIG_8BIT);
	config.bus.control[BUS_CS] = 4;
	assert_interface(config, "serial");

	config = own_wiring(RIG_4BIT);
	config.bus.data_count = 4;
	assert_interface(config, "4bit");
}

START_TEST(cycle_time_follows_the_crystal)
{
	static const uint32_t crystal_mhz[] = { 10, 8, 6, 4 }, cycle_ns[] = { 650, 750, 917, 1250 };
	struct panel_config config = rig_config(RIG_8080);

	sed1335_settings(&config)->crystal_khz = (int)crystal_mhz[_i] * 1000;
	config.bus.timing.strobe_ns = 333;
	rig_resolve(&config);
	ck_assert_uint_eq(config.bus.timing.cycle_ns, cycle_ns[_i]);
	ck_assert_uint_eq(config.bus.timing.strobe_ns, 333);
}

START_TEST(wrong_pins_are_named)
{
	struct panel_config config = own_wiring(RIG_8080);

	config.bus.data[5] = 2;
	assert_refused(config, "pin 2 is given twice in pins.data, for D2 and D5");
	config.bus.data[5] = 8;
	assert_refused(config, "pin 8 is given twice, in pins.data and in pins.a0");
	config.bus.data_count = 7;
	assert_refused(config, "pins.data has 7 pins; the 8080 interface needs 8, D0 first");

	config = rig_config(RIG_8080);
	config.bus.control[BUS_BACKLIGHT] = 17;
	assert_refused(config, "in pins.a0 and in pins.backlight (with the default wiring in use)");

	config = own_wiring(RIG_6800);
	config.bus.read = true;
	assert_refused(config, "needs pins.wr when panel.read is on");

	config = own_wiring(RIG_8BIT);
	config.bus.control[BUS_CS] = 20;
	assert_refused(config, "the 8bit interface has no use for pins.cs");
	assert_refused(own_wiring(RIG_SERIAL), "has no use for pins.data");
}

START_TEST(impossible_interfaces_are_named)
{
	struct panel_config config = rig_config(RIG_8080);

	config.bus.kind = BUS_KIND_SPI;
	assert_refused(config,
		       "hs320240a does not work with panel.bus = spi; set panel.bus to gpio");
	config.bus.kind = BUS_KIND_GPIO;
	strcpy(config.bus.interface_name, "4bit");
	assert_refused(config, "set panel.interface to 8080 or 6800");

	config = rig_config(RIG_8BIT);
	config.bus.kind = BUS_KIND_SPI;
	assert_refused(config, "panel.bus = spi cannot drive the 8bit interface");
	strcpy(config.bus.interface_name, "serial");
	config.bus.spi_speed_hz = 8000000;
	assert_refused(config, "spi.speed is 8000000");
	config.bus.read = true;
	assert_refused(config, "turn panel.read off");
}

static void assert_printed(struct panel_config config, const char *part)
{
	char *text = NULL;
	size_t size;
	FILE *out = open_memstream(&text, &size);

	rig_resolve(&config);
	config.model.type->family->print_wiring(&config, out);
	fclose(out);
	assert_contains(text, part);
	free(text);
}

START_TEST(wiring_runs_from_module_to_header)
{
	struct panel_config config = rig_config(RIG_8080);

	assert_printed(config, "  9 D0         -> U1 B1, A1            -> BCM 20 -> pin 38\n");
	assert_printed(config, "  4 /WR        -> U2 B2, A2            -> BCM 16 -> pin 36\n");
	assert_printed(config, "to 3.3 V, on the host's side: /WR, /RD, /CS, /RESET.\n");
	assert_printed(config, "unplug its power supply.\n\nhs320240a, 8080 interface");
	assert_printed(config, "to 5 V, on the module's side only: /WR, /RD, /CS, /RESET.\n");
	assert_printed(config, "U2: a 74AHCT245 on 5 V, DIR to 5 V, /OE to Q1.\n");
	assert_printed(config, "from the base, 10 kOhm to 3.3 V and 3.3 kOhm to ground.\n");
	assert_printed(config, " 18 VEE        -> that potentiometer");
	config.bus.control[BUS_POWER] = 5;
	config.bus.power_polarity = BUS_ACTIVE_LOW;
	assert_printed(config, "Warning: this power switch turns ON");
	config.bus.read = true;
	assert_printed(config, "DIR        -> U1 DIR, high writes  -> BCM 6  -> pin 31\n");
	strcpy(config.bus.chip, "1c20800.pinctrl");
	assert_printed(config, "  7 A0         -> U2 B1, A1            -> line 17\n");

	config = own_wiring(RIG_6800);
	rig_set_model(&config, "edm1628");
	assert_printed(config, "  5 R/W        -> tie to ground\n");
	assert_printed(config, "  7 /RESET     -> tie to 5 V\n");

	config = rig_config(RIG_SERIAL);
	config.bus.kind = BUS_KIND_SPI;
	assert_printed(config, "  5 SID        -> U2 B2, A2            -> BCM 10 -> pin 19\n");
	assert_printed(config, " 15 PSB        -> tie to ground\n");
	assert_printed(rig_config(RIG_4BIT), "  7 D0         -> leave open\n");
}

START_TEST(header_pins_are_distinct_and_carry_no_supply)
{
	static const int supplies[] = { 1, 2, 4, 6, 9, 14, 17, 20, 25, 30, 34, 39 };
	uint64_t seen = 0;

	for (size_t i = 0; i < ARRAY_SIZE(supplies); i++)
		seen |= UINT64_C(1) << supplies[i];
	for (unsigned int bcm = 0; bcm < 28; bcm++)
		seen |= UINT64_C(1) << pinout_header_pin(bcm);
	ck_assert(seen == (UINT64_C(1) << 41) - 2);
	ck_assert_int_eq(pinout_header_pin(28), 0);
}

Suite *test_suite(void)
{
	Suite *suite = suite_create("bus/config");
	TCase *tests = tcase_create("config");

	tcase_add_loop_test(tests, default_wiring_leaves_the_serial_buses_free, RIG_8080,
			    RIG_SERIAL + 1);
	tcase_add_test(tests, own_wiring_gets_no_default_pin);
	tcase_add_test(tests, interface_follows_from_module_and_pins);
	tcase_add_loop_test(tests, cycle_time_follows_the_crystal, 0, 4);
	tcase_add_test(tests, wrong_pins_are_named);
	tcase_add_test(tests, impossible_interfaces_are_named);
	tcase_add_test(tests, wiring_runs_from_module_to_header);
	tcase_add_test(tests, header_pins_are_distinct_and_carry_no_supply);
	suite_add_tcase(suite, tests);
	return suite;
}
