/* Every setting, by its index: the daemon's own table, and then each controller's. */
#ifndef TRIPLANE_CONFIG_SETTINGS_H
#define TRIPLANE_CONFIG_SETTINGS_H

#include "common/settings/setting.h"
#include "daemon/config/config.h"

size_t settings_count(void);

/* Its offset is in struct config. */
struct setting settings_get(size_t index);

/* The controller that it belongs to, or NULL. */
const struct controller_type *settings_owner(size_t index);

/* Ignores case, and takes - for _. If there is none: -1, and the error suggests the nearest. */
int settings_find(const char *name, struct error *error);

#endif
