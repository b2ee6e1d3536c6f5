/* The syntax of the config file. */
#ifndef TRIPLANE_CONFIG_FILE_H
#define TRIPLANE_CONFIG_FILE_H

#include "daemon/config/config.h"

/* Assigns what `text`, which is clean UTF-8 and gets cut up, sets. config->path names it. */
int config_file_apply(struct config *config, char *text, struct error *error);

#endif
