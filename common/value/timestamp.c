#include "common/value/timestamp.h"

#include <string.h>
#include <strings.h>
#include <time.h>

#include "common/text/printable.h"
#include "common/value/number.h"

#define DIGITS "0123456789"
#define SPACES " \t\r\n"

bool timestamp_from_number(double number, int64_t *wall_ms)
{
	if (number >= 1e8 && number < 1e10)
		*wall_ms = (int64_t)(number * 1000 + 0.5);
	else if (number >= 1e12 && number < 1e13)
		*wall_ms = (int64_t)number;
	else
		return false;
	/* On a 32-bit system, 2040 would be shown as 1903. */
	return *wall_ms / 1000 == (time_t)(*wall_ms / 1000);
}

static bool take_one_of(const char **at, const char *characters)
{
	if (!**at || !strchr(characters, **at))
		return false;
	++*at;
	return true;
}

static bool take_digits(const char **at, size_t count, int max, int *number)
{
	if (strspn(*at, DIGITS) < count)
		return false;
	for (*number = 0; count > 0; count--)
		*number = *number * 10 + *(*at)++ - '0';
	return *number <= max;
}

static bool take_date(const char **at, struct tm *time)
{
	struct tm noon;

	if (!take_digits(at, 4, 9999, &time->tm_year) || !take_one_of(at, "-") ||
	    !take_digits(at, 2, 12, &time->tm_mon) || !take_one_of(at, "-") ||
	    !take_digits(at, 2, 31, &time->tm_mday) || time->tm_year < 1970)
		return false;
	time->tm_year -= 1900;
	time->tm_mon--;
	/* timegm() would turn 30 February into a day of March. */
	noon = *time;
	noon.tm_hour = 12;
	return timegm(&noon) != -1 && noon.tm_mon == time->tm_mon;
}

static bool take_time(const char **at, struct tm *time, int *ms)
{
	if (!take_digits(at, 2, 23, &time->tm_hour) || !take_one_of(at, ":") ||
	    !take_digits(at, 2, 59, &time->tm_min))
		return false;
	if (!take_one_of(at, ":"))
		return true;
	if (!take_digits(at, 2, 60, &time->tm_sec))
		return false;
	if (take_one_of(at, ".,"))
		for (int worth = 100, digit; take_digits(at, 1, 9, &digit); worth /= 10)
			*ms += digit * worth;
	return true;
}

/* Z, UTC, +01, +0100 or +01:00. */
static bool take_zone(const char **at, int *offset_s)
{
	int sign = **at == '-' ? -1 : 1, hours, minutes = 0;

	if (strncasecmp(*at, "UTC", 3) == 0 || strncasecmp(*at, "GMT", 3) == 0) {
		*at += 3;
		return true;
	}
	if (take_one_of(at, "Zz"))
		return true;
	if (!take_one_of(at, "+-") || !take_digits(at, 2, 23, &hours))
		return false;
	if ((take_one_of(at, ":") || strspn(*at, DIGITS)) && !take_digits(at, 2, 59, &minutes))
		return false;
	*offset_s = sign * (hours * 3600 + minutes * 60);
	return true;
}

static bool read_iso(const char *at, int64_t *wall_ms)
{
	struct tm time = { .tm_isdst = -1 };
	int ms = 0, offset_s = 0;
	bool has_zone = false;
	time_t seconds;

	at += strspn(at, SPACES);
	if (!take_date(&at, &time))
		return false;
	if (at[strspn(at, SPACES)]) {
		if (!take_one_of(&at, "Tt ") || !take_time(&at, &time, &ms))
			return false;
		at += strspn(at, SPACES);
		has_zone = *at != '\0';
	}
	if ((has_zone && !take_zone(&at, &offset_s)) || at[strspn(at, SPACES)])
		return false;
	seconds = has_zone ? timegm(&time) : mktime(&time);
	if (seconds == -1)
		return false;
	*wall_ms = ((int64_t)seconds - offset_s) * 1000 + ms;
	return true;
}

int timestamp_parse(const char *text, int64_t *wall_ms, struct error *error)
{
	char quoted[64];
	double number;

	if (read_iso(text, wall_ms) || (number_parse_real(text, &number, NULL, error) == 0 &&
					timestamp_from_number(number, wall_ms)))
		return 0;
	return error_set(error,
			 "'%s' is not a time, such as 2026-03-01T14:05:00Z or seconds since 1970",
			 printable_copy(quoted, sizeof(quoted), text));
}
