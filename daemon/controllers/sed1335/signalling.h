/* The SED1335's 8080 and 6800 signalling, and finding the gaps between the lines of its scan. */
#ifndef TRIPLANE_SED1335_SIGNALLING_H
#define TRIPLANE_SED1335_SIGNALLING_H

#include "daemon/bus/bus.h"

extern const struct signalling sed1335_signalling;

/* The part of a line's gap in which memory can be touched, counted from when D6 falls. */
struct gap {
	uint32_t opens_ns, closes_ns;
};

/*
 * Where the bus can read: makes each later command, write and read within that part of a gap, so
 * that it causes no snow. All zeros turns that off. If no gap comes within the time-out, the cycles
 * go out regardless until the next bus_flush(), and gap_timeouts counts it.
 */
void sed1335_use_gaps(struct bus *bus, struct gap gap);

#endif
