/* A model with one client and a clock, whose screens take turns and can be read as text. */
#ifndef TRIPLANE_TESTS_LCDPROC_RIG_H
#define TRIPLANE_TESTS_LCDPROC_RIG_H

#include "clients/lcdproc/model.h"

struct rig {
	struct model model;
	struct client *client;
	struct cells *cells;
	/* What the last call returned. */
	struct buffer answer;
};

/* Cells are 5x8, as in LCDd's text driver. Aborts when out of memory, as all of these do. */
void rig_init(struct rig *rig, int columns, int rows);
void rig_finish(struct rig *rig);

/* A client that has said hello. It is destroyed with the rig. */
struct client *rig_connect(struct rig *rig);

/* Takes all that has been sent to the client. */
const char *rig_hear(struct rig *rig, struct client *client);

/* Sends the lines and a newline, lets the screens take turns, and returns what came back. */
const char *rig_tell(struct rig *rig, struct client *client, const char *lines);
const char *rig_say(struct rig *rig, const char *lines);

/* These return what the first client hears. `keys` are names, with spaces between them. */
const char *rig_press(struct rig *rig, const char *keys);
const char *rig_wait(struct rig *rig, int ticks);

/*
 * Lays out the shown screen, and returns its rows with a | between them. Graphics are the
 * characters that LCDd's text driver has for them, and a big digit fills its cells with itself.
 */
const char *rig_look(struct rig *rig);

#endif
