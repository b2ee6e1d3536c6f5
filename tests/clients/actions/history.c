/* What a graph remembers, in both stored forms. */
#include "clients/actions/history.h"

#include <math.h>

#include "tests/support/suite.h"

START_TEST(history_keeps_the_newest_values_and_the_looks)
{
	struct history before = { 0 }, after;
	struct options first = { 0 }, next = { 0 };
	struct buffer annotation = { 0 };
	struct error error;

	for (int i = 0; i < WIDGET_MAX_POINTS + 5; i++)
		history_add(&before, (float)i);
	ck_assert_int_eq(options_set(&first, OPTION_LABEL, "old", &error), 0);
	ck_assert_int_eq(options_set(&first, OPTION_MAX, "9,5", &error), 0);
	ck_assert_int_eq(options_set(&next, OPTION_LABEL, "new", &error), 0);
	ck_assert_int_eq(history_encode(&before, &first, NULL, NULL, &annotation, &error), 0);

	ck_assert(history_decode(&after, annotation.data, annotation.size));
	history_recall(&after, &next);
	ck_assert_uint_eq(after.count, WIDGET_MAX_POINTS);
	ck_assert_float_eq(after.values[0], 5);
	ck_assert_double_eq(next.range.max, 9.5);
	ck_assert_str_eq(next.text[OPTION_LABEL], "new");
	ck_assert(!history_decode(&after, annotation.data, 100));
	buffer_finish(&annotation);
}

START_TEST(the_json_form_of_1_1_is_read)
{
	static const char annotation[] =
		"{\"value\":\"2\",\"font_size\":\"9\",\"blink\":\"true\",\"bold\":\"false\","
		"\"unit\":null,\"at\":\"8,16\",\"z\":\"3\",\"reading\":\"x\"}\0\0\0\xc0\x7f\0\0\0\x40";
	struct options message = { .dialect.remakes_graph = true, .cleared[OPTION_Z] = true };
	struct history history;

	ck_assert(history_decode(&history, (const uint8_t *)annotation, sizeof(annotation) - 1));
	ck_assert(history.count == 2 && isnan(history.values[0]) && history.values[1] == 2);
	ck_assert_str_eq(history.last_value, "2");
	history_recall(&history, &message);
	ck_assert_int_eq(message.number[OPTION_FONT_SIZE], 9);
	ck_assert_int_eq(message.geometry.vertical.offset.pixels, 16);
	ck_assert(options_has(&message, OPTION_BLINK) && !options_has(&message, OPTION_BOLD));
	ck_assert(!options_has(&message, OPTION_Z) && !options_has(&message, OPTION_READING));
}

Suite *test_suite(void)
{
	Suite *suite = suite_create("actions");
	TCase *tests = tcase_create("history");

	tcase_add_test(tests, history_keeps_the_newest_values_and_the_looks);
	tcase_add_test(tests, the_json_form_of_1_1_is_read);
	suite_add_tcase(suite, tests);
	return suite;
}
