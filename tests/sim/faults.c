/* Each injected fault does the damage that it names. */
#include "tests/sim/fixture.h"
#include "tests/support/random.h"

static struct host fixture, *const host = &fixture;

static void start_module(enum sim_interface interface, uint64_t seed)
{
	struct sim_config config = { SMALL_SED1335, .interface = interface, .seed = seed };

	if (interface <= SIM_6800)
		start_sed1335(host, config);
	else
		start_st7920(host, config);
}

/* Writes 12 34 56 78 to the top row, with a fault on its data. */
static uint32_t write_row(enum sim_interface interface, enum sim_fault fault, uint32_t after)
{
	start_module(interface, 0);
	play(host, interface <= SIM_6800 ? "C 46; D 00 00; C 42" : "C 80 80");
	sim_inject(host->sim, fault, after);
	ck_assert(sim_fault_pending(host->sim));
	play(host, "D 12 34 56 78");
	ck_assert(!sim_fault_pending(host->sim));

	uint32_t row = pixels_at(host, 0, 0);

	host_finish(host);
	return row;
}

static const struct {
	enum sim_interface interface;
	enum sim_fault fault;
	uint32_t after, row;
} damage[] = {
	{ SIM_8080, SIM_FAULT_DROP_STROBE, 1, 0x12567800 },
	{ SIM_6800, SIM_FAULT_DOUBLE_STROBE, 1, 0x12343456 },
	{ SIM_8080, SIM_FAULT_ADDRESS_BIT, 1, 0x12000000 },
	{ SIM_8BIT, SIM_FAULT_DROP_STROBE, 1, 0x12560000 },
	{ SIM_8BIT, SIM_FAULT_DOUBLE_STROBE, 1, 0x12343456 },
	/* Nibbles then pair up across bytes, and every other pair starts while the chip is busy. */
	{ SIM_4BIT, SIM_FAULT_DROP_STROBE, 1, 0x13670000 },
	{ SIM_SERIAL, SIM_FAULT_DATA_BIT, 8, 0x92345678 },
	{ SIM_SERIAL, SIM_FAULT_LOST_SYNC, 0, 0x00000000 },
};

START_TEST(fault_on_a_write_spoils_the_row)
{
	ck_assert_uint_eq(write_row(damage[_i].interface, damage[_i].fault, damage[_i].after),
			  damage[_i].row);
}
END_TEST

START_TEST(data_fault_flips_one_bit)
{
	uint32_t row = write_row(_i, SIM_FAULT_DATA_BIT, 2);

	ck_assert_int_eq(__builtin_popcount(row ^ 0x12345678), 1);
}
END_TEST

START_TEST(serial_slip_lasts_until_the_next_sync)
{
	start_module(SIM_SERIAL, 0);
	play(host, "C 80 80");
	sim_inject(host->sim, _i, 9);
	play(host, "D 12 34 56 78");
	ck_assert_uint_ne(pixels_at(host, 0, 0), 0x12345678);
	sim_wait(host->sim, 83000);
	play(host, "C 36 80 80; D 12 34 56 78");
	ck_assert_uint_eq(pixels_at(host, 0, 0), 0x12345678);
	host_finish(host);
}
END_TEST

START_TEST(memory_fault_is_on_the_glass)
{
	for (int seed = 0; seed < 30; seed++) {
		start_module(_i ? SIM_8BIT : SIM_8080, seed);
		sim_inject(host->sim, SIM_FAULT_MEMORY_BIT, 0);
		ck_assert_int_ge(count_ink(host, SIM_PHASE_LIT), 1);
		host_finish(host);
	}
}
END_TEST

START_TEST(brown_out_loses_registers_and_memory)
{
	start_module(_i ? SIM_8BIT : SIM_8080, 0);
	sim_inject(host->sim, SIM_FAULT_BROWN_OUT, 0);
	ck_assert(!sim_display_on(host->sim));
	host->cleared = false;
	play(host, _i ? "C 01 0C 34 36" : SMALL_SYSTEM_SET SMALL_SCROLL "C 5B; D 0C; C 59; D 04");
	ck_assert_int_gt(count_ink(host, SIM_PHASE_LIT), 200);
	finish(host);
}
END_TEST

/* What a driver must send to an ST7920 on four lines that has no reset pin. */
static void recover_4bit_st7920(void)
{
	for (int i = 0; i < 4; i++) {
		sim_wait(host->sim, 10000001);
		host_strobe(host, false, i < 3 ? 0x30 : 0x20);
	}
	sim_wait(host->sim, 83000);
	play(host, "C 20 24 24 03 40 02 07 20 01 06 0C 24 26");
}

START_TEST(left_over_state_needs_a_full_start_up)
{
	int right[2] = { 0 };

	for (int run = 0; run < 80; run++) {
		bool full = run % 2;

		start_module(SIM_4BIT, run / 2);
		sim_inject(host->sim, SIM_FAULT_LEFT_OVER, 0);
		if (full)
			recover_4bit_st7920();
		else
			play(host, "C 20 20 01 06 0C 24 26");
		play(host, "C 80 80; D 12 34 56 78");
		right[full] += pixels_at(host, 0, 0) == 0x12345678;
		host_finish(host);
	}
	ck_assert_int_lt(right[false], 20);
	ck_assert_int_eq(right[true], 40);
}
END_TEST

START_TEST(stuck_and_shorted_lines_act_both_ways)
{
	start_module(SIM_8080, 0);
	play(host, "C 46; D 00 00; C 42");
	sim_stick_lines(host->sim, 0x81, 0x80);
	play(host, "D 0F");
	sim_mend_lines(host->sim);
	sim_short_lines(host->sim, 0x30);
	play(host, "D 1F 3F");
	sim_mend_lines(host->sim);
	play(host, "D 2F");
	ck_assert_uint_eq(pixels_at(host, 0, 0), 0x8e0f3f2f);
	play(host, "C 46; D 02 00; C 43");
	sim_stick_lines(host->sim, 0x01, 0);
	sim_short_lines(host->sim, 0x30);
	ck_assert_uint_eq(host_read(host), 0x3e);
	ck_assert_uint_eq(host_read(host), 0x0e);
	finish(host);
}
END_TEST

static void do_anything(struct random *random)
{
	int choice = random_between(random, 0, 99);

	if (choice < 30)
		host_command(host, host->config.chip == &sim_st7920_chip
					   ? random_next(random)
					   : (uint32_t)random_between(random, 0x40, 0x5d));
	else if (choice < 85)
		host_write(host, random_next(random));
	else if (choice < 90)
		host_read(host);
	else if (choice < 95)
		sim_inject(host->sim, random_between(random, 0, SIM_FAULT_KINDS - 1), 3);
	else
		sim_set(host->sim, random_next(random) & (SIM_DATA | SIM_A0 | SIM_WR | SIM_RD),
			random_next(random));
}

/* Also gives the sanitizers every register at every value. */
START_TEST(garbage_never_draws_outside_the_glass)
{
	struct random random = { _i };
	int shown = 0;

	start(host,
	      (struct sim_config){ .chip = _i <= SIM_6800 ? &sim_sed1335_chip : &sim_st7920_chip,
				   .interface = _i,
				   .width = 45,
				   .height = 30,
				   .seed = _i });
	for (int round = 0; round < 100; round++) {
		for (int i = 0; i < 100; i++)
			do_anything(&random);
		host_scan(host, round % 2);
		shown += sim_display_on(host->sim);
		for (int y = 0; y < 30; y++)
			if (host->glass[y * host->stride + 5] & 0x07)
				ck_abort_msg("ink in the padding of row %d", y);
	}
	ck_assert_int_gt(shown, 5);
	host_finish(host);
}
END_TEST

Suite *test_suite(void)
{
	Suite *suite = suite_create("sim/faults");
	TCase *tests = tcase_create("faults");

	tcase_add_loop_test(tests, fault_on_a_write_spoils_the_row, 0, ARRAY_SIZE(damage));
	tcase_add_loop_test(tests, data_fault_flips_one_bit, SIM_8080, SIM_4BIT + 1);
	tcase_add_loop_test(tests, serial_slip_lasts_until_the_next_sync, SIM_FAULT_DROP_STROBE,
			    SIM_FAULT_DOUBLE_STROBE + 1);
	tcase_add_loop_test(tests, memory_fault_is_on_the_glass, 0, 2);
	tcase_add_loop_test(tests, brown_out_loses_registers_and_memory, 0, 2);
	tcase_add_test(tests, left_over_state_needs_a_full_start_up);
	tcase_add_test(tests, stuck_and_shorted_lines_act_both_ways);
	tcase_add_loop_test(tests, garbage_never_draws_outside_the_glass, SIM_8080, SIM_SERIAL + 1);
	suite_add_tcase(suite, tests);
	return suite;
}
