/* Keeps a screen on the panel for each page, and draws only the one that is being shown. */
#ifndef TRIPLANE_STATUS_DISPLAY_H
#define TRIPLANE_STATUS_DISPLAY_H

#include "clients/common/link.h"
#include "clients/status/pages.h"

/* Set the first group and zero the rest. */
struct display {
	const struct page *pages[PAGE_COUNT];
	size_t page_count;
	struct geometry geometry;
	int priority;
	uint32_t dwell_ms;
	bool twelve_hour;
	const struct machine *machine;

	/* NULL between connections. */
	struct triplane *triplane;
	struct triplane_surface *surfaces[PAGE_COUNT];
	struct box box;
	/* An index into `pages`, or -1. */
	int shown;
	bool switched_off;
	/* Whether what is shown should be drawn again. */
	bool stale;
};

/* Its data is the display. */
extern const struct link_handler display_handler;

/* Draws the page that is shown, if it is stale. Returns 0, or -1 if the daemon refused that. */
int display_refresh(struct display *display, struct error *error);

#endif
