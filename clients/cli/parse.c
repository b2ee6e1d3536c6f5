/* Sorts the words of a command line into a command, its options and its arguments. */
#include <ctype.h>
#include <string.h>

#include "clients/cli/commands.h"

/* Negative numbers are arguments, as is all that only starts like an option, such as "- item". */
static bool is_option(const char *word)
{
	const char *name = word + (word[0] == '-') + (strncmp(word, "--", 2) == 0);

	return name != word && isalpha((unsigned char)*name);
}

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

/* Returns how many words it took, or -1. */
static int take_option(char **words, int count, struct options *options, struct error *error)
{
	const char *name = words[0] + 2, *value = "";
	size_t size = strcspn(name, "=");
	int id = words[0][1] == '-' ? option_find(name, size) : -1;
	int taken = 1;

	if (strcmp(words[0], "-h") == 0)
		id = OPTION_HELP;
	if (id < 0)
		return usage_error(error,
				   "'%.40s' is not an option; put -- before it if it is text",
				   words[0]);
	if (!option_takes_value(id) && name[size])
		return usage_error(error, "--%s takes no value", option_name(id));
	if (name[size]) {
		value = name + size + 1;
	} else if (option_takes_value(id)) {
		if (count < 2)
			return usage_error(error, "--%s needs a value", option_name(id));
		value = words[taken++];
	}
	return options_set(options, id, value, error) < 0 ? -1 : taken;
}

static int check(const struct command *command, const struct options *options, uint64_t allowed,
		 struct error *error)
{
	const char *screen = options->text[OPTION_SCREEN];

	for (int id = 0; id < OPTION_COUNT; id++)
		if (options_has(options, id) && !(allowed >> id & 1))
			return usage_error(error, "'%s' does not take --%s", command->name,
					   option_name(id));
	if (options->argument_count < command->min_arguments)
		return usage_error(error, "'%s' needs %s", command->name, command->arguments);
	if (options->argument_count > command->max_arguments)
		return usage_error(error, "'%s' takes %s, so '%.40s' is one word too many",
				   command->name,
				   command->arguments[0] ? command->arguments : "no arguments",
				   options->arguments[command->max_arguments]);
	if ((allowed & OPTION(SCREEN)) && (!screen || !screen[0]) &&
	    (options_has(options, OPTION_PRIORITY) || options_has(options, OPTION_DWELL)))
		return usage_error(error,
				   "--priority and --dwell belong to a screen; add --screen");
	if (options_has(options, OPTION_CURSOR) && !options_has(options, OPTION_NATIVE))
		return usage_error(error, "only native text has a cursor; add --native");
	return options_exclude(options, OPTION_NATIVE,
			       OPTION(FONT) | OPTION(FONT_SIZE) | OPTION(BOLD) | OPTION(BORDER) |
				       OPTION(MARQUEE),
			       error);
}

int command_parse(char **words, int count, bool in_batch, const struct command **command,
		  struct options *options, struct error *error)
{
	bool options_ended = false;

	*command = NULL;
	*options = (struct options){ .arguments = words };
	for (int i = 0, taken; i < count; i += taken) {
		taken = 1;
		if (!options_ended && strcmp(words[i], "--") == 0)
			options_ended = true;
		else if (!options_ended && is_option(words[i]))
			taken = take_option(words + i, count - i, options, error);
		else if (*command)
			words[options->argument_count++] = words[i];
		else if (!in_batch && strcmp(words[i], "help") == 0)
			options->text[OPTION_HELP] = "";
		else if (take_command(words[i], in_batch, command, error) < 0)
			return -1;
		if (taken < 0)
			return -1;
	}
	if (!in_batch &&
	    (options_has(options, OPTION_HELP) || options_has(options, OPTION_VERSION)))
		return 0;
	if (!*command)
		return usage_error(error, "no command was given");
	options->command = (*command)->name;
	return check(*command, options, (*command)->options | (in_batch ? 0 : GLOBAL_OPTIONS),
		     error);
}
