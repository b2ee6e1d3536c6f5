#include "clients/common/program.h"

#include <errno.h>
#include <signal.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define EXIT_USAGE 2
#define HELP_COLUMN 24

static void print_option(const char *name, const char *placeholder, const char *help)
{
	int width =
		printf("  --%s%s%s", name, placeholder ? " " : "", placeholder ? placeholder : "");

	if (width > HELP_COLUMN - 2) {
		putchar('\n');
		width = 0;
	}
	printf("%*s%s\n", HELP_COLUMN - width, "", help);
}

static void print_help(const struct program *program)
{
	printf("Usage: %s [OPTION]...\n%s\n\nOptions:\n", program->name, program->summary);
	for (const struct program_option *option = program->table; option->name; option++)
		if (option->help)
			print_option(option->name, option->placeholder, option->help);
	print_option("help", NULL, "show this help");
	print_option("version", NULL, "show the version");
	printf("\n%s(1) says more.\n", program->name);
}

/* Only a whole name will do, so that adding an option breaks nobody's script. */
static const struct program_option *find_option(const struct program *program, const char *word,
						size_t size)
{
	for (const struct program_option *option = program->table; option->name; option++)
		if (size == 2 + strlen(option->name) && strncmp(word, "--", 2) == 0 &&
		    strncmp(word + 2, option->name, size - 2) == 0)
			return option;
	return NULL;
}

/* Returns how many words it took, or -1. */
static int take_option(const struct program *program, void *options, char **words,
		       struct error *error)
{
	size_t size = strcspn(words[0], "=");
	const struct program_option *option = find_option(program, words[0], size);
	const char *text = words[0][size] ? words[0] + size + 1 : NULL;
	int taken = 1;

	if (!option)
		return error_set(error, "'%.*s' is not an option", (int)MIN(size, 40), words[0]);
	if (text && !option->placeholder)
		return error_set(error, "--%s takes no value", option->name);
	if (!text && option->placeholder && !(text = words[taken++]))
		return error_set(error, "--%s needs a value", option->name);
	if (option->read((char *)options + option->field, text, error) < 0)
		return error_context(error, "--%s", option->name);
	return taken;
}

/* Returns 1 to run, 0 after printing the help or the version, or -1. */
static int parse(const struct program *program, void *options, char **words, struct error *error)
{
	for (int taken; *words; words += taken) {
		if (strcmp(*words, "--help") == 0 || strcmp(*words, "-h") == 0) {
			print_help(program);
			return 0;
		}
		if (strcmp(*words, "--version") == 0) {
			printf("%s %s\n", program->name, PACKAGE_VERSION);
			return 0;
		}
		taken = take_option(program, options, words, error);
		if (taken < 0)
			return -1;
	}
	return program->complete && program->complete(options, error) < 0 ? -1 : 1;
}

static int run(const struct program *program, void *options, char **words, struct log *log)
{
	struct error error;
	int result = parse(program, options, words, &error);

	if (result < 0) {
		log_error(log, "%s", error.text);
		fprintf(stderr, "Try '%s --help'.\n", program->name);
		return EXIT_USAGE;
	}
	if (result > 0) {
		signal(SIGPIPE, SIG_IGN);
		result = program->run(options, log, &error);
	} else if (fflush(stdout) != 0) {
		result = error_set(&error, "cannot write to standard output: %s", strerror(errno));
	}
	if (result < 0)
		log_error(log, "%s", error.text);
	return result < 0 ? EXIT_FAILURE : EXIT_SUCCESS;
}

int program_main(const struct program *program, void *options, int argc, char **argv)
{
	struct log *log = log_create(program->name);
	int status;

	if (!log) {
		fprintf(stderr, "%s: out of memory\n", program->name);
		return EXIT_FAILURE;
	}
	status = run(program, options, argv + MIN(argc, 1), log);
	log_destroy(log);
	return status;
}
