/* Keeps the pages on the panel: a surface for each, on which only what has changed is drawn. */
#ifndef TRIPLANE_TILES_DISPLAY_H
#define TRIPLANE_TILES_DISPLAY_H

#include "clients/common/link.h"
#include "clients/tiles/pages.h"

/* Set the first group and zero the rest. */
struct display {
	struct geometry geometry;
	/* For a screen that the layout gives none. */
	int priority;
	uint32_t dwell_ms;
	struct log *log;

	struct layout layout;
	struct icons icons;
	struct readings readings;
	struct pages pages;
	bool is_full;

	/* NULL between connections. */
	struct triplane *triplane;
	struct box box;
	unsigned int events;
	char shown_screen[NAME_SIZE];
	bool switched_off;
	/* What there is to do: ask for the readings, and lay them out again. */
	bool must_ask, must_lay_out;
	/* No question before the first; an age changes at the second. */
	uint64_t ask_ms, age_ms;
	/* When all pages are next drawn whole. */
	uint64_t redraw_ms;
	/* The page that has taken a turn on a pinned screen, or NULL, and when the turn ends. */
	struct page *turned;
	uint64_t turn_ms;
	/* Of the clocks in the titles. */
	uint64_t minute;
};

/* Its data is the display. */
extern const struct link_handler display_handler;

/* For the loop: does what is due. Returns the milliseconds until more is, or -1 for never. */
int display_update(void *data);

/* As layout_load(). */
int display_load_layout(struct display *display, const char *path, bool optional,
			struct error *error);

void display_finish(struct display *display);

#endif
