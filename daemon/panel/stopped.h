/* The last picture for a glass that keeps it: the scene, and the time at which the daemon stopped.
 */
#ifndef TRIPLANE_PANEL_STOPPED_H
#define TRIPLANE_PANEL_STOPPED_H

#include "daemon/fonts/fonts.h"
#include "daemon/panel/frame.h"

/* The frame to follow `last`, or NULL when out of memory. Without `power`, the glass is blank. */
struct frame *stopped_frame(const struct frame *last, bool power, struct fonts *fonts);

#endif
