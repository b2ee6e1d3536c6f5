/* Lines, quoting, limits, turns and keys. The wording of replies is checked against LCDd itself. */
#include <stdio.h>
#include <string.h>

#include "clients/lcdproc/commands.h"
#include "clients/lcdproc/session.h"
#include "clients/lcdproc/turns.h"
#include "tests/lcdproc/rig.h"
#include "tests/support/suite.h"

static struct rig rig;

static void setup(void)
{
	rig_init(&rig, 20, 4);
}

static void teardown(void)
{
	rig_finish(&rig);
}

static const struct {
	const char *line, *words;
} splits[] = {
	{ " a\tb  c ", "[a][b][c]" },
	{ "\"a b\" {c d} \"\" {}", "[a b][c d][][]" },
	{ "a\"b c\"d", "[ab c][d]" },
	{ "{a\"b} \"a{b\" {a{b}c}", "[a\"b][a{b][a{b][c}]" },
	{ "a\\ b \\\" {\\}} \\n\\r\\t\\\\\\q", "[a b][\"][}][\n\r\t\\q]" },
	{ "\"open", NULL },
	{ "{open", NULL },
	{ "escape\\", NULL },
};

START_TEST(words_are_quoted_as_in_lcdd)
{
	char line[64], joined[64] = "", *words[LINE_MAX_WORDS];
	int count, size = 0;

	snprintf(line, sizeof(line), "%s", splits[_i].line);
	count = line_split(line, words);
	for (int i = 0; i < count; i++)
		size += snprintf(joined + size, sizeof(joined) - size, "[%s]", words[i]);
	ck_assert_pstr_eq(count < 0 ? NULL : joined, splits[_i].words);
}

START_TEST(a_command_may_be_split_anywhere)
{
	static const char script[] = "noop\r\ntest_func \"caf\xc3\xa9 au\"\n";

	for (size_t cut = 0; cut < sizeof(script); cut++) {
		commands_feed(rig.client, script, cut);
		commands_feed(rig.client, script + cut, strlen(script) - cut);
		ck_assert_str_eq(rig_hear(&rig, rig.client),
				 "noop complete\ntest_func_func:  0 -> test_func\n"
				 "test_func_func:  1 -> café au\n");
	}
}

START_TEST(an_overlong_line_is_refused_whole)
{
	char line[3 * LINE_MAX_BYTES];

	snprintf(line, sizeof(line), "%*s", LINE_MAX_BYTES, "noop");
	ck_assert_str_eq(rig_say(&rig, line), "noop complete\n");
	snprintf(line, sizeof(line), "%*s\nnoop", 2 * LINE_MAX_BYTES + 9, "bye");
	ck_assert_str_eq(rig_say(&rig, line),
			 "huh? Line too long: the limit is 8192 bytes\nnoop complete\n");
}

START_TEST(http_is_closed_however_long_its_first_line)
{
	struct client *client = session_create(&rig.model);
	char request[2 * LINE_MAX_BYTES];

	snprintf(request, sizeof(request), "POST /%0*d HTTP/1.1\r\n\r\nhello\nscreen_add s\n",
		 _i * LINE_MAX_BYTES, 0);
	ck_assert(!commands_feed(client, request, strlen(request)));
	ck_assert(client->finished && list_empty(&rig.model.screens));
	ck_assert_str_eq(rig_hear(&rig, client), "");
}

START_TEST(a_script_may_start_with_a_byte_order_mark)
{
	ck_assert_str_eq(
		rig_tell(&rig, session_create(&rig.model), "\xef\xbb\xbfhello"),
		"connect LCDproc 0.5.9 protocol 0.3 lcd wid 20 hgt 4 cellwid 5 cellhgt 8\n");
}

START_TEST(unread_replies_are_bounded_and_commands_still_run)
{
	for (int i = 0; i < CLIENT_MAX_OUTPUT / 10; i++)
		commands_feed(rig.client, "noop\n", 5);
	commands_feed(rig.client, "screen_add s\n", 13);
	ck_assert_uint_lt(rig.client->output.size, CLIENT_MAX_OUTPUT + strlen("noop complete\n"));
	ck_assert_uint_eq(rig.client->output.size % strlen("noop complete\n"), 0);
	ck_assert_ptr_nonnull(screen_find(rig.client, "s"));
}

START_TEST(memory_is_limited_for_each_client_and_comes_back)
{
	char line[LINE_MAX_BYTES];
	int added = 0;

	rig_say(&rig, "screen_add s");
	do {
		snprintf(line, sizeof(line), "widget_add s %d-%04000d string", ++added, 0);
		ck_assert_int_lt(added, CLIENT_MAX_BYTES / 4000);
	} while (strcmp(rig_say(&rig, line), "success\n") == 0);
	ck_assert_str_eq(rig_say(&rig, line),
			 "huh? Out of memory: delete screens, widgets or menu items\n");
	ck_assert_str_eq(rig_tell(&rig, rig_connect(&rig), "screen_add s"), "success\n");
	rig_say(&rig, "screen_del s");
	ck_assert_uint_eq(rig.client->bytes, 0);
}

START_TEST(screens_and_nesting_are_limited)
{
	char line[64];

	rig.model.max_screens = 1;
	rig_say(&rig, "screen_add s\nwidget_add s 0 frame");
	ck_assert_str_eq(rig_say(&rig, "screen_add t"),
			 "huh? Too many screens: the limit is 1 for all clients\n");
	for (int depth = 1; depth <= 9; depth++) {
		snprintf(line, sizeof(line), "widget_add s %d frame -in %d", depth, depth - 1);
		ck_assert_str_eq(rig_say(&rig, line),
				 depth < 9 ? "success\n" : "huh? Frames are nested too deeply\n");
	}
}

START_TEST(only_a_frame_holds_widgets_and_they_go_with_it)
{
	rig_say(&rig, "screen_add s\nwidget_add s f frame\nwidget_add s a string -in f");
	ck_assert_str_eq(rig_say(&rig, "widget_add s b string -in a"),
			 "huh? Error finding frame\n");
	ck_assert_str_eq(rig_say(&rig, "widget_del s f\nwidget_set s a 1 1 x"),
			 "success\nhuh? Unknown widget id\n");
}

START_TEST(screens_take_turns_for_their_durations)
{
	rig_say(&rig, "screen_add a\nscreen_add b\nscreen_set b -duration 3");
	ck_assert_str_eq(rig_wait(&rig, DEFAULT_DURATION_TICKS - 1), "");
	ck_assert_str_eq(rig_wait(&rig, 1), "ignore a\nlisten b\n");
	ck_assert_uint_eq(turns_take(&rig.model), rig.model.now_ms + 3ULL * TICK_MS);
	ck_assert_str_eq(rig_wait(&rig, 3), "ignore b\nlisten a\n");
	rig_say(&rig, "screen_del b");
	ck_assert_uint_eq(turns_take(&rig.model), NEVER);
}

START_TEST(priority_decides_and_alerts_do_not_rotate)
{
	rig_say(&rig, "screen_add a\nscreen_add b");
	ck_assert_str_eq(rig_say(&rig, "screen_set b -priority 64"),
			 "success\nignore a\nlisten b\n");
	ck_assert_str_eq(rig_say(&rig, "screen_set b -priority 193"),
			 "success\nignore b\nlisten a\n");
	rig_say(&rig, "screen_set a -priority alert\nscreen_set b -priority alert");
	ck_assert_str_eq(rig_wait(&rig, 100), "");
	rig_say(&rig, "screen_set a -priority hidden");
	ck_assert_str_eq(rig_say(&rig, "screen_set b -priority hidden"), "success\nignore b\n");
}

START_TEST(a_timeout_counts_only_while_the_screen_is_shown)
{
	rig_say(&rig, "screen_add a\nscreen_set a -duration 2 -timeout 3\n"
		      "screen_add b\nscreen_set b -duration 10");
	ck_assert_str_eq(rig_wait(&rig, 12), "ignore a\nlisten b\nignore b\nlisten a\n");
	ck_assert_str_eq(rig_wait(&rig, 1), "ignore a\nlisten b\n");
	ck_assert_ptr_null(screen_find(rig.client, "a"));
}

START_TEST(shared_keys_follow_the_screen_and_exclusive_ones_do_not)
{
	struct client *other = rig_connect(&rig);

	rig_say(&rig, "client_add_key Up\nclient_add_key -exclusively F1\nscreen_add s");
	ck_assert_str_eq(rig_tell(&rig, other, "client_add_key Up F1\nscreen_add s"),
			 "huh? Could not reserve key \"F1\"\nsuccess\nsuccess\n");
	ck_assert_str_eq(rig_press(&rig, "UP Down F1"), "key Up\nkey F1\n");
	rig_tell(&rig, other, "screen_set s -priority foreground");
	ck_assert_str_eq(rig_press(&rig, "Up F1"), "ignore s\nkey F1\n");
	ck_assert_str_eq(rig_hear(&rig, other), "key Up\n");
	rig_say(&rig, "bye");
	ck_assert_str_eq(rig_tell(&rig, other, "client_add_key -exclusively F1"), "success\n");
}

Suite *test_suite(void)
{
	Suite *suite = suite_create("lcdproc protocol");
	TCase *tests = tcase_create("protocol");

	tcase_add_checked_fixture(tests, setup, teardown);
	tcase_add_loop_test(tests, words_are_quoted_as_in_lcdd, 0, ARRAY_SIZE(splits));
	tcase_add_test(tests, a_command_may_be_split_anywhere);
	tcase_add_test(tests, an_overlong_line_is_refused_whole);
	tcase_add_loop_test(tests, http_is_closed_however_long_its_first_line, 0, 2);
	tcase_add_test(tests, a_script_may_start_with_a_byte_order_mark);
	tcase_add_test(tests, unread_replies_are_bounded_and_commands_still_run);
	tcase_add_test(tests, memory_is_limited_for_each_client_and_comes_back);
	tcase_add_test(tests, screens_and_nesting_are_limited);
	tcase_add_test(tests, only_a_frame_holds_widgets_and_they_go_with_it);
	tcase_add_test(tests, screens_take_turns_for_their_durations);
	tcase_add_test(tests, priority_decides_and_alerts_do_not_rotate);
	tcase_add_test(tests, a_timeout_counts_only_while_the_screen_is_shown);
	tcase_add_test(tests, shared_keys_follow_the_screen_and_exclusive_ones_do_not);
	suite_add_tcase(suite, tests);
	return suite;
}
