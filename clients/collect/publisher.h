/* Sends the collector's readings to the daemon, with one commit for those that come together. */
#ifndef TRIPLANE_COLLECT_PUBLISHER_H
#define TRIPLANE_COLLECT_PUBLISHER_H

#include "clients/collect/collector.h"
#include "clients/sources/roster.h"

/* Set the first three members, and leave the others zero. */
struct publisher {
	struct collector *collector;
	struct roster *roster;
	struct log *log;

	bool has_synced;
	uint64_t committed_ms;
};

/* For a new connection, and after the file was read again. Returns 0, or -1. */
int publisher_sync(struct publisher *publisher, struct triplane *triplane, struct error *error);

/* Sends the new results, or returns the time at which it will. Otherwise UINT64_MAX. */
uint64_t publisher_send(struct publisher *publisher, struct triplane *triplane);

/* Before the program ends: takes away the values that would never become stale. */
void publisher_leave(struct publisher *publisher, struct triplane *triplane);

#endif
