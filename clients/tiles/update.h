/* The steps of one round of drawing, which ends in one commit. display.c calls them in order. */
#ifndef TRIPLANE_TILES_UPDATE_H
#define TRIPLANE_TILES_UPDATE_H

#include <string.h>

#include "clients/tiles/display.h"

#define NEVER UINT64_MAX
/* A page is renewed at least this often, and crossed out if a renewal is that late. */
#define RENEW_MS 30000
#define LATE_MS 5000

struct update {
	struct display *display;
	uint64_t now_ms, wall_ms;
	/* When there is next something to do. Each step brings it forward. */
	uint64_t next_ms;
	/* Something is to be committed, and among it is a new value, which keeps the panel awake.
	 */
	bool staged, has_news;
	bool failed;
	struct error error;
};

static inline void update_again_at(struct update *update, uint64_t when_ms)
{
	update->next_ms = MIN(update->next_ms, when_ms);
}

static inline bool page_is_shown(const struct display *display, const struct page *page)
{
	return strcmp(page->name, display->shown_screen) == 0;
}

/* paint.c: draws the pages that ask for it whole, and of the others what has changed. */
void update_paint_pages(struct update *update);
/* Moves the long values that can be seen. Returns whether any page has one. */
bool update_scroll_values(struct update *update);
/* Gives the daemon each page crossed out, to show unless it is drawn again in time. */
void update_renew_pages(struct update *update);

/* surfaces.c: gives each page a surface, if possible that of one in `old`, and closes the rest. */
void update_take_surfaces(struct update *update, struct pages *old);
/* Makes page->blinking, or closes it. */
void update_set_blinking(struct update *update, struct page *page, bool is_wanted);
/* On a panel that wears, each call puts the pages a pixel from where they were. */
void update_move_surfaces(struct update *update);
void surfaces_close(struct pages *pages);

/* turns.c: while the first page of several is pinned, they all take turns in its place. */
void update_turn_pinned_pages(struct update *update);
/* Sets each page's priority, and a dwell in which its long texts can be read. */
void update_configure_pages(struct update *update);
/* Brings the page of a new alarm to the front. */
void update_raise_alarms(struct update *update);

#endif
