/* The command line overrides the file, and wrong usage is told from a bad file. */
#include <string.h>

#include "daemon/config/config.h"
#include "tests/support/suite.h"

static int parse_words(struct options *options, char *line, struct error *error)
{
	char *argv[32] = { "triplaned" };
	int argc = 1;

	while (line)
		argv[argc++] = strsep(&line, " ");
	return options_parse(options, argc, argv, error);
}

START_TEST(overrides_the_file)
{
	static const char file[] = "[panel]\nmodel = zx320240\nlayers = 1\nrotation = 90\n"
				   "[listen]\ntcp = 127.0.0.1:1\n";
	char line[] = "-c /etc/t.conf --panel=edm1628 --bus gpio --socket s#1 --tcp [::1]:2 "
		      "--tcp [::1]:3 --state-dir d --trace t --set panel.layers=3 "
		      "--set panel.layers=2 -vv --wiring";
	struct options options;
	struct error error;

	ck_assert_int_eq(parse_words(&options, line, &error), 0);
	ck_assert_int_eq(options.action, OPTIONS_WIRING);

	struct config *config = config_parse(file, strlen(file), &options, &error);

	ck_assert_msg(config, "%s", error.text);
	ck_assert_str_eq(config->panel.model.name, "edm1628");
	ck_assert_int_eq(config->panel.bus.kind, BUS_KIND_GPIO);
	ck_assert_int_eq(config->panel.layers, 2);
	ck_assert_int_eq(config->panel.rotation, 90);
	ck_assert_str_eq(config->listen.socket, "s#1");
	ck_assert_uint_eq(config->listen.tcp.count, 2);
	ck_assert_str_eq(config->listen.tcp.items[0], "[::1]:2");
	ck_assert_str_eq(config->state_dir, "d");
	ck_assert_str_eq(config->panel.bus.trace, "t");
	ck_assert_int_eq(config->log_level, LOG_LEVEL_DEBUG);
	config_destroy(config);
	options_finish(&options);
}
END_TEST

static const char *const wrong[][2] = {
	{ "--frob", "unknown option '--frob'" },
	{ "-vx", "unknown option '-x'" },
	{ "start", "unexpected argument 'start'" },
	{ "--config", "--config takes FILE" },
	{ "--wiring=yes", "--wiring takes no value" },
	{ "--wiring --self-test", "give only one" },
	{ "--bus usb", "panel.bus: 'usb' is not" },
	{ "--tcp 7335", "not HOST:PORT" },
	{ "--set panel.layers", "--set takes SECTION.KEY=VALUE" },
	{ "--set layers=2", "did you mean panel.layers?" },
	{ "--set panel.layers=0", "from 1 to 3" },
};

START_TEST(refuses_wrong_usage)
{
	struct options options;
	struct error error;
	char line[64];

	snprintf(line, sizeof(line), "%s", wrong[_i][0]);
	ck_assert_int_eq(parse_words(&options, line, &error), -1);
	ck_assert_msg(strstr(error.text, wrong[_i][1]), "%s", error.text);
}
END_TEST

Suite *test_suite(void)
{
	Suite *suite = suite_create("options");
	TCase *tests = tcase_create("options");

	tcase_add_test(tests, overrides_the_file);
	tcase_add_loop_test(tests, refuses_wrong_usage, 0, ARRAY_SIZE(wrong));
	suite_add_tcase(suite, tests);
	return suite;
}
