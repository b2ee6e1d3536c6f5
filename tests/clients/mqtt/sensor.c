/* What a sensor's messages make of its reading, and topic filters. */
#include "clients/mqtt/sensor.h"

#include <string.h>

#include "clients/mqtt/filter.h"
#include "tests/support/suite.h"

/* 2026-01-01T00:00:00Z */
#define WALL_MS UINT64_C(1767225600000)
#define NOW_MS 5000

static struct source source;
static struct sensor sensor;
static struct error error;
static bool is_estimate;

static void start(void)
{
	source = (struct source){ .pick = { .kind = PICK_FIELD, .text = "t" } };
	sensor = (struct sensor){ .source = &source };
	is_estimate = false;
}

static int take(const char *payload, bool replayed, uint64_t now_ms)
{
	struct document document;
	int result;

	ck_assert_int_eq(document_init(&document, payload, strlen(payload), &error), 0);
	result = sensor_take(&sensor, &document, replayed,
			     (struct sensor_clock){ now_ms, WALL_MS, is_estimate }, &error);
	document_finish(&document);
	return result;
}

/* Each follows the value 1, which came a second before. An age of 0 is unknown. */
static const struct {
	const char *payload;
	bool replayed, has_time_field;
	const char *value;
	uint64_t age_ms;
	const char *error;
} messages[] = {
	{ "{\"t\": -19.0}", .value = "-19.0", 1 },
	{ "{\"t\": null}", .value = "", 1 },
	{ "", .value = "", 1 },
	{ "{\"h\": 40}", .value = "1", 1000 },
	{ "{\"t\": {\"a\": 1}}", .value = "", 1, "it has a" },
	{ "{\"t\": full}", .value = "", 1, "not JSON" },
	{ "{\"t\": 1}", true, .value = "1", 1000 },
	{ "{\"t\": 2}", true, .value = "2", 0 },
	{ "{\"t\": 2, \"last_seen\": 1767225000}", true, .value = "1", 1000 },
	{ "{\"t\": 2, \"last_seen\": 1767225000}", .value = "2", 1 },
	{ "{\"t\": 2, \"Time\": \"1970-01-01T00:05:00\"}", true, .value = "2", 0 },
	{ "{\"t\": 2, \"at\": 1767225000}", false, true, "2", 600000, NULL },
	{ "{\"t\": 2, \"at\": \"2026-01-01T01:00:00Z\"}", false, true, "2", 1, NULL },
	{ "{\"t\": 2}", false, true, "", 1, "time_field" },
};

START_TEST(a_message_gives_a_value_and_its_age)
{
	const char *expected = messages[_i].error;
	struct action put;

	ck_assert_int_eq(take("{\"t\": 1}", false, NOW_MS - 1000), 0);
	sensor.is_current = false;
	if (messages[_i].has_time_field)
		source.time_field = (struct pick){ .kind = PICK_FIELD, .text = "at" };
	ck_assert_int_eq(take(messages[_i].payload, messages[_i].replayed, NOW_MS),
			 expected ? -1 : 0);
	ck_assert_msg(!expected || strstr(error.text, expected), "%s", error.text);
	put = sensor_to_put(&sensor, NOW_MS);
	ck_assert_str_eq(put.subject, messages[_i].value);
	ck_assert_uint_eq(put.age_ms, messages[_i].age_ms);
}

START_TEST(a_field_that_has_never_come_is_reported)
{
	ck_assert_int_eq(take("{\"T\": 1, \"h\": 2}", false, NOW_MS), -1);
	ck_assert_ptr_nonnull(strstr(error.text, "T, h"));
	ck_assert_ptr_null(sensor_to_put(&sensor, NOW_MS).subject);
}

/* Each follows a message that gave the field the value 1. */
static const struct {
	const char *field, *payload, *value;
} absences[] = {
	{ "P.t", "{\"Time\": 1, \"Q\": {\"t\": 2}}", "" },
	{ "$.P.t", "{\"Time\": 1}", "" },
	{ "P.t", "{\"Time\": 1, \"P\": {\"h\": 2}}", "1" },
	{ "$.P.t", "{\"Time\": 1, \"P\": {\"h\": 2}}", "1" },
	{ "P.t", "{\"Q\": {\"t\": 2}}", "1" },
	{ "t", "{\"Time\": 1, \"h\": 2}", "1" },
};

START_TEST(a_map_loses_its_value_only_with_a_probe_of_tasmota)
{
	source.pick.text = absences[_i].field;
	sensor.is_map = true;
	take("{\"Time\": 0, \"t\": 1, \"P\": {\"t\": 1}}", false, NOW_MS);
	take(absences[_i].payload, false, NOW_MS);
	ck_assert_str_eq(sensor.latest.value, absences[_i].value);
}

START_TEST(a_rate_counts_only_messages_whose_time_is_known)
{
	source.rate = true;
	take("{\"t\": 0}", true, 1000);
	take("{\"t\": 100}", false, 2000);
	is_estimate = true;
	take("{\"t\": 110}", false, 2001);
	ck_assert_str_eq(sensor.latest.value, "");
	is_estimate = false;
	take("{\"t\": 120}", false, 4000);
	ck_assert_str_eq(sensor.latest.value, "10");
}

static const struct {
	const char *filter, *other;
	bool covers;
} filters[] = {
	{ "a/b", "a/b", true },	   { "a/b", "a/bc", false },   { "a/+/c", "a/b/c", true },
	{ "a/+", "a/b/c", false }, { "a/+", "a/", true },      { "a/+", "a", false },
	{ "a/#", "a", true },	   { "a/#", "a/+/c", true },   { "a/b", "a/+", false },
	{ "a/+", "a/#", false },   { "+/b", "$SYS/b", false }, { "$SYS/+", "$SYS/b", true },
	{ "a", "a/#", false },
};

START_TEST(a_filter_covers_topics_and_narrower_filters)
{
	ck_assert(filter_is_valid(filters[_i].filter));
	ck_assert_int_eq(filter_covers(filters[_i].filter, filters[_i].other), filters[_i].covers);
}

START_TEST(a_wildcard_is_a_whole_level)
{
	static const char *const wrong[] = { "", "a+", "a/+b", "a/#/b", "a#" };

	for (size_t i = 0; i < ARRAY_SIZE(wrong); i++)
		ck_assert_msg(!filter_is_valid(wrong[i]), "%s", wrong[i]);
}

Suite *test_suite(void)
{
	Suite *suite = suite_create("mqtt");
	TCase *tests = tcase_create("sensor");

	tcase_add_checked_fixture(tests, start, NULL);
	tcase_add_loop_test(tests, a_message_gives_a_value_and_its_age, 0, ARRAY_SIZE(messages));
	tcase_add_test(tests, a_field_that_has_never_come_is_reported);
	tcase_add_loop_test(tests, a_map_loses_its_value_only_with_a_probe_of_tasmota, 0,
			    ARRAY_SIZE(absences));
	tcase_add_loop_test(tests, a_filter_covers_topics_and_narrower_filters, 0,
			    ARRAY_SIZE(filters));
	tcase_add_test(tests, a_rate_counts_only_messages_whose_time_is_known);
	tcase_add_test(tests, a_wildcard_is_a_whole_level);
	suite_add_tcase(suite, tests);
	return suite;
}
