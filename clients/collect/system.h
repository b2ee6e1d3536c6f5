/* The machine's own readings, as a source. */
#ifndef TRIPLANE_COLLECT_SYSTEM_H
#define TRIPLANE_COLLECT_SYSTEM_H

#include "clients/collect/fetch.h"

/* Gives the source what its section leaves out. `fetch` is a fetch_system. Returns 0, or -1. */
int system_add_defaults(const struct fetch *fetch, struct source *source, struct error *error);

#endif
