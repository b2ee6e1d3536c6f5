/* What is shown of a value is the value, and its level is what its limits say. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "common/value/shown.h"
#include "common/value/timestamp.h"
#include "common/value/unit.h"
#include "tests/support/random.h"
#include "tests/support/suite.h"

/* 2026-03-03 14:05 UTC */
#define NOW_MS 1772546700000
#define AS(name) .style = TRIPLANE_READING_##name
#define OK TRIPLANE_LEVEL_OK
#define WARNING TRIPLANE_LEVEL_WARNING
#define CRITICAL TRIPLANE_LEVEL_CRITICAL

/* A meaning in which 0 is not set. */
struct sample {
	const char *text, *shown;
	enum triplane_level expected;
	enum triplane_reading_style style;
	const char *unit, *words, *warn, *critical, *decimals, *limit_unit;
	double min, max, multiply;
	enum triplane_level level;
	uint32_t stale_ms;
	uint64_t age_ms;
};

#define COPY(out, text) snprintf(out, sizeof(out), "%s", (text) ? (text) : "")

static struct shown show(struct sample sample)
{
	struct value value = { .meaning = MEANING_NONE };
	struct meaning *meaning = &value.meaning;
	struct error error;
	struct shown shown;

	COPY(value.text, sample.text);
	COPY(value.limit_unit, sample.limit_unit);
	COPY(meaning->unit, sample.unit);
	COPY(meaning->words, sample.words);
	COPY(meaning->warn, sample.warn);
	COPY(meaning->critical, sample.critical);
	meaning->style = sample.style;
	meaning->min = sample.min != 0 ? sample.min : NAN;
	meaning->max = sample.max != 0 ? sample.max : NAN;
	meaning->multiply = sample.multiply != 0 ? sample.multiply : NAN;
	meaning->decimals = sample.decimals ? sample.decimals[0] - '0' : TRIPLANE_DECIMALS_AUTO;
	meaning->level = sample.level;
	meaning->stale_ms = sample.stale_ms;
	ck_assert_msg(meaning_check_words(meaning->words, &error) == 0 &&
			      meaning_check_when(meaning->warn, &error) == 0 &&
			      meaning_check_when(meaning->critical, &error) == 0,
		      "%s", error.text);
	shown_make(&shown, &value, sample.age_ms, NOW_MS);
	return shown;
}

#define SHOW(...) show((struct sample){ .text = __VA_ARGS__ })
#define ROW(...)                    \
	{                           \
		.text = __VA_ARGS__ \
	}

/* clang-format off */
static const struct sample samples[] = {
	/* As written, unless no person would write it so. */
	ROW("-19.0", "-19.0"),
	ROW(" 21,50 °C", "21,50°C"),
	ROW("７３％", "73%"),
	ROW("1'234.5", "1'234.5"),
	ROW("52.520008", "52.520008"),
	ROW("0.00001234", "0.00001234"),
	ROW("18446744073709551615", "18446744073709551615"),
	ROW("21.299999237060547", "21.3"),
	ROW("18.916845321655273%", "18.92%"),
	ROW("18.901234567890123%", "18.90%"),
	ROW("0.30000000000000004", "0.3"),
	ROW("0.012345678901234", "0.0123"),
	ROW("1'234.567890123", "1234.57"),
	ROW("1\u00a0234,567890123", "1234,57"),
	ROW("１２３４.５６７８９０１２３", "1234.57"),
	ROW("1.5e+07", "15000000"),
	ROW("1e-30", "1e-30"),
	ROW("temp=60.2'C", "60.2°C"),
	ROW("9800000", "9.8 MB/s", .unit = "B/s"),
	ROW("999999", "1 MW", .unit = "W"),
	ROW("1572864", "1.5 GiB", .unit = "KiB"),
	ROW("1200000", "1200000 rpm", .unit = "rpm"),
	ROW("101325 Pa", "101325 Pa"),

	ROW("48312", "48.31°C", .multiply = 0.001, .unit = "°C"),
	ROW("210", "21.0", .multiply = 0.1),
	ROW("0.73", "73%", .multiply = 100, .unit = "%"),
	ROW("1500 W", "1.50 kW", .multiply = 0.001, .unit = "kW"),
	ROW("1e308", "--", WARNING, .multiply = 10),
	ROW("2.675", "2.68", .decimals = "2"),
	ROW("2.5", "3", .decimals = "0"),
	ROW("-0.04", "0.0", .decimals = "1"),
	ROW("7", "7.00", .decimals = "2"),
	ROW("12345678901234567890", "1.235e+19", .decimals = "0"),
	ROW("18.916845321655273%", "18.916845321655273%", AS(TEXT)),
	ROW("18.916845321655273%", "19%", AS(TEXT), .decimals = "0"),

	ROW("Infinity", "Infinity", AS(TEXT)),
	ROW("Unknown", "Unknown"),
	ROW("Na", "Na"),
	ROW("None", "None", AS(TEXT)),
	ROW("unavailable", "--", WARNING, AS(TEXT)),
	ROW("Unknown", "--", WARNING, .unit = "°C"),
	ROW("None", "--", WARNING),
	ROW("NaN", "--", WARNING),
	ROW("", "--", WARNING),
	ROW("a\tb\nc", "a b\nc"),
	ROW("12:04\tLeeds\n12:19\tYork\n", "12:04\tLeeds\n12:19\tYork", AS(LIST)),

	ROW("19/58 GB", "19/58 GB"),
	ROW("900M / 2G", "0.900/2 G"),
	ROW("19327352832/58000000000", "19.3/58 GB", .unit = "B"),
	ROW("19/58 GB", "19/58 GB", WARNING, .warn = "30%", .critical = "above 20000 MB"),

	ROW("273600", "3d 4h", AS(DURATION)),
	ROW("303", "5m 3s", AS(DURATION)),
	ROW("90m", "1h 30m", AS(DURATION)),
	ROW("0.25", "250ms", AS(DURATION)),
	ROW("0", "0s", AS(DURATION)),
	ROW("-1500", "-1.5s", AS(DURATION), .unit = "ms"),
	ROW("5 kg", "5 kg", AS(DURATION)),
	ROW("540", "9m 0s", CRITICAL, AS(DURATION), .critical = "below 10m"),
	ROW("2026-03-03T09:30:00Z", "10:30", AS(TIME)),
	ROW("2026-03-04 07:15", "4 Mar 07:15", AS(TIME)),
	ROW("2026-07-01T10:00:00.123456+00:00", "1 Jul 12:00", AS(TIME)),
	ROW("2026-03-10", "10 Mar", AS(TIME)),
	ROW("1700000000", "2023-11-14", AS(TIME)),
	ROW("2222222222", sizeof(time_t) > 4 ? "2040-06-02" : "2222222222", AS(TIME)),
	ROW("1772545980", "12m ago", AS(AGE)),
	ROW("1772545980000", "12m ago", AS(AGE)),
	ROW("2026-03-03T12:05:00-0500", "in 3h", AS(AGE)),
	ROW("0", "0", AS(AGE)),
	ROW("2026-03-02T12:00:00Z", "26h ago", CRITICAL, AS(AGE), .critical = "above 26h"),
	ROW("never", "never", WARNING, AS(AGE), .critical = "above 26h"),

	ROW("OB", "Battery", CRITICAL, .words = "OL=Mains, OB=Battery", .critical = "OB"),
	ROW("OB", "Battery", CRITICAL, .words = "OL=Mains,OB=Battery", .critical = "battery"),
	ROW("OB DISCHRG", "Battery", CRITICAL, .words = "OB=Battery, DISCHRG=", .critical = "OB"),
	ROW("OL CHRG", "Charging", .words = "OL=Mains, OL CHRG=Charging"),
	ROW("Открыто", "Open", CRITICAL, .words = "открыто=Open", .critical = "ОТКРЫТО"),
	ROW("Zone 1", "Zone 1", CRITICAL, .critical = "zone 1, not ready, !"),
	ROW("inactive", "inactive", .critical = "active"),
	ROW("1.0", "Open", CRITICAL, .words = "0=Closed,1=Open", .critical = "above 0"),
	ROW("Platform 1", "Platform 1", .words = "1=Open"),
	ROW("on", "1", WARNING, .words = "on=1, off=0", .warn = "0.5"),
	ROW("unknown", "Away", .words = "unknown=Away"),
	ROW("255", "--", WARNING, .words = "255="),
	ROW("unavailable", "--", CRITICAL, .critical = "unavailable"),

	ROW("70", "70", .warn = "70"),
	ROW("70.1", "70.1", WARNING, .warn = "70", .critical = "above 80"),
	ROW("700", "70.0", .multiply = 0.1, .warn = "70"),
	ROW("-21", "-21", CRITICAL, .critical = "above 5, below -20"),
	ROW("1.2 kW", "1.2 kW", WARNING, .unit = "W", .warn = "900"),
	ROW("1.1G", "1.1 G", WARNING, .warn = "950M"),
	ROW("3000000000", "3 GB", WARNING, .unit = "B", .warn = "2G"),
	ROW("25%", "25%", .unit = "litres", .max = 1000, .warn = "below 200"),
	ROW("15%", "15%", WARNING, .unit = "litres", .max = 1000, .warn = "below 200"),
	ROW("70°F", "70°F", WARNING, .critical = "above 90°C"),
	ROW("85°F", "85°F", WARNING, .unit = "°C", .critical = "80"),
	ROW("1.1G", "1.1 G", WARNING, .critical = "900"),
	ROW("1.1G", "1.1 G", CRITICAL, .unit = "M", .critical = "900"),
	ROW("500 MB", "500 MB", .critical = "900"),
	ROW("error", "error", WARNING, .critical = "above 90"),
	ROW("idle", "idle", .critical = "above 90, failed"),
	ROW("5", "5", CRITICAL, .level = CRITICAL, .warn = "1"),
	ROW("5", "5", WARNING, .stale_ms = 1000, .age_ms = 1000),
	ROW("5", "5", CRITICAL, .critical = "1", .stale_ms = 1000, .age_ms = 1000),
};
/* clang-format on */

START_TEST(shows_what_is_meant)
{
	struct shown shown = show(samples[_i]);
	char line[SHOWN_LINE_SIZE];

	ck_assert_str_eq(shown_line(&shown, line), samples[_i].shown);
	ck_assert_msg(shown.level == samples[_i].expected, "%s is %s", samples[_i].text,
		      level_name(shown.level));
}
END_TEST

START_TEST(a_bar_shows_the_share)
{
	ck_assert_double_eq(SHOW("60%").share, 0.6);
	ck_assert_double_eq(SHOW("600", .max = 1000, .unit = "litres").share, 0.6);
	ck_assert_double_eq(SHOW("60%", .max = 1000, .unit = "litres").share, 0.6);
	ck_assert_double_eq(SHOW("1.2 kW", .max = 2000, .unit = "W").share, 0.6);
	ck_assert_double_eq(SHOW("1.2 kW", .max = 2000, .limit_unit = "W").share, 0.6);
	ck_assert_double_eq(SHOW("51'C", .max = 85).share, 0.6);
	ck_assert_double_eq(SHOW("30/50 GB").share, 0.6);
	ck_assert_double_eq(SHOW("3/5", AS(BAR)).share, 0.6);
	ck_assert_double_eq(SHOW("36", AS(DURATION), .unit = "min", .max = 60).share, 0.6);
	ck_assert_double_eq(SHOW("-1500", .min = -3000, .max = 3000).share, 0.25);
	ck_assert_double_eq(SHOW("-1500", .min = -3000, .max = 3000).zero_share, 0.5);
	ck_assert_double_nan(SHOW("unknown", .max = 5).share);
	ck_assert_int_eq(SHOW("unknown", .max = 5).meter, SHOWN_BAR);
	ck_assert_int_eq(SHOW("120/80 mmHg").kind, SHOWN_TEXT);
	ck_assert_int_eq(SHOW("12/25").kind, SHOWN_TEXT);
}
END_TEST

START_TEST(says_when_it_changes_by_itself)
{
	ck_assert_uint_eq(SHOW("5").changes_in_ms, UINT64_MAX);
	ck_assert_uint_eq(SHOW("5", .stale_ms = 4000, .age_ms = 1500).changes_in_ms, 2500);
	ck_assert_uint_eq(SHOW("5", .stale_ms = 4000, .age_ms = 61000).changes_in_ms, 59000);
	ck_assert_uint_eq(SHOW("2026-03-03T11:00Z", AS(AGE)).changes_in_ms, 55 * 60000);
	ck_assert_uint_eq(SHOW("2026-03-03T11:00Z", AS(AGE), .warn = "190m").changes_in_ms, 300001);
	ck_assert_uint_eq(SHOW("2026-03-03T17:10Z", AS(AGE)).changes_in_ms, 300001);
	ck_assert_uint_eq(SHOW("2026-03-03T11:00Z", AS(TIME)).changes_in_ms, (8 * 60 + 55) * 60000);
}
END_TEST

START_TEST(a_number_near_its_limit_has_not_recovered)
{
	ck_assert(!SHOW("79", .critical = "80").recovered);
	ck_assert(SHOW("70", .critical = "80").recovered);
	ck_assert(!SHOW("0.5", .critical = "below 0").recovered);
	ck_assert(!SHOW("", .critical = "80").recovered);
	ck_assert(!SHOW("5", .level = WARNING).recovered);
	ck_assert(SHOW("OL", .critical = "OB").recovered);
}
END_TEST

START_TEST(refuses_unclear_limits_words_and_times)
{
	static const char *const whens[] = {
		"above",      "above x", ">80",	     "over 80",	     "70,5",	   "above 1,000",
		"80 or more", "10:20",	 "a\033[2J", "above 1h 30m", "OB above 5", "at least 80",
		"not 0",      "abve 80", "!OK",	     "!= ok"
	};
	static const char *const words[] = { "OL",	 "=Off",     "a=1 b=2",
					     "a=1, A=2", "ü=1, Ü=2", "a=b\n" };
	static const char *const times[] = {
		"2026-02-30",	    "20260303", "03/04/2026",
		"2026-03-03T24:00", "12:30",	"2026-03-03 10:00 CET"
	};
	struct error error;
	int64_t wall_ms;

	for (size_t i = 0; i < ARRAY_SIZE(whens); i++)
		ck_assert_msg(meaning_check_when(whens[i], &error) < 0, "%s", whens[i]);
	for (size_t i = 0; i < ARRAY_SIZE(words); i++)
		ck_assert_msg(meaning_check_words(words[i], &error) < 0, "%s", words[i]);
	for (size_t i = 0; i < ARRAY_SIZE(times); i++)
		ck_assert_msg(timestamp_parse(times[i], &wall_ms, &error) < 0, "%s", times[i]);
}
END_TEST

START_TEST(writes_ages_and_spans)
{
	char text[FORMAT_SIZE];

	ck_assert_uint_eq(format_age(text, 59999), 1);
	ck_assert_str_eq(text, "59s");
	ck_assert_uint_eq(format_age(text, 7199000), 1000);
	ck_assert_str_eq(text, "119m");
	ck_assert_str_eq(format_span(text, 86400000), "24h");
	ck_assert_str_eq(format_span(text, 604800000), "7d");
	ck_assert_str_eq(format_span(text, 3600000), "1h");
	ck_assert_str_eq(format_span(text, 90000), "90s");
	ck_assert_str_eq(format_exact(text, 0.1), "0.1");
	ck_assert_str_eq(format_exact(text, 0.1 + 0.2), "0.30000000000000004");
	ck_assert_str_eq(format_exact(text, NAN), "");
}
END_TEST

struct spelling {
	const char *minus, *group, *mark;
	bool is_fullwidth;
};

static char *add_digit(char *at, int digit, const struct spelling *spelling)
{
	if (spelling->is_fullwidth)
		return at + sprintf(at, "\xef\xbc%c", 0x90 + digit);
	return at + sprintf(at, "%d", digit);
}

/* Returns the number that it has written. */
static double spell(char *at, struct random *random)
{
	static const struct spelling spellings[] = {
		{ "-", "", ".", false },       { "-", "", ",", false },
		{ "-", ",", ".", false },      { "-", ".", ",", false },
		{ "-", "'", ".", false },      { "\u2212", "\u00a0", ",", false },
		{ "-", "\u202f", ".", false }, { "－", "", "．", true },
	};
	const struct spelling *spelling = &spellings[random_next(random) % ARRAY_SIZE(spellings)];
	int whole = random_between(random, 1, 11), decimals = random_between(random, 1, 15);
	char plain[40], *next = plain;

	/* 1,234 has two meanings. */
	decimals += decimals == 3 && spelling->mark[0] == ',';
	if (random_one_in(random, 3)) {
		at = stpcpy(at, spelling->minus);
		*next++ = '-';
	}
	for (int place = whole; place > -decimals; place--) {
		int digit = random_between(random, place == whole && whole > 1, 9);

		if (place == 0) {
			at = stpcpy(at, spelling->mark);
			*next++ = '.';
		} else if (place > 0 && place < whole && place % 3 == 0) {
			at = stpcpy(at, spelling->group);
		}
		at = add_digit(at, digit, spelling);
		*next++ = (char)('0' + digit);
	}
	*next = '\0';
	return strtod(plain, NULL);
}

/* Reads the text with no help from the code under test. */
static void check_digits(const char *text, char mark, double number, const char *written)
{
	char plain[SHOWN_NUMBER_SIZE], *next = plain;
	const char *point = strchr(text, mark);
	double step = point ? pow(10, -(double)strlen(point + 1)) : 1;

	for (const char *at = text; *at; at++)
		if (at == point || strchr("-0123456789", *at))
			*next++ = at == point ? '.' : *at;
	*next = '\0';
	ck_assert_msg(fabs(strtod(plain, NULL) - number) <= step / 2 + fabs(number) * 1e-15,
		      "%s is shown as %s, and is %.17g", written, text, number);
}

START_TEST(a_number_in_any_spelling_is_shown_as_itself)
{
	static const char *const units[] = { "", "%", "°C", "mph", "W", "B/s", "KiB" };
	static const char *const decimals[] = { NULL, NULL, "0", "2", "9" };
	static const double factors[] = { 0, 0, 0, 0.001, 100, 1.0 / 3, -8 };
	struct random random = { 18 };

	for (int round = 0; round < test_rounds(3000); round++) {
		const char *unit = units[random_next(&random) % ARRAY_SIZE(units)];
		char digits[160], text[200], fewer[SHOWN_NUMBER_SIZE];
		struct sample sample = {
			.text = text,
			.unit = random_one_in(&random, 2) ? unit : "",
			.decimals = decimals[random_next(&random) % ARRAY_SIZE(decimals)],
			.multiply = factors[random_next(&random) % ARRAY_SIZE(factors)],
		};
		double number = spell(digits, &random);

		snprintf(text, sizeof(text), "%s%s", digits, sample.unit[0] ? "" : unit);

		struct shown shown = show(sample);

		number *=
			(sample.multiply != 0 ? sample.multiply : 1) * unit_ratio(unit, shown.unit);
		ck_assert_msg(shown.kind == SHOWN_NUMBER && unit_ratio(unit, shown.unit) != 0, "%s",
			      text);
		check_digits(shown.text, shown.mark, number, text);
		for (int count = 0; count < shown.decimals; count++)
			if (shown_with_decimals(&shown, count, fewer))
				check_digits(fewer, shown.mark, number, text);
	}
}
END_TEST

START_TEST(fewer_decimals_never_leave_a_false_zero)
{
	struct shown small = SHOW("0.004"), part = SHOW("19.25/58 GB");
	char text[SHOWN_NUMBER_SIZE];

	ck_assert_ptr_null(shown_with_decimals(&small, 2, text));
	ck_assert_ptr_null(shown_with_decimals(&part, 2, text));
	ck_assert_str_eq(shown_with_decimals(&part, 1, text), "19.3/58");
	ck_assert_double_eq(part.step, 0.01);
}
END_TEST

static void set_zone(void)
{
	setenv("TZ", "CET-1CEST,M3.5.0,M10.5.0/3", 1);
	tzset();
}

Suite *test_suite(void)
{
	Suite *suite = suite_create("shown");
	TCase *tests = tcase_create("shown");

	tcase_add_checked_fixture(tests, set_zone, NULL);
	tcase_add_loop_test(tests, shows_what_is_meant, 0, ARRAY_SIZE(samples));
	tcase_add_test(tests, a_bar_shows_the_share);
	tcase_add_test(tests, says_when_it_changes_by_itself);
	tcase_add_test(tests, a_number_near_its_limit_has_not_recovered);
	tcase_add_test(tests, refuses_unclear_limits_words_and_times);
	tcase_add_test(tests, writes_ages_and_spans);
	tcase_add_test(tests, a_number_in_any_spelling_is_shown_as_itself);
	tcase_add_test(tests, fewer_decimals_never_leave_a_false_zero);
	suite_add_tcase(suite, tests);
	return suite;
}
