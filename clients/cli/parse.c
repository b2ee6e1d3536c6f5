/* Sorts the words of a command line into a command, its options and its arguments. */
#include <string.h>

#include "clients/cli/commands.h"

static int take_command(const char *name, bool in_batch, const struct command **found,
			struct error *error)
{
	const struct command *command = commands;

	while (command->name && strcmp(command->name, name) != 0)
		command++;
	if (!command->name)
		return usage_error(error, "'%.40s' is not a command%s", name,
				   in_batch ? "; 'triplane batch --help' lists them" : "");
	if (in_batch && (command->flags & COMMAND_NOT_IN_BATCH))
		return usage_error(error, "'%s' cannot be part of a batch; run it by itself", name);
	if (!in_batch && command->group >= GROUP_BATCH)
		return usage_error(error, "'%s' is a line for 'triplane batch' to read", name);
	*found = command;
	return 0;
}

static int check(const struct command *command, const struct options *options, bool in_batch,
		 struct error *error)
{
	for (int id = 0; id < OPTION_COUNT; id++)
		if (options_has(options, id) && !option_listed(command->options, id) &&
		    (in_batch || !option_listed(GLOBAL_OPTIONS, id)))
			return usage_error(error, "'%s' does not take --%s", command->name,
					   option_table[id].name);
	if (options->argument_count < command->min_arguments)
		return usage_error(error, "'%s' needs %s", command->name, command->arguments);
	if (options->argument_count > command->max_arguments)
		return usage_error(error, "'%s' takes %s, so '%.40s' is one word too many",
				   command->name,
				   command->arguments[0] ? command->arguments : "no arguments",
				   options->arguments[command->max_arguments]);
	if (option_listed(command->options, OPTION_SCREEN) && options_check(options, error) < 0)
		return -1;
	if (options_has(options, OPTION_CURSOR) && !options_has(options, OPTION_NATIVE))
		return usage_error(error, "only native text has a cursor; add --native");
	return options_exclude(options, OPTION_NATIVE,
			       OPTION_LIST(OPTIONS_OF_FONT, OPTION_BORDER, OPTION_MARQUEE), error);
}

int command_parse(char **words, int count, bool in_batch, const struct command **command,
		  struct options *options, struct error *error)
{
	struct program_words rest = { .words = words, .count = count, .has_arguments = true };
	const struct program_option *option;
	char *text;
	int result;

	*command = NULL;
	*options = (struct options){ .arguments = words };
	while ((result = program_next_word(&rest, option_table, &option, &text, error)) > 0) {
		if (option)
			result = options_set(options, option - option_table, text, error);
		else if (*command)
			words[options->argument_count++] = text;
		else if (!in_batch && strcmp(text, "help") == 0)
			options->text[OPTION_HELP] = "";
		else
			result = take_command(text, in_batch, command, error);
		if (result < 0)
			break;
	}
	if (result < 0)
		return as_usage_error(error);
	if (!in_batch &&
	    (options_has(options, OPTION_HELP) || options_has(options, OPTION_VERSION)))
		return 0;
	if (!*command)
		return usage_error(error, "no command was given");
	options->command = (*command)->name;
	return check(*command, options, in_batch, error);
}
