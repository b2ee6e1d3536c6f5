/* triplane: draws on the panel, and asks about it, from the command line. */
#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "clients/cli/commands.h"
#include "common/text/printable.h"

#define EXIT_USAGE 2

/* Returns the exit status, or -1. */
static int run(const struct command *command, const struct options *options, struct error *error)
{
	struct session session;
	int result;

	session_init(&session, options->text[OPTION_SERVER], command->name);
	result = command_run(command, &session, options, error);
	if (result == 0)
		result = session_commit(&session, error);
	session_finish(&session);
	return result < 0 ? -1 : session.exit_status;
}

static int report(const struct command *command, const struct error *error)
{
	char text[4 * sizeof(error->text)];

	fprintf(stderr, "triplane: %s\n", printable_copy(text, sizeof(text), error->text));
	if (error->code != ERROR_USAGE)
		return EXIT_FAILURE;
	fprintf(stderr, "Try 'triplane %s%s--help'.\n", command ? command->name : "",
		command ? " " : "");
	return EXIT_USAGE;
}

int main(int argc, char **argv)
{
	const struct command *command;
	struct options options;
	struct error error = { 0 };
	int status = EXIT_SUCCESS;

	if (argc < 2) {
		help_print(stderr, NULL);
		return EXIT_USAGE;
	}
	if (command_parse(argv + 1, argc - 1, false, &command, &options, &error) < 0)
		return report(command, &error);
	if (options_has(&options, OPTION_HELP))
		help_print(stdout, command);
	else if (options_has(&options, OPTION_VERSION))
		puts("triplane " PACKAGE_VERSION);
	else if ((status = run(command, &options, &error)) < 0)
		return report(command, &error);
	if (fflush(stdout) != 0 || ferror(stdout)) {
		error_format(&error, 0, "cannot write to standard output: %s", strerror(errno));
		return report(command, &error);
	}
	return status;
}
