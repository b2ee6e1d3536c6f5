/* Wiring as the user describes it: defaults, mistakes, and the printed list of wires. */
#include <stdlib.h>

#include "daemon/bus/pinout.h"
#include "tests/bus/rig.h"

static void assert_refused(struct bus_config config, const char *message)
{
	struct bus_module module = config.module;
	struct error error;

	ck_assert_int_eq(bus_config_resolve(&config, &module, &error), -1);
	assert_contains(error.text, message);
}

static struct bus_config own_wiring(enum bus_interface interface)
{
	struct bus_config config = rig_config(interface);

	for (config.data_count = 0; config.data_count < 8; config.data_count++)
		config.data[config.data_count] = config.data_count;
	config.control[BUS_A0] = 8;
	config.control[interface == BUS_INTERFACE_8080 ? BUS_WR : BUS_RD] = 9;
	return config;
}

START_TEST(default_wiring_leaves_the_serial_buses_free)
{
	struct bus_config config = rig_config(_i), again;
	struct pin_map map;

	config.read = _i != BUS_INTERFACE_SERIAL;
	rig_resolve(&config);
	map = pin_map_from_config(&config);
	ck_assert(!(map.wired & (PINS_BACKLIGHT | PINS_POWER)));
	for (int line = 0; line < PINS_COUNT; line++) {
		unsigned int pin = map.offset[line];

		if (map.wired >> line & 1)
			ck_assert(pin > 3 && (pin < 7 || pin > 11) && pin != 14 && pin != 15);
	}

	memcpy(&again, &config, sizeof(again));
	rig_resolve(&again);
	ck_assert_mem_eq(again.control, config.control, sizeof(config.control));
	ck_assert_mem_eq(&again.timing, &config.timing, sizeof(config.timing));
}

START_TEST(own_wiring_gets_no_default_pin)
{
	struct bus_config config = own_wiring(BUS_INTERFACE_8080);

	rig_resolve(&config);
	ck_assert_uint_eq(pin_map_from_config(&config).wired, PINS_DATA | PINS_A0 | PINS_WR);
}

START_TEST(interface_follows_from_module_and_pins)
{
	struct bus_config config = rig_config(BUS_INTERFACE_AUTO), st7920 = config;

	config.module.interface = BUS_INTERFACE_6800;
	rig_resolve(&config);
	ck_assert_int_eq(config.interface, BUS_INTERFACE_6800);

	st7920.module = rig_module(BUS_INTERFACE_8BIT);
	config = st7920;
	rig_resolve(&config);
	ck_assert_int_eq(config.interface, BUS_INTERFACE_8BIT);

	config = st7920;
	config.kind = BUS_KIND_SPI;
	rig_resolve(&config);
	ck_assert_int_eq(config.interface, BUS_INTERFACE_SERIAL);
	ck_assert_uint_eq(pin_map_from_config(&config).wired, PINS_CS | PINS_RESET);

	/* An SPI config that is tried with --bus sim. */
	config = st7920;
	config.control[BUS_CS] = 4;
	rig_resolve(&config);
	ck_assert_int_eq(config.interface, BUS_INTERFACE_SERIAL);

	config = own_wiring(BUS_INTERFACE_4BIT);
	config.interface = BUS_INTERFACE_AUTO;
	config.data_count = 4;
	rig_resolve(&config);
	ck_assert_int_eq(config.interface, BUS_INTERFACE_4BIT);
}

START_TEST(cycle_time_follows_the_crystal)
{
	static const uint32_t crystal_mhz[] = { 10, 8, 6, 4 }, cycle_ns[] = { 650, 750, 917, 1250 };
	struct bus_config config = rig_config(BUS_INTERFACE_8080);

	config.module.crystal_hz = crystal_mhz[_i] * 1000000;
	config.timing.strobe_ns = 333;
	rig_resolve(&config);
	ck_assert_uint_eq(config.timing.cycle_ns, cycle_ns[_i]);
	ck_assert_uint_eq(config.timing.strobe_ns, 333);
}

START_TEST(wrong_pins_are_named)
{
	struct bus_config config = own_wiring(BUS_INTERFACE_8080);

	config.data[5] = 2;
	assert_refused(config, "pin 2 is given twice in pins.data, for D2 and D5");
	config.data[5] = 8;
	assert_refused(config, "pin 8 is given twice, in pins.data and in pins.a0");
	config.data_count = 7;
	assert_refused(config, "pins.data has 7 pins; the 8080 interface needs 8, D0 first");

	config = rig_config(BUS_INTERFACE_8080);
	config.control[BUS_BACKLIGHT] = 17;
	assert_refused(config, "in pins.a0 and in pins.backlight (with the default wiring in use)");

	config = own_wiring(BUS_INTERFACE_6800);
	config.read = true;
	assert_refused(config, "needs pins.wr when panel.read is on");

	config = own_wiring(BUS_INTERFACE_8BIT);
	config.control[BUS_CS] = 20;
	assert_refused(config, "the 8bit interface has no use for pins.cs");
	assert_refused(own_wiring(BUS_INTERFACE_SERIAL), "has no use for pins.data");
}

START_TEST(impossible_interfaces_are_named)
{
	struct bus_config config = rig_config(BUS_INTERFACE_8080);

	config.kind = BUS_KIND_SPI;
	assert_refused(config, "hs320240a has no serial interface");
	config.kind = BUS_KIND_GPIO;
	config.interface = BUS_INTERFACE_4BIT;
	assert_refused(config, "set panel.interface to 8080 or 6800");

	config = rig_config(BUS_INTERFACE_8BIT);
	config.kind = BUS_KIND_SPI;
	assert_refused(config, "panel.bus = spi cannot drive the 8bit interface");
	config.interface = BUS_INTERFACE_SERIAL;
	config.spi_speed_hz = 8000000;
	assert_refused(config, "spi.speed is 8000000");
	config.read = true;
	assert_refused(config, "turn panel.read off");
}

static void assert_printed(struct bus_config config, const char *part)
{
	char *text = NULL;
	size_t size;
	FILE *out = open_memstream(&text, &size);

	rig_resolve(&config);
	bus_print_wiring(&config, out);
	fclose(out);
	assert_contains(text, part);
	free(text);
}

START_TEST(wiring_runs_from_module_to_header)
{
	struct bus_config config = rig_config(BUS_INTERFACE_8080);

	assert_printed(config, "  9 D0         -> U1 B1, A1            -> BCM 20 -> pin 38\n");
	assert_printed(config, "  4 /WR        -> U2 B2, A2            -> BCM 16 -> pin 36\n");
	assert_printed(config, "to 3.3 V, on the host's side: /WR, /RD, /CS, /RESET.\n");
	assert_printed(config, " 18 VEE        -> that potentiometer");
	config.read = true;
	assert_printed(config, "DIR        -> U1 DIR, high writes  -> BCM 6  -> pin 31\n");
	strcpy(config.chip, "1c20800.pinctrl");
	assert_printed(config, "  7 A0         -> U2 B1, A1            -> line 17\n");

	config = own_wiring(BUS_INTERFACE_6800);
	strcpy(config.module.name, "edm1628");
	assert_printed(config, "  5 R/W        -> tie to ground\n");
	assert_printed(config, "  7 /RESET     -> tie to 5 V\n");

	config = rig_config(BUS_INTERFACE_SERIAL);
	config.kind = BUS_KIND_SPI;
	assert_printed(config, "  5 SID        -> U2 B2, A2            -> BCM 10 -> pin 19\n");
	assert_printed(config, " 15 PSB        -> tie to ground\n");
	assert_printed(rig_config(BUS_INTERFACE_4BIT), "  7 D0         -> leave open\n");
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

	tcase_add_loop_test(tests, default_wiring_leaves_the_serial_buses_free, BUS_INTERFACE_8080,
			    BUS_INTERFACE_SERIAL + 1);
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
