/* Reads a point in time. */
#ifndef TRIPLANE_COMMON_VALUE_TIMESTAMP_H
#define TRIPLANE_COMMON_VALUE_TIMESTAMP_H

#include <stdbool.h>
#include <stdint.h>

#include "common/error.h"

/*
 * ISO 8601, such as 2026-03-01T14:05:00+01:00, 2026-03-01 14:05 or 2026-03-01, in local time where
 * it names no zone. Or a number, as for timestamp_from_number().
 */
int timestamp_parse(const char *text, int64_t *wall_ms, struct error *error);

/*
 * Seconds since 1970, from 1973 to 2286, or milliseconds, from 2001. False for any other number:
 * 0 often means "never", and 20260301 is not a count of seconds.
 */
bool timestamp_from_number(double number, int64_t *wall_ms);

#endif
