/* Fits a grid of cells to the panel, and draws them on surfaces. */
#ifndef TRIPLANE_LCDPROC_PAINT_H
#define TRIPLANE_LCDPROC_PAINT_H

#include <triplane.h>

#include "clients/lcdproc/cells.h"
#include "clients/lcdproc/options.h"

struct format {
	/* Of every surface, on the panel. */
	struct box box;
	struct grid grid;
	const char *font;
	bool monospaced;
};

/* Asks the daemon for the sizes of fonts. */
int format_choose(struct format *format, struct triplane *triplane, const struct options *options,
		  struct error *error);

/*
 * Stages what turns `old`, which the surface shows, into `cells`. False when out of memory; any
 * other failure is the commit's.
 */
bool paint_page(struct triplane_surface *surface, const struct format *format,
		const struct cells *old, const struct cells *cells);

#endif
