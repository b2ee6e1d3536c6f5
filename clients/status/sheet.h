/* A page while it is drawn, and the parts that pages are made of. Each part adapts to its box. */
#ifndef TRIPLANE_STATUS_SHEET_H
#define TRIPLANE_STATUS_SHEET_H

#include <time.h>

#include "clients/status/machine.h"
#include "clients/widgets/theme.h"
#include "clients/widgets/widget.h"

#define SHEET_TEXT_SIZE 80

struct sheet {
	struct triplane *triplane;
	struct triplane_surface *surface;
	struct theme theme;
	/* What is not yet taken. */
	struct box room;
	const struct machine *machine;
	struct tm now;
	bool twelve_hour;
	/* The first failure is kept here, so that layout code need not check each step. */
	struct error *error;
	bool failed;
};

/* Each takes a band off the room, or as much of it as there is. */
struct box sheet_take_top(struct sheet *sheet, int height);
struct box sheet_take_bottom(struct sheet *sheet, int height);

int sheet_text_width(struct sheet *sheet, const char *text, const char *font);

/* In the theme's font, or a smaller one if it must. `align` is TRIPLANE_TEXT_LEFT and so on. */
void sheet_line(struct sheet *sheet, struct box box, const char *text, bool bold,
		unsigned int align);

/* A dark band across the top. `note` goes at its right, if the title leaves room for it. */
void sheet_title(struct sheet *sheet, const char *title, const char *note);

/* A bar or a graph, with its words in full and in brief. An empty brief reading is the full one. */
struct tile {
	struct widget widget;
	const char *label, *brief_label;
	char reading[SHEET_TEXT_SIZE], brief_reading[SHEET_TEXT_SIZE];
};

/* As many of the first tiles as fit at `least_height`, in the rows and columns that suit. */
void sheet_tiles(struct sheet *sheet, struct box box, struct tile *tiles, int count,
		 int least_height);

#endif
