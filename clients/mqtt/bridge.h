/* The loop that joins the broker to the daemon, either of which may come and go. */
#ifndef TRIPLANE_MQTT_BRIDGE_H
#define TRIPLANE_MQTT_BRIDGE_H

#include "clients/mqtt/options.h"
#include "common/log.h"

/* Returns 0 after SIGINT or SIGTERM, or -1 if it cannot start. */
int bridge_run(const struct bridge_options *options, struct log *log, struct error *error);

#endif
