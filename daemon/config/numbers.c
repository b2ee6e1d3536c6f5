/* The numbers and choices that only the daemon's own table has. */
#include "daemon/config/values.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "common/settings/ini.h"
#include "common/text/printable.h"
#include "common/value/number.h"
#include "protocol/checks.h"

#define DIGITS "0123456789"
#define DAY_MINUTES (24 * 60)

static int parse_rotation(const struct setting_value *value, struct error *error)
{
	static const char *const words[] = { "0", "90", "180", "270", NULL };
	int index = value_find_word(value, words, error);

	return index < 0 ? -1 : value_put_int(value, 90 * index);
}

static int parse_log_level(const struct setting_value *value, struct error *error)
{
	static const char *const words[] = { "error", "warning", "info", "debug", NULL };
	static const enum log_level levels[] = { LOG_LEVEL_ERROR, LOG_LEVEL_WARNING, LOG_LEVEL_INFO,
						 LOG_LEVEL_DEBUG };
	int index = value_find_word(value, words, error);

	return index < 0 ? -1 : value_put_int(value, levels[index]);
}

static int parse_repair_interval(const struct setting_value *value, struct error *error)
{
	if (strcasecmp(value->text, "auto") == 0)
		return value_put_int(value, REPAIR_AUTO);
	if (value_seconds.parse(value, error) < 0)
		return error_context(error, "use auto, or a time");
	return 0;
}

static int parse_mode(const struct setting_value *value, struct error *error)
{
	size_t digits = strspn(value->text, "01234567");
	long mode = strtol(value->text, NULL, 8);

	if (value->text[digits] || digits < 3 || mode > 0777)
		return value_refuse(value, "a file mode in octal, such as 0660", error);
	return value_put_int(value, mode);
}

static int parse_model(const struct setting_value *value, struct error *error)
{
	return model_parse(value->field, value->text, error);
}

static bool models_equal(const void *a, const void *b)
{
	return strcmp(((const struct model *)a)->name, ((const struct model *)b)->name) == 0;
}

static int parse_calibration(const struct setting_value *value, struct error *error)
{
	double *matrix = ((struct calibration *)value->field)->matrix;
	/* Between spaces, a comma may be a decimal one. */
	const char *separators = strpbrk(value->text, " \t") ? " \t" : ",";
	size_t count = 0;
	char *rest;

	for (char *word = strtok_r(value->text, separators, &rest); word;
	     word = strtok_r(NULL, separators, &rest), count++)
		if (count < 6 && number_parse_real(word, &matrix[count], NULL, error) < 0)
			return error_context(error, "expected six numbers with spaces between");
	if (count != 6)
		return error_set(error,
				 "needs the six numbers from 'triplane calibrate', and has %zu",
				 count);
	return calibration_check(matrix, error);
}

static bool says_off(const char *text)
{
	return ini_switch(text) == 0 || strcasecmp(text, "never") == 0 ||
	       strcasecmp(text, "none") == 0;
}

/* H:MM or HH:MM, with the spaces around it. Returns the minutes after midnight, or -1. */
static int take_time_of_day(char **text)
{
	char *at = printable_skip_spaces(*text);
	size_t digits = strspn(at, DIGITS);
	long hour, minute;

	if (digits < 1 || digits > 2 || at[digits] != ':' || strspn(at + digits + 1, DIGITS) != 2)
		return -1;
	hour = strtol(at, &at, 10);
	minute = strtol(at + 1, &at, 10);
	*text = printable_skip_spaces(at);
	return minute < 60 && 60 * hour + minute <= DAY_MINUTES ? (int)(60 * hour + minute) : -1;
}

static int parse_night(const struct setting_value *value, struct error *error)
{
	struct night_hours *hours = value->field;
	char *rest = value->text;
	int from = take_time_of_day(&rest), until = -1;

	*hours = (struct night_hours){ 0 };
	if (says_off(value->text))
		return 0;
	/* A word processor makes the hyphen a dash. */
	if (*rest == '-' || strncmp(rest, "–", strlen("–")) == 0) {
		rest += *rest == '-' ? 1 : strlen("–");
		until = take_time_of_day(&rest);
	}
	if (from < 0 || until < 0 || *rest)
		return value_refuse(
			value, "off or two times from 00:00 to 24:00, such as 22:30-07:00", error);
	if (from % DAY_MINUTES == until % DAY_MINUTES && until <= from)
		return error_set(error, "it starts and ends at the same time; write off for no "
					"night, or 00:00-24:00 for all day");
	*hours = (struct night_hours){ from, until };
	return 0;
}

static int parse_night_contrast(const struct setting_value *value, struct error *error)
{
	double percent;

	if (strcasecmp(value->text, "off") == 0)
		return value_put_int(value, NIGHT_CONTRAST_OFF);
	if (number_parse_real(value->text, &percent, &(bool){ false }, error) < 0)
		return value_refuse(value, "off or a percentage", error);
	if (value_check_range(value, percent, 1, "percent", error) < 0)
		return -1;
	if (percent != (int)percent)
		return value_refuse(value, "a whole number of percent", error);
	return value_put_int(value, (int)percent);
}

const struct value_type value_night = { .parse = parse_night };
const struct value_type value_night_contrast = { .parse = parse_night_contrast };
const struct value_type value_rotation = { .parse = parse_rotation };
const struct value_type value_repair_interval = { .parse = parse_repair_interval };
const struct value_type value_mode = { .parse = parse_mode };
const struct value_type value_log_level = { .parse = parse_log_level };
const struct value_type value_model = { .parse = parse_model, .equal = models_equal };
const struct value_type value_calibration = { .parse = parse_calibration };
