#include "daemon/config/options.h"

#include <getopt.h>
#include <stdlib.h>
#include <string.h>

#include "common/text/printable.h"
#include "daemon/config/assign.h"

#define HELP_COLUMNS 80

enum flag_kind {
	FLAG_ACTION,
	FLAG_CONFIG,
	FLAG_TRACE,
	FLAG_SET,
	FLAG_SETTING,
};

static const struct flag {
	const char *name, *argument, *help;
	enum flag_kind kind;
	/* The setting that it stands for, and the value where it takes no argument. */
	const char *setting, *value;
	enum options_action action;
	char letter;
} flags[] = {
	{ "config", "FILE", "read settings from FILE", FLAG_CONFIG, .letter = 'c' },
	{ "panel", "NAME", "the module (see below)", FLAG_SETTING, .setting = "panel.model" },
	{ "bus", "sim|gpio|spi|i2c", "the simulator (the default), or a real bus", FLAG_SETTING,
	  .setting = "panel.bus" },
	{ "socket", "PATH", "listen on this Unix socket", FLAG_SETTING,
	  .setting = "listen.socket" },
	{ "tcp", "HOST:PORT", "listen on TCP too; may be repeated", FLAG_SETTING,
	  .setting = "listen.tcp" },
	{ "state-dir", "DIR", "save kept surfaces in DIR", FLAG_SETTING, .setting = "state.dir" },
	{ "trace", "FILE", "write every bus cycle to FILE", .kind = FLAG_TRACE },
	{ "set", "SECTION.KEY=VALUE", "override a setting; may be repeated", .kind = FLAG_SET },
	{ "verbose", NULL, "log in detail", FLAG_SETTING, "log.level", "debug", .letter = 'v' },
	{ "check-config", NULL, "check the settings, and exit", .action = OPTIONS_CHECK_CONFIG },
	{ "detect", NULL, "look for buses and displays, and exit", .action = OPTIONS_DETECT },
	{ "wiring", NULL, "print which wire goes where, and exit", .action = OPTIONS_WIRING },
	{ "self-test", NULL, "test the wiring line by line, and exit",
	  .action = OPTIONS_SELF_TEST },
	{ "help", NULL, "print this, and exit", .action = OPTIONS_HELP, .letter = 'h' },
	{ "version", NULL, "print the version, and exit", .action = OPTIONS_VERSION,
	  .letter = 'V' },
};

/* What getopt_long() returns for a flag: its letter, or else a number that is no letter. */
static int flag_code(const struct flag *flag)
{
	return flag->letter ? flag->letter : 256 + (int)(flag - flags);
}

static const struct flag *find_flag(int code)
{
	for (size_t i = 0; i < ARRAY_SIZE(flags); i++)
		if (flag_code(&flags[i]) == code)
			return &flags[i];
	return NULL;
}

static int add_override(struct options *options, const char *name, const char *value,
			struct error *error)
{
	int setting = settings_find(name, error);

	if (setting < 0)
		return -1;

	struct override *overrides =
		reallocarray(options->overrides, options->override_count + 1, sizeof(*overrides));

	if (!overrides)
		return error_set(error, "out of memory");
	options->overrides = overrides;
	options->overrides[options->override_count++] = (struct override){ (size_t)setting, value };
	return 0;
}

static int add_set(struct options *options, const char *argument, struct error *error)
{
	const char *equals = strchr(argument, '=');
	char name[64];

	if (!equals)
		return error_set(error,
				 "--set takes SECTION.KEY=VALUE, as in --set panel.layers=2");
	snprintf(name, sizeof(name), "%.*s", (int)(equals - argument), argument);
	return add_override(options, name, equals + 1, error);
}

static int set_action(struct options *options, const struct flag *flag, struct error *error)
{
	if (options->action == OPTIONS_HELP)
		return 0;
	if (options->action != OPTIONS_RUN && options->action != flag->action &&
	    flag->action != OPTIONS_HELP)
		return error_set(error, "--%s does not go with the action before it; give only one",
				 flag->name);
	options->action = flag->action;
	return 0;
}

static int apply_flag(struct options *options, const struct flag *flag, const char *argument,
		      struct error *error)
{
	switch (flag->kind) {
	case FLAG_ACTION:
		return set_action(options, flag, error);
	case FLAG_CONFIG:
		options->config_path = argument;
		break;
	case FLAG_TRACE:
		options->trace_path = argument;
		break;
	case FLAG_SET:
		return add_set(options, argument, error);
	case FLAG_SETTING:
		return add_override(options, flag->setting, flag->value ? flag->value : argument,
				    error);
	}
	return 0;
}

static int refuse_word(const char *what, const char *word, struct error *error)
{
	char shown[64];

	return error_set(error, "%s '%s'; see 'triplaned --help'", what,
			 printable_copy(shown, sizeof(shown), word));
}

static int refuse_flag(const char *word, struct error *error)
{
	const struct flag *flag = find_flag(optopt);

	if (flag)
		return error_set(error, "--%s takes %s", flag->name,
				 flag->argument ? flag->argument : "no value");
	return refuse_word("unknown option", optopt ? (char[]){ '-', (char)optopt, 0 } : word,
			   error);
}

static int read_flags(struct options *options, int argc, char *argv[], struct error *error)
{
	struct option long_options[ARRAY_SIZE(flags) + 1] = { 0 };

	for (size_t i = 0; i < ARRAY_SIZE(flags); i++)
		long_options[i] = (struct option){ flags[i].name, flags[i].argument != NULL, NULL,
						   flag_code(&flags[i]) };
	optind = 0;
	for (int code; (code = getopt_long(argc, argv, ":c:hvV", long_options, NULL)) != -1;) {
		const struct flag *flag = find_flag(code);

		if (!flag)
			return refuse_flag(argv[optind - 1], error);
		if (apply_flag(options, flag, optarg, error) < 0)
			return -1;
	}
	return optind < argc ? refuse_word("unexpected argument", argv[optind], error) : 0;
}

/* Tries each on the defaults, so that a bad value counts as wrong usage and not as a bad file. */
static int check_overrides(const struct options *options, struct error *error)
{
	struct config *scratch = config_create(error);
	int result = scratch ? config_override(scratch, options, error) : -1;

	config_destroy(scratch);
	return result;
}

int options_parse(struct options *options, int argc, char *argv[], struct error *error)
{
	*options = (struct options){ 0 };
	if (read_flags(options, argc, argv, error) < 0 || check_overrides(options, error) < 0) {
		options_finish(options);
		return -1;
	}
	return 0;
}

void options_finish(struct options *options)
{
	free(options->overrides);
	*options = (struct options){ 0 };
}

static void print_models(FILE *out)
{
	char names[512], *rest = names;
	int column = fprintf(out, "\nPanels:");

	model_list(names, sizeof(names), " ");
	for (const char *name; (name = strsep(&rest, " "));) {
		if (column + (int)strlen(name) >= HELP_COLUMNS)
			column = fprintf(out, "\n ");
		column += fprintf(out, " %s", name);
	}
	fputc('\n', out);
}

void options_print_help(FILE *out)
{
	fputs("Usage: triplaned [OPTION]...\n"
	      "Shares a small monochrome display among programs; 'triplane' draws on it.\n\n",
	      out);
	for (const struct flag *flag = flags; flag < flags + ARRAY_SIZE(flags); flag++) {
		char usage[40];

		snprintf(usage, sizeof(usage), "--%s %s", flag->name,
			 flag->argument ? flag->argument : "");
		fprintf(out, "  %s %-25s%s\n",
			flag->letter ? (char[]){ '-', flag->letter, ',', 0 } : "   ", usage,
			flag->help);
	}
	print_models(out);
	fputs("Settings: " OPTIONS_DEFAULT_CONFIG "; see 'man triplane.conf'.\n\n"
	      "Examples:\n"
	      "  triplaned                                    a simulated 320x240 panel\n"
	      "  triplaned --panel zx320240 --wiring          how to wire that module\n"
	      "  triplaned --panel zx320240 --bus gpio        drive it\n"
	      "  triplaned --panel ssd1306:128x64 --bus i2c --set panel.rotation=180\n",
	      out);
}
