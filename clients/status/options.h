/* The command line of triplane-status. */
#ifndef TRIPLANE_STATUS_OPTIONS_H
#define TRIPLANE_STATUS_OPTIONS_H

#include "clients/status/display.h"

struct options {
	const char *server, *root;
	uint32_t interval_ms;
	/* Of each, the members that its user sets, but for the root's descriptor. */
	struct machine machine;
	struct display display;
};

/* Returns 1 to run, 0 after printing the help or the version, or -1. */
int options_parse(struct options *options, int argc, char **argv, struct error *error);

#endif
