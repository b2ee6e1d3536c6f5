/* The bytes of memory that have yet to be sent, in the order of each axis. */
#ifndef TRIPLANE_SED1335_UNSENT_H
#define TRIPLANE_SED1335_UNSENT_H

#include "daemon/controllers/sed1335/script.h"

struct unsent_order {
	uint16_t *addresses;
	/* From the byte before, along the axis. 255 is farther, or in another column. */
	uint8_t *steps;
};

struct unsent {
	int pitch, count;
	struct unsent_order orders[AXES];
	/* In the order across. */
	uint8_t *columns;
};

/* False when out of memory. It must be finished either way. */
bool unsent_init(struct unsent *unsent, const struct geometry *geometry);
void unsent_finish(struct unsent *unsent);

/* Lists them across, and marks them as sent. */
void unsent_take(struct unsent *unsent, struct memory *memory);

/* Lists the same bytes down. */
void unsent_sort_down(struct unsent *unsent);

#endif
