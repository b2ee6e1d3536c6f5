/* Which tiles each screen has, by the layout and by what the readings name. */
#ifndef TRIPLANE_TILES_SCREENS_H
#define TRIPLANE_TILES_SCREENS_H

#include "clients/tiles/tile.h"
#include "common/log.h"

/* Of the bar at the right edge that says which page of several this is. */
#define PAGE_MARK_WIDTH 2

struct screen {
	char name[NAME_SIZE];
	/* One with nothing set, if the layout does not have the screen. */
	const struct layout_screen *written;
	struct tile *tiles;
	size_t tile_count;

	/* Set when it is arranged. The first style is for the first values. */
	struct style first_style, style;
	int page_count;
	/* The title has no height if there is none. */
	struct box title, room;
};

/* All zeros is none. They point into the layout and the readings. */
struct screens {
	struct screen *list;
	size_t count;
	struct tile *tiles;
	size_t tile_count;
};

/* A screen that would have no reading is left out. */
int screens_init(struct screens *screens, const struct readings *readings,
		 const struct layout *layout, struct error *error);
void screens_finish(struct screens *screens);

/* Warns of the layout's names that match nothing, but nearly a reading that is newer than `id`. */
void screens_log_near_names(const struct readings *readings, const struct layout *layout,
			    uint64_t id, struct log *log);

#endif
