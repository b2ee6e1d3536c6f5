/* The driver for the SED1335 and its kin: the S1D13305 and the RA8835. */
#ifndef TRIPLANE_SED1335_SED1335_H
#define TRIPLANE_SED1335_SED1335_H

#include "daemon/panel/controller.h"

extern const struct controller_type sed1335_type;

#endif
