/*
 * The driver of the SSD13xx, SH110x and ST7565 families, and of the PCD8544. COG is "chip on
 * glass". A stripe is eight rows of pixels, which is what their data sheets call a page.
 */
#ifndef TRIPLANE_CONTROLLERS_COG_COG_H
#define TRIPLANE_CONTROLLERS_COG_COG_H

#include "daemon/panel/controller.h"

extern const struct controller_type cog_type;

#endif
