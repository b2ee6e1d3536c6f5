/* The driver of the SSD13xx, SH110x and ST7565 families, and of the PCD8544. */
#ifndef TRIPLANE_CONTROLLERS_PAGE_PAGE_H
#define TRIPLANE_CONTROLLERS_PAGE_PAGE_H

#include "daemon/panel/controller.h"

extern const struct controller_type page_type;

#endif
