/* The entities that Home Assistant is told of, in its single component discovery. */
#ifndef TRIPLANE_MQTT_DISCOVERY_H
#define TRIPLANE_MQTT_DISCOVERY_H

#include <jansson.h>
#include <triplane.h>

#include "clients/mqtt/options.h"

/*
 * A new object, from each discovery topic to its configuration, or to null for an entity that the
 * options or the panel leave out. NULL when out of memory.
 */
json_t *discovery_describe(const struct bridge_options *options, const struct triplane_info *panel,
			   const struct triplane_scene *scene);

/*
 * Earlier versions left the prefix out of the topics, so two panels with one id shared them. If
 * this panel may have left configurations there, gives the filter for those topics, and returns
 * true.
 */
bool discovery_get_old_filter(const struct bridge_options *options, char out[TOPIC_SIZE]);

/* Whether a configuration is for this panel. */
bool discovery_is_own(const struct bridge_options *options, const void *payload, size_t size);

#endif
