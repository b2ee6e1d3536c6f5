/* Compares a value with its limits. For shown.c. */
#ifndef TRIPLANE_COMMON_VALUE_LEVEL_H
#define TRIPLANE_COMMON_VALUE_LEVEL_H

#include "common/value/shown.h"

/*
 * Sets `value_level` and `recovered`, from the rest of `shown`. `renamed` is the value's text after
 * its words were replaced, or NULL if none was.
 */
void level_judge(struct shown *shown, const struct value *value, const char *renamed,
		 uint64_t wall_ms);

#endif
