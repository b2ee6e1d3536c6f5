/* Drawing and compositing a pixel at a time, as docs/protocol.md words them. */
#ifndef TRIPLANE_TESTS_NAIVE_H
#define TRIPLANE_TESTS_NAIVE_H

#include <triplane.h>

#include "tests/support/random.h"

#define NAIVE_SIDE 360

struct naive {
	int width, height;
	bool pixels[NAIVE_SIDE][NAIVE_SIDE];
};

/* Makes one random drawing call on the surface, and does the same to the picture. */
void naive_draw(struct naive *picture, struct triplane_surface *surface, struct random *random);

void naive_blend(struct naive *target, const struct naive *source, int x, int y,
		 enum triplane_blend blend);

#endif
