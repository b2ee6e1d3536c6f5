/* The main() of a long-running client: its command line, help, log and exit status. */
#ifndef TRIPLANE_CLIENTS_PROGRAM_H
#define TRIPLANE_CLIENTS_PROGRAM_H

#include "clients/common/field.h"
#include "common/log.h"

struct program_option {
	const char *name;
	/* Stands for the value in help. NULL for an option that takes none. */
	const char *placeholder;
	field_reader *read;
	/* Where in the options the reader's field is. */
	size_t field;
	/* NULL keeps the option out of help. */
	const char *help;
};

/* The row that every program has, for a const char *. */
#define PROGRAM_SERVER_OPTION(field)                                                  \
	{                                                                             \
		"server", "PATH|HOST:PORT", field_server, field,                      \
			"the daemon (default: $TRIPLANE_SERVER, or its usual socket)" \
	}

struct program {
	const char *name, *summary;
	/* A NULL name ends it. --help and --version are added. */
	const struct program_option *table;
	/* After the last option, for what depends on several. -1 is wrong usage. May be NULL. */
	int (*complete)(void *options, struct error *error);
	/* SIGPIPE is ignored. Returns 0, or -1. */
	int (*run)(void *options, struct log *log, struct error *error);
};

/* `options` holds the defaults. Returns the exit status: 0 done, 1 failed or 2 wrong usage. */
int program_main(const struct program *program, void *options, int argc, char **argv);

#endif
