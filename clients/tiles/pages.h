/* The pages of all screens, each of which is a screen of its own to the daemon. */
#ifndef TRIPLANE_TILES_PAGES_H
#define TRIPLANE_TILES_PAGES_H

#include "clients/tiles/screens.h"

#define CLOCK_SIZE 48

struct page {
	/* The first page has its screen's name. Others have "NAME-2" and so on. */
	char name[NAME_SIZE];
	struct screen *screen;
	/* From 0. */
	int number;
	struct tile *tiles;
	size_t tile_count;
	/* Whose page it counts as, when there are too many. */
	const char *owner;

	/* Left for whoever draws it. The second surface has what blinks, and is mostly NULL. */
	struct triplane_surface *surface, *blinking;
	bool must_draw, must_configure, marks_changed, has_frame;
	char clock[CLOCK_SIZE];
	/* When it must next be drawn on, to show that the program still runs. 0 is now. */
	uint64_t renew_ms;
	/* How its screen has been set up: whether at all, its dwell, and the daemon's own or 0. */
	bool configured;
	uint32_t dwell_ms, usual_dwell_ms;
};

/* All zeros is none. They point into the screens. */
struct pages {
	struct page *list;
	size_t count;
};

/* Of screens that have been arranged. */
int pages_init(struct pages *pages, struct screens *screens, struct error *error);
void pages_finish(struct pages *pages);

/* Takes pages from the owner who has most, off its longest screen. Returns how many. */
size_t pages_limit(struct pages *pages, size_t most);

#endif
