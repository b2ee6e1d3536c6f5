/* Writes numbers and lengths of time, for little room. Each returns `out` unless it says more. */
#ifndef TRIPLANE_COMMON_VALUE_FORMAT_H
#define TRIPLANE_COMMON_VALUE_FORMAT_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* Stands for a value that is missing. */
#define FORMAT_NO_VALUE "--"
#define FORMAT_SIZE 48

/*
 * Such as "42%", "21.5°C", "9.8 MB/s" or "1.2M rpm", and FORMAT_NO_VALUE for NAN. There are three
 * digits, or as many more as show a tenth of `span`: the range that the value is seen in, or 0.
 * `unit` may be NULL.
 */
const char *format_value(char *out, size_t size, double value, double span, const char *unit);

/* What goes between a number and that unit: a space, or "". */
const char *format_unit_space(const char *unit);

/* For sending a number as a value: the shortest text that reads back as it. "" unless finite. */
const char *format_exact(char out[FORMAT_SIZE], double number);

/*
 * Rounds a half away from zero, and never gives "-0". It leaves out the decimals that a double
 * does not have, and from 1e15 uses an exponent.
 */
const char *format_decimals(char out[FORMAT_SIZE], double number, int decimals);

/* The two largest parts: "3d 4h", "5m 3s", "45s". Under 10 seconds it is "1.5s" or "250ms". */
const char *format_duration(char out[FORMAT_SIZE], double seconds);

/* One part: "45s", "90m", "12h", "3d". Returns how much older it must be for that to change. */
uint64_t format_age(char out[FORMAT_SIZE], uint64_t age_ms);

/* "12m ago", or "in 12m" for a negative age. Returns the same as format_age(). */
uint64_t format_ago(char out[FORMAT_SIZE], int64_t age_ms);

/* Exactly, in one part: "90s", "24h", "7d". */
const char *format_span(char out[FORMAT_SIZE], uint32_t span_ms);

/*
 * In local time: "14:05" on the day of `now_ms`, "3 Mar 14:05" within half a year of it, and else
 * "2026-03-03". A time at midnight is left out of a date. Returns the time until the next day.
 */
uint64_t format_time(char out[FORMAT_SIZE], int64_t wall_ms, int64_t now_ms);

/* "2026-03-03 14:05", which is true on any day. */
const char *format_date_and_time(char out[FORMAT_SIZE], int64_t wall_ms);

#endif
