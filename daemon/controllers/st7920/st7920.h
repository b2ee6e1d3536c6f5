/* The driver of the ST7920. */
#ifndef TRIPLANE_ST7920_ST7920_H
#define TRIPLANE_ST7920_ST7920_H

#include "daemon/panel/controller.h"

extern const struct controller_type st7920_type;

#endif
