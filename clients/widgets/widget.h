/*
 * Ready-made things to show: text, bars, graphs, QR codes and notices.
 *
 * A widget is a plain description, in which zero is a good default for nearly every member. It
 * adapts its fonts and layout to the panel and to its box. Drawing is staged, for the caller to
 * commit; nothing here prints, exits or keeps a pointer.
 */
#ifndef TRIPLANE_WIDGETS_WIDGET_H
#define TRIPLANE_WIDGETS_WIDGET_H

#include <triplane.h>

#include "clients/widgets/geometry.h"

/* As a font size: the largest at which a text fits its box. */
#define WIDGET_FONT_FIT (-1)
#define WIDGET_MAX_FONT_SIZE 512
/* A graph shows no more values than this. */
#define WIDGET_MAX_POINTS 640
/* The last page of a notice that needs more ends with an ellipsis. */
#define WIDGET_MAX_PAGES 128

enum widget_kind {
	WIDGET_TEXT,
	WIDGET_BAR,
	WIDGET_GRAPH,
	WIDGET_QR,
	WIDGET_NOTICE,
	/* Text in small print, of which the end is shown where it does not all fit. */
	WIDGET_LOG,
};

enum bar_direction {
	/* Up in a box that is higher than it is wide, and otherwise right. */
	BAR_AUTO,
	BAR_RIGHT,
	BAR_LEFT,
	BAR_UP,
	BAR_DOWN,
};

enum graph_style {
	GRAPH_AREA,
	GRAPH_LINE,
	GRAPH_BARS,
};

/* Without them, a bar runs from 0 to 100 and a graph's ends follow its values. */
struct widget_range {
	bool has_min, has_max;
	double min, max;
};

struct notice_pages {
	int count;
	/* Where in the text each page starts, and after those, where the text ends. */
	size_t starts[WIDGET_MAX_PAGES + 1];
};

struct widget {
	enum widget_kind kind;
	/* "NAME" or "NAME:SIZE", and a line height in pixels. Without them, what suits the box. */
	const char *font;
	int font_size;
	bool bold, inverse, border;
	/* Leaves out the margin that keeps neighbouring bars and graphs apart. */
	bool flush;

	/* TEXT, QR, NOTICE and LOG: UTF-8. */
	const char *text;
	/* The name of a BAR or GRAPH, the caption of a QR, or the title of a NOTICE. */
	const char *label;

	/* TEXT: one of TRIPLANE_TEXT_LEFT and so on, with one of TRIPLANE_TEXT_TOP and so on. */
	unsigned int align;
	bool no_wrap;
	/* TEXT: one line which, if too long, runs in a loop and has moved this far to the left. */
	bool marquee;
	int marquee_pixels;

	/* BAR and GRAPH. A bar with no unit and no range is in percent. */
	struct widget_range range;
	const char *unit;
	/* Shown in place of the value and its unit; "" shows nothing. */
	const char *reading;
	/* The value is too old to trust: the picture is grey, and the reading says "was 80%". */
	bool stale;
	/* BAR: NAN is no value, which shows as "--" and an empty bar. */
	double value;
	enum bar_direction direction;
	/* GRAPH: values, oldest first, with NAN for a gap, and how many of them span its width. */
	const float *values;
	size_t value_count;
	/* GRAPH: another series on the same scale, which is drawn as a line over the first. */
	const float *second_values;
	size_t second_value_count;
	int points;
	enum graph_style style;
	/* GRAPH: no more values will come, so without `points` all of them are shown. */
	bool complete;
	/* GRAPH: open ends are at least this far apart, so that a small change looks small. */
	double least_range;
	/* GRAPH: the ends of the scale are written in a smaller box than usual. */
	bool small_scale;

	/* NOTICE */
	bool urgent;
	/* NOTICE: NULL, or what widget_notice_split() found and the page to show, from 0. */
	const struct notice_pages *pages;
	int page;
};

/* Finds the widget's box on the panel. Returns 0 or -1, as do those below. */
int widget_place(struct triplane *triplane, const struct widget *widget,
		 const struct geometry *geometry, struct box *box, struct error *error);

/* Paints every pixel of `box`, which is in the surface's coordinates, and lifts any clip. */
int widget_draw(struct triplane *triplane, struct triplane_surface *surface, struct box box,
		const struct widget *widget, struct error *error);

/* The pixels after which a marquee in that box repeats, or 0 if its text fits. */
int widget_marquee_period(struct triplane *triplane, const struct widget *widget, struct box box,
			  int *pixels, struct error *error);

/* The box within the margins, the font, and the size of a character, for a LOG drawn in `box`. */
struct widget_cells {
	struct box box;
	char font[TRIPLANE_MAX_NAME + 16];
	int width, height;
};

int widget_log_cells(struct triplane *triplane, const struct widget *widget, struct box box,
		     struct widget_cells *cells, struct error *error);

/* The movement of a marquee. Set the first group and zero the rest. */
struct widget_marquee {
	/* From widget_marquee_period(), and a speed or 0 for one that suits the panel. */
	int period_pixels, pixels_per_second;
	/* For the widget's marquee_pixels. Start with an earlier marquee's, to go on from there. */
	int pixels;

	/* When widget_marquee_advance() is next due, on the caller's clock. */
	uint64_t next_ms;
};

/*
 * Takes one step if that is due, and says whether it did. A marquee that is not advanced keeps its
 * place. One that starts at the beginning of its text waits there for a second.
 */
bool widget_marquee_advance(struct widget_marquee *marquee, const struct triplane *triplane,
			    uint64_t now_ms);

/* Cuts a notice that does not fit its room into pages, each for a surface of its own. */
int widget_notice_split(struct triplane *triplane, const struct widget *notice,
			const struct geometry *geometry, struct notice_pages *pages,
			struct error *error);

/*
 * The time to live of the notice's page. `ttl_ms` is that of the whole notice, 0 for ever, or NULL
 * for as long as it needs to be read.
 */
uint32_t widget_notice_page_ms(const struct widget *notice, const uint32_t *ttl_ms);

/* Puts a notice's surface over every screen and in the queue. Keep it with TRIPLANE_KEEP_UNIQUE. */
void widget_queue_notice(struct triplane_surface *surface, bool urgent);

#endif
