/* The data sheets' timing, beside the user's. */
#ifndef TRIPLANE_BUS_TIMING_H
#define TRIPLANE_BUS_TIMING_H

#include "common/log.h"
#include "daemon/bus/config.h"

/* Gives each value that is 0 its default. The interface must be chosen. */
void timing_resolve(struct bus_config *config);

/* Warns of each value that is below the data sheet's, or that has no use. */
void timing_warn(const struct bus_config *config, struct log *log);

#endif
