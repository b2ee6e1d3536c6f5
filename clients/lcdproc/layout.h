/* Lays a screen out on a page, at one tick of its animation. */
#ifndef TRIPLANE_LCDPROC_LAYOUT_H
#define TRIPLANE_LCDPROC_LAYOUT_H

#include "clients/lcdproc/model.h"

void layout_screen(struct page *page, const struct model *model, const struct screen *screen,
		   uint64_t tick);

/* What the screen or else its client asks for, with blinking resolved to on or off. */
enum backlight layout_backlight(const struct screen *screen, uint64_t tick, bool *moving);

/* For the menu, which is laid out in the same style. */
void layout_title(const struct pen *pen, struct area area, const char *title, uint64_t tick);
void layout_menu(const struct pen *pen, const struct menu *menu, uint64_t tick);

#endif
