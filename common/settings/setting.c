#include "common/settings/setting.h"

#include <stdio.h>
#include <string.h>

#include "common/settings/ini.h"
#include "common/text/printable.h"
#include "common/value/number.h"

int value_refuse(const struct setting_value *value, const char *expected, struct error *error)
{
	char shown[64];

	return error_set(error, "'%s' is not %s", printable_copy(shown, sizeof(shown), value->text),
			 expected);
}

int value_put_int(const struct setting_value *value, int64_t number)
{
	memcpy(value->field, &(int32_t){ (int32_t)number }, sizeof(int32_t));
	return 0;
}

int value_check_range(const struct setting_value *value, double number, double scale,
		      const char *unit, struct error *error)
{
	double min = (double)value->setting->min, max = (double)value->setting->max;
	char expected[80];

	if (number >= min && number <= max)
		return 0;
	snprintf(expected, sizeof(expected), "from %.10g to %.10g %s", min / scale, max / scale,
		 unit);
	return value_refuse(value, expected, error);
}

int value_find_word(const struct setting_value *value, const char *const *words,
		    struct error *error)
{
	char expected[128] = "";

	for (int i = 0; words[i]; i++) {
		size_t used = strlen(expected);

		if (strcasecmp(value->text, words[i]) == 0)
			return i;
		snprintf(expected + used, sizeof(expected) - used, "%s%s",
			 i == 0 ? "" : (words[i + 1] ? ", " : " or "), words[i]);
	}
	return value_refuse(value, expected, error);
}

static int parse_word(const struct setting_value *value, struct error *error)
{
	int index = value_find_word(value, value->setting->words, error);

	return index < 0 ? -1 : value_put_int(value, index);
}

static int parse_switch(const struct setting_value *value, struct error *error)
{
	int index = ini_switch(value->text);

	if (index < 0)
		return value_refuse(value, "yes or no", error);
	*(bool *)value->field = index;
	return 0;
}

static int parse_integer(const struct setting_value *value, struct error *error)
{
	int64_t number;

	if (number_parse_integer(value->text, value->setting->min, value->setting->max, &number,
				 error) < 0)
		return -1;
	return value_put_int(value, number);
}

/* Where a time can be 0, that means never, and may be written so. */
static int read_duration(const struct setting_value *value, uint32_t *ms, struct error *error)
{
	*ms = 0;
	if (strcasecmp(value->text, "off") == 0 || strcasecmp(value->text, "never") == 0)
		return 0;
	return number_parse_duration(value->text, ms, error);
}

static int parse_ms(const struct setting_value *value, struct error *error)
{
	uint32_t ms;

	if (read_duration(value, &ms, error) < 0 ||
	    value_check_range(value, ms, 1000, "seconds", error) < 0)
		return -1;
	return value_put_int(value, ms);
}

static int parse_seconds(const struct setting_value *value, struct error *error)
{
	uint32_t ms;

	if (read_duration(value, &ms, error) < 0 ||
	    value_check_range(value, ms / 1000.0, 1, "seconds", error) < 0)
		return -1;
	if (ms % 1000)
		return value_refuse(value, "a whole number of seconds", error);
	return value_put_int(value, ms / 1000);
}

static int parse_hertz(const struct setting_value *value, struct error *error)
{
	const char *expected = "a frequency, such as 200kHz";
	double hz;

	if (number_parse_quantity(value->text, "Hz", 1, expected, &hz, error) < 0 ||
	    value_check_range(value, hz, 1, "Hz", error) < 0)
		return -1;
	return value_put_int(value, (int64_t)(hz + 0.5));
}

static int parse_bytes(const struct setting_value *value, struct error *error)
{
	uint64_t bytes;

	if (number_parse_size(value->text, &bytes, error) < 0 ||
	    value_check_range(value, (double)bytes, 1, "bytes", error) < 0)
		return -1;
	*(size_t *)value->field = (size_t)bytes;
	return 0;
}

static int parse_array(const struct setting_value *value, struct error *error)
{
	if (strlen(value->text) >= value->setting->size)
		return error_set(error, "longer than %zu bytes", value->setting->size - 1);
	strncpy(value->field, value->text, value->setting->size);
	return 0;
}

const struct value_type value_switch = { .parse = parse_switch };
const struct value_type value_integer = { .parse = parse_integer };
const struct value_type value_word = { .parse = parse_word };
const struct value_type value_ms = { .parse = parse_ms };
const struct value_type value_seconds = { .parse = parse_seconds };
const struct value_type value_hertz = { .parse = parse_hertz };
const struct value_type value_bytes = { .parse = parse_bytes };
const struct value_type value_array = { .parse = parse_array, .is_text = true };
