/* The tile engine: keeps the pages on the panel, and draws only what has changed. */
#ifndef TRIPLANE_TILES_DISPLAY_H
#define TRIPLANE_TILES_DISPLAY_H

#include "clients/common/link.h"
#include "clients/tiles/pages.h"

/* Set the first group, and perhaps read a layout. Zero the rest. */
struct display {
	struct geometry geometry;
	/* For a screen that the layout gives none. */
	int priority;
	uint32_t dwell_ms;
	struct log *log;
	/* How often the pages move by a pixel on an OLED, or 0 for the usual. */
	uint32_t move_ms;
	/* The program fills `readings` itself, and the daemon is not asked for any. */
	bool own_readings;

	struct layout layout;
	struct readings readings;
	/* Set it after changing the layout. */
	bool must_lay_out;
	/* Where the pages are, once it is connected. */
	struct box box;

	struct icons icons;
	struct screens screens;
	struct pages pages;
	/* What the log has said: that there are too many pages, and near names up to that reading.
	 */
	bool is_full;
	uint64_t logged_id;

	/* NULL between connections. */
	struct triplane *triplane;
	struct ruler ruler;
	/* Of enum triplane_feature, and of enum triplane_event_type. */
	unsigned int features, events;
	char shown_screen[NAME_SIZE];
	bool switched_off, must_ask, has_icon_font;
	/* Whether the pages say that something is critical. */
	bool has_alarm;
	/* No question and no drawing before the first. All pages are drawn whole at the second. */
	uint64_t ask_ms, redraw_ms;
	/* How often the pages have rested, and when they next do. */
	unsigned int rests;
	uint64_t rest_ms;
	/* The page that has taken a turn on a pinned screen, or NULL. */
	struct page *turned;
	/* When the turn ends. It is 0 until the daemon has the page, and can say when it appears.
	 */
	uint64_t turn_ms;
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
