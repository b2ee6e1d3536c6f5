/* Picking a value from JSON, from lines of text and from Prometheus's text. */
#include <string.h>

#include "clients/sources/pick.h"
#include "tests/support/suite.h"

#define BYTES(text) text, sizeof(text) - 1

#define METRICS                                                  \
	"# HELP up 1\nup_total 7\n  up 1 1700000000000\n"        \
	"size{device=\"a\",mount=\"/\"} 8.22e+10\n"              \
	"size { mount = \"/a \\\"}\\\\\" , device=\"a\", }\t5\n" \
	"size{device=\"b\",mount=\"/b\"} NaN"

static const struct {
	enum pick_kind kind;
	int result;
	const char *pick, *data;
	size_t size;
	/* The value, or a part of the error. */
	const char *expected;
} cases[] = {
	{ PICK_ALL, 0, NULL, BYTES("\n 21.5"), "21.5" },
	{ PICK_ALL, 0, NULL, BYTES("21.5\0\0"), "21.5" },
	{ PICK_ALL, 0, NULL,
	  BYTES("\xff\xfe"
		"4\0002\0"),
	  "42" },
	{ PICK_ALL, 0, NULL, BYTES("a\r\nb"), "a\nb" },
	{ PICK_ALL, 0, NULL, BYTES(""), "" },
	{ PICK_ALL, -1, NULL, BYTES("{\"a\": 1, \"b\": 2}"), "name a field of it; it has a, b" },
	{ PICK_ALL, -1, NULL,
	  BYTES("21\xb0"
		"C"),
	  "not UTF-8" },

	{ PICK_FIELD, 0, "t", BYTES("{\"t\": -19.0}"), "-19.0" },
	{ PICK_FIELD, 0, "t", BYTES("{\"t\":1.50E+3}"), "1.50E+3" },
	{ PICK_FIELD, 0, "t", BYTES("{\"id\": 18446744073709551615, \"t\": 1}"), "1" },
	{ PICK_FIELD, 0, "id", BYTES("{\"id\": 18446744073709551615}"), "18446744073709551615" },
	{ PICK_FIELD, 0, "t", BYTES("{\"x\": 1e999, \"t\": 1}\0"), "1" },
	{ PICK_FIELD, 0, "t", BYTES("{\"u\": \"\xb0\", \"n\": \"\\u0000\",\r\n\"t\": 1}"), "1" },
	{ PICK_FIELD, 0, "t", BYTES("\xef\xbb\xbf{\"s\": \"\\\\\", \"t\": \"a \\\" 1\"}"),
	  "a \" 1" },
	{ PICK_FIELD, 0, "t", BYTES("{\"t\": false}"), "false" },
	{ PICK_FIELD, 0, "t", BYTES("{\"t\": null}"), "" },
	{ PICK_FIELD, 0, "t", BYTES("{\"a\":NaN,\"b\":None,\"t\":unavailable}"), "" },
	{ PICK_FIELD, 0, "$.List.0", BYTES("{\"List\": [5, 6]}"), "5" },
	{ PICK_FIELD, 0, "List[1]", BYTES("{\"List\": [5, 6]}"), "6" },
	{ PICK_FIELD, 0, ".a[0][1].b", BYTES("{\"a\": [[0, {\"b\": 7}]]}"), "7" },
	{ PICK_FIELD, 0, "$[0]['a.b']", BYTES("[{\"a.b\": 7}]"), "7" },
	{ PICK_FIELD, 0, "0.a", BYTES("[{\"a\": 7}]"), "7" },
	{ PICK_FIELD, 0, "S.PM2.5", BYTES("{\"S\": {\"PM2\": 1, \"PM2.5\": 7}}"), "7" },
	{ PICK_FIELD, 0, "T[C]", BYTES("{\"T[C]\": 7}"), "7" },
	{ PICK_FIELD, 0, "$.a", BYTES("{\"$\": {\"a\": 7}, \"a\": 1}"), "7" },
	{ PICK_FIELD, 0, "", BYTES("{\"\": 7}"), "7" },
	{ PICK_FIELD, 0, ".Power", BYTES("{\"\": {\"Power\": 7}}"), "7" },
	{ PICK_FIELD, 0, "a..b", BYTES("{\"a\": {\"\": {\"b\": 7}}}"), "7" },
	{ PICK_FIELD, 0, "a.", BYTES("{\"a\": {\"\": 7}}"), "7" },
	{ PICK_FIELD, 0, "a[\"\"]", BYTES("{\"a\": {\"\": 7}}"), "7" },
	{ PICK_FIELD, PICK_ABSENT, "E.p", BYTES("{\"E\": {\"P\": 1, \"T\": 2}}"), "it has P, T" },
	{ PICK_FIELD, PICK_ABSENT, "a[2]", BYTES("{\"a\": [1, 2]}"), "it has a list" },
	{ PICK_FIELD, PICK_ABSENT, "a.", BYTES("{\"a\": [1]}"), "no such field" },
	{ PICK_FIELD, -1, "E", BYTES("{\"E\": {\"Power\": 1}}"), "not one value" },
	{ PICK_FIELD, -1, "b", BYTES("{\"b\": full}"), "not JSON" },
	{ PICK_FIELD, -1, "b", BYTES("{\"b\": 1,5}"), "not JSON" },
	{ PICK_FIELD, -1, "b", BYTES("{\"b\": 12"), "not JSON" },
	{ PICK_FIELD, 0, "a.b", BYTES("a.b.low: 10\na.b: 100\n"), "100" },
	{ PICK_FIELD, 0, "NAME", BYTES("[os]\nNAME = \"A B\"\n"), "A B" },
	{ PICK_FIELD, -1, "a", BYTES("offline"), "no line starts with 'a:'" },

	{ PICK_MATCH, 0, "temp=([\\d.]+)", BYTES("temp=60.2'C\n"), "60.2" },
	{ PICK_MATCH, 0, "^\\d+%$", BYTES("a 1%\r\n73%\r\n"), "73%" },
	{ PICK_MATCH, 0, "(on)|(off)", BYTES("is off"), "off" },
	{ PICK_MATCH, 0, "x(1)?", BYTES("x"), "" },
	{ PICK_MATCH, 0, "^(.)", BYTES("é"), "é" },
	{ PICK_MATCH, 0, "\\+(\\d+)",
	  BYTES("+45\xb0"
		"C"),
	  "45" },
	{ PICK_MATCH, PICK_ABSENT, "b", BYTES("a"), "nothing matches 'b'" },
	{ PICK_MATCH, -1, "^(a+)+$", BYTES("aaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaa!"), "simpler" },

	{ PICK_METRIC, 0, "up", BYTES(METRICS), "1" },
	{ PICK_METRIC, 0, "up{job=\"\"}", BYTES(METRICS), "1" },
	{ PICK_METRIC, 0, "size{mount=\"/\"}", BYTES(METRICS), "8.22e+10" },
	{ PICK_METRIC, 0, "size{device=\"a\", mount=\"/a \\\"}\\\\\"}", BYTES(METRICS), "5" },
	{ PICK_METRIC, 0, "size{device=\"b\"}", BYTES(METRICS), "NaN" },
	{ PICK_METRIC, -1, "size{device=\"a\"}", BYTES(METRICS), "several series match" },
	{ PICK_METRIC, PICK_ABSENT, "size{device=\"c\"}", BYTES(METRICS), "there is size{device" },
	{ PICK_METRIC, PICK_ABSENT, "u", BYTES(METRICS), "there is no metric u" },
};

START_TEST(a_pick_gives_the_value_as_written_or_the_cause)
{
	struct document document;
	struct error error = { 0 };
	struct pick pick;
	const char *value;

	ck_assert_int_eq(pick_init(&pick, cases[_i].kind, cases[_i].pick, &error), 0);
	ck_assert_int_eq(document_init(&document, cases[_i].data, cases[_i].size, &error), 0);
	ck_assert_msg(pick_apply(&pick, &document, &value, &error) == cases[_i].result, "%s",
		      error.text);
	if (cases[_i].result == 0)
		ck_assert_str_eq(value, cases[_i].expected);
	else
		ck_assert_msg(strstr(error.text, cases[_i].expected), "%s", error.text);
	document_finish(&document);
	pick_finish(&pick);
}
END_TEST

START_TEST(the_time_for_a_long_line_is_bounded)
{
	static char page[500000];
	struct document document;
	struct error error;
	struct pick slow, quick;
	const char *value;

	for (size_t i = 0; i < sizeof(page); i++)
		page[i] = "<b>12</b> "[i % 10];
	memcpy(page + sizeof(page) - 4, (char[]){ '2', '1', ' ', 'C' }, 4);
	ck_assert_int_eq(document_init(&document, page, sizeof(page), &error), 0);
	ck_assert_int_eq(pick_init(&slow, PICK_MATCH, "<b>(.*)</b> C", &error), 0);
	ck_assert_int_eq(pick_apply(&slow, &document, &value, &error), -1);
	ck_assert_ptr_nonnull(strstr(error.text, "too much time"));
	ck_assert_int_eq(pick_init(&quick, PICK_MATCH, "(\\d+) C", &error), 0);
	ck_assert_int_eq(pick_apply(&quick, &document, &value, &error), 0);
	ck_assert_str_eq(value, "21");
	pick_finish(&slow);
	pick_finish(&quick);
	document_finish(&document);
}
END_TEST

static const char *const bad_selectors[] = {
	"",
	"{a=\"b\"}",
	"up{a=b}",
	"up{a=\"b\"",
	"up{a=~\"b\"}",
	"up{a!=\"b\"}",
	"rate(up[5m])",
	"a / b",
};

START_TEST(a_mistake_in_a_pick_is_refused)
{
	struct error error;
	struct pick pick;

	for (size_t i = 0; i < ARRAY_SIZE(bad_selectors); i++)
		ck_assert_int_eq(pick_init(&pick, PICK_METRIC, bad_selectors[i], &error), -1);
	ck_assert_int_eq(pick_init(&pick, PICK_MATCH, "(a", &error), -1);
	ck_assert_ptr_nonnull(strstr(error.text, "missing closing parenthesis"));
}
END_TEST

Suite *test_suite(void)
{
	Suite *suite = suite_create("sources/pick");
	TCase *tests = tcase_create("pick");

	tcase_add_loop_test(tests, a_pick_gives_the_value_as_written_or_the_cause, 0,
			    ARRAY_SIZE(cases));
	tcase_add_test(tests, the_time_for_a_long_line_is_bounded);
	tcase_add_test(tests, a_mistake_in_a_pick_is_refused);
	suite_add_tcase(suite, tests);
	return suite;
}
