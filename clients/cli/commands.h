/* The commands of the command line and of a batch. */
#ifndef TRIPLANE_CLI_COMMANDS_H
#define TRIPLANE_CLI_COMMANDS_H

#include "clients/actions/options.h"
#include "clients/cli/session.h"

/* Checks its arguments, connects, and stages what it changes. Returns 0 or -1. */
typedef int command_function(struct session *session, const struct options *options,
			     struct error *error);

enum command_group {
	GROUP_READINGS,
	GROUP_DRAWING,
	GROUP_SCENE,
	GROUP_PANEL,
	/* These two are for a batch only. */
	GROUP_BATCH,
	GROUP_PRIMITIVE,
};

enum command_flag {
	/* It runs until it is stopped, or needs standard input. */
	COMMAND_NOT_IN_BATCH = 1 << 0,
	/* It stages nothing, so there is nothing to commit or to do again on a new connection. */
	COMMAND_STAGES_NOTHING = 1 << 1,
};

struct command {
	const char *name, *arguments, *summary;
	command_function *run;
	enum command_group group;
	int min_arguments, max_arguments;
	const uint8_t *options;
	unsigned int flags;
	/* For its help; may be NULL. */
	const char *examples;
};

/* Ends with a command that has no name. */
extern const struct command commands[];

/* What any command takes on the command line. */
#define GLOBAL_OPTIONS OPTION_LIST(OPTION_SERVER, OPTION_HELP, OPTION_VERSION)

/*
 * Reads a command with its options and arguments, in any order. `words` is rearranged, and must
 * outlive `options`. Returns 0, or -1 with a usage error. *command is set as soon as it is known,
 * and stays NULL if help or the version is all that is asked for.
 */
int command_parse(char **words, int count, bool in_batch, const struct command **command,
		  struct options *options, struct error *error);

int command_run(const struct command *command, struct session *session,
		const struct options *options, struct error *error);

/* For one command, or for the program where that is NULL. */
void help_print(FILE *out, const struct command *command);

command_function run_put, run_drop, run_readings;
command_function run_text, run_notify, run_qr, run_tail, run_term, run_bar, run_graph, run_image;
command_function run_test_pattern, run_show, run_hide, run_remove, run_set, run_screen;
command_function run_list, run_stats, run_fonts, run_screenshot, run_watch, run_events;
command_function run_backlight, run_contrast, run_power, run_reinit, run_calibrate;
command_function run_batch, run_surface, run_open, run_commit, run_discard, run_sleep;
command_function run_clear, run_clip, run_pixel, run_line, run_polyline, run_rect, run_circle;
command_function run_pattern, run_bitmap, run_scroll, run_write, run_cursor, run_glyph;

#endif
