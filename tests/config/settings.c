/* The table of settings agrees with the manual and the example, and tells a reload what changed. */
#include <ctype.h>
#include <fcntl.h>
#include <stdlib.h>
#include <unistd.h>

#include "common/text/decode.h"
#include "daemon/config/settings.h"
#include "tests/config/parse.h"

static char *read_source(const char *name)
{
	const char *top = getenv("TRIPLANE_SOURCE");
	struct buffer text = { 0 };
	struct error error;
	char path[4096];

	snprintf(path, sizeof(path), "%s/%s", top ? top : ".", name);

	int fd = open(path, O_RDONLY);

	ck_assert_msg(fd >= 0, "cannot open %s", path);
	ck_assert_int_eq(decode_fd(fd, SIZE_MAX, NULL, &text, &error), 0);
	close(fd);
	return (char *)text.data;
}

static void assert_all_defaults(const char *text)
{
	struct config *defaults = parse(""), *config = parse(text);

	for (size_t i = 0; i < settings_count(); i++)
		ck_assert_msg(!config_differs(defaults, config, settings_get(i).name),
			      "%s is not at its default", settings_get(i).name);
	config_destroy(defaults);
	config_destroy(config);
}

START_TEST(manual_has_every_setting_with_its_default)
{
	char *manual = read_source("docs/configuration.md"), file[8192], *end = file;
	size_t rows = 0;

	for (const char *row = manual; (row = strstr(row + 1, "\n| `")); rows++) {
		char name[64], initial[64];
		struct error error;

		if (sscanf(row, " | `%63[^`]` | `%63[^`]`", name, initial) == 2)
			end += sprintf(end, "%s = %s\n", name, initial);
		ck_assert_msg(settings_find(name, &error) >= 0, "%s", error.text);
	}
	for (size_t i = 0; i < settings_count(); i++) {
		char row[80];

		snprintf(row, sizeof(row), "\n| `%s` |", settings_get(i).name);
		ck_assert_msg(strstr(manual, row), "%s is not in the manual", settings_get(i).name);
	}
	/* No name is in two tables, or it would have two rows. */
	ck_assert_uint_eq(rows, settings_count());
	assert_all_defaults(file);
	free(manual);
}
END_TEST

START_TEST(example_shows_the_defaults)
{
	char *example = read_source("daemon/config/triplane.conf");

	assert_all_defaults(example);
	for (char *line = example; (line = strstr(line + 1, "\n#"));)
		if (islower(line[2]))
			line[1] = ' ';
	ck_assert_ptr_nonnull(strstr(example, "\n bus = sim"));
	assert_all_defaults(example);
	free(example);
}
END_TEST

static const struct {
	const char *started, *next, *restart_keys;
	bool fonts_differ;
} reloads[] = {
	{ "",
	  "panel.layers = 3\npins.a0 = 17\npins.wr = 16\npins.rd = 19\npins.reset = 12\npins.cs = 13\n"
	  "pins.data = 20 21 22 23 24 25 26 27",
	  "", false },
	{ "", "repair.interval = 5\nlimits.clients = 9\nlisten.token_file = t", "", false },
	{ "fonts.folders = /a", "fonts.folders = /a, /b", "", true },
	{ "", "panel.model = edm1628", "panel.model", false },
	{ "panel.invert = yes\nstate.dir = /a", "state.dir = /b", "panel.invert, state.dir",
	  false },
	{ "listen.tcp = a:1", "listen.tcp = a:1, a:2", "listen.tcp", false },
	{ "listen.tcp = a:1\npins.chip = x", "pins.chip = x\nlisten.tcp = a:1", "", false },
};

START_TEST(reload_names_what_needs_a_restart)
{
	struct config *started = parse(reloads[_i].started), *next = parse(reloads[_i].next);
	char keys[128];

	ck_assert(config_needs_restart(started, next, keys, sizeof(keys)) ==
		  (*reloads[_i].restart_keys != '\0'));
	ck_assert_str_eq(keys, reloads[_i].restart_keys);
	ck_assert(config_differs(started, next, "fonts.") == reloads[_i].fonts_differ);
	config_destroy(started);
	config_destroy(next);
}
END_TEST

Suite *test_suite(void)
{
	Suite *suite = suite_create("settings");
	TCase *tests = tcase_create("settings");

	tcase_add_test(tests, manual_has_every_setting_with_its_default);
	tcase_add_test(tests, example_shows_the_defaults);
	tcase_add_loop_test(tests, reload_names_what_needs_a_restart, 0, ARRAY_SIZE(reloads));
	suite_add_tcase(suite, tests);
	return suite;
}
