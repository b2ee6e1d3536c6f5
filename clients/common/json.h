/* JSON as devices and templates write it, read so that no number changes on its way. */
#ifndef TRIPLANE_CLIENTS_JSON_H
#define TRIPLANE_CLIENTS_JSON_H

#include <jansson.h>

#include "common/error.h"

/*
 * Every number becomes a string, as it was written: -19.0 keeps its zero, and no integer is too
 * large. A bare word for no value, such as nan, None or unavailable, becomes "". `flags` are
 * Jansson's. NULL on failure.
 */
json_t *json_text_load(const char *text, size_t flags, struct error *error);

/* A string's text, "true", "false", or "" for null. NULL for an object, an array or NULL. */
const char *json_text_of(const json_t *value);

#endif
