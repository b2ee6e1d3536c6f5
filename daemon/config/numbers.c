/* The numbers and choices that only the daemon's own table has. */
#include "daemon/config/values.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "common/value/number.h"
#include "protocol/checks.h"

static int parse_rotation(const struct value *value, struct error *error)
{
	static const char *const words[] = { "0", "90", "180", "270", NULL };
	int index = value_find_word(value, words, error);

	return index < 0 ? -1 : value_put_int(value, 90 * index);
}

static int parse_log_level(const struct value *value, struct error *error)
{
	static const char *const words[] = { "error", "warning", "info", "debug", NULL };
	static const enum log_level levels[] = { LOG_LEVEL_ERROR, LOG_LEVEL_WARNING, LOG_LEVEL_INFO,
						 LOG_LEVEL_DEBUG };
	int index = value_find_word(value, words, error);

	return index < 0 ? -1 : value_put_int(value, levels[index]);
}

static int parse_repair_interval(const struct value *value, struct error *error)
{
	if (strcasecmp(value->text, "auto") == 0)
		return value_put_int(value, REPAIR_AUTO);
	if (value_seconds.parse(value, error) < 0)
		return error_context(error, "use auto, or a time");
	return 0;
}

static int parse_mode(const struct value *value, struct error *error)
{
	size_t digits = strspn(value->text, "01234567");
	long mode = strtol(value->text, NULL, 8);

	if (value->text[digits] || digits < 3 || mode > 0777)
		return value_refuse(value, "a file mode in octal, such as 0660", error);
	return value_put_int(value, mode);
}

static int parse_model(const struct value *value, struct error *error)
{
	return model_parse(value->field, value->text, error);
}

static bool models_equal(const void *a, const void *b)
{
	return strcmp(((const struct model *)a)->name, ((const struct model *)b)->name) == 0;
}

static int parse_calibration(const struct value *value, struct error *error)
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

const struct value_type value_rotation = { .parse = parse_rotation };
const struct value_type value_repair_interval = { .parse = parse_repair_interval };
const struct value_type value_mode = { .parse = parse_mode };
const struct value_type value_log_level = { .parse = parse_log_level };
const struct value_type value_model = { .parse = parse_model, .equal = models_equal };
const struct value_type value_calibration = { .parse = parse_calibration };
