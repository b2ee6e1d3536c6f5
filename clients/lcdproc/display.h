/* The daemon's side of the bridge: keeps the panel, its keys and its backlight with the model. */
#ifndef TRIPLANE_LCDPROC_DISPLAY_H
#define TRIPLANE_LCDPROC_DISPLAY_H

#include "clients/common/link.h"
#include "clients/lcdproc/claims.h"
#include "clients/lcdproc/views.h"

struct display {
	struct model *model;
	const struct options *options;
	struct log *log;
	/* For the owner to dispatch. */
	struct link *link;
	/* The daemon has been heard from, so display_update() is due at once. */
	bool has_events;

	/* Of the connection, while there is one. */
	struct views views;
	struct claims claims;
	bool keys_refused;
	/* The screen that the daemon shows. */
	char shown[TRIPLANE_MAX_NAME + 1];
	/* What was last asked of the backlight. */
	bool dark;
	/* After the daemon has refused a commit, when to try again. */
	uint64_t retry_ms;
};

/*
 * Gives the model its grid on each connection. A daemon that is not there yet is no failure; one
 * that cannot do as the options say is. To be finished either way.
 */
int display_init(struct display *display, struct model *model, const struct options *options,
		 struct log *log, struct error *error);

/* Leaves the backlight on. Takes a display of all zeros. */
void display_finish(struct display *display);

/* Brings the panel to the model's time. Returns when to call it again, or NEVER. */
uint64_t display_update(struct display *display);

#endif
