/* What follows from a module's settings: the shape of its memory and the pace of its scan. */
#ifndef TRIPLANE_SED1335_GEOMETRY_H
#define TRIPLANE_SED1335_GEOMETRY_H

#include "daemon/controllers/sed1335/config.h"
#include "daemon/controllers/sed1335/signalling.h"

/* Bytes in a row of the widest glass. */
#define PITCH_MAX 80
#define HEIGHT_MAX 256

struct geometry {
	int width, height;
	/* Bytes in a row, on the glass and in memory alike. */
	int pitch;
	/* Bytes in a picture. */
	/* A slot is the room for one whole picture. */
	int slot_bytes;
	/* The rows of memory that are used. Nothing past them is ever written or scanned. */
	int rows;
	/* What the settings and the memory allow. */
	int layers;
	bool dual;
	/* Whether layer 1 may be in two pieces. */
	bool can_split;

	/* TC/R. */
	int line_period;
	struct gap gap;
};

struct geometry geometry_of(const struct panel_config *config);

#endif
