/* Numbers are read as they were meant, or refused. */
#include <string.h>

#include "common/number.h"
#include "tests/support/suite.h"

START_TEST(reads_what_people_write)
{
	static const struct {
		const char *text;
		double value;
	} samples[] = {
		{ "42", 42 },
		{ " 42 \r\n", 42 },
		{ "42%", 42 },
		{ "42\u00a0%", 42 },
		{ "42,5", 42.5 },
		{ "4.2e1", 42 },
		{ "4,2E+1", 42 },
		{ "-.5", -0.5 },
		{ "+5.", 5 },
		{ "1.234", 1.234 },
		{ "0,125", 0.125 },
		{ "1234,567", 1234.567 },
		{ "1,234.5", 1234.5 },
		{ "1.234,5", 1234.5 },
		{ "1,234,567", 1234567 },
		{ "1'234", 1234 },
		{ "1\u202f234,5", 1234.5 },
		{ "\u22127", -7 },
		{ "４２", 42 },
	};
	struct error error;

	for (size_t i = 0; i < ARRAY_SIZE(samples); i++) {
		double value;
		bool percent;

		ck_assert_msg(number_parse_real(samples[i].text, &value, &percent, &error) == 0,
			      "%s", error.text);
		ck_assert_double_eq(value, samples[i].value);
		ck_assert(percent == (strchr(samples[i].text, '%') != NULL));
	}
}
END_TEST

START_TEST(refuses_junk_and_doubt)
{
	static const char *const samples[] = {
		"",	 " ",	  "-",	     ".",   "e1",    "1e",   "nan",
		"inf",	 "0x10",  "1e999",   "4 2", "1 234", "42x",  "42%",
		"1,2,3", "1.2.3", "1,234,5", "4²",  "--1",   "\xff", "1,234",
	};
	struct error error;
	double value = 7;

	for (size_t i = 0; i < ARRAY_SIZE(samples); i++)
		ck_assert_msg(number_parse_real(samples[i], &value, NULL, &error) < 0, "%s",
			      samples[i]);
	ck_assert_double_eq(value, 7);
	ck_assert_ptr_nonnull(strstr(error.text, "thousands or decimals"));
}
END_TEST

START_TEST(reads_integers_strictly)
{
	static const char *const bad[] = {
		"", "1.0", "1e1", "0x1", "11", "-6", "99999999999999999999"
	};
	struct error error;
	int64_t value;

	ck_assert_int_eq(number_parse_integer(" 010 ", -5, 10, &value, &error), 0);
	ck_assert_int_eq(value, 10);
	for (size_t i = 0; i < ARRAY_SIZE(bad); i++)
		ck_assert_int_eq(number_parse_integer(bad[i], -5, 10, &value, &error), -1);
	number_parse_integer("\033[2J", -5, 10, &value, &error);
	ck_assert_str_eq(error.text, "'\\x1b[2J' is not a whole number from -5 to 10");
}
END_TEST

static int64_t duration_ms(const char *text)
{
	struct error error;
	uint32_t ms;

	return number_parse_duration(text, &ms, &error) < 0 ? -1 : (int64_t)ms;
}

START_TEST(reads_durations)
{
	ck_assert_int_eq(duration_ms("0"), 0);
	ck_assert_int_eq(duration_ms("0.0001"), 1);
	ck_assert_int_eq(duration_ms("1,5"), 1500);
	ck_assert_int_eq(duration_ms("250 ms"), 250);
	ck_assert_int_eq(duration_ms("2m"), 120000);
	ck_assert_int_eq(duration_ms("49d"), 4233600000);
	ck_assert_int_eq(duration_ms("50d"), -1);
	ck_assert_int_eq(duration_ms("-1"), -1);
	ck_assert_int_eq(duration_ms("1h30m"), -1);
}
END_TEST

START_TEST(reads_sizes)
{
	struct error error;
	uint64_t bytes;

	ck_assert_int_eq(number_parse_size("1.5 MiB", &bytes, &error), 0);
	ck_assert_uint_eq(bytes, 1572864);
	ck_assert_int_eq(number_parse_size("8g", &bytes, &error), 0);
	ck_assert_uint_eq(bytes, 8589934592);
	ck_assert_int_eq(number_parse_size("16.384", &bytes, &error), -1);
	ck_assert_int_eq(number_parse_size("-1K", &bytes, &error), -1);
}
END_TEST

Suite *test_suite(void)
{
	Suite *suite = suite_create("number");
	TCase *tests = tcase_create("number");

	tcase_add_test(tests, reads_what_people_write);
	tcase_add_test(tests, refuses_junk_and_doubt);
	tcase_add_test(tests, reads_integers_strictly);
	tcase_add_test(tests, reads_durations);
	tcase_add_test(tests, reads_sizes);
	suite_add_tcase(suite, tests);
	return suite;
}
