/* Where on the picture a reading lies. */
#include "daemon/input/place.h"

#include <string.h>

static void get_matrix(const struct placement *placement, double matrix[6])
{
	static const int32_t none[6];
	bool overridden = memcmp(placement->override, none, sizeof(none)) != 0;

	for (int i = 0; i < 6; i++)
		matrix[i] = overridden ? placement->override[i] / (double)READING_ONE
				       : placement->calibration[i];
}

static int pixel_at(double fraction, int size)
{
	if (fraction >= 1)
		return size - 1;
	return fraction > 0 ? (int)(fraction * size) : 0;
}

void place_reading(const struct placement *placement, struct reading reading, int *x, int *y)
{
	double m[6];

	get_matrix(placement, m);

	double across = (m[0] * reading.x + m[1] * reading.y) / READING_ONE + m[2];
	double down = (m[3] * reading.x + m[4] * reading.y) / READING_ONE + m[5];

	for (int degrees = 0; degrees < placement->rotation; degrees += 90) {
		double turned = 1 - across;

		across = down;
		down = turned;
	}
	*x = pixel_at(across, placement->width);
	*y = pixel_at(down, placement->height);
}
