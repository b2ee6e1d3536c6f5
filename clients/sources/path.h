/* The path of a field in JSON. */
#ifndef TRIPLANE_SOURCES_PATH_H
#define TRIPLANE_SOURCES_PATH_H

#include <jansson.h>

/*
 * Follows a path such as ENERGY.Power, $.List.0, List[0] or a["b c"]. Returns NULL if there is no
 * such field, and *parent is then the last that was found.
 */
json_t *path_find(json_t *root, const char *path, json_t **parent);

#endif
