/* Carries a command out on the panel. */
#ifndef TRIPLANE_MQTT_APPLY_H
#define TRIPLANE_MQTT_APPLY_H

#include "clients/mqtt/command.h"

/* Commits all of it and returns 0, or changes nothing and returns -1. */
int apply_command(struct triplane *triplane, const struct command *command, struct error *error);

#endif
