#include "common/value/format.h"

#include <float.h>
#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "common/macros.h"
#include "common/value/unit.h"

#define DAY_MS 86400000

static const struct time_unit {
	const char *name;
	uint32_t ms;
	/* An age or a span is written in this unit from so many of it. */
	uint32_t from;
} time_units[] = {
	{ "d", DAY_MS, 2 }, { "h", 3600000, 2 }, { "m", 60000, 1 },
	{ "s", 1000, 0 },   { "ms", 1, 0 },
};

/* The unit with a prefix that is `steps` times 1000 larger. False if it has none. */
static bool raise_unit(char out[UNIT_SIZE], const char *unit, int steps)
{
	for (int i = 0; i < steps; i++, unit = out)
		if (unit_next(unit, out) != 1000)
			return false;
	return steps > 0;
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
	char number[32], raised[UNIT_SIZE];
	int power = 0;

	if (isnan(value)) {
		snprintf(out, size, FORMAT_NO_VALUE);
		return out;
	}
	if (fabs(value) >= 1e5 && fabs(value) < 1e15) {
		do {
			value /= 1000;
			span /= 1000;
			power++;
		} while (fabs(value) >= 1000);
	}
	snprintf(number, sizeof(number), "%.*g", significant_digits(value, span),
		 value == 0 ? 0 : value);
	/* Rounding up added a digit, as in 999.7. */
	if (strchr(number, '+') && fabs(value) < 1e5)
		snprintf(number, sizeof(number), "%.0f", value);
	if (!unit)
		unit = "";
	if (raise_unit(raised, unit, power))
		snprintf(out, size, "%s %s", number, raised);
	else
		snprintf(out, size, "%s%s%s%s", number, unit_prefix(pow(1000, power)),
			 format_unit_space(unit), unit);
	return out;
}

const char *format_unit_space(const char *unit)
{
	return !unit[0] || unit[0] == '%' || strncmp(unit, "°", strlen("°")) == 0 ? "" : " ";
}

const char *format_exact(char out[FORMAT_SIZE], double number)
{
	out[0] = '\0';
	for (int digits = DBL_DIG; isfinite(number) && digits <= DBL_DECIMAL_DIG; digits++) {
		snprintf(out, FORMAT_SIZE, "%.*g", digits, number == 0 ? 0 : number);
		if (strtod(out, NULL) == number)
			break;
	}
	return out;
}

const char *format_decimals(char out[FORMAT_SIZE], double number, int decimals)
{
	double size = fabs(number);

	if (!(size < 1e15)) {
		snprintf(out, FORMAT_SIZE, "%.4g", number);
		return out;
	}
	if (size >= 1)
		decimals = MIN(decimals, DBL_DIG - 1 - (int)log10(size));
	/* The double for 2.675 is a little less than that. */
	snprintf(out, FORMAT_SIZE, "%.*f", CLAMP(decimals, 0, 24), number * (1 + DBL_EPSILON));
	if (out[0] == '-' && !strpbrk(out, "123456789"))
		memmove(out, out + 1, strlen(out));
	return out;
}

const char *format_duration(char out[FORMAT_SIZE], double seconds)
{
	const struct time_unit *unit = time_units;
	const char *sign = seconds < 0 ? "-" : "";
	uint64_t ms = fabs(seconds) < 1e15 ? (uint64_t)(fabs(seconds) * 1000 + 0.5) : UINT64_MAX;

	while (unit->ms > MAX(ms, 1))
		unit++;
	if (ms == UINT64_MAX)
		snprintf(out, FORMAT_SIZE, FORMAT_NO_VALUE);
	else if (unit->ms > 1000)
		snprintf(out, FORMAT_SIZE, "%s%" PRIu64 "%s %" PRIu64 "%s", sign, ms / unit->ms,
			 unit->name, ms % unit->ms / unit[1].ms, unit[1].name);
	else if (ms >= 10000)
		snprintf(out, FORMAT_SIZE, "%s%" PRIu64 "s", sign, ms / 1000);
	else if (ms >= 1000 || seconds == 0)
		snprintf(out, FORMAT_SIZE, "%s%gs", sign, floor((double)ms / 100) / 10);
	else
		snprintf(out, FORMAT_SIZE, "%.3gms", seconds * 1000);
	return out;
}

static const struct time_unit *unit_of_age(uint64_t age_ms)
{
	const struct time_unit *unit = time_units;

	while (age_ms / unit->ms < unit->from)
		unit++;
	return unit;
}

uint64_t format_age(char out[FORMAT_SIZE], uint64_t age_ms)
{
	const struct time_unit *unit = unit_of_age(age_ms);

	snprintf(out, FORMAT_SIZE, "%" PRIu64 "%s", age_ms / unit->ms, unit->name);
	return unit->ms - age_ms % unit->ms;
}

uint64_t format_ago(char out[FORMAT_SIZE], int64_t age_ms)
{
	uint64_t size_ms = (uint64_t)llabs(age_ms);
	char age[FORMAT_SIZE];
	uint64_t older_ms = format_age(age, size_ms);

	snprintf(out, FORMAT_SIZE, age_ms < 0 ? "in %.24s" : "%.24s ago", age);
	return age_ms < 0 ? size_ms % unit_of_age(size_ms)->ms + 1 : older_ms;
}

const char *format_span(char out[FORMAT_SIZE], uint32_t span_ms)
{
	const struct time_unit *unit = time_units;

	/* People say 24h, but 1h. */
	while (span_ms % unit->ms || (unit->ms == DAY_MS && span_ms / unit->ms < unit->from))
		unit++;
	snprintf(out, FORMAT_SIZE, "%" PRIu32 "%s", span_ms / unit->ms, unit->name);
	return out;
}

static struct tm local_time(int64_t wall_ms)
{
	time_t seconds = (time_t)(wall_ms / 1000);
	struct tm time = { 0 };

	localtime_r(&seconds, &time);
	return time;
}

uint64_t format_time(char out[FORMAT_SIZE], int64_t wall_ms, int64_t now_ms)
{
	struct tm time = local_time(wall_ms), today = local_time(now_ms);
	struct tm tomorrow = { .tm_year = today.tm_year,
			       .tm_mon = today.tm_mon,
			       .tm_mday = today.tm_mday + 1,
			       .tm_isdst = -1 };
	bool is_today = time.tm_year == today.tm_year && time.tm_yday == today.tm_yday;
	bool is_midnight = !time.tm_hour && !time.tm_min && !time.tm_sec;
	int64_t left_ms = (int64_t)mktime(&tomorrow) * 1000 - now_ms;

	if (llabs(wall_ms - now_ms) / DAY_MS >= 180)
		strftime(out, FORMAT_SIZE, "%Y-%m-%d", &time);
	else if (is_midnight)
		strftime(out, FORMAT_SIZE, "%e %b", &time);
	else if (is_today)
		strftime(out, FORMAT_SIZE, "%H:%M", &time);
	else
		strftime(out, FORMAT_SIZE, "%e %b %H:%M", &time);
	if (out[0] == ' ')
		memmove(out, out + 1, strlen(out));
	return (uint64_t)MAX(left_ms, 1);
}

const char *format_date_and_time(char out[FORMAT_SIZE], int64_t wall_ms)
{
	struct tm time = local_time(wall_ms);

	strftime(out, FORMAT_SIZE, "%Y-%m-%d %H:%M", &time);
	return out;
}
