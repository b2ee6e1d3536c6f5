/* Units, their prefixes, and which of them convert to each other. */
#ifndef TRIPLANE_COMMON_VALUE_UNIT_H
#define TRIPLANE_COMMON_VALUE_UNIT_H

#include <stdbool.h>

/* Holds any unit that is listed, with its prefix. */
#define UNIT_SIZE 16

/*
 * How many of `to` make one `from`: 1 if they are the same text, and 0 unless both are listed and
 * measure the same thing. The m of mph is no prefix, and that of mm3 counts three times.
 */
double unit_ratio(const char *from, const char *to);

bool unit_is_listed(const char *unit);

/* As unit_ratio() to seconds, where a time is expected: m is minutes, and no unit is seconds. */
double unit_seconds(const char *unit);

/*
 * For a setting in `base`, "B" or "Hz": what a large prefix, the base, or both multiply by, in any
 * case. 0 for any other text. Bytes here count memory, so their k is 1024.
 */
double unit_of_setting(const char *unit, const char *base);

/* The prefix for a power of 1000, from k to P. */
const char *unit_prefix(double factor);

/* What a prefix that stands alone multiplies by, as in 950M. 0 for any other text. */
double unit_bare_prefix(const char *unit);

/* Whether it counts bits or bytes, and has no prefix. */
bool unit_is_plain_data(const char *unit);

/*
 * The unit with the next larger prefix: kW for W, and GiB for MiB. Returns how many of `unit` make
 * one of that, or 0 where people do not write it so. `out` may be `unit`.
 */
double unit_next(const char *unit, char out[UNIT_SIZE]);

#endif
