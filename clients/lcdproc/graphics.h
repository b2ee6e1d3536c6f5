/* The shapes of bars, icons, big digits and cursors, at any size of cell. */
#ifndef TRIPLANE_LCDPROC_GRAPHICS_H
#define TRIPLANE_LCDPROC_GRAPHICS_H

#include "clients/lcdproc/cells.h"

/* Whether a pixel of the cell is ink before its character, if it has one, is drawn. */
bool graphics_pixel(const struct grid *grid, const struct cell *cell, int x, int y);

/* The pixels of a pbar that its value can fill. */
int graphics_pbar_room(const struct grid *grid, int columns);

#endif
