/* One line of a tile's text: the room that it takes in each font, and drawing it. */
#ifndef TRIPLANE_TILES_TEXT_H
#define TRIPLANE_TILES_TEXT_H

#include "clients/widgets/fit.h"
#include "clients/widgets/geometry.h"

#define ELLIPSIS "…"

/* Line heights. Below the first, an m looks like an n, so only digits go down to the second. */
#define TEXT_LEAST_HEIGHT 9
#define TEXT_LEAST_DIGITS_HEIGHT 6

/* Where tiles are drawn. */
struct canvas {
	struct triplane_surface *surface;
	struct ruler *ruler;
	int width;
	/* The panel takes seconds to change, so nothing on it moves. */
	bool is_slow;
};

/* What decides the size of a text in any font. All zeros is an empty text. */
struct shape {
	/* Characters of full width, slim ones such as i, and points and spaces. */
	int cells, slims, points;
	/* It has characters from other fonts, so its width is only an estimate. */
	bool borrows;
	/* It has a script that cannot be read in a line under 16 pixels, such as Chinese. */
	bool tall;
	/* It has ink above the height of a digit, and under the baseline. */
	bool rises, descends;
	/* It has a letter that the fonts for digits draw badly. */
	bool has_m;
};

/* The pixels above and below the baseline. */
struct reach {
	int above, below;
};

const struct crisp_font *text_font(int height);
/* The next font, or NULL. */
const struct crisp_font *text_smaller(const struct crisp_font *font);
const struct crisp_font *text_larger(const struct crisp_font *font);
int text_descent(const struct crisp_font *font);

/* These three do not ask the daemon. */
struct shape text_shape(const char *text);
int shape_width(const struct shape *shape, const struct crisp_font *font);
struct reach shape_reach(const struct shape *shape, const struct crisp_font *font);

/* From one baseline to the next. */
int text_line_pitch(struct reach reach, const struct crisp_font *font);

/* Exact. Asks the daemon only for a text that borrows, and that it has not seen. */
int text_width(const struct canvas *canvas, const char *text, const struct crisp_font *font);

void text_draw(const struct canvas *canvas, int x, int baseline, const char *text,
	       const struct crisp_font *font, bool bold);

/* Cuts a text that is too wide, in place, and ends it with an ellipsis. `size` is its room. */
void text_cut(const struct canvas *canvas, char *text, size_t size, const struct crisp_font *font,
	      int width);

#endif
