/* The entities that Home Assistant is told of, in its single component discovery. */
#ifndef TRIPLANE_MQTT_DISCOVERY_H
#define TRIPLANE_MQTT_DISCOVERY_H

#include <jansson.h>
#include <triplane.h>

#include "clients/mqtt/options.h"

/*
 * A new object, from each discovery topic to its configuration, or to null for an entity that the
 * options leave out. NULL when out of memory.
 */
json_t *discovery_describe(const struct options *options, const struct triplane_info *panel,
			   const struct triplane_scene *scene);

#endif
