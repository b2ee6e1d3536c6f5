/* Puts values into a config, and remembers where each came from. */
#ifndef TRIPLANE_CONFIG_ASSIGN_H
#define TRIPLANE_CONFIG_ASSIGN_H

#include "daemon/config/settings.h"

/* Where a value came from: a line of the file, from 1, or one of these. */
enum {
	ORIGIN_DEFAULT = 0,
	ORIGIN_COMMAND_LINE = -1
};

struct assignment {
	/* Its index. */
	size_t setting;
	const char *text;
	int origin;
};

/* The defaults, not yet resolved. config_destroy() frees it. */
struct config *config_create(struct error *error);

/* The error starts with the setting's name. */
int config_assign(struct config *config, const struct assignment *assignment, struct error *error);

/* Assigns the settings that were given on the command line. */
int config_override(struct config *config, const struct options *options, struct error *error);

int config_origin(const struct config *config, size_t setting);

/* A string that lives as long as the config. NULL when out of memory. */
char *config_format(struct config *config, struct error *error, const char *format, ...)
	PRINTF(3, 4);

#endif
