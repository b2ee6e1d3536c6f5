/* Where on the picture a reading lies: calibration, and then the panel's rotation. */
#ifndef TRIPLANE_INPUT_PLACE_H
#define TRIPLANE_INPUT_PLACE_H

#include "daemon/input/finger.h"

struct placement {
	/* Six numbers each: the config's hold while the protocol's are all zeros. */
	const double *calibration;
	const int32_t *override;
	/* Clockwise, in degrees, and the size of the picture before it is turned. */
	int rotation, width, height;
};

/* Gives a pixel of the picture: the nearest, for a touch beside it. */
void place_reading(const struct placement *placement, struct reading reading, int *x, int *y);

#endif
