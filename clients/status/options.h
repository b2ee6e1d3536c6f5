/* The command line of triplane-status. */
#ifndef TRIPLANE_STATUS_OPTIONS_H
#define TRIPLANE_STATUS_OPTIONS_H

#include "clients/common/program.h"
#include "clients/status/screens.h"

struct status {
	const char *server;
	struct machine machine;
	struct status_screens screens;
};

/* Sets the defaults, in a status that is all zeros. */
void status_options_init(struct status *status);

/* For struct program. */
extern const struct program_option status_options_table[];
int status_options_complete(void *data, struct error *error);

#endif
