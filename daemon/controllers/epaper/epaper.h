/* Black-and-white e-paper with an SSD1680 or an SSD1683. */
#ifndef TRIPLANE_CONTROLLERS_EPAPER_H
#define TRIPLANE_CONTROLLERS_EPAPER_H

#include "daemon/panel/controller.h"

extern const struct controller_type epaper_type;

#endif
