/* The fonts and spacing that suit a panel, and numbers written for little room. */
#ifndef TRIPLANE_WIDGETS_THEME_H
#define TRIPLANE_WIDGETS_THEME_H

#include <stdbool.h>
#include <stddef.h>

#include "clients/widgets/font.h"

struct theme {
	/* The line heights of ordinary text and of small print: 16 and 12, 12 and 8, or 8 and 6. */
	int text_height, small_height;
	/* The unit of margins: 4, 2 or 1 pixels. */
	int gap;
};

struct theme theme_for_panel(int width, int height);

static inline const struct crisp_font *theme_font(int height)
{
	return crisp_font(FONTS_WIDGET, height);
}

/* Stands for a value that is missing. */
#define THEME_NO_VALUE "--"

/*
 * Such as "42%", "21.5°C", "9.8 MB/s" or "1.2M rpm", and THEME_NO_VALUE for NAN. There are three
 * digits, or as many more as show a tenth of `span`: the range that the value is seen in, or 0.
 * `unit` may be NULL. Returns `out`.
 */
const char *theme_format_value(char *out, size_t size, double value, double span, const char *unit);

/* What goes between a number and that unit: a space, or "". */
const char *theme_unit_space(const char *unit);

#endif
