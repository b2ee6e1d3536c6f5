/* The bytes of memory that have yet to be sent, in the order of each axis. */
#ifndef TRIPLANE_SED1335_STALE_H
#define TRIPLANE_SED1335_STALE_H

#include "daemon/controllers/sed1335/script.h"

struct stale_order {
	uint16_t *addresses;
	/* From the byte before, along the axis. 255 is farther, or in another column. */
	uint8_t *steps;
};

struct stale {
	int pitch, count;
	struct stale_order orders[AXES];
	/* In the order across. */
	uint8_t *columns;
};

/* False when out of memory. It must be finished either way. */
bool stale_init(struct stale *stale, const struct geometry *geometry);
void stale_finish(struct stale *stale);

/* Lists them across, and marks them as sent. */
void stale_take(struct stale *stale, struct memory *memory);

/* Lists the same bytes down. */
void stale_sort_down(struct stale *stale);

#endif
