/* The habits of the program's JSON: one value to a line, and null for what has no name. */
#ifndef TRIPLANE_CLI_JSON_H
#define TRIPLANE_CLI_JSON_H

#include <jansson.h>

#include "common/error.h"

/* For json_pack()'s "s?". */
static inline const char *json_name(const char *name)
{
	return name && name[0] ? name : NULL;
}

/* Takes over `item`. After a failure the array is NULL, and so is whatever is packed from it. */
static inline void json_push(json_t **array, json_t *item)
{
	if (json_array_append_new(*array, item) < 0) {
		json_decref(*array);
		*array = NULL;
	}
}

/* Takes over `value`, which may be NULL. */
static inline int json_print(json_t *value, struct error *error)
{
	if (!value)
		return error_set(error, "cannot make JSON of the daemon's answer");
	json_dumpf(value, stdout, JSON_REAL_PRECISION(15));
	json_decref(value);
	putchar('\n');
	return 0;
}

#endif
