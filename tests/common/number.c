/* Numbers are read as they were meant, or refused. */
#include <stdlib.h>
#include <string.h>

#include "common/text/printable.h"
#include "common/value/number.h"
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
	ck_assert_int_eq(duration_ms("2 MIN"), 120000);
	ck_assert_int_eq(duration_ms("2us"), -1);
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
	ck_assert_int_eq(number_parse_size("1 Hz", &bytes, &error), -1);
	ck_assert_int_eq(number_parse_size("2mb", &bytes, &error), 0);
	ck_assert_uint_eq(bytes, 2097152);
}
END_TEST

START_TEST(reads_frequencies)
{
	struct error error;
	double hz;

	ck_assert_int_eq(number_parse_quantity("8 mhz", "Hz", 1, "", &hz, &error), 0);
	ck_assert_double_eq(hz, 8e6);
	ck_assert_int_eq(number_parse_quantity("200k", "Hz", 1e6, "", &hz, &error), 0);
	ck_assert_double_eq(hz, 2e5);
	ck_assert_int_eq(number_parse_quantity("2Ki", "Hz", 1, "", &hz, &error), -1);
}
END_TEST

START_TEST(tells_numbers_from_text_and_from_no_value)
{
	static const struct {
		const char *text;
		double value;
		const char *unit;
	} numbers[] = {
		{ "21.5°C", 21.5, "°C" },
		{ " 21,5\u00a0°C \r\n", 21.5, "°C" },
		{ "73%", 73, "%" },
		{ "７３％", 73, "%" },
		{ "-3", -3, "" },
		{ "9.8 MB/s", 9.8, "MB/s" },
		{ "12 µg/m³", 12, "µg/m³" },
		{ "4 m3", 4, "m3" },
		{ "1e3W", 1000, "W" },
		{ "25度", 25, "度" },
		{ "60.2'C", 60.2, "°C" },
		{ "temp=60.2'C", 60.2, "°C" },
		{ "frequency(48)=1500398464", 1500398464, "" },
	};
	static const char *const texts[] = {
		"open",	 "12:30", "10.0.0.1", "2024-01-02", "3 days ago", "1h30",
		"0x10",	 "1,234", "1/2",      "3/10",	    "4 2",	  "1e999",
		"5\xff", "1–2",	  "5\033",    "Nancy",	    "x=5",	  "5'11",
	};
	static const char *const nothing[] = {
		"",	" ",	"unavailable", "Unknown", "NaN", "-nan",
		"null", "None", "#N/A",	       "--",	  "inf",
	};

	for (size_t i = 0; i < ARRAY_SIZE(numbers); i++) {
		struct number_reading reading = number_parse_reading(numbers[i].text);

		ck_assert_msg(reading.kind == NUMBER_VALUE, "%s", numbers[i].text);
		ck_assert_double_eq(reading.value, numbers[i].value);
		ck_assert_str_eq(reading.unit, numbers[i].unit);
	}
	for (size_t i = 0; i < ARRAY_SIZE(texts); i++)
		ck_assert_msg(number_parse_reading(texts[i]).kind == NUMBER_TEXT, "%s", texts[i]);
	for (size_t i = 0; i < ARRAY_SIZE(nothing); i++) {
		ck_assert_int_eq(number_parse_reading(nothing[i]).kind, NUMBER_NO_VALUE);
		ck_assert_double_nan(number_parse_reading(nothing[i]).value);
	}
}
END_TEST

static double measured(const char *text, const char *unit)
{
	struct number_reading reading;
	struct error error;

	return number_parse_measurement(text, unit, &reading, &error) < 0 ? -1 : reading.value;
}

START_TEST(converts_multiples_and_refuses_other_units)
{
	ck_assert_double_eq(measured("21.5°C", "°C"), 21.5);
	ck_assert_double_eq(measured("21.5 C", "°C"), 21.5);
	ck_assert_double_eq(measured("21.5°C", NULL), 21.5);
	ck_assert_double_eq(measured("25%", "l"), 25);
	ck_assert_double_eq(measured("2 kW", "W"), 2000);
	ck_assert_double_eq(measured("500 kB/s", "MB/s"), 0.5);
	ck_assert_double_eq(measured("2KiB", "B"), 2048);
	ck_assert_double_eq(measured("70°F", "°C"), -1);
	ck_assert_double_eq(measured("5M", "k"), 5000);
	ck_assert_double_eq(measured("512Mi", "Gi"), 0.5);
	ck_assert_double_eq(measured("60mph", "kph"), -1);
	ck_assert_double_eq(measured("5 min", "in"), -1);
	ck_assert_double_eq(measured("5 mi", "Mi"), -1);
	ck_assert_double_eq(measured("3 dB", "B"), -1);
	ck_assert_double_eq(measured("1 Mb", "MB"), -1);
	ck_assert_double_eq(measured("2 min", "s"), 120);
	ck_assert_double_eq_tol(measured("500cm3", "m3"), 0.0005, 1e-15);
	ck_assert_double_eq_tol(measured("2 km²", "m2"), 2e6, 1e-6);
	ck_assert_double_eq_tol(measured("1013 mbar", "hPa"), 1013, 1e-9);
	ck_assert_double_eq(measured("temp=60.2'C", "°C"), 60.2);
	ck_assert_double_eq(measured("1e39", NULL), -1);
	ck_assert_double_eq(measured("lots", NULL), -1);
	ck_assert_double_nan(measured("null", "W"));
}
END_TEST

START_TEST(strips_what_was_meant_for_a_terminal)
{
	static const char *const samples[][2] = {
		{ "\033[32mOK\033[0m", "OK" },
		{ "\033[1;31mred\033(B\033=\xc2\x9b"
		  "0m!\033",
		  "red!" },
		{ "\033]0;title\aa\033]8;;url\033\\b", "ab" },
		{ "\033]never ended\nnext\033[1\n\033[é", "\nnext\né" },
		{ "a\r\n10%\r20%\rdone\r", "a\ndone" },
		{ "x\n\bé\bu\a\x7f\xc2\x85\tv", "x\nu\tv" },
	};

	for (size_t i = 0; i < ARRAY_SIZE(samples); i++) {
		char *text = strdup(samples[i][0]);

		ck_assert_uint_eq(printable_strip(text), strlen(samples[i][1]));
		ck_assert_str_eq(text, samples[i][1]);
		free(text);
	}

	char line[] = " \033[1ma\tb\n\u2028\xffé\n";

	ck_assert_uint_eq(printable_flatten(line), strlen("a b é"));
	ck_assert_str_eq(line, "a b é");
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
	tcase_add_test(tests, reads_frequencies);
	tcase_add_test(tests, tells_numbers_from_text_and_from_no_value);
	tcase_add_test(tests, converts_multiples_and_refuses_other_units);
	tcase_add_test(tests, strips_what_was_meant_for_a_terminal);
	suite_add_tcase(suite, tests);
	return suite;
}
