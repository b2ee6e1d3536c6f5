/* The parts of the command line that need no daemon: words, logs, histories and terminal cells. */
#include <stdlib.h>
#include <string.h>

#include "clients/cli/history.h"
#include "clients/cli/scrollback.h"
#include "clients/cli/terminal.h"
#include "clients/cli/words.h"
#include "tests/support/suite.h"

static const struct {
	const char *line, *words[4];
} lines[] = {
	{ "  a\tb  ", { "a", "b" } },
	{ "'a b' \"c 'd'\" ''", { "a b", "c 'd'", "" } },
	{ "\"a\\nb\\\"\" 'a\\n' a\\ b", { "a\nb\"", "a\\n", "a b" } },
	{ "\"C:\\dir\" end\\", { "C:\\dir", "end\\" } },
	{ "a#b '#c' # d", { "a#b", "#c" } },
	{ "$HOME *", { "$HOME", "*" } },
	{ "# it's a comment", { NULL } },
};

START_TEST(splits_words)
{
	char *line = strdup(lines[_i].line);
	struct words words = { 0 };
	struct error error;

	ck_assert_int_eq(words_split(&words, line, &error), 0);
	for (int i = 0; i < words.count; i++)
		ck_assert_pstr_eq(words.items[i], lines[_i].words[i]);
	ck_assert_ptr_null(lines[_i].words[words.count]);
	words_finish(&words);
	free(line);
}

START_TEST(refuses_an_open_quote)
{
	char line[] = "text it's";
	struct words words = { 0 };
	struct error error;

	ck_assert_int_eq(words_split(&words, line, &error), -1);
	ck_assert_ptr_nonnull(strstr(error.text, "not closed"));
	words_finish(&words);
}

/* In 3 rows of 10 cells. */
static const struct {
	bool wrap;
	const char *input, *rows;
} logs[] = {
	{ true, "1\n2\n3\n4\n", "2|3|4" },
	{ true, "a\r\n\r\nb", "a||b" },
	{ true, "\033[1;31mred\033[0m\033(B\033=!", "red!" },
	{ true, "\033]0;title\aa\033]8;;url\033\\b", "ab" },
	{ true, "\033]never ended\nnext", "|next" },
	{ true, "10%\r20%\rdone\r\n", "done" },
	{ true, "a\tb\tc", "a       b |c" },
	{ true, "_\bu\a\x7f\b\bv", "v" },
	{ true, "0123456789\nx", "0123456789|x" },
	{ true, "a中文字符串", "a中文字符|串" },
	{ false, "a中文字符串b\nc", "a中文字符|c" },
};

START_TEST(keeps_plain_rows)
{
	struct scrollback *scrollback = scrollback_create(10, 3, logs[_i].wrap);
	struct buffer rows = { 0 };

	scrollback_write(scrollback, logs[_i].input, strlen(logs[_i].input));
	ck_assert(scrollback_join(scrollback, 0, "|", &rows));
	ck_assert_str_eq((char *)rows.data, logs[_i].rows);
	buffer_finish(&rows);
	scrollback_destroy(scrollback);
}

START_TEST(a_tab_ends_a_row_that_accents_have_filled)
{
	struct scrollback *scrollback = scrollback_create(4, 2, true);

	scrollback_write(scrollback, "e", 1);
	for (int i = 0; i < 100; i++)
		scrollback_write(scrollback, "\u20d7", strlen("\u20d7"));
	scrollback_write(scrollback, "\u0301\t", strlen("\u0301\t"));
	ck_assert_str_eq(scrollback_row(scrollback, 1), "    ");
	scrollback_destroy(scrollback);
}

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
	ck_assert_int_eq(history_encode(&before, &first, NULL, &annotation, &error), 0);

	ck_assert(history_decode(&after, &next, annotation.data, annotation.size));
	ck_assert_uint_eq(after.count, WIDGET_MAX_POINTS);
	ck_assert_float_eq(after.values[0], 5);
	ck_assert_double_eq(next.range.max, 9.5);
	ck_assert_str_eq(next.text[OPTION_LABEL], "new");
	ck_assert(!history_decode(&after, &next, annotation.data, 100));
	buffer_finish(&annotation);
}

static void check_cells(int columns, int rows, const char *expected)
{
	static const uint8_t bits[] = { 0xd0, 0x60, 0x00, 0x10 };
	struct picture picture = { 4, 4, 1, bits };
	struct terminal_view view = terminal_fit(4, 4, columns, rows);
	char text[64] = "";
	FILE *out = fmemopen(text, sizeof(text), "w");

	for (int row = 0; row < view.rows; row++)
		terminal_write_row(out, &view, &picture, row);
	fclose(out);
	ck_assert_str_eq(text, expected);
}

START_TEST(draws_as_finely_as_the_terminal_allows)
{
	check_cells(4, 2, "▀█▄▀   ▄");
	check_cells(3, 2, "⠙⢊");
	check_cells(1, 1, "⠉");
	ck_assert_int_eq(terminal_fit(320, 240, 80, 23).scale, 3);
}

Suite *test_suite(void)
{
	Suite *suite = suite_create("cli");
	TCase *tests = tcase_create("cli");

	tcase_add_loop_test(tests, splits_words, 0, ARRAY_SIZE(lines));
	tcase_add_test(tests, refuses_an_open_quote);
	tcase_add_loop_test(tests, keeps_plain_rows, 0, ARRAY_SIZE(logs));
	tcase_add_test(tests, a_tab_ends_a_row_that_accents_have_filled);
	tcase_add_test(tests, history_keeps_the_newest_values_and_the_looks);
	tcase_add_test(tests, draws_as_finely_as_the_terminal_allows);
	suite_add_tcase(suite, tests);
	return suite;
}
