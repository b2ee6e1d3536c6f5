/* Where on the picture a position lies. */
#include "daemon/input/place.h"

static int pixel_at(double fraction, int size)
{
	if (fraction >= 1)
		return size - 1;
	return fraction > 0 ? (int)(fraction * size) : 0;
}

void place_position(const struct glass *glass, struct position position, int *x, int *y)
{
	const double *m = glass->calibration.matrix;
	double across = (m[0] * position.x + m[1] * position.y) / POSITION_ONE + m[2];
	double down = (m[3] * position.x + m[4] * position.y) / POSITION_ONE + m[5];

	for (int degrees = 0; degrees < glass->rotation; degrees += 90) {
		double turned = 1 - across;

		across = down;
		down = turned;
	}
	*x = pixel_at(across, glass->width);
	*y = pixel_at(down, glass->height);
}
