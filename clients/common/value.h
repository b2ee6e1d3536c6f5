/* From a reading in the daemon's answer to what shown_make() takes. */
#ifndef TRIPLANE_CLIENTS_COMMON_VALUE_H
#define TRIPLANE_CLIENTS_COMMON_VALUE_H

#include "clients/lib/triplane.h"
#include "common/value/shown.h"

/*
 * For a reading that was asked for with TRIPLANE_READINGS_DETAILS. `value` is all zeros, or an
 * earlier copy of the same reading.
 */
void value_copy(struct value *value, const struct triplane_reading *reading);

/* What such a reading shows now. */
void value_show(struct shown *shown, const struct triplane_reading *reading);

#endif
