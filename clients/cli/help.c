/* Prints --help from the tables of commands and options. */
#include <string.h>

#include "clients/cli/commands.h"

#define SUMMARY_COLUMN 24

static const char *const group_titles[] = {
	[GROUP_READINGS] = "Readings (values that need no place on the panel)",
	[GROUP_DRAWING] = "Drawing (each makes or replaces a kept surface)",
	[GROUP_SCENE] = "Surfaces and screens",
	[GROUP_PANEL] = "The panel",
	[GROUP_BATCH] = "A line is one of the program's commands, or one of these",
	[GROUP_PRIMITIVE] = "These draw on the surface last made or opened",
};

static const char examples[] = "triplane put Disk 73%\n"
			       "triplane text 'Hello, world'\n"
			       "triplane bar --at bottom --label Disk 42%\n"
			       "journalctl -f | triplane tail --screen log\n"
			       "triplane notify --urgent 'The door is open'\n"
			       "triplane watch\n";

static void print_group(FILE *out, enum command_group group)
{
	fprintf(out, "\n%s:\n", group_titles[group]);
	for (const struct command *command = commands; command->name; command++) {
		int width;

		if (command->group != group)
			continue;
		width = fprintf(out, "  %s %s", command->name, command->arguments);
		fprintf(out, "%*s%s", MAX(SUMMARY_COLUMN - width, 1), "", command->summary);
		if (group >= GROUP_BATCH && option_listed(command->options, OPTION_FILL))
			fputs(", or --fill it", out);
		fputc('\n', out);
	}
}

static void print_options(FILE *out, const char *title, const uint8_t *options)
{
	fprintf(out, "\n%s:\n", title);
	for (int id = 0; id < OPTION_COUNT; id++)
		if (option_listed(options, id))
			program_option_print(out, &option_table[id]);
}

static void print_examples(FILE *out, const char *lines)
{
	fputs("\nExamples:\n", out);
	for (const char *end; (end = strchr(lines, '\n')); lines = end + 1)
		fprintf(out, "  %.*s\n", (int)(end - lines), lines);
}

void help_print(FILE *out, const struct command *command)
{
	if (command) {
		fprintf(out, "Usage: triplane %s [OPTION]...%s%s\n%c%s.\n", command->name,
			command->arguments[0] ? " " : "", command->arguments,
			command->summary[0] - 'a' + 'A', command->summary + 1);
		print_options(out, "Options", command->options);
		program_option_print(out, &option_table[OPTION_SERVER]);
		program_option_print(out, &option_table[OPTION_HELP]);
		if (command->run == run_batch) {
			print_group(out, GROUP_BATCH);
			print_group(out, GROUP_PRIMITIVE);
			print_options(out, "Shapes and text take", OPTION_LIST(OPTION_INK));
		}
		print_examples(out, command->examples);
		return;
	}
	fputs("Usage: triplane [--server PATH|[tls://]HOST:PORT] COMMAND [OPTION]... [ARGUMENT]...\n"
	      "Draw on the panel that triplaned serves.\n",
	      out);
	for (int group = 0; group < GROUP_BATCH; group++)
		print_group(out, group);
	print_options(out, "Every drawing command takes",
		      OPTION_LIST(OPTION_NAME, OPTION_AT, OPTION_SIZE, OPTION_Z, OPTION_BLEND,
				  OPTION_SCREEN, OPTION_BLINK, OPTION_TTL));
	print_options(out, "Options", GLOBAL_OPTIONS);
	print_examples(out, examples);
	fputs("\n'triplane COMMAND --help' and triplane(1) say more.\n", out);
}
