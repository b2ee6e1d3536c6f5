/* Text on a grid of the controller's own characters. */
#ifndef TRIPLANE_CLI_NATIVE_H
#define TRIPLANE_CLI_NATIVE_H

#include "clients/actions/options.h"
#include "clients/cli/session.h"

enum native_part {
	NATIVE_FIRST_ROWS,
	NATIVE_LAST_ROWS,
};

/* The whole cells that lie on the panel and within --at and --size. It is an error if none does. */
int native_find_cells(const struct session *session, const struct geometry *geometry,
		      struct box *found, struct error *error);

/* Fills the grid with as much of the widget's text as it has rows for, and places --cursor. */
int native_draw(struct session *session, struct kept_surface *grid, const struct widget *widget,
		const struct options *options, enum native_part part, struct error *error);

#endif
