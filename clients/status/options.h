/* The command line of triplane-status. */
#ifndef TRIPLANE_STATUS_OPTIONS_H
#define TRIPLANE_STATUS_OPTIONS_H

#include "clients/common/program.h"
#include "clients/status/display.h"

struct options {
	const char *server, *root;
	uint32_t interval_ms;
	/* Of each, the members that its user sets, but for the root's descriptor. */
	struct machine machine;
	struct display display;
};

extern const struct options options_default;

/* For struct program. */
extern const struct program_option options_table[];
int options_complete(void *data, struct error *error);

#endif
