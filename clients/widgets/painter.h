/* What the kinds of widget share among themselves. */
#ifndef TRIPLANE_WIDGETS_PAINTER_H
#define TRIPLANE_WIDGETS_PAINTER_H

#include "clients/widgets/fit.h"
#include "clients/widgets/theme.h"
#include "clients/widgets/widget.h"
#include "common/value/format.h"

/* Kinds draw ink on blank; borders and inversion are added around them. */
struct painter {
	struct triplane *triplane;
	/* NULL while measuring. */
	struct triplane_surface *surface;
	const struct widget *widget;
	struct box panel;
	struct theme theme;
	/* While measuring: whether it is given a size, or a place other than the middle. */
	bool placed;
	/* The first failure is kept here, so that layout code need not check each step. */
	struct error *error;
	bool failed;
};

struct font {
	char name[TRIPLANE_MAX_NAME + 16];
};

struct painter painter_start(struct triplane *triplane, struct triplane_surface *surface,
			     const struct widget *widget, struct error *error);

/* What the border and the margin leave of a box. */
struct box painter_content(const struct painter *painter, struct box box);

/* The font that the widget asks for. What it leaves open is chosen for lines of that height. */
struct font painter_font(const struct painter *painter, int height, bool bold);

/* The same at that height, whatever size the widget asks for. */
struct font painter_font_sized(const struct painter *painter, int height, bool bold);

bool painter_has_font_size(const struct painter *painter);

/* Wraps at `width` unless that is 0. After a failure, a size of 1 by 1. */
struct triplane_extents painter_measure(struct painter *painter, const char *text,
					const struct font *font, int width);
/* The same, where characters from other fonts are made smaller to fit `height`, unless it is 0. */
struct triplane_extents painter_measure_in(struct painter *painter, const char *text,
					   const struct font *font, int width, int height);

/* These draw nothing in an empty box. */
void painter_text(struct painter *painter, struct box box, const char *text,
		  const struct font *font, unsigned int flags);
void painter_fill(struct painter *painter, struct box box, enum triplane_ink ink);
void painter_rounded_frame(struct painter *painter, struct box box);
/* Takes away every other pixel, which turns ink grey. */
void painter_fade(struct painter *painter, struct box box);

#define READING_SIZE 96

/* What a BAR or GRAPH says of that value. The others are as for format_value(). */
const char *painter_reading(const struct painter *painter, char out[READING_SIZE], double value,
			    double span, const char *unit);

/* A label and a reading, either of which may be empty, as they share a line. */
struct heading {
	const char *label, *reading;
	struct font label_font, reading_font;
	int label_width, reading_width, height;
};

/* In the largest font up to `height` that fits `width`. With nothing to show, it has no height. */
struct heading heading_fit(struct painter *painter, const char *reading, int width, int height);
/* In the largest font in which the label and the reading each fit a line of their own. */
struct heading heading_fit_apart(struct painter *painter, const char *reading, int width);
void heading_draw(struct painter *painter, const struct heading *heading, struct box box);

/* A kind may have a natural size, given the room that there is, and draws in a blank box. */
struct box text_measure_widget(struct painter *painter, struct box room);
void text_draw_widget(struct painter *painter, struct box box);
struct box bar_measure_widget(struct painter *painter, struct box room);
void bar_draw_widget(struct painter *painter, struct box box);
void log_draw_widget(struct painter *painter, struct box box);
void graph_draw_widget(struct painter *painter, struct box box);
struct box qr_measure_widget(struct painter *painter, struct box room);
void qr_draw_widget(struct painter *painter, struct box box);
struct box notice_measure_widget(struct painter *painter, struct box room);
void notice_draw_widget(struct painter *painter, struct box box);

#endif
