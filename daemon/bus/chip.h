/* Finds the GPIO chip and takes its lines, or says what stands in the way. */
#ifndef TRIPLANE_BUS_CHIP_H
#define TRIPLANE_BUS_CHIP_H

#include "daemon/bus/lines.h"

struct chip {
	char path[512];
	struct chip_info info;
};

/*
 * `name` is a path, a device's name in the folder `devices`, or a label. Empty, it stands for the
 * chip behind a Raspberry Pi's header, whose number has changed between kernels. 0 or -1.
 */
int chip_find(struct chip *chip, const char *name, const char *devices, struct error *error);

/* lines_request(), with its failure explained. NULL on failure. */
struct lines *chip_request(const struct chip *chip, const struct pin_map *map, bool turnable,
			   struct error *error);

#endif
