/* Topics and payloads, as people and templates write them. */
#include "clients/actions/message.h"

#include <stdlib.h>
#include <string.h>

#include "tests/support/suite.h"

static struct action action;
static struct error error;

static void finish(void)
{
	action_finish(&action);
	action = (struct action){ 0 };
}

static void accept_bytes(const char *path, const char *payload, size_t size)
{
	finish();
	ck_assert_msg(action_parse(&action, path, payload, size, NULL, 0, &error) == 0, "%s",
		      error.text);
}

#define ACCEPT(path, payload) accept_bytes(path, payload, sizeof(payload) - 1)

START_TEST(plain_text_stays_text)
{
	ACCEPT("text", " /etc/hostname $(id) %s \"q\"\r\nb\r\n");
	ck_assert_str_eq(action.subject, " /etc/hostname $(id) %s \"q\"\nb");
	ck_assert_str_eq(options_name(&action.options), "text");
	ACCEPT("text/hall/east", "\xff\xfeH\0\xe9\0");
	ck_assert_str_eq(action.subject, "Hé");
	ck_assert_str_eq(options_name(&action.options), "hall/east");
	ACCEPT("text", "[1] done");
	ck_assert_str_eq(action.subject, "[1] done");
}
END_TEST

START_TEST(json_values_may_be_quoted_or_not)
{
	ACCEPT("text", "\xef\xbb\xbf {\"text\": 21.5, \"z\": \"-3\", \"blink\": \"True\", \"ttl\": "
		       "0.5, \"at\": [8, 16.0], \"size\": [40, 20], \"font\": null}");
	ck_assert_str_eq(action.subject, "21.5");
	ck_assert(action.options.number[OPTION_Z] == -3 && action.options.ttl_ms == 500);
	ck_assert(options_has(&action.options, OPTION_BLINK));
	ck_assert_int_eq(action.options.geometry.vertical.offset.pixels, 16);
	ck_assert_int_eq(action.options.geometry.horizontal.size.pixels, 40);
	ck_assert_ptr_null(action.options.text[OPTION_FONT]);
}
END_TEST

START_TEST(nothing_is_a_withdrawal)
{
	accept_bytes("image/logo", NULL, 0);
	ck_assert(action.empty);
	ACCEPT("bar", "\n");
	ck_assert(action.empty);
	ACCEPT("text", "{\"text\": \"\" }");
	ck_assert(action.empty);
}
END_TEST

START_TEST(a_screen_may_be_named_like_a_step)
{
	ACCEPT("screen", "Next");
	ck_assert(options_has(&action.options, OPTION_NEXT));
	ACCEPT("screen", "{\"screen\": \"next\"}");
	ck_assert(!options_has(&action.options, OPTION_NEXT));
	ck_assert_str_eq(action.options.text[OPTION_SCREEN], "next");
}
END_TEST

START_TEST(a_put_gives_only_its_members)
{
	ACCEPT("put/Living room", " \033[1m21.5°C\033[0m\r\n");
	ck_assert_str_eq(options_name(&action.options), "Living room");
	ck_assert_str_eq(action.subject, "21.5°C");
	ACCEPT("put", "{\"name\": \"a\", \"min\": null, \"max\": \"9\"}");
	ck_assert_ptr_null(action.subject);
	ck_assert(action.options.cleared[OPTION_MIN] && !action.options.cleared[OPTION_UNIT]);
	ck_assert_double_eq(action.options.range.max, 9);
}
END_TEST

START_TEST(pairs_are_members_too)
{
	const struct action_pair pairs[] = { { "urgent", NULL },
					     { "font-size", "9" },
					     { "text", "{a" } };

	ck_assert_int_eq(action_parse(&action, "notify", "", 0, pairs, 3, &error), 0);
	ck_assert(!action.empty && options_has(&action.options, OPTION_URGENT));
	ck_assert_int_eq(action.options.number[OPTION_FONT_SIZE], 9);
	ck_assert_str_eq(action.subject, "{a");
	finish();
	ck_assert_int_eq(action_parse(&action, "notify", "b", 1, pairs, 3, &error), -1);
	ck_assert_str_eq(error.text, "text: it is given twice");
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
	ck_assert_uint_eq(action.file.size, 8);
	ck_assert_mem_eq(action.file.data, one_picture[0], 8);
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
	{ "backlight", "dim", "'dim' is neither on nor off" },
	{ "text", "caf\xe9", "UTF-8" },
	{ "text", "{'text': 1}", "not JSON: line 1" },
	{ "text", "{\"text\": 1, \"text\": 2}", "duplicate" },
	{ "text", "{\"at\": \"top\"}", "'text' is missing" },
	{ "text", "{\"text\": 1, \"min\": 2}", "no member 'min' here; there are text, name, size" },
	{ "text", "{\"text\": [1, 2]}", "text: expected a string" },
	{ "text", "{\"text\": 1, \"at\": \"nowhere\"}", "at: " },
	{ "text", "{\"text\": 1, \"ttl\": -1}", "ttl: " },
	{ "text", "{\"text\": 1, \"dwell\": 3}", "add screen" },
	{ "text/a", "{\"text\": 1, \"name\": \"b\"}", "path has one" },
	{ "graph", "{\"value\": 1, \"min\": 2, \"max\": 2}", "put min below max" },
	{ "graph", "{\"label\": 1}", "'value' is missing" },
	{ "put", "1", "put/NAME" },
	{ "put/a", "{\"as\": \"dial\"}", "as: 'dial' is not one of" },
	{ "put/a", "{\"at\": \"top\"}", "no member 'at'" },
	{ "contrast", "101", "from 0 to 100" },
	{ "power/set", "on", "must end at 'power'" },
	{ "image", "/home/pi/logo.png", "send the picture itself" },
	{ "image", "{\"image\": \"A\"}", "not base64" },
	{ "remove", "{\"all\": false}", "'name' is missing" },
	{ "remove", "{\"all\": true, \"name\": \"a\"}", "either" },
};

START_TEST(a_bad_message_is_refused_with_its_cause)
{
	const char *payload = refusals[_i].payload;

	ck_assert_int_eq(
		action_parse(&action, refusals[_i].path, payload, strlen(payload), NULL, 0, &error),
		-1);
	ck_assert_msg(strstr(error.text, refusals[_i].error), "%s", error.text);
}
END_TEST

START_TEST(a_payload_has_a_limit)
{
	char *payload = calloc(1, ACTION_MAX_PAYLOAD + 1);

	accept_bytes("image", payload, ACTION_MAX_PAYLOAD);
	finish();
	ck_assert_int_eq(
		action_parse(&action, "image", payload, ACTION_MAX_PAYLOAD + 1, NULL, 0, &error),
		-1);
	ck_assert_int_eq(error.code, ERROR_TOO_LARGE);
	free(payload);
}
END_TEST

Suite *test_suite(void)
{
	Suite *suite = suite_create("actions");
	TCase *tests = tcase_create("message");

	tcase_add_checked_fixture(tests, NULL, finish);
	tcase_set_timeout(tests, 60);
	tcase_add_test(tests, plain_text_stays_text);
	tcase_add_test(tests, json_values_may_be_quoted_or_not);
	tcase_add_test(tests, nothing_is_a_withdrawal);
	tcase_add_test(tests, a_screen_may_be_named_like_a_step);
	tcase_add_test(tests, a_put_gives_only_its_members);
	tcase_add_test(tests, pairs_are_members_too);
	tcase_add_loop_test(tests, a_picture_is_bytes_or_base64, 0, ARRAY_SIZE(one_picture));
	tcase_add_loop_test(tests, a_bad_message_is_refused_with_its_cause, 0,
			    ARRAY_SIZE(refusals));
	tcase_add_test(tests, a_payload_has_a_limit);
	suite_add_tcase(suite, tests);
	return suite;
}
