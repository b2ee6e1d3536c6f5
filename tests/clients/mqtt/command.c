/* Topics and payloads, as people and templates write them. */
#include "clients/mqtt/command.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "clients/mqtt/sensor.h"
#include "tests/support/suite.h"

static struct command command;
static struct error error;

static void finish(void)
{
	command_finish(&command);
	command = (struct command){ 0 };
}

static void accept_bytes(const char *path, const char *payload, size_t size)
{
	finish();
	ck_assert_msg(command_parse(&command, path, payload, size, &error) == 0, "%s", error.text);
}

#define ACCEPT(path, payload) accept_bytes(path, payload, sizeof(payload) - 1)

START_TEST(plain_text_stays_text)
{
	ACCEPT("text", " /etc/hostname $(id) %s \"q\"\r\nb\r\n");
	ck_assert_str_eq(command.widget.text, " /etc/hostname $(id) %s \"q\"\nb");
	ck_assert_str_eq(command.name, "text");
	ACCEPT("text/hall/east", "\xff\xfeH\0\xe9\0");
	ck_assert_str_eq(command.widget.text, "Hé");
	ck_assert_str_eq(command.name, "hall/east");
	ACCEPT("text", "[1] done");
	ck_assert_str_eq(command.widget.text, "[1] done");
}
END_TEST

START_TEST(json_values_may_be_quoted_or_not)
{
	ACCEPT("text", "\xef\xbb\xbf {\"text\": 21.5, \"z\": \"-3\", \"blink\": \"True\", \"ttl\": "
		       "0.5, \"at\": [8, 16.0], \"size\": [40, 20], \"font\": null}");
	ck_assert_str_eq(command.widget.text, "21.5");
	ck_assert(command.z == -3 && command.blink && command.ttl_ms == 500);
	ck_assert_int_eq(command.geometry.vertical.offset.pixels, 16);
	ck_assert_int_eq(command.geometry.horizontal.size.pixels, 40);
	ck_assert_ptr_null(command.widget.font);
}
END_TEST

START_TEST(a_percentage_is_a_share_of_the_range)
{
	ACCEPT("bar", "42,5 %\n");
	ck_assert_double_eq(command.widget.value, 42.5);
	ACCEPT("bar", "{\"value\": \"25%\", \"min\": -20, \"max\": 60}");
	ck_assert_double_eq_tol(command.widget.value, 0, 1e-9);
}
END_TEST

START_TEST(nothing_is_a_withdrawal)
{
	accept_bytes("image/logo", NULL, 0);
	ck_assert(command.empty);
	ACCEPT("bar", "\n");
	ck_assert(command.empty);
	ACCEPT("text", "{\"text\": \"\" }");
	ck_assert(command.empty);
}
END_TEST

START_TEST(a_screen_may_be_named_like_a_step)
{
	ACCEPT("screen", "Next");
	ck_assert_int_eq(command.turn, TRIPLANE_SWITCH_NEXT);
	ACCEPT("screen", "{\"screen\": \"next\"}");
	ck_assert_int_eq(command.turn, TRIPLANE_SWITCH_PIN);
	ck_assert_str_eq(command.screen, "next");
}
END_TEST

START_TEST(a_put_gives_only_its_members)
{
	ACCEPT("put/Living room", " \033[1m21.5°C\033[0m\tand\nrising\r\n");
	ck_assert_str_eq(command.name, "Living room");
	ck_assert_str_eq(command.value, "21.5°C and rising");
	ck_assert_uint_eq(command.put.given, TRIPLANE_PUT_VALUE);
	ACCEPT("put", "{\"name\": \"a\", \"min\": null, \"max\": \"9\", \"as\": \"graph\"}");
	ck_assert_uint_eq(command.put.given,
			  TRIPLANE_PUT_MIN | TRIPLANE_PUT_MAX | TRIPLANE_PUT_STYLE);
	ck_assert(isnan(command.put.min) && command.put.max == 9);
}
END_TEST

START_TEST(a_long_value_is_cut_between_characters)
{
	char payload[TRIPLANE_MAX_VALUE + 8];

	memset(payload, 'x', sizeof(payload));
	memcpy(payload + TRIPLANE_MAX_VALUE - 2, "世界", sizeof("世界"));
	accept_bytes("put/a", payload, strlen(payload));
	ck_assert_uint_eq(strlen(command.value), TRIPLANE_MAX_VALUE - 2);
}
END_TEST

static const struct {
	const char *map, *payload, *value, *error;
} sensors[] = {
	{ "a=t", " 21.5\n", "21.5", NULL },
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

	ck_assert_int_eq(sensor_parse(&sensor, sensors[_i].map, &error), 0);
	ck_assert_int_eq(sensor_read(&sensor, payload, strlen(payload), &command, &error),
			 expected ? -1 : 0);
	ck_assert_msg(!expected || strstr(error.text, expected), "%s", error.text);
	ck_assert(command.put.given & TRIPLANE_PUT_VALUE);
	ck_assert_str_eq(command.value, sensors[_i].value);
}
END_TEST

static const char *const one_picture[] = {
	"P4 8 1 \xfb",
	"UDQgOCAxIPs=",
	"UDQgOC\r\nAxIPs\r\n",
	"data:image/x-portable-bitmap;base64,UDQgOCAxIPs=",
	"{\"image\": \"UDQgOCAxIPs=\"}",
};

START_TEST(a_picture_is_bytes_or_base64)
{
	accept_bytes("image", one_picture[_i], strlen(one_picture[_i]));
	ck_assert_uint_eq(command.image.size, 8);
	ck_assert_mem_eq(command.image.data, one_picture[0], 8);
}
END_TEST

static const struct {
	const char *path, *payload, *error;
} refusals[] = {
	{ "txt", "a", "no topic 'txt'; there are text, bar" },
	{ "", "a", "no topic ''" },
	{ "text/", "a", "a name has 1 to 100 bytes" },
	{ "text/a\033b", "a", "no control characters" },
	{ "backlight/set", "on", "must end at 'backlight'" },
	{ "backlight", "dim", "'dim' is not one of on|off" },
	{ "text", "caf\xe9", "UTF-8" },
	{ "text", "{'text': 1}", "not JSON: line 1, column 2" },
	{ "text", "{\"text\": 1, \"text\": 2}", "duplicate" },
	{ "text", "{\"at\": \"top\"}", "'text' is missing" },
	{ "text", "{\"text\": 1, \"min\": 2}", "no member 'min' here; there are text, name, at" },
	{ "text", "{\"text\": [1, 2]}", "text: expected a string" },
	{ "text", "{\"text\": 1, \"at\": \"nowhere\"}", "at: " },
	{ "text", "{\"text\": 1, \"ttl\": -1}", "ttl: " },
	{ "text", "{\"text\": 1, \"dwell\": 3}", "add 'screen'" },
	{ "text/a", "{\"text\": 1, \"name\": \"b\"}", "the topic has one" },
	{ "bar", "full", "'full'" },
	{ "graph", "{\"value\": 1, \"min\": 2, \"max\": 2}", "put min below max" },
	{ "graph", "{\"label\": 1}", "'value' is missing" },
	{ "put", "1", "put/NAME" },
	{ "put/a", "{\"as\": \"dial\"}", "as: 'dial' is not one of" },
	{ "put/a", "{\"at\": \"top\"}", "no member 'at'" },
	{ "contrast", "101", "from 0 to 100" },
	{ "power/set", "on", "must end at 'power'" },
	{ "bar", "1e300", "too large" },
	{ "bar", "{\"value\": 1, \"min\": 100}", "put min below max" },
	{ "image", "/home/pi/logo.png", "send the picture itself" },
	{ "image", "{\"image\": \"A\"}", "not base64" },
	{ "remove", "{\"all\": false}", "'name' is missing" },
	{ "remove", "{\"all\": true, \"name\": \"a\"}", "either" },
};

START_TEST(a_bad_message_is_refused_with_its_cause)
{
	const char *payload = refusals[_i].payload;

	ck_assert_int_eq(
		command_parse(&command, refusals[_i].path, payload, strlen(payload), &error), -1);
	ck_assert_msg(strstr(error.text, refusals[_i].error), "%s", error.text);
}
END_TEST

START_TEST(a_payload_has_a_limit)
{
	char *payload = calloc(1, COMMAND_MAX_PAYLOAD + 1);

	accept_bytes("image", payload, COMMAND_MAX_PAYLOAD);
	finish();
	ck_assert_int_eq(command_parse(&command, "image", payload, COMMAND_MAX_PAYLOAD + 1, &error),
			 -1);
	free(payload);
}
END_TEST

Suite *test_suite(void)
{
	Suite *suite = suite_create("mqtt");
	TCase *tests = tcase_create("command");

	tcase_add_checked_fixture(tests, NULL, finish);
	tcase_set_timeout(tests, 60);
	tcase_add_test(tests, plain_text_stays_text);
	tcase_add_test(tests, json_values_may_be_quoted_or_not);
	tcase_add_test(tests, a_percentage_is_a_share_of_the_range);
	tcase_add_test(tests, nothing_is_a_withdrawal);
	tcase_add_test(tests, a_screen_may_be_named_like_a_step);
	tcase_add_test(tests, a_put_gives_only_its_members);
	tcase_add_test(tests, a_long_value_is_cut_between_characters);
	tcase_add_loop_test(tests, a_sensor_gives_its_field_or_no_value, 0, ARRAY_SIZE(sensors));
	tcase_add_loop_test(tests, a_picture_is_bytes_or_base64, 0, ARRAY_SIZE(one_picture));
	tcase_add_loop_test(tests, a_bad_message_is_refused_with_its_cause, 0,
			    ARRAY_SIZE(refusals));
	tcase_add_test(tests, a_payload_has_a_limit);
	suite_add_tcase(suite, tests);
	return suite;
}
