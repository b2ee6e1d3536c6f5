#include "clients/common/program.h"

#include <ctype.h>
#include <errno.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>

#define EXIT_USAGE 2
#define HELP_COLUMN 24

static const struct program_option help_option = PROGRAM_HELP_OPTION;
static const struct program_option version_option = PROGRAM_VERSION_OPTION;

/* Only a whole name will do, so that adding an option breaks nobody's script. */
const struct program_option *program_option_find(const struct program_option *table,
						 const char *name, size_t size)
{
	for (const struct program_option *option = table; option->name; option++)
		if (strncmp(option->name, name, size) == 0 && option->name[size] == '\0')
			return option;
	return NULL;
}

int program_option_read(const struct program_option *option, void *options, const char *text,
			struct error *error)
{
	void *field = (char *)options + option->field;

	if (option->read)
		return option->read(field, text, error);
	if (option->choices || option->min < option->max)
		return choice_parse(option->choices, option->min, option->max, text, field, error);
	return 0;
}

void program_option_print(FILE *out, const struct program_option *option)
{
	char value[128];
	int width;

	if (!option->help)
		return;
	width = fprintf(
		out, "  --%s%s%s", option->name, program_option_has_value(option) ? " " : "",
		choice_describe(value, sizeof(value), option->placeholder, option->choices));
	if (width > HELP_COLUMN - 2) {
		fputc('\n', out);
		width = 0;
	}
	fprintf(out, "%*s%s\n", HELP_COLUMN - width, "", option->help);
}

static char *take_word(struct program_words *words)
{
	words->count--;
	return *words->words++;
}

/* Negative numbers are arguments, as is all that only starts like an option, such as "- item". */
static bool is_argument(const struct program_words *words, const char *word)
{
	const char *name = word + (word[0] == '-') + (strncmp(word, "--", 2) == 0);

	return words->has_arguments &&
	       (words->options_ended || name == word || !isalpha((unsigned char)*name));
}

static const struct program_option *find_word(const struct program_option *table, const char *word,
					      size_t size)
{
	if (strcmp(word, "-h") == 0)
		return program_option_find(table, help_option.name, strlen(help_option.name));
	return strncmp(word, "--", 2) == 0 ? program_option_find(table, word + 2, size - 2) : NULL;
}

int program_next_word(struct program_words *words, const struct program_option *table,
		      const struct program_option **option, char **text, struct error *error)
{
	size_t size;
	char *word;

	if (words->count > 0 && words->has_arguments && !words->options_ended &&
	    strcmp(*words->words, "--") == 0) {
		words->options_ended = true;
		take_word(words);
	}
	if (words->count <= 0)
		return 0;
	*option = NULL;
	*text = word = take_word(words);
	if (is_argument(words, word))
		return 1;
	size = strcspn(word, "=");
	*option = find_word(table, word, size);
	if (!*option && words->has_arguments)
		return error_set(error, "'%.40s' is not an option; put -- before it if it is text",
				 word);
	if (!*option)
		return error_set(error, "'%.*s' is not an option", (int)MIN(size, 40), word);
	if (word[size] && !program_option_has_value(*option))
		return error_set(error, "--%s takes no value", (*option)->name);
	*text = word + size + (word[size] != '\0');
	if (word[size] || !program_option_has_value(*option))
		return 1;
	if (words->count == 0)
		return error_set(error, "--%s needs a value", (*option)->name);
	*text = take_word(words);
	return 1;
}

static void print_help(const struct program *program)
{
	printf("Usage: %s [OPTION]...", program->name);
	if (program->argument)
		printf(" [%s]", program->argument->name);
	printf("\n%s\n\nOptions:\n", program->summary);
	for (const struct program_option *option = program->table; option->name; option++)
		program_option_print(stdout, option);
	program_option_print(stdout, &help_option);
	program_option_print(stdout, &version_option);
	printf("\n%s(1) says more.\n", program->name);
}

/* Returns 1 to run, 0 after printing the help or the version, or -1. */
static int parse(const struct program *program, void *options, struct program_words *words,
		 struct error *error)
{
	const struct program_option *option;
	char *text;
	int arguments = 0;

	while (words->count > 0) {
		if (strcmp(*words->words, "--help") == 0 || strcmp(*words->words, "-h") == 0) {
			print_help(program);
			return 0;
		}
		if (strcmp(*words->words, "--version") == 0) {
			printf("%s %s\n", program->name, PACKAGE_VERSION);
			return 0;
		}
		words->has_arguments = program->argument && **words->words != '-';
		if (program_next_word(words, program->table, &option, &text, error) <= 0)
			return -1;
		if (!option && (!program->argument || ++arguments > 1))
			return error_set(error, "'%.40s' is one argument too many", text);
		option = option ? option : program->argument;
		if ((program->take ? program->take : program_option_read)(option, options, text,
									  error) < 0)
			return error_context(error, "--%s", option->name);
	}
	return program->complete && program->complete(options, error) < 0 ? -1 : 1;
}

static int run(const struct program *program, void *options, struct program_words *words,
	       struct log *log)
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
	status = run(program, options,
		     &(struct program_words){ .words = argv + 1, .count = argc - 1 }, log);
	log_destroy(log);
	return status;
}
