/* The rig, with an ST7920 on each of the ways that one can be wired. */
#ifndef TRIPLANE_TESTS_ST7920_RIG_H
#define TRIPLANE_TESTS_ST7920_RIG_H

#include "tests/panel/rig.h"

/* None has a reset line. */
enum wiring {
	WIRING_8BIT,
	WIRING_4BIT,
	WIRING_SERIAL,
	WIRING_SERIAL_NO_CS,
	WIRING_8BIT_READ,
	WIRING_4BIT_READ,
	WIRINGS,
};

/* In place of rig_configure(). */
void st7920_configure(struct rig *rig, const char *model, enum wiring wiring);

/* Covers the stage with a surface of noise, in its lowest slot. */
struct bitmap *st7920_add_noise(struct rig *rig);

#endif
