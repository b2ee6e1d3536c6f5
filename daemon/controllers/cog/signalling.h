/* Carries a COG controller's commands and data over i2c-dev or spidev, or to the simulator. */
#ifndef TRIPLANE_CONTROLLERS_COG_SIGNALLING_H
#define TRIPLANE_CONTROLLERS_COG_SIGNALLING_H

#include "daemon/bus/config.h"

extern const struct signalling cog_signalling;

/* The bytes on the bus, beside the data, for some commands and any data after them. */
int cog_signalling_cost(const struct bus_config *config, int commands, bool before_data);

#endif
