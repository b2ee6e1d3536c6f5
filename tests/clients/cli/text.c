/* The parts of the command line that need no daemon: words, terminals and tables. */
#include <stdlib.h>
#include <string.h>
#include <unistr.h>

#include "clients/cli/mosaic.h"
#include "clients/cli/words.h"
#include "clients/table/csv.h"
#include "clients/terminal/terminal.h"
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
	const char *input, *rows;
} logs[] = {
	{ "1\n2\n3\n4", "2|3|4|" },
	{ "\033[1m1\n2\n3\n4\n5\n6\n7\n8\n9", "7|8|9|" },
	{ "\033(0\n2\n3\n4\n5\n6\n7\n8\nq", "7|8|─|" },
	{ "a\r\n\r\nb", "a||b|" },
	{ "\033[1;31mred\033[0m\033(B\033=!", "red!|" },
	{ "\033]0;title\aa\033]8;;url\033\\b", "ab|" },
	{ "\033]never ended\nnext", "|next|" },
	{ "10%\r20%\rdone\r\n", "done|" },
	{ "waiting\rok\033[K", "ok|" },
	{ "a\tb", "a       b|" },
	{ "_\bu\a\x7f\b\bv", "v|" },
	{ "a\033[5Gb\033[2G\033[P\033[2@", "a    b|" },
	{ "old\nold\033[H\033[2Jnew\033c1\n2", "1|2|" },
	{ "中文\033[2Gxe\u0301", " xe\u0301 |" },
	{ "main\033[?1049hother\033[?1049l", "main|" },
	{ "-\033[3b\033(0lq\033(B", "----┌─|" },
	/* Each of these crashes libvterm 0.1, hangs it, or moves its cursor off the screen. */
	{ "\033[1;1;1;1;1;1;1;1;1;1;1;1;1;1;1;1;1;1;1;1;1;1;1;1;1;1mx", "x|" },
	{ "\033[5;24r1\n2\n3\n4", "2|3|4|" },
	{ "\033[3bx", "x|" },
	{ "\033([3b", "3b|" },
	{ "\xc2\x80\xc2\x80x\xc2\x9b"
	  "1my",
	  "xy|" },
};

static void check_rows(struct terminal *terminal, const char *expected)
{
	struct buffer rows = { 0 };

	for (int row = 0; row < terminal_used_rows(terminal); row++) {
		terminal_text(terminal, row, 0, terminal_row_length(terminal, row), &rows);
		buffer_append(&rows, "|", 1);
	}
	buffer_append(&rows, "", 1);
	ck_assert_str_eq((char *)rows.data, expected);
	buffer_finish(&rows);
	terminal_destroy(terminal);
}

START_TEST(shows_a_log_as_a_terminal_does_however_it_is_split)
{
	struct error error;
	struct terminal *terminal = terminal_create(10, 3, -1, &error);

	terminal_write(terminal, logs[_i].input);
	check_rows(terminal, logs[_i].rows);
	terminal = terminal_create(10, 3, -1, &error);
	for (const char *at = logs[_i].input; *at;) {
		char character[5] = "";

		memcpy(character, at, u8_strmblen((const uint8_t *)at));
		terminal_write(terminal, character);
		at += strlen(character);
	}
	check_rows(terminal, logs[_i].rows);
}

START_TEST(a_flood_replaces_every_row_wherever_the_cursor_was)
{
	struct error error;
	struct terminal *terminal = terminal_create(10, 3, -1, &error);
	char start[32];

	snprintf(start, sizeof(start), "old\nold\nold\033[%dH", _i);
	terminal_write(terminal, start);
	terminal_write(terminal, "1\n2\n3\n4\n5\n6\n7\n8\n9");
	check_rows(terminal, "7|8|9|");
}

START_TEST(passes_over_a_long_title_and_endless_accents)
{
	struct error error;
	struct terminal *terminal = terminal_create(10, 3, -1, &error);

	terminal_write(terminal, "\033]0;");
	for (int i = 0; i < 1000; i++)
		terminal_write(terminal, "title");
	terminal_write(terminal, "\ae");
	for (int i = 0; i < 100000; i++)
		terminal_write(terminal, "\u20d7");
	terminal_write(terminal, "x");
	check_rows(terminal, "e\u20d7\u20d7\u20d7\u20d7x|");
}

/* A line that fails gives "!". */
static const struct {
	const char *column, *input, *values;
	bool may_have_columns;
} tables[] = {
	{ NULL, "\"12.5\"\n \n14 \n\"\"", "12.5|14||", false },
	{ NULL, "21,5\n21,7\n22,0", "21,5|21,7|22,0|", false },
	{ NULL, "1\n2,25\n\"3,25\"", "1|2,25|3,25|", false },
	{ NULL, "1,20", "1,20|", true },
	{ NULL, "7,5\n3,2", "7,5|3,2|", true },
	{ NULL, "1,5\n2,3", "1,5|2,3|", true },
	{ NULL, "1,5\n2,3\n3,8", "1,5|2,3|3,8|", true },
	{ "2", "Report 2024\n,,\ntime,value\n1,20\n2,\n\n3,null,x\n4", "20||null|!|", false },
	{ "2", "sep=;\nZeit;Wert\n1,5;3,301\n2;1.234,5", "3.301|1.234,5|", false },
	{ "2", " 1   20  x\n2 35", "20|35|", false },
	{ "1", "1,20\n2,35", "1|2|", false },
	{ "b, \"C\"", "a,\"B, \"\"c\"\"\"\n\"x,\ny\",\"1,5\"\n5\" disk, 7", "1,5|7|", false },
	{ "Living room", "Living room\n21,5\nLiving room\n\"\"", "21,5||", false },
	{ "é", "Zeit,É\ns,°C\n0,\n1,5\nTotal:,5", "5|", false },
	{ "2", "1,5,a;b\tc", "5|", false },
	{ "t", "Log\ntime\tT\n1,5\t2,5", "2,5|", false },
};

START_TEST(finds_the_values_of_a_table)
{
	char *input = strdup(tables[_i].input), *rest = input, values[128] = "";
	struct error error;
	struct csv csv;

	ck_assert_int_eq(csv_init(&csv, tables[_i].column, &error), 0);
	for (const char *line, *found[2]; (line = strsep(&rest, "\n"));) {
		int result = csv_take_line(&csv, line, found, &error);
		size_t used = strlen(values);

		ck_assert_int_le(result, 1);
		if (result)
			snprintf(values + used, sizeof(values) - used, "%s|",
				 result < 0 ? "!" : found[0]);
	}
	ck_assert_str_eq(values, tables[_i].values);
	ck_assert(csv.may_have_columns == tables[_i].may_have_columns);
	ck_assert_int_eq(csv_check_end(&csv, &error), 0);
	csv_finish(&csv);
	free(input);
}

static void check_cells(int columns, int rows, const char *expected)
{
	static const uint8_t bits[] = { 0xd0, 0x60, 0x00, 0x10 };
	struct picture picture = { 4, 4, 1, bits };
	struct mosaic view = mosaic_fit(4, 4, columns, rows);
	char text[64] = "";
	FILE *out = fmemopen(text, sizeof(text), "w");

	for (int row = 0; row < view.rows; row++)
		mosaic_write_row(out, &view, &picture, row);
	fclose(out);
	ck_assert_str_eq(text, expected);
}

START_TEST(draws_as_finely_as_the_terminal_allows)
{
	check_cells(4, 2, "▀█▄▀   ▄");
	check_cells(3, 2, "⠙⢊");
	check_cells(1, 1, "⠉");
	ck_assert_int_eq(mosaic_fit(320, 240, 80, 23).scale, 3);
}

Suite *test_suite(void)
{
	Suite *suite = suite_create("cli");
	TCase *tests = tcase_create("cli");

	tcase_add_loop_test(tests, splits_words, 0, ARRAY_SIZE(lines));
	tcase_add_test(tests, refuses_an_open_quote);
	tcase_add_loop_test(tests, shows_a_log_as_a_terminal_does_however_it_is_split, 0,
			    ARRAY_SIZE(logs));
	tcase_add_loop_test(tests, a_flood_replaces_every_row_wherever_the_cursor_was, 1, 4);
	tcase_add_test(tests, passes_over_a_long_title_and_endless_accents);
	tcase_add_loop_test(tests, finds_the_values_of_a_table, 0, ARRAY_SIZE(tables));
	tcase_add_test(tests, draws_as_finely_as_the_terminal_allows);
	suite_add_tcase(suite, tests);
	return suite;
}
