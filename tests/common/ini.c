/* A value is read whole, or refused. */
#include "common/settings/ini.h"

#include <stdio.h>
#include <string.h>

#include "tests/support/suite.h"

struct reader {
	enum ini_kind kind;
	/* Each section in brackets, and each item with a bar after it. */
	char seen[256];
};

static int take(void *data, struct ini_line *line, struct error *error)
{
	struct reader *reader = data;
	char *end = strchr(reader->seen, '\0');
	bool list = ini_has_key(line, "list");

	if (!line->key) {
		sprintf(end, "[%s]", line->section);
		return 0;
	}
	ck_assert(list != ini_has_key(line, "a_b"));
	ck_assert(!ini_has_key(line, "a") && !ini_has_key(line, "a_bc"));
	do {
		const char *item = ini_item(line, reader->kind, list ? "," : "", error);

		if (!item)
			return -1;
		end += sprintf(end, "%s|", item);
	} while (line->separator);
	return 0;
}

static const struct {
	enum ini_kind kind;
	const char *text, *seen;
} cases[] = {
	{ INI_WORD, "[Living room] #main", "[Living room]" },
	{ INI_WORD, "[ Disk [1] #2 ] ; see [b]", "[Disk [1] #2]" },
	{ INI_WORD, "[“Bob's”]\n['a' b]", "[Bob's]['a' b]" },
	{ INI_WORD, "[a] b", "line 1: expected a [section]" },
	{ INI_WORD, "\n; no\nA-B: 5#five", "5|" },
	{ INI_WORD, "a_b = 'no';yes", "no|" },
	{ INI_WORD, "a_b = 'no", "line 1: quotes must" },
	{ INI_NAME, "a_b =# none", "|" },
	{ INI_NAME, "a_b = /a#b", "line 1: '#' may or may not" },
	{ INI_NAME, "list = a, 'b # c' , „d“ # e, f", "a|b # c|d|" },
	{ INI_NAME, "list = a, \"b\" c, 'd", "a|\"b\" c|'d|" },
	{ INI_TEXT, "a_b = \"Flat\" #2", "\"Flat\" #2|" },
	{ INI_TEXT, "a_b = http://h/p;q#x # the URL", "http://h/p;q#x|" },
	{ INI_TEXT, "a_b = 3.5\" disk # the old one", "3.5\" disk|" },
	{ INI_TEXT, "a_b = #1 in C#", "#1 in C#|" },
	{ INI_TEXT, "a_b = \" a \" #top", " a |" },
	{ INI_TEXT, "a_b = \"a\" and \"b ; c\"", "\"a\" and \"b ; c\"|" },
	{ INI_TEXT, "list = 'Bob's, left', ‘Al’s’, 'til 9, it's", "Bob's, left|Al’s|'til 9|it's|" },
	{ INI_TEXT, "list = \"a\"; \"b\"", "line 1: quotes must" },
	{ INI_PATTERN, "a_b = name{label=\"x # y\"}", "name{label=\"x # y\"}|" },
	{ INI_PATTERN, "a_b = \"t\":([0-9]+);#  # comment", "\"t\":([0-9]+);#|" },
	{ INI_PATTERN, "a_b = \"t\" ;(.*)", "\"t\" ;(.*)|" },
	{ INI_PATTERN, "a_b = (.*) ; x", "line 1: ';' may or may not" },
	{ INI_PATTERN, "a_b = '\"(.*) # x\"' # comment", "\"(.*) # x\"|" },
	{ INI_COMMAND, "a_b = awk '{print $1}' /x ; echo ' # ' # c",
	  "awk '{print $1}' /x ; echo ' # ' # c|" },
	{ INI_COMMAND, "a_b = \"$HOME/x\" ; echo \"a\"", "\"$HOME/x\" ; echo \"a\"|" },
	{ INI_COMMAND, "a_b = \"date; id\" # both", "date; id|" },
	{ INI_COMMAND, "a_b = # later", "|" },
};

START_TEST(reads_or_refuses)
{
	struct reader reader = { .kind = cases[_i].kind };
	struct ini_file file = { .take = take, .data = &reader };
	struct buffer text = { 0 };
	struct error error;

	if (ini_parse(&file, cases[_i].text, strlen(cases[_i].text), &text, &error) < 0)
		snprintf(reader.seen, strlen(cases[_i].seen) + 1, "%s", error.text);
	ck_assert_str_eq(reader.seen, cases[_i].seen);
	buffer_finish(&text);
}

Suite *test_suite(void)
{
	Suite *suite = suite_create("ini");
	TCase *tests = tcase_create("values");

	tcase_add_loop_test(tests, reads_or_refuses, 0, ARRAY_SIZE(cases));
	suite_add_tcase(suite, tests);
	return suite;
}
