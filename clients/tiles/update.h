/* Draws on the pages' surfaces. display.c decides when. */
#ifndef TRIPLANE_TILES_UPDATE_H
#define TRIPLANE_TILES_UPDATE_H

#include "clients/tiles/display.h"

/* One round of drawing, which ends in one commit. */
struct update {
	struct display *display;
	uint64_t now_ms, next_ms;
	bool staged, failed;
	struct error error;
};

/* Finds one style that suits all of a page's tiles. */
void update_choose_style(struct update *update, struct page *page);

void update_draw_page(struct update *update, struct page *page);
void update_draw_cell(struct update *update, struct page *page, struct cell *cell);

/* Each of these two also brings `next_ms` forward to when it next has work. */
void update_draw_clocks(struct update *update);
/* Moves the long values that can be seen. Returns whether any page has one. */
bool update_scroll_values(struct update *update);

#endif
