/* A page of tiles while it is drawn: its title, lines of text, and the grid that tiles stand in. */
#ifndef TRIPLANE_WIDGETS_SHEET_H
#define TRIPLANE_WIDGETS_SHEET_H

#include <time.h>

#include "clients/widgets/theme.h"
#include "clients/widgets/widget.h"

#define SHEET_TEXT_SIZE 80

struct sheet {
	struct triplane *triplane;
	struct triplane_surface *surface;
	struct theme theme;
	/* What is not yet taken. */
	struct box room;
	struct tm now;
	bool twelve_hour;
	/* The first failure is kept here, so that layout code need not check each step. */
	struct error *error;
	bool failed;
};

/* For all of a surface that is as large as `box`, at the present time. */
struct sheet sheet_start(struct triplane *triplane, struct triplane_surface *surface,
			 struct box box, struct error *error);

/* Each takes a band off the room, or as much of it as there is. */
struct box sheet_take_top(struct sheet *sheet, int height);
struct box sheet_take_bottom(struct sheet *sheet, int height);

int sheet_text_width(struct sheet *sheet, const char *text, const char *font);

/* In the theme's font, or a smaller one if it must. `align` is TRIPLANE_TEXT_LEFT and so on. */
void sheet_line(struct sheet *sheet, struct box box, const char *text, bool bold,
		unsigned int align);

void sheet_widget(struct sheet *sheet, struct box box, const struct widget *widget);

void sheet_format_clock(const struct sheet *sheet, char out[SHEET_TEXT_SIZE]);

/* A dark band across the top. `note` goes at its right, if the title leaves room for it. */
void sheet_title(struct sheet *sheet, const char *title, const char *note);
int sheet_title_height(struct theme theme);

/* How many tiles a box can hold each way, and the width over height in which they read best. */
struct grid_limits {
	int columns, rows;
	double shape;
};

/* The number of columns for that many tiles, which must be within the limits. */
int sheet_columns(struct box box, int count, struct grid_limits limits);

/* `span` of a row's equal `parts`, from the one at `first`, with a gutter between tiles. */
struct box sheet_cell(struct box row, int first, int span, int parts, int gutter);

#endif
