/* The SED1335's 8080 and 6800 signalling, and finding the gaps between the lines of its scan. */
#ifndef TRIPLANE_SED1335_SIGNALLING_H
#define TRIPLANE_SED1335_SIGNALLING_H

#include "daemon/bus/bus.h"

extern const struct signalling sed1335_signalling;

/*
 * Where the bus can read: makes each later command, write and read within `gap_ns` of D6 falling,
 * so that it causes no snow. 0 turns that off. If no gap comes within the time-out, the cycles go
 * out regardless until the next bus_flush(), and gap_timeouts counts it.
 */
void sed1335_use_gaps(struct bus *bus, uint32_t gap_ns);

#endif
