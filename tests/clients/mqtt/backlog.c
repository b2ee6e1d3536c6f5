/* Which messages go on waiting for a daemon that stays away. */
#include "clients/mqtt/backlog.h"

#include <string.h>

#include "tests/support/suite.h"

#define MAX_MESSAGES 4

#define NEW(path, text)                                    \
	{                                                  \
		path, text, sizeof(text) - 1, false, false \
	}
#define RETAINED(path, text)                              \
	{                                                 \
		path, text, sizeof(text) - 1, true, false \
	}
#define REPLAYED(path, text)                             \
	{                                                \
		path, text, sizeof(text) - 1, true, true \
	}
#define STALE "{\"value\": 1, \"stale\": 60}"
#define UNIT "{\"unit\": \"W\"}"

static const struct {
	/* Each topic is only the path. */
	struct message messages[MAX_MESSAGES];
	/* The numbers of those that stay. */
	const char *staying;
} cases[] = {
	{ { RETAINED("text", "a"), NEW("put/a", "1"), NEW("notify", "b") }, "1" },
	{ { NEW("put/a", "1"), NEW("put/b", "2"), NEW("put", "{\"name\":\"a\",\"value\":3}") },
	  "12" },
	{ { NEW("put/a", STALE), NEW("put/a", "2"), NEW("put/a", "3") }, "02" },
	{ { NEW("put/a", STALE), NEW("put/a", "{\"value\": 2, \"stale\": null}") }, "1" },
	{ { NEW("put/a", "1"), NEW("put/a", UNIT) }, "01" },
	{ { NEW("put/a", UNIT), NEW("put/a", ""), NEW("put/a", "2") }, "12" },
	{ { RETAINED("put/a", "1"), REPLAYED("put/a", "1") }, "01" },
	{ { RETAINED("bar", "1"), RETAINED("graph", "2"), NEW("bar", "3") }, "01" },
};

START_TEST(the_last_value_stays_and_keeps_its_age)
{
	const struct message *messages = cases[_i].messages;
	char staying[MAX_MESSAGES + 1] = "";
	struct backlog backlog;
	struct pending *next;
	struct error error;

	backlog_init(&backlog);
	for (int i = 0; messages[i].topic; i++)
		ck_assert_int_eq(backlog_add(&backlog, &messages[i], messages[i].topic, i, &error),
				 0);
	while ((next = backlog_next_to_expire(&backlog))) {
		ck_assert_uint_eq(next->expiry_ms, next->arrival_ms + 60000);
		backlog_remove(&backlog, next);
	}
	list_for_each(struct pending, pending, &backlog.list, link)
		staying[strlen(staying)] = (char)('0' + pending->arrival_ms);
	ck_assert_str_eq(staying, cases[_i].staying);
	backlog_finish(&backlog);
	ck_assert_uint_eq(backlog.bytes, 0);
}

Suite *test_suite(void)
{
	Suite *suite = suite_create("backlog");
	TCase *tests = tcase_create("backlog");

	tcase_add_loop_test(tests, the_last_value_stays_and_keeps_its_age, 0, ARRAY_SIZE(cases));
	suite_add_tcase(suite, tests);
	return suite;
}
