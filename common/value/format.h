/* Writes numbers and lengths of time, for little room. Each returns `out` unless it says more. */
#ifndef TRIPLANE_COMMON_VALUE_FORMAT_H
#define TRIPLANE_COMMON_VALUE_FORMAT_H

#include <stddef.h>

/* Stands for a value that is missing. */
#define FORMAT_NO_VALUE "--"

/*
 * Such as "42%", "21.5°C", "9.8 MB/s" or "1.2M rpm", and FORMAT_NO_VALUE for NAN. There are three
 * digits, or as many more as show a tenth of `span`: the range that the value is seen in, or 0.
 * `unit` may be NULL.
 */
const char *format_value(char *out, size_t size, double value, double span, const char *unit);

/* What goes between a number and that unit: a space, or "". */
const char *format_unit_space(const char *unit);

#endif
