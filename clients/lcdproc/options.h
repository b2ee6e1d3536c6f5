/* The command line. */
#ifndef TRIPLANE_LCDPROC_OPTIONS_H
#define TRIPLANE_LCDPROC_OPTIONS_H

#include "clients/widgets/geometry.h"
#include "common/address.h"

struct options {
	/* Each may be NULL. */
	const char *server, *font, *screen;
	struct address listen;
	/* 0 for as many as fit. */
	int columns, rows;
	/* Whether the screens share one rectangle, rather than being the daemon's. */
	bool boxed;
	struct geometry geometry;
	int32_t z;
	bool backlight;
};

/* Returns 1 to run, 0 after --help or --version, or -1. */
int options_parse(struct options *options, int argc, char **argv, struct error *error);

#endif
