/* Where on the picture a position lies: calibration, and then the panel's rotation. */
#ifndef TRIPLANE_INPUT_PLACE_H
#define TRIPLANE_INPUT_PLACE_H

#include "daemon/input/finger.h"
#include "daemon/server/routing.h"

/* Gives a pixel of the picture: the nearest, for a touch beside it. */
void place_position(const struct glass *glass, struct position position, int *x, int *y);

#endif
