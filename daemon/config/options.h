/* The command line of triplaned. */
#ifndef TRIPLANE_CONFIG_OPTIONS_H
#define TRIPLANE_CONFIG_OPTIONS_H

#include <stddef.h>
#include <stdio.h>

#include "common/error.h"

#define OPTIONS_DEFAULT_CONFIG SYSCONFDIR "/triplane/triplane.conf"

enum options_action {
	OPTIONS_RUN,
	OPTIONS_CHECK_CONFIG,
	OPTIONS_WIRING,
	OPTIONS_SELF_TEST,
	OPTIONS_DETECT,
	OPTIONS_HELP,
	OPTIONS_VERSION,
};

/* A setting that was given by --set or by a flag of its own. */
struct override {
	/* Its index. */
	size_t setting;
	const char *value;
};

/* Its strings are argv's. All zeros is an empty command line. */
struct options {
	enum options_action action;
	const char *config_path, *trace_path;
	struct override *overrides;
	size_t override_count;
};

/* Checks each value too. A failure is wrong usage (exit status 2), and leaves nothing to finish. */
int options_parse(struct options *options, int argc, char *argv[], struct error *error);
void options_finish(struct options *options);

void options_print_help(FILE *out);

#endif
