/* Finds out from two pictures alone whether one is the other scrolled. */
#ifndef TRIPLANE_SED1335_SHIFT_H
#define TRIPLANE_SED1335_SHIFT_H

#include "daemon/draw/bitmap.h"

struct shift {
	/* Line y of the new picture was line y + lines of the old. 0 where nothing scrolled. */
	int lines;
	/* The lines from `first` to before `end` moved or came in: a title or a footer stayed. */
	int first, end;
	/* In place of `lines`: the whole picture moved left by so many bytes, or right if negative.
	 */
	int columns;
};

static inline bool shift_moves(const struct shift *shift)
{
	return shift->lines || shift->columns;
}

static inline int shift_middle(const struct shift *shift)
{
	return (shift->first + shift->end) / 2;
}

/* Only a shift that saves more than `least_percent` of the changed bytes counts. */
struct shift shift_find(const struct bitmap *old, const struct bitmap *picture, int least_percent);

#endif
