/* Lays out a screen: tries the plans, and takes the best of those with the fewest pages. */
#ifndef TRIPLANE_TILES_ARRANGE_H
#define TRIPLANE_TILES_ARRANGE_H

#include "clients/tiles/screens.h"

/*
 * Gives each tile its box on a page of that size, by the first value of its reading. Asks the
 * daemon nothing. With `needs_title`, there is room for one even if the layout has none.
 */
void arrange_screen(struct screen *screen, int width, int height, bool needs_title);

/*
 * Suits the style to the widest numbers so far, so that like tiles keep one size. No tile moves.
 * Returns whether the style has changed.
 */
bool arrange_refit(struct screen *screen);

#endif
