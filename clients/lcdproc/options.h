/* The command line. */
#ifndef TRIPLANE_LCDPROC_OPTIONS_H
#define TRIPLANE_LCDPROC_OPTIONS_H

#include "clients/common/program.h"
#include "clients/widgets/geometry.h"
#include "common/net/address.h"

struct options {
	/* Each may be NULL. */
	const char *server, *font, *screen;
	struct address listen;
	/* 0 for as many as fit. */
	int columns, rows;
	/* Whether the screens share one rectangle, rather than being the daemon's. */
	bool boxed;
	struct geometry geometry;
	int z;
	bool backlight;
};

extern const struct options options_default;
extern const struct program_option options_table[];

#endif
