/* The words of a tile: labels that are shortened, and values as large as fits. */
#ifndef TRIPLANE_TILES_LETTERING_H
#define TRIPLANE_TILES_LETTERING_H

#include "clients/widgets/sheet.h"

/* Room for a name, an owner's name after it, and an ellipsis. */
#define LABEL_SIZE (2 * TRIPLANE_MAX_NAME + 8)

/* Arabic, the scripts of India and those of East Asia cannot be read in a lower line. */
#define LABEL_TALL_HEIGHT 16
bool label_is_tall(const char *text);

/* In the theme's font of that height. */
int label_width(struct sheet *sheet, const char *text, int height);

/* Leaves out the middle of a text that is too wide, since names often differ only at their ends. */
const char *label_shorten(struct sheet *sheet, char out[LABEL_SIZE], const char *text, int height,
			  int width);

/* At the left of the box, and shortened to fit it. */
void label_draw(struct sheet *sheet, struct box box, const char *text, int height);

struct value {
	/* A number has its unit beside it in smaller letters. Anything else has it in the text. */
	char text[TRIPLANE_MAX_VALUE + TRIPLANE_MAX_NAME + 2], unit[TRIPLANE_MAX_NAME + 1];
	bool is_number, stale;
};

/* How a value is set in a box. */
struct setting {
	/* The value, which has lost some decimals if it would not fit otherwise. */
	struct value value;
	const struct size *size;
	/* The width that it takes, and the same for a short value of its kind, if that is more. */
	int width, steady_width;
	int height;
	/* 0 for a value that is too long for the box, and scrolls. */
	int lines;
};

struct setting value_fit(struct sheet *sheet, const struct value *value, struct box box);

/* What it takes to move a value that scrolls. The period is 0 for one that does not. */
struct scroll {
	struct box box;
	const char *font;
	struct widget_marquee marquee;
};

/* In the middle of the box's height. Sets all of `scroll` but its place and time. */
void value_draw(struct sheet *sheet, const struct setting *setting, struct box box, bool at_right,
		struct scroll *scroll);

/* Draws a value that scrolls again, at its marquee's place. */
void value_draw_scrolled(struct sheet *sheet, const struct value *value,
			 const struct scroll *scroll);

#endif
