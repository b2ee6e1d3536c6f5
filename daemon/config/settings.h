/* The table of settings: what each is called, how it is written and where it goes. */
#ifndef TRIPLANE_CONFIG_SETTINGS_H
#define TRIPLANE_CONFIG_SETTINGS_H

#include "daemon/config/config.h"

struct setting {
	/* SECTION.KEY */
	const char *name;
	const struct value_type *type;
	/* Of its field in struct config. */
	size_t offset, size;
	/* The default, as a user would write it. NULL leaves it to the field's own module. */
	const char *initial;
	/* The range of a number, in the field's unit. */
	int64_t min, max;
	/* The choices, in the order of their enum and ending in NULL. */
	const char *const *words;
	/* A reload applies it. */
	bool live;
};

extern const struct setting settings[];
extern const size_t setting_count;

/* Ignores case, and takes - for _. If there is none, the error suggests the nearest. */
const struct setting *setting_find(const char *name, struct error *error);

#endif
