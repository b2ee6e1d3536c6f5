/* How alike two names are. */
#ifndef TRIPLANE_COMMON_TEXT_SIMILAR_H
#define TRIPLANE_COMMON_TEXT_SIMILAR_H

#include <stdbool.h>
#include <stddef.h>

/* In any script, and whether ü is saved as one character or as two. */
bool similar_but_for_case(const char *a, const char *b);

/* The fewest bytes to add, drop or change. Only the first 255 of `b` are looked at. */
size_t similar_distance(const char *a, const char *b);

#endif
