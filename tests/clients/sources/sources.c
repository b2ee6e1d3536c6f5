/* The sources file, and the values that its sections make of documents. */
#include <string.h>

#include "clients/sources/latest.h"
#include "clients/sources/sources.h"
#include "tests/support/suite.h"

static struct sources sources;
static struct latest latest;
static struct error error;

static void finish(void)
{
	sources_finish(&sources);
	latest = (struct latest){ 0 };
}

static const struct source *accept(const char *text)
{
	ck_assert_msg(sources_parse(&sources, text, strlen(text), &error) == 0, "%s", error.text);
	return sources.items;
}

START_TEST(sections_keep_their_order_and_their_text)
{
	const struct source *source = accept("[UPS]\n"
					     "Command = upsc ups | grep '#' ; true\n"
					     "every = 30s # often\n"
					     "Label = Rack #2\n"
					     "[Living room]\n"
					     "topic = home/+/state\n"
					     "where = id = \"a b\"\n"
					     "availability = home/LWT\n"
					     "time-field = last_seen\n"
					     "[Web]\n"
					     "url = http://a/b?c=d;e#f\n"
					     "header = Accept: text/plain; q=1\n"
					     "secret_file = token\n"
					     "warn =\n");

	ck_assert_uint_eq(sources.count, 3);
	ck_assert_str_eq(source->text, "upsc ups | grep '#' ; true");
	ck_assert_uint_eq(source->every_ms, 30000);
	ck_assert_str_eq(source->put.options.text[OPTION_LABEL], "Rack #2");
	source++;
	ck_assert_str_eq(source->name, "Living room");
	ck_assert_int_eq(source->kind, SOURCE_TOPIC);
	ck_assert_str_eq(source->where.text, "id");
	ck_assert_str_eq(source->where_value, "a b");
	ck_assert_str_eq(source->availability, "home/LWT");
	ck_assert_str_eq(source->time_field.text, "last_seen");
	source++;
	ck_assert_str_eq(source->text, "http://a/b?c=d;e#f");
	ck_assert_str_eq(source->headers[0], "Accept: text/plain; q=1");
	ck_assert_str_eq(source->headers[1], "Authorization: Bearer {secret}");
	ck_assert_str_eq(source->secret_file, "./token");
	ck_assert(source->put.options.cleared[OPTION_WARN]);
}
END_TEST

static const char *const mistakes[][2] = {
	{ "system = cpu", "line 1: put the name of a reading above it" },
	{ "[A]\nlabel = a\n[B]\nfile = b", "line 1: [A] has no source" },
	{ "[A]\nfile = a\n[A]", "line 3: [A] is on line 1 already" },
	{ "[]", "line 1: " },
	{ "[A]\nfile = a\ncommand = b", "line 3: command: [A] has a source already" },
	{ "[A]\nfile = a\nevery = 1\nevery = 2", "line 4: every is on line 3 already" },
	{ "[A]\nfile = a\nunit = 1\nunit = 2", "line 4: unit is on line 3 already" },
	{ "[A]\ncomand = a", "line 2: there is no key 'comand'; did you mean command?" },
	{ "[A]\nfile = a\nlable = b", "did you mean label?" },
	{ "[A]\nfile = a\nname = b", "line 3: there is no key 'name'" },
	{ "[A]\ncommand =", "line 2: command has no value" },
	{ "[A]\nfile = ~/a", "line 2: file: write the whole path" },
	{ "[A]\nurl = file:///a", "line 2: url: it must start with http" },
	{ "[A]\nurl = http://a/{secret}", "line 1: [A]: it has {secret}, but no secret_file" },
	{ "[A]\nurl = http://a\nheader = Bearer a", "line 3: header: expected NAME: VALUE" },
	{ "[A]\nfield = a\nsystem = cpu", "line 2: field does not go with system" },
	{ "[A]\ntopic = a\nevery = 1", "line 3: every does not go with topic" },
	{ "[A]\ncommand = a\nwhere = a=1", "where does not go with command, unless it has stream" },
	{ "[A]\ntopic = a\nwhere = a!=1", "line 3: where: 'a!=1' is not FIELD=VALUE" },
	{ "[A]\nfile = a\nmatch = a\nfield = b", "line 4: field: give only one of" },
	{ "[A]\nfile = a\nmatch = (", "line 3: match: '(' is not a regular expression" },
	{ "[A]\nfile = a\nevery = 0", "line 3: every: it must be from 100ms to 7d" },
	{ "[A]\nfile = a\nrate = 5", "line 3: rate: '5' is not yes or no" },
	{ "[A]\nfile = a\nas = pie", "line 3: as" },
	{ "[A]\nfile = a\nmin = 5\nmax = 1", "line 1: [A]: the range from 5 to 1 is empty" },
	{ "[A]\nfile = a\nmax_field = b", "it needs a field, match or metric" },
	{ "[A]\nfile = a\nfield = a\nmax_field = b\nmax = 1", "remove one of them" },
};

START_TEST(a_mistake_names_its_line)
{
	const char *text = mistakes[_i][0];

	ck_assert_int_eq(sources_parse(&sources, text, strlen(text), &error), -1);
	ck_assert_msg(strstr(error.text, mistakes[_i][1]), "%s", error.text);
}
END_TEST

/* The value, or else the error. */
static const char *take(const char *text, uint64_t now_ms)
{
	struct document document;
	int result = document_init(&document, text, strlen(text), &error);

	if (result == 0 && source_wants(sources.items, &document))
		result = latest_take(&latest, sources.items, &document, now_ms, &error);
	document_finish(&document);
	return result == -1 ? error.text : latest.value;
}

START_TEST(a_rate_is_never_made_up)
{
	accept("[A]\nfile = a\nrate = yes");
	ck_assert_str_eq(take("1000", 1000), "");
	ck_assert_str_eq(take("1500", 3000), "250");
	ck_assert_str_eq(take("1500", 4000), "0");
	/* The counter has started again. */
	ck_assert_str_eq(take("10", 5000), "");
	ck_assert_str_eq(take("11", 5500), "2");
	ck_assert_str_eq(take("NaN", 6000), "");
	ck_assert_str_eq(take("12 kB", 7000), "");
	ck_assert_str_eq(take("15 kB", 8000), "3");
	ck_assert_str_eq(latest_to_put(&latest, sources.items).options.text[OPTION_UNIT], "kB/s");
	ck_assert_str_eq(take("16 MB", 9000), "");
	ck_assert_str_eq(take("down", 10000), "a rate needs a number, and 'down' is not one");
	ck_assert_str_eq(take("17 MB", 11000), "");
}
END_TEST

START_TEST(a_second_pick_is_the_maximum)
{
	accept("[A]\nfile = a\nfield = a\nmax_field = b");
	ck_assert_str_eq(sources.items->put.options.text[OPTION_AS], "bar");
	ck_assert_str_eq(take("{\"a\": 1.9e+10, \"b\": 58000000001}", 0),
			 "19000000000/58000000001");
	ck_assert_str_eq(take("a: 500 MB\nb: 2 GB", 0), "500/2000");
	ck_assert_str_eq(latest.unit, "MB");
	ck_assert_str_eq(take("a: -5\nb: 20", 0), "-5");
	ck_assert_str_eq(take("a: 5 MB\nb: 2 V", 0), "the value is in MB, but its maximum is in V");
	ck_assert_str_eq(take("a: 5\nb: 0", 0), "the maximum is '0', which is not above 0");
	ck_assert_str_eq(latest.value, "");
}
END_TEST

START_TEST(used_and_total_are_converted_to_the_sections_unit)
{
	accept("[A]\nfile = a\nfield = a\nmax_field = b\nunit = kB");
	ck_assert_str_eq(take("a: 5 MB\nb: 2 GB", 0), "5000/2000000");
	ck_assert_str_eq(take("a: 5 V\nb: 12 V", 0), "5/12 V");
}
END_TEST

START_TEST(a_message_for_another_sensor_changes_nothing)
{
	accept("[A]\ntopic = a\nfield = t\nwhere = id=11");
	ck_assert_str_eq(take("{\"id\": 11, \"t\": -19.0}", 0), "-19.0");
	ck_assert_str_eq(take("{\"id\": 110, \"t\": 1}", 0), "-19.0");
	ck_assert_str_eq(take("{\"t\": 1}", 0), "-19.0");
	ck_assert_str_eq(take("{\"id\": 11, \"battery\": 1}", 0), "-19.0");
	ck_assert_str_eq(take("{\"id\": 11.0, \"t\": \"\\u001b[1m2\\n\"}", 0), "2");
}
END_TEST

Suite *test_suite(void)
{
	Suite *suite = suite_create("sources/sources");
	TCase *tests = tcase_create("sources");

	tcase_add_checked_fixture(tests, NULL, finish);
	tcase_add_test(tests, sections_keep_their_order_and_their_text);
	tcase_add_loop_test(tests, a_mistake_names_its_line, 0, ARRAY_SIZE(mistakes));
	tcase_add_test(tests, a_rate_is_never_made_up);
	tcase_add_test(tests, a_second_pick_is_the_maximum);
	tcase_add_test(tests, used_and_total_are_converted_to_the_sections_unit);
	tcase_add_test(tests, a_message_for_another_sensor_changes_nothing);
	suite_add_tcase(suite, tests);
	return suite;
}
