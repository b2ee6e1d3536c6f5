#include "clients/sources/latest.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "clients/actions/content.h"
#include "common/text/printable.h"
#include "common/value/format.h"
#include "common/value/unit.h"

void latest_clear(struct latest *latest)
{
	latest->value[0] = '\0';
	latest->counter = (struct number_reading){ 0 };
}

static int clean(char out[TRIPLANE_MAX_VALUE + 1], const char *text, struct error *error)
{
	char *copy = strdup(text);

	if (!copy)
		return error_set(error, "out of memory");
	printable_keep_lines(copy);
	content_shorten(copy, TRIPLANE_MAX_VALUE, CONTENT_ELLIPSIS);
	snprintf(out, TRIPLANE_MAX_VALUE + 1, "%s", copy);
	free(copy);
	return 0;
}

static int read_number(const char *text, const char *purpose, struct number_reading *number,
		       struct error *error)
{
	*number = number_parse_reading(text);
	if (number->kind == NUMBER_TEXT)
		return error_set(error, "%s needs a number, and '%.40s' is not one", purpose, text);
	return 0;
}

/* Takes a count, and leaves its speed in its place. */
static void take_speed(struct latest *latest, struct number_reading *number, uint64_t now_ms)
{
	struct number_reading before = latest->counter;
	double seconds = (double)(now_ms - latest->counter_ms) / 1000;
	size_t unit_size = strlen(number->unit);

	latest->counter = *number;
	latest->counter_ms = now_ms;
	if (before.kind != NUMBER_VALUE || strcmp(before.unit, number->unit) != 0 ||
	    !(number->value >= before.value) || seconds <= 0) {
		number->value = NAN;
		return;
	}
	number->value = (number->value - before.value) / seconds;
	if (unit_size > 0)
		snprintf(number->unit + unit_size, sizeof(number->unit) - unit_size, "/s");
}

/* In the unit of `number`. */
static int read_total(const char *text, const struct number_reading *number, double *total,
		      struct error *error)
{
	char cleaned[TRIPLANE_MAX_VALUE + 1];
	struct number_reading max;

	if (clean(cleaned, text, error) < 0 || read_number(cleaned, "a maximum", &max, error) < 0)
		return -1;
	if (!(max.value > 0))
		return error_set(error, "the maximum is '%.40s', which is not above 0", cleaned);
	*total = max.value;
	if (max.unit[0] && number->unit[0] && strcmp(max.unit, number->unit) != 0)
		*total *= unit_ratio(max.unit, number->unit);
	if (*total == 0)
		return error_set(error, "the value is in %s, but its maximum is in %s",
				 number->unit, max.unit);
	return 0;
}

/*
 * A number is shown as it is written, unless its unit is an option. So the unit becomes one, or is
 * converted to the section's. Returns the factor for that.
 */
static double move_unit(struct latest *latest, const struct options *options,
			struct number_reading *number)
{
	double ratio = 1;

	if (!options_has(options, OPTION_UNIT))
		memcpy(latest->unit, number->unit, sizeof(latest->unit));
	else if (number->unit[0] && !options_has(options, OPTION_MULTIPLY))
		ratio = unit_ratio(number->unit, options->text[OPTION_UNIT]);
	if (ratio == 0)
		return 1;
	number->unit[0] = '\0';
	return ratio;
}

static int calculate(struct latest *latest, const struct source *source, const char *max,
		     uint64_t now_ms, struct error *error)
{
	char used[FORMAT_SIZE], all[FORMAT_SIZE];
	struct number_reading number;
	double total = NAN, ratio;

	if (read_number(latest->value, source->rate ? "a rate" : "a share of a maximum", &number,
			error) < 0)
		return -1;
	if (source->rate)
		take_speed(latest, &number, now_ms);
	latest->value[0] = '\0';
	if (!isfinite(number.value))
		return 0;
	if (max && read_total(max, &number, &total, error) < 0)
		return -1;
	/* A number below zero is no part of a total. */
	if (number.value < 0)
		total = NAN;
	ratio = move_unit(latest, &source->put.options, &number);
	snprintf(latest->value, sizeof(latest->value), "%s%s%s%s%s",
		 format_exact(used, number.value * ratio), isnan(total) ? "" : "/",
		 format_exact(all, total * ratio), number.unit[0] ? " " : "", number.unit);
	return 0;
}

int latest_set(struct latest *latest, const struct source *source, const char *value,
	       const char *max, uint64_t now_ms, struct error *error)
{
	if (clean(latest->value, value, error) == 0 &&
	    (!(source->rate || max) || calculate(latest, source, max, now_ms, error) == 0))
		return 0;
	latest_clear(latest);
	return -1;
}

int latest_take(struct latest *latest, const struct source *source, struct document *document,
		uint64_t now_ms, struct error *error)
{
	char picked[TRIPLANE_MAX_VALUE + 1];
	const char *value, *max = NULL;
	int result = pick_apply(&source->pick, document, &value, error);

	if (result == 0 && source->max_pick.kind != PICK_ALL) {
		result = clean(picked, value, error);
		value = picked;
		if (result == 0)
			result = pick_apply(&source->max_pick, document, &max, error);
	}
	if (result == -1)
		latest_clear(latest);
	return result < 0 ? result : latest_set(latest, source, value, max, now_ms, error);
}

struct action latest_to_put(const struct latest *latest, const struct source *source)
{
	struct action put = source->put;
	struct error error;

	if (latest->unit[0] && !options_has(&put.options, OPTION_UNIT))
		action_set(&put, "unit", latest->unit, &error);
	put.subject = latest->value;
	return put;
}
