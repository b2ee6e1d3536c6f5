/* Finds out from two pictures alone whether one is the other scrolled up or down. */
#ifndef TRIPLANE_SED1335_SHIFT_H
#define TRIPLANE_SED1335_SHIFT_H

#include "daemon/draw/bitmap.h"

struct shift {
	/* Line y of the new picture was line y + lines of the old. 0 where nothing scrolled. */
	int lines;
	/* Only the lines from `first` to before `end` moved: a title or a footer stayed. */
	int first, end;
};

struct shift shift_find(const struct bitmap *old, const struct bitmap *picture);

#endif
