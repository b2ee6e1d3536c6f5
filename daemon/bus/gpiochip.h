/* Finds the GPIO chip and takes its lines, or says what stands in the way. */
#ifndef TRIPLANE_BUS_GPIOCHIP_H
#define TRIPLANE_BUS_GPIOCHIP_H

#include "daemon/bus/lines.h"

struct gpiochip {
	char path[512];
	struct gpiochip_info info;
};

/*
 * `name` is a path, a device's name in the folder `devices`, or a label. Empty, it stands for the
 * chip behind a Raspberry Pi's header, whose number has changed between kernels. 0 or -1.
 */
int gpiochip_find(struct gpiochip *chip, const char *name, const char *devices,
		  struct error *error);

/* lines_request(), with its failure explained. NULL on failure. */
struct lines *gpiochip_request(const struct gpiochip *chip, const struct pin_map *map,
			       bool turnable, struct error *error);

#endif
