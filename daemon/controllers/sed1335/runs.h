/* The cheapest diff: covers the unsent bytes of memory with runs that go across or down. */
#ifndef TRIPLANE_SED1335_RUNS_H
#define TRIPLANE_SED1335_RUNS_H

#include "daemon/controllers/sed1335/script.h"

/* Working space. */
struct runs;

/* NULL when out of memory. */
struct runs *runs_create(const struct geometry *geometry);
void runs_destroy(struct runs *runs);

/* Adds cycles to the script that send every unsent byte, which then is unsent no more. */
void runs_send(struct runs *runs, struct memory *memory, struct script *script);

#endif
