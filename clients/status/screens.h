/* The status screens: which readings each has, and the layout that the tile engine is given. */
#ifndef TRIPLANE_STATUS_SCREENS_H
#define TRIPLANE_STATUS_SCREENS_H

#include "clients/status/machine.h"
#include "clients/tiles/display.h"
#include "common/value/alarm.h"

#define STATUS_SCREEN_COUNT 4
#define STATUS_MAX_TILES 40

/* As --pages has them. */
extern const char *const status_screen_names[STATUS_SCREEN_COUNT];

/* Set the first group, and that of the display. Zero the rest. */
struct status_screens {
	/* Indexes into status_screen_names, in the order of their turns. */
	size_t chosen[STATUS_SCREEN_COUNT], chosen_count;
	bool twelve_hour;
	struct display display;

	/* For each row of the table of tiles: its reading, or NULL while it is left out. */
	struct reading *readings[STATUS_MAX_TILES];
	struct alarm alarms[STATUS_MAX_TILES];
	/* What the present layout was made for. */
	char host[sizeof(((struct probe_value *)NULL)->text)];
	unsigned int panel_size;
	/* The display's at the last update. Other screens are mostly not drawn. */
	char shown_screen[NAME_SIZE];
};

/* Brings the display's readings and layout up to date with the machine and the clock. */
int status_screens_update(struct status_screens *screens, struct machine *machine,
			  struct error *error);

#endif
