/* Turns a screen into cells, at one tick of its animation. */
#ifndef TRIPLANE_LCDPROC_RENDER_H
#define TRIPLANE_LCDPROC_RENDER_H

#include "clients/lcdproc/model.h"

void render_screen(struct cells *cells, const struct model *model, const struct screen *screen,
		   uint64_t tick);

/* What the screen or else its client asks for, with blinking resolved to on or off. */
enum backlight render_backlight(const struct screen *screen, uint64_t tick, bool *moving);

/* For render_screen(). */
void render_menu(const struct writer *writer, const struct menu *menu, uint64_t tick);

#endif
