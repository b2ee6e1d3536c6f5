#include "common/value/number.h"

#include <ctype.h>
#include <errno.h>
#include <float.h>
#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unictype.h>
#include <unistr.h>

#include "common/text/printable.h"
#include "common/value/unit.h"

#define DIGITS "0123456789"
#define SPACES " \t\r\n"

enum {
	MAX_SIZE = NUMBER_TEXT_SIZE,
	/* Stands for no-break and thin spaces, which may group digits as a plain one may not. */
	THIN_SPACE = '\v'
};

static int refuse(const char *text, const char *expected, struct error *error)
{
	char shown[64];

	return error_set(error, "'%s' is not %s", printable_copy(shown, sizeof(shown), text),
			 expected);
}

/* What word processors, spreadsheets and Chinese keyboards put in place of ASCII. */
static char ascii_twin(ucs4_t c)
{
	if (c >= 0xff01 && c <= 0xff5e)
		return (char)(c - 0xff01 + '!');
	if (c == 0xa0 || c == 0x2009 || c == 0x202f)
		return THIN_SPACE;
	if (c == 0x2212)
		return '-';
	if (c == 0x2019)
		return '\'';
	if (c == 0x3000)
		return ' ';
	if (c == 0xb5 || c == 0x3bc)
		return 'u';
	return c < 0x80 ? (char)c : '?';
}

/* Copies it as ASCII, with no space around it. False if it is too long to be a number. */
static bool simplify(char out[MAX_SIZE], const char *text)
{
	const uint8_t *at = (const uint8_t *)text, *end = at + strlen(text);
	size_t size = 0, trimmed_size = 0;

	while (at < end) {
		ucs4_t c;

		at += u8_mbtouc(&c, at, (size_t)(end - at));

		char twin = ascii_twin(c);
		bool space = strchr(SPACES "\v", twin);

		if (space && (size == 0 || size == MAX_SIZE - 1))
			continue;
		if (size == MAX_SIZE - 1)
			return false;
		out[size++] = twin;
		if (!space)
			trimmed_size = size;
	}
	out[trimmed_size] = '\0';
	return true;
}

int number_parse_integer(const char *text, int64_t min, int64_t max, int64_t *value,
			 struct error *error)
{
	char simple[MAX_SIZE], expected[80], *end;

	if (simplify(simple, text)) {
		errno = 0;

		long long number = strtoll(simple, &end, 10);

		if (end > simple && !*end && !errno && number >= min && number <= max) {
			*value = number;
			return 0;
		}
	}
	snprintf(expected, sizeof(expected), "a whole number from %" PRId64 " to %" PRId64, min,
		 max);
	return refuse(text, expected, error);
}

/* The size of a leading "1,234,567", which has one separator between all its threes, or 0. */
static size_t grouped_size(const char *text)
{
	size_t first = strspn(text, DIGITS), size = first;
	char separator = text[first];

	if (first < 1 || first > 3 || text[0] == '0' || !separator || !strchr(",.'\v", separator))
		return 0;
	while (text[size] == separator && strspn(text + size + 1, DIGITS) == 3)
		size += 4;
	return size == first || text[size] == separator ? 0 : size;
}

static bool is_decimal_mark(char c)
{
	return c == '.' || c == ',';
}

/* Reads "e-3", if it is there. */
static long scan_exponent(const char **at)
{
	const char *text = *at;
	char *end;

	if ((*text != 'e' && *text != 'E') ||
	    !strspn(text + 1 + (text[1] == '-' || text[1] == '+'), DIGITS))
		return 0;

	long exponent = strtol(text + 1, &end, 10);

	*at = end;
	return CLAMP(exponent, -9999, 9999);
}

enum scan {
	SCAN_NUMBER,
	SCAN_JUNK,
	SCAN_AMBIGUOUS
};

/* Moves `at` past the number. strtod() gets it with no decimal mark, so no locale can matter. */
static enum scan scan_real(const char **at, struct number_reading *number)
{
	bool negative = **at == '-';
	const char *text = *at + (negative || **at == '+');
	size_t first = strspn(text, DIGITS), whole = grouped_size(text), size = 0, decimals = 0;
	char digits[MAX_SIZE + 24];

	if (whole == first + 4 && is_decimal_mark(text[first]) && !is_decimal_mark(text[whole])) {
		if (text[first] == ',')
			return SCAN_AMBIGUOUS;
		whole = 0;
	}
	for (const char *end = text + MAX(whole, first); text < end; text++)
		if (strchr(DIGITS, *text))
			digits[size++] = *text;
	number->mark = is_decimal_mark(*text) ? *text : '.';
	if (is_decimal_mark(*text)) {
		decimals = strspn(++text, DIGITS);
		memcpy(digits + size, text, decimals);
		size += decimals;
		text += decimals;
	}
	if (size == 0)
		return SCAN_JUNK;
	number->decimals = (int)((long)decimals - scan_exponent(&text));
	snprintf(digits + size, sizeof(digits) - size, "e%d", -number->decimals);
	number->value = negative ? 0 - strtod(digits, NULL) : strtod(digits, NULL);
	for (size = 0; *at + size < text; size++)
		number->digits[size] = (*at)[size] == THIN_SPACE ? ' ' : (*at)[size];
	number->digits[size] = '\0';
	*at = text + strspn(text, " \v");
	return SCAN_NUMBER;
}

/* Gives the rest of the text as `unit`, in lower case. */
static int parse_with_unit(const char *text, const char *expected, double *value,
			   char unit[MAX_SIZE], struct error *error)
{
	char simple[MAX_SIZE] = "";
	const char *at = simple;
	struct number_reading number;
	enum scan scan = simplify(simple, text) ? scan_real(&at, &number) : SCAN_JUNK;

	if (scan == SCAN_AMBIGUOUS)
		expected =
			"clear: its comma may mark thousands or decimals; drop it, or use a point";
	if (scan != SCAN_NUMBER || !isfinite(number.value))
		return refuse(text, expected, error);
	*value = number.value;
	while (*at)
		*unit++ = (char)tolower((unsigned char)*at++);
	*unit = '\0';
	return 0;
}

int number_parse_quantity(const char *text, const char *base, double bare, const char *expected,
			  double *value, struct error *error)
{
	char unit[MAX_SIZE];
	double number, factor;

	if (parse_with_unit(text, expected, &number, unit, error) < 0)
		return -1;
	factor = unit[0] ? unit_of_setting(unit, base) : bare;
	/* There is no part of a byte, so 16.384 has a mark between thousands. */
	if (factor == 0 || !isfinite(number * factor) ||
	    (factor == 1 && strcmp(base, "B") == 0 && number != floor(number)))
		return refuse(text, expected, error);
	*value = number * factor;
	return 0;
}

int number_parse_real(const char *text, double *value, bool *percent, struct error *error)
{
	const char *expected = "a number, such as 42 or 42.5";
	char unit[MAX_SIZE];
	double number;

	if (parse_with_unit(text, expected, &number, unit, error) < 0)
		return -1;
	if (unit[0] && !(percent && strcmp(unit, "%") == 0))
		return refuse(text, expected, error);
	if (percent)
		*percent = unit[0];
	*value = number;
	return 0;
}

int number_parse_duration(const char *text, uint32_t *ms, struct error *error)
{
	const char *expected = "a time of up to 49 days, such as 5 (seconds), 500ms, 2m or 1h";
	char unit[MAX_SIZE];
	double value, unit_ms;

	if (parse_with_unit(text, expected, &value, unit, error) < 0)
		return -1;
	unit_ms = unit_seconds(unit) * 1000;
	value *= unit_ms;
	if (unit_ms < 1 || value < 0 || value >= UINT32_MAX)
		return refuse(text, expected, error);
	*ms = value > 0 && value < 1 ? 1 : (uint32_t)(value + 0.5);
	return 0;
}

int number_parse_size(const char *text, uint64_t *bytes, struct error *error)
{
	const char *expected = "a size, such as 4096 (bytes), 16K or 64M";
	double value;

	if (number_parse_quantity(text, "B", 1, expected, &value, error) < 0)
		return -1;
	if (value < 0 || value > 0x1p53)
		return refuse(text, expected, error);
	*bytes = (uint64_t)value;
	return 0;
}

static bool means_no_value(const char *simple)
{
	static const char *const words[] = {
		"",	   "-",	      "--",    "---",	"unavailable", "unknown",  "undefined",
		"null",	   "nil",     "none",  "n/a",	"#n/a",	       "na",	   "nan",
		"-nan",	   "+nan",    "inf",   "-inf",	"+inf",	       "infinity", "-infinity",
		"#div/0!", "#value!", "#num!", "#ref!",
	};

	for (size_t i = 0; i < ARRAY_SIZE(words); i++)
		if (strcasecmp(simple, words[i]) == 0)
			return true;
	return false;
}

/* The last `count` characters of the text, not counting space at its end. */
static const char *last_characters(const char *text, size_t count, size_t *size)
{
	const uint8_t *start = (const uint8_t *)text, *at = start + strlen(text), *end = at;
	ucs4_t c;

	while (count > 0 && (at = u8_prev(&c, at, start))) {
		if (at + u8_mblen(at, (size_t)(end - at)) == end &&
		    strchr(SPACES "\v", ascii_twin(c)))
			end = at;
		else
			count--;
	}
	*size = at ? (size_t)(end - at) : 0;
	return (const char *)at;
}

/* Letters and symbols, as in km/h, µg/m³ and °C. Of digits, only a power at the end: m3. */
static bool is_unit(const char *text)
{
	const uint8_t *at = (const uint8_t *)text;
	ucs4_t c;

	for (bool first = true; (at = u8_next(&c, at)); first = false) {
		bool power = (c == '2' || c == '3') && !first && !*at;

		if (c < 0x80 ? !uc_is_alpha(c) && !strchr("%/$", (int)c) && !power
			     : !uc_is_graph(c) || uc_is_property_white_space(c) ||
				       uc_is_property_dash(c) || uc_is_property_decimal_digit(c))
			return false;
	}
	return strcmp(text, "/2") != 0 && strcmp(text, "/3") != 0;
}

/* vcgencmd prints temp=60.2'C, volt=0.85V, frequency(48)=1500398464 and gpu=76M. */
static const char *skip_vcgencmd_name(const char *text)
{
	static const char *const names[] = { "temp", "volt", "frequency", "arm", "gpu" };

	for (size_t i = 0; i < ARRAY_SIZE(names); i++) {
		size_t size = strlen(names[i]);

		if (strncmp(text, names[i], size) != 0)
			continue;
		size += strspn(text + size, "()" DIGITS);
		if (text[size] == '=')
			return text + size + 1;
	}
	return text;
}

struct number_reading number_parse_reading(const char *text)
{
	struct number_reading reading = { .kind = NUMBER_VALUE };
	const struct number_reading other = { .kind = NUMBER_TEXT, .value = NAN };
	char simple[MAX_SIZE] = "";
	const char *at, *unit;
	size_t size;

	if (u8_check((const uint8_t *)text, strlen(text)) || !simplify(simple, text))
		return other;
	if (means_no_value(simple))
		return (struct number_reading){ .kind = NUMBER_NO_VALUE, .value = NAN };
	at = skip_vcgencmd_name(simple);
	if (scan_real(&at, &reading) != SCAN_NUMBER || !isfinite(reading.value))
		return other;
	unit = last_characters(text, strlen(at), &size);
	if (strcmp(at, "%") == 0)
		reading.unit[0] = '%';
	else if (strcmp(at, "'C") == 0 || strcmp(at, "'F") == 0)
		snprintf(reading.unit, sizeof(reading.unit), "°%c", at[1]);
	else if (size > NUMBER_MAX_UNIT)
		return other;
	else
		memcpy(reading.unit, unit, size);
	return is_unit(reading.unit) ? reading : other;
}

int number_parse_measurement(const char *text, const char *unit, struct number_reading *reading,
			     struct error *error)
{
	struct number_reading read = number_parse_reading(text);
	char shown[2][64];
	bool percent;

	/* For its error, which can tell an unclear comma from a word. */
	if (read.kind == NUMBER_TEXT && number_parse_real(text, &read.value, &percent, error) < 0)
		return -1;
	if (unit && unit[0] && read.unit[0] && strcmp(read.unit, "%") != 0) {
		double ratio = unit_ratio(read.unit, unit);

		if (ratio == 0)
			return error_set(error, "'%s' is not in the unit %s",
					 printable_copy(shown[0], sizeof(shown[0]), text),
					 printable_copy(shown[1], sizeof(shown[1]), unit));
		read.value *= ratio;
		snprintf(read.unit, sizeof(read.unit), "%s", unit);
	}
	if (fabs(read.value) > FLT_MAX)
		return error_set(error, "%g is too large to show", read.value);
	*reading = read;
	return 0;
}
