/* What a page has around its tiles: a title, rules, and marks along its edges. */
#ifndef TRIPLANE_TILES_SURROUND_H
#define TRIPLANE_TILES_SURROUND_H

#include "clients/tiles/pages.h"

/* The time as the page shows it, or "" if it shows none. Returns how long that stays true. */
uint32_t surround_format_clock(const struct page *page, bool is_slow, uint64_t wall_ms,
			       char out[CLOCK_SIZE]);

/* With page->clock at its right. It is in a band of ink, or else above a rule. */
void surround_draw_title(const struct canvas *canvas, const struct page *page, bool has_band);

/* Dotted lines between the tiles, and marks at the right edge for which page this is. */
void surround_draw_rules(const struct page *page);

/* A frame that says that something is critical. A second call takes it away. */
void surround_invert_frame(struct triplane_surface *surface, const struct page *page);

/* From corner to corner. A second call takes it away. */
void surround_invert_cross(const struct page *page);

#endif
