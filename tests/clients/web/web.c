/* The Host check, and what viewers of different speeds are sent. */
#include <string.h>

#include "clients/web/feed.h"
#include "clients/web/hosts.h"
#include "common/macros.h"
#include "tests/support/suite.h"

static const struct {
	const char *header;
	bool on_loopback, beyond;
} headers[] = {
	{ "localhost", true, true },
	{ "LocalHost.:9000", true, true },
	{ "127.0.0.1:8335", true, true },
	{ "[::1]:8335", true, true },
	{ "Panel.Example:443", true, true },
	{ "192.0.2.7:8335", false, true },
	{ "[2001:db8::7]", false, true },
	{ "shelf", false, true },
	{ "shelf.local:8335", false, true },
	{ "shelf.home.example", false, true },
	{ "shelf.example", false, false },
	{ "shelfish", false, false },
	{ "localhost.example", false, false },
	{ "127.0.0.1.example", false, false },
	{ "localhost:80@other.example", false, false },
	{ "[::1", false, false },
	{ ":80", false, false },
	{ "", false, false },
	{ NULL, false, false },
};

START_TEST(host_headers)
{
	struct hosts hosts = { { "panel.example" }, 1, NULL };

	ck_assert_int_eq(hosts_allow(&hosts, headers[_i].header), headers[_i].on_loopback);
	hosts.machine = "shelf.home.example";
	ck_assert_int_eq(hosts_allow(&hosts, headers[_i].header), headers[_i].beyond);
}

static void assert_reads(const struct feed *feed, struct feed_cursor *cursor, size_t room,
			 const char *expected)
{
	char text[100];

	text[feed_read(feed, cursor, text, room)] = '\0';
	ck_assert_str_eq(text, expected);
}

START_TEST(a_slow_viewer_ends_its_message_then_gets_the_newest)
{
	struct feed feed = { 0 };
	struct feed_cursor cursor = { 0 };

	feed_publish(&feed, TOPIC_PICTURE, json_pack("[i]", 1));
	assert_reads(&feed, &cursor, 15, "event: picture\n");
	feed_publish(&feed, TOPIC_PICTURE, json_pack("[i]", 2));
	feed_publish(&feed, TOPIC_SCENE, json_pack("[s]", "a\n\nb"));
	feed_publish(&feed, TOPIC_PICTURE, json_pack("[i]", 3));
	assert_reads(&feed, &cursor, 99, "data: [1]\n\n");
	assert_reads(&feed, &cursor, 99, "event: scene\ndata: [\"a\\n\\nb\"]\n\n");
	assert_reads(&feed, &cursor, 99, "event: picture\ndata: [3]\n\n");

	feed_publish(&feed, TOPIC_PICTURE, json_pack("[i]", 3));
	feed_publish(&feed, TOPIC_STATE, NULL);
	assert_reads(&feed, &cursor, 99, "");
	feed_cursor_finish(&cursor);
	feed_clear(&feed);
}

Suite *test_suite(void)
{
	Suite *suite = suite_create("web");
	TCase *tests = tcase_create("web");

	tcase_add_loop_test(tests, host_headers, 0, ARRAY_SIZE(headers));
	tcase_add_test(tests, a_slow_viewer_ends_its_message_then_gets_the_newest);
	suite_add_tcase(suite, tests);
	return suite;
}
