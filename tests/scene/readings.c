/* What time does to a reading: its span, its alarms and its time to live. */
#include <stdio.h>

#include "daemon/scene/readings.h"
#include "tests/support/suite.h"

#define STEPS TRIPLANE_MAX_HISTORY
#define HOUR_MS UINT64_C(3600000)

static struct owners owners;
static struct owner *owner;
static struct readings readings;
static struct reading_drafts drafts;
static uint64_t now_ms;

static void set_up(void)
{
	struct error error;

	owners_init(&owners);
	owner = owners_get(&owners, "uid:1", &error);
	readings_init(&readings);
	list_init(&drafts.list);
	now_ms = 1000;
}

static void tear_down(void)
{
	readings_finish(&readings);
	owner_release(owner);
}

static void stage_details(const struct wire_put_details *details)
{
	struct error error;

	ck_assert_msg(drafts_put_details(&drafts, owner, details, &error) == 0, "%s", error.text);
}

#define DETAILS(field, ...) \
	stage_details(      \
		WIRE(put_details, .name = { "x", 1 }, .given = TRIPLANE_PUT_##field, __VA_ARGS__))

static void stage(const struct wire_put *put)
{
	struct error error;

	ck_assert_msg(drafts_put(&drafts, owner, put, &error) == 0, "%s", error.text);
}

#define STAGE(field, ...) \
	stage(WIRE(put, .name = { "x", 1 }, .given = TRIPLANE_PUT_##field, __VA_ARGS__))

static struct readings_news commit(void)
{
	return readings_apply(&readings, owner, &drafts, now_ms);
}

/* True if that raises an alarm. */
static bool put_after(uint64_t wait_ms, const char *value)
{
	now_ms += wait_ms;
	STAGE(VALUE, .value = wire_string(value));
	return commit().alarm;
}

static struct history history_now(void)
{
	struct reading_report report;

	reading_report(&report, readings_find(&readings, owner, "x"), now_ms, 0);
	return report.history;
}

/* The number at that many hours before now, in a span of so many hours. */
static double hours_ago(double hours, int span)
{
	return history_now().numbers[STEPS - 1 - (int)(hours * STEPS / span)];
}

START_TEST(a_span_covers_its_time_however_often_values_come)
{
	static const uint64_t periods_ms[] = { 20000, 600000, HOUR_MS };
	char value[16];

	DETAILS(SPAN, .span_ms = 24 * HOUR_MS);
	for (uint64_t ms = 0; ms <= 30 * HOUR_MS; ms += periods_ms[_i]) {
		snprintf(value, sizeof(value), "%d", (int)(ms / HOUR_MS));
		put_after(periods_ms[_i], value);
	}
	ck_assert_uint_eq(history_now().count, STEPS);
	for (int hours = 0; hours < 24; hours++)
		ck_assert_double_eq(hours_ago(hours + 0.5, 24), 29 - hours);

	DETAILS(SPAN, .span_ms = 48 * HOUR_MS);
	commit();
	ck_assert_double_eq(hours_ago(10.5, 48), 19);
	ck_assert_double_nan(hours_ago(25, 48));
}
END_TEST

START_TEST(a_span_has_gaps_where_the_value_was_missing_or_stale)
{
	DETAILS(SPAN, .span_ms = 8 * HOUR_MS);
	STAGE(STALE, .stale_ms = 2 * HOUR_MS);
	put_after(0, "1");
	put_after(0, "3");
	ck_assert_double_eq(hours_ago(0, 8), 2);
	put_after(HOUR_MS, "unavailable");
	now_ms += 2 * HOUR_MS;
	STAGE(VALUE, .value = wire_string("5"));
	DETAILS(AGE, .age_ms = HOUR_MS);
	commit();
	now_ms += 2 * HOUR_MS;
	ck_assert_double_nan(hours_ago(5.5, 8));
	ck_assert_double_eq(hours_ago(4.5, 8), 3);
	ck_assert_double_nan(hours_ago(3.5, 8));
	ck_assert_double_eq(hours_ago(2.5, 8), 5);
	ck_assert_double_eq(hours_ago(1.5, 8), 5);
	ck_assert_double_nan(hours_ago(0.5, 8));
	ck_assert(readings_settle(&readings, now_ms).aged);
	ck_assert_uint_le(readings.review_ms - now_ms, 8 * HOUR_MS / STEPS + 1);
}
END_TEST

START_TEST(a_value_that_hovers_raises_one_alarm)
{
	DETAILS(CRITICAL, .critical = wire_string("above 80"));
	ck_assert(!put_after(0, "79"));
	ck_assert(put_after(1000, "81"));
	for (int i = 0; i < 1000; i++)
		ck_assert(!put_after(10000, i % 2 ? "81" : i % 10 ? "79" : "unavailable"));
	ck_assert(!put_after(1000, "40"));
	ck_assert(put_after(1000, "81"));
	ck_assert(!put_after(1000, "79"));
	ck_assert(put_after(HOUR_MS, "81"));
}
END_TEST

START_TEST(a_value_that_swings_raises_few_alarms)
{
	int count = 0;

	DETAILS(CRITICAL, .critical = wire_string("OB"));
	for (int i = 0; i < 600; i++)
		count += put_after(1000, i % 2 ? "OL" : "OB");
	ck_assert_int_eq(count, 4);
}
END_TEST

START_TEST(an_old_value_or_one_of_a_draw_only_owner_raises_none)
{
	STAGE(VALUE, .value = wire_string("90"));
	STAGE(STALE, .stale_ms = 1000);
	DETAILS(AGE, .age_ms = 2000);
	DETAILS(CRITICAL, .critical = wire_string("80"));
	ck_assert(!commit().alarm);
	ck_assert(put_after(0, "90"));
	put_after(0, "0");
	owner->draw_only = true;
	ck_assert(!put_after(HOUR_MS, "90"));
}
END_TEST

START_TEST(a_reading_goes_after_its_last_time_to_live)
{
	for (int i = 0; i < 2; i++) {
		DETAILS(TTL, .ttl_ms = 5000);
		put_after(3000, "firing");
	}
	put_after(1000, "still firing");
	ck_assert(!readings_settle(&readings, now_ms + 3999).changed);
	ck_assert_uint_eq(readings.review_ms, now_ms + 4000);
	ck_assert(readings_settle(&readings, now_ms + 4000).changed);
	ck_assert(list_empty(&readings.list) && !readings.review_ms);
}
END_TEST

Suite *test_suite(void)
{
	Suite *suite = suite_create("readings");
	TCase *tests = tcase_create("readings");

	tcase_add_checked_fixture(tests, set_up, tear_down);
	tcase_add_loop_test(tests, a_span_covers_its_time_however_often_values_come, 0, 3);
	tcase_add_test(tests, a_span_has_gaps_where_the_value_was_missing_or_stale);
	tcase_add_test(tests, a_value_that_hovers_raises_one_alarm);
	tcase_add_test(tests, a_value_that_swings_raises_few_alarms);
	tcase_add_test(tests, an_old_value_or_one_of_a_draw_only_owner_raises_none);
	tcase_add_test(tests, a_reading_goes_after_its_last_time_to_live);
	suite_add_tcase(suite, tests);
	return suite;
}
