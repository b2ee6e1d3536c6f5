/*
 * Reads numbers, whatever the locale. Space around one is ignored; anything else is an error that
 * quotes the text, and leaves the result as it was.
 */
#ifndef TRIPLANE_COMMON_VALUE_NUMBER_H
#define TRIPLANE_COMMON_VALUE_NUMBER_H

#include <stdbool.h>
#include <stdint.h>

#include "common/error.h"

/* Decimal digits with an optional sign, from `min` to `max` inclusive. "010" is ten. */
int number_parse_integer(const char *text, int64_t min, int64_t max, int64_t *value,
			 struct error *error);

/*
 * A finite number as people write it: 42, -4.2e1, 42,5, 1,234.5, 1.234,5, 1'234. A lone point is
 * always a decimal point; 1,234 could be either, and is refused. A % may follow where `percent`
 * is not NULL, which then says whether one did: "42%" gives 42.
 */
int number_parse_real(const char *text, double *value, bool *percent, struct error *error);

/* Seconds, or a number with ms, s, m (or min), h or d. Only zero gives 0 ms. */
int number_parse_duration(const char *text, uint32_t *ms, struct error *error);

/* Bytes, or a number with K, M or G (or KB, KiB and so on), which are all powers of 1024. */
int number_parse_size(const char *text, uint64_t *bytes, struct error *error);

/*
 * A number with a unit that unit_of_setting() knows, in `base`. One with no unit is multiplied by
 * `bare`. `expected` ends the error "'TEXT' is not ...".
 */
int number_parse_quantity(const char *text, const char *base, double bare, const char *expected,
			  double *value, struct error *error);

#define NUMBER_MAX_UNIT 23
/* Any longer text is no number. */
#define NUMBER_TEXT_SIZE 128

enum number_kind {
	/* Nothing, or a word for it: unavailable, unknown, nan, null, None, n/a, -- and so on. */
	NUMBER_NO_VALUE,
	NUMBER_VALUE,
	NUMBER_TEXT,
};

struct number_reading {
	enum number_kind kind;
	/* NAN unless the kind is NUMBER_VALUE. */
	double value;
	/* As it was written after the number, such as "°C" or "%", or else "". */
	char unit[NUMBER_MAX_UNIT + 1];
	/* The number as it was written, in ASCII, and its decimal mark. */
	char digits[NUMBER_TEXT_SIZE], mark;
	/* The place of its last digit: 2 for 1.25 and for 125e-2, and -3 for 1e3. */
	int decimals;
};

/*
 * What a sensor or a script reports: a number as for number_parse_real(), perhaps with a unit of
 * one word (21.5°C, 73%, 9.8 MB/s), or no value. All else is text: 12:30, 10.0.0.1, 3 days ago.
 * The forms of vcgencmd are numbers too: temp=60.2'C is 60.2°C.
 */
struct number_reading number_parse_reading(const char *text);

/*
 * The same for a bar or a graph, where text is an error, as is a number beyond a float. Where
 * `unit` is neither NULL nor "", a number in a multiple of it is converted (2 kW to 2000 W), and
 * one in any other unit but % is an error.
 */
int number_parse_measurement(const char *text, const char *unit, struct number_reading *reading,
			     struct error *error);

#endif
