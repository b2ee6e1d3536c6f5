/* The values that are numbers or choices. */
#include "daemon/config/values.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "common/number.h"
#include "common/printable.h"

static int refuse(const struct value *value, const char *expected, struct error *error)
{
	char shown[64];

	return error_set(error, "'%s' is not %s", printable_copy(shown, sizeof(shown), value->text),
			 expected);
}

static int put_int(const struct value *value, int64_t number)
{
	memcpy(value->field, &(int32_t){ (int32_t)number }, sizeof(int32_t));
	return 0;
}

/* The range is shown divided by `scale`, in `unit`. */
static int check_range(const struct value *value, double number, double scale, const char *unit,
		       struct error *error)
{
	double min = (double)value->setting->min, max = (double)value->setting->max;
	char expected[80];

	if (number >= min && number <= max)
		return 0;
	snprintf(expected, sizeof(expected), "from %.10g to %.10g %s", min / scale, max / scale,
		 unit);
	return refuse(value, expected, error);
}

/* The word's index, or -1. */
static int find_word(const struct value *value, const char *const *words, struct error *error)
{
	char expected[128] = "";

	for (int i = 0; words[i]; i++) {
		size_t used = strlen(expected);

		if (strcasecmp(value->text, words[i]) == 0)
			return i;
		snprintf(expected + used, sizeof(expected) - used, "%s%s",
			 i == 0 ? "" : (words[i + 1] ? ", " : " or "), words[i]);
	}
	return refuse(value, expected, error);
}

static int parse_word(const struct value *value, struct error *error)
{
	int index = find_word(value, value->setting->words, error);

	return index < 0 ? -1 : put_int(value, index);
}

static int parse_switch(const struct value *value, struct error *error)
{
	static const char *const words[] = { "no",   "yes", "off", "on", "false",
					     "true", "0",   "1",   NULL };
	int index = find_word(value, words, error);

	if (index < 0)
		return refuse(value, "yes or no", error);
	*(bool *)value->field = index % 2;
	return 0;
}

static int parse_rotation(const struct value *value, struct error *error)
{
	static const char *const words[] = { "0", "90", "180", "270", NULL };
	int index = find_word(value, words, error);

	return index < 0 ? -1 : put_int(value, 90 * index);
}

static int parse_log_level(const struct value *value, struct error *error)
{
	static const char *const words[] = { "error", "warning", "info", "debug", NULL };
	static const enum log_level levels[] = { LOG_LEVEL_ERROR, LOG_LEVEL_WARNING, LOG_LEVEL_INFO,
						 LOG_LEVEL_DEBUG };
	int index = find_word(value, words, error);

	return index < 0 ? -1 : put_int(value, levels[index]);
}

static int parse_integer(const struct value *value, struct error *error)
{
	int64_t number;

	if (number_parse_integer(value->text, value->setting->min, value->setting->max, &number,
				 error) < 0)
		return -1;
	return put_int(value, number);
}

/* Where a time can be 0, that means never, and may be written so. */
static int read_duration(const struct value *value, uint32_t *ms, struct error *error)
{
	*ms = 0;
	if (strcasecmp(value->text, "off") == 0 || strcasecmp(value->text, "never") == 0)
		return 0;
	return number_parse_duration(value->text, ms, error);
}

static int parse_ms(const struct value *value, struct error *error)
{
	uint32_t ms;

	if (read_duration(value, &ms, error) < 0 ||
	    check_range(value, ms, 1000, "seconds", error) < 0)
		return -1;
	return put_int(value, ms);
}

static int parse_seconds(const struct value *value, struct error *error)
{
	uint32_t ms;

	if (read_duration(value, &ms, error) < 0 ||
	    check_range(value, ms / 1000.0, 1, "seconds", error) < 0)
		return -1;
	if (ms % 1000)
		return refuse(value, "a whole number of seconds", error);
	return put_int(value, ms / 1000);
}

static int parse_hertz(const struct value *value, struct error *error)
{
	static const struct number_unit units[] = {
		{ "", 1 },    { "Hz", 1 },    { "k", 1e3 }, { "kHz", 1e3 },
		{ "M", 1e6 }, { "MHz", 1e6 }, { 0 },
	};
	double hz;

	if (number_parse_quantity(value->text, units, "a frequency, such as 200kHz", &hz, error) <
		    0 ||
	    check_range(value, hz, 1, "Hz", error) < 0)
		return -1;
	return put_int(value, (int64_t)(hz + 0.5));
}

static int parse_crystal(const struct value *value, struct error *error)
{
	static const struct number_unit units[] = {
		{ "", 1e3 }, { "M", 1e3 }, { "MHz", 1e3 }, { "kHz", 1 }, { "Hz", 1e-3 }, { 0 },
	};
	double khz = 0;

	if (strcasecmp(value->text, "auto") != 0 &&
	    number_parse_quantity(value->text, units, "auto or a frequency, such as 10MHz", &khz,
				  error) < 0)
		return -1;
	if (khz != 0 && check_range(value, khz, 1000, "MHz", error) < 0)
		return -1;
	return put_int(value, (int64_t)(khz + 0.5));
}

static int parse_memory(const struct value *value, struct error *error)
{
	static const struct number_unit units[] = {
		{ "", 1 }, { "K", 1 }, { "KB", 1 }, { "KiB", 1 }, { 0 },
	};
	double kib;

	if (number_parse_quantity(value->text, units, "", &kib, error) < 0 ||
	    (kib != 32 && kib != 64))
		return refuse(value, "32K or 64K", error);
	return put_int(value, (int64_t)kib);
}

static int parse_bytes(const struct value *value, struct error *error)
{
	uint64_t bytes;

	if (number_parse_size(value->text, &bytes, error) < 0 ||
	    check_range(value, (double)bytes, 1, "bytes", error) < 0)
		return -1;
	*(size_t *)value->field = (size_t)bytes;
	return 0;
}

static int parse_mode(const struct value *value, struct error *error)
{
	size_t digits = strspn(value->text, "01234567");
	long mode = strtol(value->text, NULL, 8);

	if (value->text[digits] || digits < 3 || mode > 0777)
		return refuse(value, "a file mode in octal, such as 0660", error);
	return put_int(value, mode);
}

/* Pin-out charts write GPIO17 or BCM17. */
static int read_pin(const char *text, int64_t *pin, struct error *error)
{
	if (strncasecmp(text, "gpio", 4) == 0)
		text += 4;
	else if (strncasecmp(text, "bcm", 3) == 0)
		text += 3;
	return number_parse_integer(text, 0, BUS_PIN_MAX, pin, error);
}

static int parse_pin(const struct value *value, struct error *error)
{
	int64_t pin = BUS_PIN_NONE;

	if (strcasecmp(value->text, "none") != 0 && read_pin(value->text, &pin, error) < 0)
		return refuse(value, "a GPIO number or none", error);
	return put_int(value, pin);
}

static int parse_data_pins(const struct value *value, struct error *error)
{
	struct bus_config *bus = &value->config->panel.bus;
	size_t count = 0;
	char *rest;

	for (char *word = strtok_r(value->text, ", \t", &rest); word;
	     word = strtok_r(NULL, ", \t", &rest), count++) {
		int64_t pin;

		if (read_pin(word, &pin, error) < 0)
			return -1;
		if (count < ARRAY_SIZE(bus->data))
			bus->data[count] = (int)pin;
	}
	if (count != 8 && count != 4)
		return error_set(error, "needs 8 pins (D0 first) or 4 (D4 first), and has %zu",
				 count);
	bus->data_count = (int)count;
	return 0;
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
	if (matrix[0] * matrix[4] == matrix[1] * matrix[3])
		return error_set(error, "puts every touch on one line; run 'triplane calibrate'");
	return 0;
}

const struct value_type value_switch = { .parse = parse_switch };
const struct value_type value_integer = { .parse = parse_integer };
const struct value_type value_word = { .parse = parse_word };
const struct value_type value_ms = { .parse = parse_ms };
const struct value_type value_seconds = { .parse = parse_seconds };
const struct value_type value_hertz = { .parse = parse_hertz };
const struct value_type value_crystal = { .parse = parse_crystal };
const struct value_type value_rotation = { .parse = parse_rotation };
const struct value_type value_memory = { .parse = parse_memory };
const struct value_type value_mode = { .parse = parse_mode };
const struct value_type value_pin = { .parse = parse_pin };
const struct value_type value_log_level = { .parse = parse_log_level };
const struct value_type value_bytes = { .parse = parse_bytes };
const struct value_type value_data_pins = { .parse = parse_data_pins };
const struct value_type value_model = { .parse = parse_model, .equal = models_equal };
const struct value_type value_calibration = { .parse = parse_calibration };
