/* --check: runs each source once, and prints what its reading would show. It needs no daemon. */
#ifndef TRIPLANE_COLLECT_CHECK_H
#define TRIPLANE_COLLECT_CHECK_H

#include "clients/collect/collector.h"

/* Returns 0 if the file has no mistake and no source has failed, or else -1. */
int check_run(const char *path, struct collector *collector, struct loop *loop,
	      struct error *error);

#endif
