/* What the two halves of the grid's code share. */
#ifndef TRIPLANE_TEXT_CELLS_H
#define TRIPLANE_TEXT_CELLS_H

#include "daemon/draw/draw.h"
#include "daemon/text/grid.h"

static inline struct grid_cell *cell_at(struct grid *grid, int column, int row)
{
	return &grid->cells[row * grid->columns + column];
}

/* NULL for an ordinary character. */
static inline const struct grid_glyph *cell_user_glyph(const struct grid *grid, uint32_t code)
{
	return code - GRID_GLYPH_FIRST < GRID_GLYPHS ? &grid->glyphs[code - GRID_GLYPH_FIRST]
						     : NULL;
}

/* Paints a character's background, and its user glyph if it is one. Returns its cells' canvas. */
struct canvas cell_repaint(struct grid *grid, int column, int row);

#endif
