/* Every client's command line: a table of options drives its parsing and its help. */
#ifndef TRIPLANE_CLIENTS_PROGRAM_H
#define TRIPLANE_CLIENTS_PROGRAM_H

#include <stdbool.h>
#include <stdio.h>

#include "clients/common/choice.h"
#include "clients/common/field.h"
#include "common/log.h"

/* A row of a table. A NULL name ends the table. */
struct program_option {
	const char *name;
	/* Stands for the value in help, before any choices. With neither, there is no value. */
	const char *placeholder;
	/*
	 * Without a reader, the field is an int that takes one of the choices or a number in the
	 * range. With none of the three, nothing is stored.
	 */
	field_reader *read;
	/* Where in the options the field is. */
	size_t field;
	/* NULL keeps the option out of help. */
	const char *help;
	const struct choice *choices;
	int min, max;
};

/* The rows that every program has. The server's field is a const char *. */
#define PROGRAM_SERVER_OPTION(field)                                                          \
	{                                                                                     \
		"server", "PATH|[tls://]HOST:PORT", field_server, field,                      \
			.help = "the daemon (default: $TRIPLANE_SERVER, or its usual socket)" \
	}
#define PROGRAM_HELP_OPTION                      \
	{                                        \
		"help", .help = "show this help" \
	}
#define PROGRAM_VERSION_OPTION                        \
	{                                             \
		"version", .help = "show the version" \
	}

static inline bool program_option_has_value(const struct program_option *option)
{
	return option->placeholder || option->choices;
}

/* The row whose whole name is the first `size` bytes of `name`, or NULL. */
const struct program_option *program_option_find(const struct program_option *table,
						 const char *name, size_t size);

/* Checks `text` and stores it in `options`. The error does not name the option. */
int program_option_read(const struct program_option *option, void *options, const char *text,
			struct error *error);

/* Its lines of help. */
void program_option_print(FILE *out, const struct program_option *option);

/* The words that are left of a command line, or of a line of a batch. */
struct program_words {
	char **words;
	int count;
	/* Whether a word may be something other than an option. All after "--" then are. */
	bool has_arguments;
	bool options_ended;
};

/*
 * Takes the next option or argument. Returns 1, 0 at the end, or -1. For an argument, *option is
 * NULL and *text is the word. For an option, *text is its value, or "" if it takes none.
 */
int program_next_word(struct program_words *words, const struct program_option *table,
		      const struct program_option **option, char **text, struct error *error);

/* A long-running client. */
struct program {
	const char *name, *summary;
	/* A NULL name ends it. --help and --version are added. */
	const struct program_option *table;
	/* The one word that is not an option, which may be left out. NULL if there is none. */
	const struct program_option *argument;
	/* After the last option, for what depends on several. -1 is wrong usage. May be NULL. */
	int (*complete)(void *options, struct error *error);
	/* SIGPIPE is ignored. Returns 0, or -1. */
	int (*run)(void *options, struct log *log, struct error *error);
	/* In place of program_option_read(), where some rows are another table's. May be NULL. */
	int (*take)(const struct program_option *option, void *options, const char *text,
		    struct error *error);
};

/* `options` holds the defaults. Returns the exit status: 0 done, 1 failed or 2 wrong usage. */
int program_main(const struct program *program, void *options, int argc, char **argv);

#endif
