/* What the text code takes from a struct fonts. */
#ifndef TRIPLANE_DRAW_STORE_H
#define TRIPLANE_DRAW_STORE_H

#include "daemon/draw/glyphs.h"

/* By "NAME[:SIZE]", which may be NULL. Valid until the next call. */
const struct font *fonts_find(struct fonts *fonts, const char *spec, struct error *error);

struct glyphs *fonts_glyphs(struct fonts *fonts);

#endif
