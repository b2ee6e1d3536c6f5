/* The fonts and spacing that suit a panel. */
#ifndef TRIPLANE_WIDGETS_THEME_H
#define TRIPLANE_WIDGETS_THEME_H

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

#endif
