/* Seven-segment digits of any height, all as wide as each other. */
#ifndef TRIPLANE_FONTS_SEGMENTS_H
#define TRIPLANE_FONTS_SEGMENTS_H

#include "daemon/draw/bitmap.h"

#define SEGMENTS_HEIGHT_MIN 8

int segments_ascent(int height);

/* 0 for a character that is not drawn this way. */
int segments_advance(int height, uint32_t code);

/* A picture of the advance by the ascent, or NULL when out of memory. */
struct bitmap *segments_render(int height, uint32_t code);

#endif
