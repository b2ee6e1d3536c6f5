/* What can be configured of a COG controller, and what is printed to help with that. */
#ifndef TRIPLANE_CONTROLLERS_COG_CONFIG_H
#define TRIPLANE_CONTROLLERS_COG_CONFIG_H

#include "daemon/controllers/cog/chips.h"
#include "daemon/panel/controller.h"

extern const struct controller_family cog_family;

/* Of a resolved config, with its settings applied. */
const struct cog_glass *cog_config_glass(const struct panel_config *config);

/* detect.c */
void cog_detect(const char *root, FILE *out);

#endif
