/* The bitmap fonts that are used where nobody has named one, and their measures. */
#ifndef TRIPLANE_WIDGETS_FONT_H
#define TRIPLANE_WIDGETS_FONT_H

#include <stdbool.h>

/* In pixels. Each font has one width for all of its own characters, regular and bold. */
struct crisp_font {
	int height, width, ascent, digit_height;
	const char *regular, *bold;
};

enum font_set {
	/* For what a program places itself, whose pixels must stay the same in every release. */
	FONTS_WIDGET = 1,
	/* For what Triplane lays out: in each, m differs from n, and a full stop is a dot. */
	FONTS_READABLE = 2,
	/* For tiles, which use those under 9 pixels only for digits, and draw their own points. */
	FONTS_TILE = 4,
};

/* The largest font of the set whose lines are no higher than that, or else its smallest. */
const struct crisp_font *crisp_font(enum font_set set, int height);

#endif
