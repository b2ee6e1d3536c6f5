#include "common/value/format.h"

#include <float.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

#include "common/macros.h"

#define PREFIXES "kMGTP"

/* Returns the length of the unit's own prefix, 0 or 1, or -1 if the unit takes no prefixes. */
static int prefix_length(const char *unit)
{
	static const char *const units[] = { "B", "B/s", "b",  "b/s", "bit", "bit/s", "bps",
					     "W", "Wh",	 "V",  "VA",  "A",   "Ah",    "Hz",
					     "J", "Pa",	 "lx", "g",   "Ω" };

	for (size_t i = 0; i < ARRAY_SIZE(units); i++) {
		if (strcmp(unit, units[i]) == 0)
			return 0;
		if (unit[0] && strchr(PREFIXES, unit[0]) && strcmp(unit + 1, units[i]) == 0)
			return 1;
	}
	return -1;
}

static int significant_digits(double value, double span)
{
	double digits = fabs(value) >= 100 && fabs(value) < 1e5 ? floor(log10(fabs(value))) + 1 : 3;

	if (value != 0 && span > 0)
		digits = fmax(digits,
			      floor(log10(fabs(value))) - floor(log10(span / 10) + 1e-9) + 1);
	return (int)fmin(digits, DBL_DIG);
}

const char *format_value(char *out, size_t size, double value, double span, const char *unit)
{
	char number[32], prefix[2] = "";
	int power = 0, own;

	if (isnan(value)) {
		snprintf(out, size, FORMAT_NO_VALUE);
		return out;
	}
	if (fabs(value) >= 1e5 && fabs(value) < 1e15) {
		do {
			value /= 1000;
			span /= 1000;
			prefix[0] = PREFIXES[power++];
		} while (fabs(value) >= 1000);
	}
	snprintf(number, sizeof(number), "%.*g", significant_digits(value, span),
		 value == 0 ? 0 : value);
	/* Rounding up added a digit, as in 999.7. */
	if (strchr(number, '+') && fabs(value) < 1e5)
		snprintf(number, sizeof(number), "%.0f", value);
	if (!unit)
		unit = "";
	own = power ? prefix_length(unit) : -1;
	if (own > 0)
		power += (int)(strchr(PREFIXES, unit[0]) - PREFIXES) + 1;
	if (own >= 0 && power <= (int)strlen(PREFIXES))
		snprintf(out, size, "%s %c%s", number, PREFIXES[power - 1], unit + own);
	else
		snprintf(out, size, "%s%s%s%s", number, prefix, format_unit_space(unit), unit);
	return out;
}

const char *format_unit_space(const char *unit)
{
	return !unit[0] || unit[0] == '%' || strncmp(unit, "°", strlen("°")) == 0 ? "" : " ";
}
