/* A sensor's own messages. */
#include "clients/mqtt/sensor.h"

#include <string.h>

#include "tests/support/suite.h"

static const struct {
	const char *map, *payload, *value, *error;
} sensors[] = {
	{ "a=t", " 21.5", "21.5", NULL },
	{ "a=t#b", "{\"b\": 0.1, \"c\": 2}", "0.1", NULL },
	{ "a=t#b", "{\"b\": false}", "false", NULL },
	{ "a=t#b", "{\"b\": null}", "", NULL },
	{ "a=t#b", "", "", NULL },
	{ "a=t#E.Power.1", "{\"E\": {\"Power\": [5, 6]}}", "6", NULL },
	{ "a=t#S.PM2.5", "{\"S\": {\"PM2\": 1, \"PM2.5\": 7}}", "7", NULL },
	{ "a=t#E.power", "{\"E\": {\"Power\": 1, \"Total\": 2}}", "", "it has Power, Total" },
	{ "a=t#E", "{\"E\": {\"Power\": 1}}", "", "add a field to --map; it has Power" },
	{ "a=t", "{\"b\": 1}", "", "add a field to --map; it has b" },
	{ "a=t#b.", "{\"b\": [1]}", "", "no such field" },
	{ "a=t#b", "{\"b\": nan}", "", NULL },
	{ "a=t#b", "{\"a\":NaN,\"c\":unavailable,\"b\":\"a NaN\"}", "a NaN", NULL },
	{ "a=t#b", "{\"b\": full}", "", "not JSON" },
};

START_TEST(a_sensor_gives_its_field_or_no_value)
{
	const char *payload = sensors[_i].payload, *expected = sensors[_i].error;
	struct sensor sensor;
	struct action action;
	struct error error;

	ck_assert_int_eq(sensor_parse(&sensor, sensors[_i].map, &error), 0);
	ck_assert_int_eq(sensor_read(&sensor, payload, strlen(payload), &action, &error),
			 expected ? -1 : 0);
	ck_assert_msg(!expected || strstr(error.text, expected), "%s", error.text);
	ck_assert_str_eq(action.subject, sensors[_i].value);
	action_finish(&action);
}
END_TEST

Suite *test_suite(void)
{
	Suite *suite = suite_create("mqtt");
	TCase *tests = tcase_create("sensor");

	tcase_add_loop_test(tests, a_sensor_gives_its_field_or_no_value, 0, ARRAY_SIZE(sensors));
	suite_add_tcase(suite, tests);
	return suite;
}
