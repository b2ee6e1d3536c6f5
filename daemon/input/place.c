/* Where on the picture a reading lies. */
#include "daemon/input/place.h"

#include <string.h>

static struct calibration calibration_in_force(const struct placement *placement)
{
	static const int32_t none[6];
	struct calibration calibration;

	if (memcmp(placement->override, none, sizeof(none)) == 0)
		return *placement->calibration;
	for (size_t i = 0; i < ARRAY_SIZE(none); i++)
		calibration.matrix[i] = placement->override[i] / (double)READING_ONE;
	return calibration;
}

static int pixel_at(double fraction, int size)
{
	if (fraction >= 1)
		return size - 1;
	return fraction > 0 ? (int)(fraction * size) : 0;
}

void place_reading(const struct placement *placement, struct reading reading, int *x, int *y)
{
	struct calibration calibration = calibration_in_force(placement);
	const double *m = calibration.matrix;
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
