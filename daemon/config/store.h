/* Puts values into a config, and remembers where each came from. */
#ifndef TRIPLANE_CONFIG_STORE_H
#define TRIPLANE_CONFIG_STORE_H

#include "daemon/config/settings.h"

/* Where a value came from: a line of the file, from 1, or one of these. */
enum {
	ORIGIN_DEFAULT = 0,
	ORIGIN_COMMAND_LINE = -1
};

struct assignment {
	const struct setting *setting;
	const char *text;
	int origin;
};

/* The defaults, not yet resolved. config_destroy() frees it. */
struct config *store_create(struct error *error);

/* The error starts with the setting's name. */
int store_assign(struct config *config, const struct assignment *assignment, struct error *error);

/* Assigns the settings that were given on the command line. */
int store_override(struct config *config, const struct options *options, struct error *error);

int store_origin(const struct config *config, const struct setting *setting);

/* A string that lives as long as the config. NULL when out of memory. */
char *store_format(struct config *config, struct error *error, const char *format, ...)
	PRINTF(3, 4);

#endif
