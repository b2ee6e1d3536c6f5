/* The output of monitoring plug-ins. */
#include <string.h>

#include "clients/collect/plugin.h"
#include "tests/support/suite.h"

#define LONG_OUTPUT \
	"OK - two disks | a=1;2;3\nmore text, b=9\nand more | 'it''s b'=2.50ms;;;0;10\nc=7c"

static const struct {
	const char *output, *field, *value, *error;
} cases[] = {
	{ "OK: all is well\nsecond line\n", NULL, "OK: all is well", NULL },
	{ "OK: no items |\n", NULL, "OK: no items", NULL },
	{ "DISK OK - free: 39 GB| /=19000B;46;52;0;58000", NULL, "19000/58000", NULL },
	{ "SWAP OK |swap=0B;0;0;0;0", NULL, "0B", NULL },
	{ "OK|load1=0.10;5;9;0; load5=0.20;4;8;0;", "load5", "0.20", NULL },
	{ "OK|rta=0.03ms;1;2;0 pl=0%;20;60;0;100", "pl", "0%", NULL },
	{ "OK|rta=10.030000ms;1;2;0", NULL, "10.03ms", NULL },
	{ LONG_OUTPUT, NULL, "1", NULL },
	{ LONG_OUTPUT, "it's b", "2.50ms", NULL },
	{ LONG_OUTPUT, "c", "7", NULL },
	{ LONG_OUTPUT, "b", NULL, "no item 'b'; it has a, it's b, c" },
	{ "OK | a=U;1;2", NULL, NULL, "no value for 'a'" },
	{ "Connection refused", "time", NULL, "it says: Connection refused" },
};

START_TEST(the_value_is_an_item_or_else_the_text)
{
	const struct source source = { .pick = { .kind = cases[_i].field ? PICK_FIELD : PICK_ALL,
						 .text = cases[_i].field } };
	const char *output = cases[_i].output;
	struct latest latest = { 0 };
	struct error error = { 0 };
	struct document document;

	ck_assert_int_eq(document_init(&document, output, strlen(output), &error), 0);
	ck_assert_int_eq(plugin_take(&latest, &source, &document, 0, &error),
			 cases[_i].value ? 0 : -1);
	if (cases[_i].value)
		ck_assert_str_eq(latest.value, cases[_i].value);
	else
		ck_assert_msg(strstr(error.text, cases[_i].error), "%s", error.text);
	document_finish(&document);
}
END_TEST

Suite *test_suite(void)
{
	Suite *suite = suite_create("collect/plugin");
	TCase *tests = tcase_create("plugin");

	tcase_add_loop_test(tests, the_value_is_an_item_or_else_the_text, 0, ARRAY_SIZE(cases));
	suite_add_tcase(suite, tests);
	return suite;
}
