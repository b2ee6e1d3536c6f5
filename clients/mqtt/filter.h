/* Topic filters, where + is any one level, and # at the end is all the rest. */
#ifndef TRIPLANE_MQTT_FILTER_H
#define TRIPLANE_MQTT_FILTER_H

#include <stdbool.h>

/* Whether `filter` matches every topic that `other` does. `other` may be a plain topic. */
bool filter_covers(const char *filter, const char *other);

/* Whether each wildcard is a whole level, and a # is the last. */
bool filter_is_valid(const char *filter);

#endif
