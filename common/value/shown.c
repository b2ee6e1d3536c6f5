#include "common/value/shown.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>

#include "common/text/printable.h"
#include "common/value/level.h"
#include "common/value/timestamp.h"
#include "common/value/unit.h"

#define COPY(out, text) snprintf(out, sizeof(out), "%s", text)

/* No person writes this many decimals with this many digits. GPS has 52.520008. */
#define RAW_DECIMALS 7
#define RAW_DIGITS 9

/* A number, or the two of "19/58 GB". */
struct amount {
	struct number_reading used, total;
};

static bool is_textual(const struct meaning *meaning)
{
	return meaning->style == TRIPLANE_READING_TEXT || meaning->style == TRIPLANE_READING_LIST;
}

static bool expects_number(const struct value *value)
{
	const struct meaning *meaning = &value->meaning;

	return meaning->style != TRIPLANE_READING_AUTO || meaning->unit[0] ||
	       unit_is_listed(value->history_unit) || !isnan(meaning->max) ||
	       !isnan(meaning->multiply) || meaning->decimals != TRIPLANE_DECIMALS_AUTO ||
	       meaning->span_ms;
}

/*
 * For a text that number_parse_reading() takes for no value. Infinity, Unknown and Na are also
 * titles and names, so they are no value only where a number is expected.
 */
static bool is_missing(const struct value *value, const char *text)
{
	static const char *const always[] = { "", "-", "--", "unavailable", "unknown", "null" };
	char room[VALUE_SIZE];
	const char *word;

	COPY(room, text);
	printable_flatten(room);
	word = printable_trim(room);
	for (size_t i = 0; i < ARRAY_SIZE(always); i++)
		if (strcmp(word, always[i]) == 0)
			return true;
	if (is_textual(&value->meaning))
		return false;
	/* Programs print nan, NaN, NULL and None. */
	return expects_number(value) || !isupper((unsigned char)word[0]) ||
	       !islower((unsigned char)word[strlen(word) - 1]) || strcmp(word, "None") == 0 ||
	       strcmp(word, "Unavailable") == 0;
}

/* Puts `used` into the unit of `total`. 120/80 mmHg and 24/7 are not parts of a whole. */
static bool is_part_of_total(struct amount *amount, const struct meaning *meaning)
{
	struct number_reading *used = &amount->used, *total = &amount->total;
	double ratio = used->unit[0] ? unit_ratio(used->unit, total->unit) : 1;
	bool has_meter =
		meaning->style == TRIPLANE_READING_BAR || meaning->style == TRIPLANE_READING_GRAPH;

	if (used->kind != NUMBER_VALUE || total->kind != NUMBER_VALUE || ratio == 0 ||
	    total->value < 0 || used->value < 0)
		return false;
	if (ratio != 1) {
		used->value *= ratio;
		used->decimals -= (int)lround(log10(ratio));
		used->digits[0] = '\0';
	}
	memcpy(used->unit, total->unit, sizeof(used->unit));
	return isfinite(used->value) &&
	       (has_meter || (used->value <= total->value && (total->unit[0] || meaning->unit[0])));
}

static struct amount read_amount(const char *text, const struct meaning *meaning)
{
	const struct amount one = { number_parse_reading(text), { NUMBER_NO_VALUE, .value = NAN } };
	char left[NUMBER_TEXT_SIZE];

	if (one.used.kind != NUMBER_TEXT || is_textual(meaning) || strlen(text) >= sizeof(left))
		return one;
	for (const char *slash = text; (slash = strchr(slash, '/')); slash++) {
		snprintf(left, sizeof(left), "%.*s", (int)(slash - text), text);

		struct amount two = { number_parse_reading(left), number_parse_reading(slash + 1) };

		if (is_part_of_total(&two, meaning))
			return two;
	}
	return one;
}

/* The fewest decimals, from `least` to `most`, that leave only a float's own error out. */
static int needed_decimals(double number, int least, int most)
{
	int decimals = least;

	for (; decimals < most; decimals++) {
		double scaled = number * pow(10, decimals);

		if (fabs(scaled - round(scaled)) <= fmin(fabs(scaled) * 2e-7, 1e-3))
			break;
	}
	return decimals;
}

/* The decimals that give so many digits in all. */
static int decimals_for_digits(double number, int digits)
{
	return number == 0 ? 0 : MAX(0, digits - 1 - (int)floor(log10(fabs(number))));
}

/* Two decimals, or three digits: 18.92 and 0.0123. 21.299999237 has always been 21.3. */
static int rounded_decimals(double number)
{
	return needed_decimals(number, 1, MAX(2, decimals_for_digits(number, 3)));
}

static bool is_raw(const struct number_reading *number)
{
	return number->decimals >= RAW_DECIMALS &&
	       number->decimals >= decimals_for_digits(number->value, RAW_DIGITS) &&
	       number->value != 0;
}

/* A long count of a unit that takes prefixes reads better with one: 9800000 B/s as 9.8 MB/s. */
static void choose_prefix(struct shown *shown)
{
	double size = fabs(isnan(shown->total) ? shown->number : shown->total), factor;
	char next[UNIT_SIZE];

	if (size < (unit_is_plain_data(shown->unit) ? 1e3 : 1e5))
		return;
	while (size / shown->scale >= 999.5 && (factor = unit_next(shown->unit, next)) != 0) {
		shown->scale *= factor;
		COPY(shown->unit, next);
	}
}

/* For a number as it is shown. TRIPLANE_DECIMALS_AUTO if it stays as it was written. */
static int choose_decimals(const struct shown *shown, const struct meaning *meaning,
			   const struct number_reading *written, double number)
{
	bool has_exponent = strpbrk(written->digits, "eE") != NULL;
	int decimals = written->decimals;

	if (meaning->decimals != TRIPLANE_DECIMALS_AUTO)
		return meaning->decimals;
	if (shown->scale != 1) {
		decimals = MIN(decimals_for_digits(number, 3), 2);
		return needed_decimals(round(number * pow(10, decimals)) / pow(10, decimals), 0,
				       decimals);
	}
	/* 210 times 0.1 is 21.0, so that the digits stand still. */
	if (!isnan(meaning->multiply)) {
		for (double factor = meaning->multiply; fmod(factor, 10) == 0; factor /= 10)
			decimals--;
		decimals += needed_decimals(meaning->multiply, 0, 24);
	} else if (!is_raw(written) && written->digits[0]) {
		bool is_plain = fabs(number) >= 1e-6 && fabs(number) < 1e15;

		return has_exponent && is_plain ? MAX(decimals, 0) : TRIPLANE_DECIMALS_AUTO;
	}
	if (is_raw(written))
		return rounded_decimals(number);
	return CLAMP(decimals, 0, MAX(2, decimals_for_digits(number, 3)));
}

/* Returns the decimals that it has. */
static int write_rounded(char out[FORMAT_SIZE], double number, int decimals, char mark)
{
	char *point;

	if (decimals > 2 * TRIPLANE_MAX_DECIMALS)
		snprintf(out, FORMAT_SIZE, "%.3g", number);
	else
		format_decimals(out, number, decimals);
	point = strchr(out, '.');
	if (!point)
		return 0;
	*point = mark;
	return strchr(point, 'e') ? 0 : (int)strlen(point + 1);
}

/* Returns the decimals that it has. */
static int write_part(char out[NUMBER_TEXT_SIZE], const struct shown *shown,
		      const struct meaning *meaning, const struct number_reading *written,
		      double number)
{
	int decimals = choose_decimals(shown, meaning, written, number / shown->scale);

	if (decimals != TRIPLANE_DECIMALS_AUTO)
		return write_rounded(out, number / shown->scale, decimals, shown->mark);
	memcpy(out, written->digits, NUMBER_TEXT_SIZE);
	return strpbrk(out, "eE") ? 0 : written->decimals;
}

static void write_number(struct shown *shown, const struct meaning *meaning,
			 const struct amount *amount)
{
	char used[NUMBER_TEXT_SIZE], total[NUMBER_TEXT_SIZE] = "";

	shown->kind = SHOWN_NUMBER;
	shown->mark = amount->total.mark == ',' ? ',' : amount->used.mark;
	COPY(shown->unit, shown->number_unit);
	if (!amount->used.unit[0])
		choose_prefix(shown);
	shown->decimals = write_part(used, shown, meaning, &amount->used, shown->number);
	shown->step = shown->scale * pow(10, -shown->decimals);
	if (!isnan(shown->total)) {
		int decimals = write_part(total, shown, meaning, &amount->total, shown->total);

		shown->decimals = MAX(shown->decimals, decimals);
	}
	snprintf(shown->text, sizeof(shown->text), "%s%s%s", used, total[0] ? "/" : "", total);
}

static bool write_duration(struct shown *shown)
{
	double seconds = shown->number * unit_seconds(shown->number_unit);

	if (!isnan(shown->total) || unit_seconds(shown->number_unit) == 0 || fabs(seconds) >= 1e15)
		return false;
	shown->kind = SHOWN_NUMBER;
	shown->number = seconds;
	shown->step = fabs(seconds) >= 86400 ? 3600 : fabs(seconds) >= 3600 ? 60 : 1;
	COPY(shown->number_unit, "s");
	format_duration(shown->text, seconds);
	return true;
}

static bool write_time(struct shown *shown, const struct meaning *meaning, const char *text,
		       uint64_t now_ms)
{
	struct error ignored;
	int64_t wall_ms;

	if (isnan(shown->number) ? timestamp_parse(text, &wall_ms, &ignored) < 0
				 : !timestamp_from_number(shown->number, &wall_ms))
		return false;
	shown->kind = SHOWN_NUMBER;
	shown->number = (double)wall_ms / 1000;
	shown->step = 1;
	shown->number_unit[0] = '\0';
	shown->changes_in_ms = meaning->style == TRIPLANE_READING_AGE
				       ? format_ago(shown->text, (int64_t)now_ms - wall_ms)
				       : format_time(shown->text, wall_ms, (int64_t)now_ms);
	return true;
}

static void write_text(struct shown *shown, const struct meaning *meaning, const char *text)
{
	size_t size;

	shown->kind = meaning->style == TRIPLANE_READING_LIST ? SHOWN_LIST : SHOWN_TEXT;
	text += strspn(text, shown->kind == SHOWN_LIST ? " \n" : " \n\t");
	COPY(shown->text, text);
	for (size = strlen(shown->text); size > 0 && strchr(" \n\t", shown->text[size - 1]);)
		shown->text[--size] = '\0';
	for (char *tab = shown->text; shown->kind == SHOWN_TEXT && (tab = strchr(tab, '\t'));)
		*tab = ' ';
}

/* False if there is none, or if multiplying has made it too large. */
static bool take_number(struct shown *shown, const struct meaning *meaning,
			const struct amount *amount)
{
	double factor = isnan(meaning->multiply) ? 1 : meaning->multiply;

	if (!isfinite(amount->used.value * factor) || isinf(amount->total.value * factor))
		return false;
	shown->number = amount->used.value * factor;
	shown->total = amount->total.value * factor;
	shown->step = fabs(factor) * pow(10, -CLAMP(amount->used.decimals, 0, 24));
	/* 1500 W times 0.001 is in the unit that was given with that factor. */
	if (!amount->used.unit[0] || (factor != 1 && meaning->unit[0]))
		COPY(shown->number_unit, meaning->unit);
	else
		COPY(shown->number_unit, amount->used.unit);
	return true;
}

/* `renamed` is as for level_judge(). */
static void describe(struct shown *shown, const struct value *value, const char *renamed,
		     uint64_t wall_ms)
{
	const struct meaning *meaning = &value->meaning;
	const char *text = renamed ? renamed : value->text;
	enum triplane_reading_style style = meaning->style;
	struct amount amount = read_amount(text, meaning);
	bool is_number = take_number(shown, meaning, &amount);
	bool is_computed = !isnan(meaning->multiply) || meaning->decimals != TRIPLANE_DECIMALS_AUTO;

	if (!is_number && renamed) {
		/* After 1=Open there is still a 1, for a graph and for limits. */
		struct amount before = read_amount(value->text, meaning);

		take_number(shown, meaning, &before);
	}
	if (amount.used.kind == NUMBER_NO_VALUE ? is_missing(value, text)
						: amount.used.kind == NUMBER_VALUE && !is_number) {
		shown->number = shown->total = NAN;
		COPY(shown->text, FORMAT_NO_VALUE);
	} else if (style == TRIPLANE_READING_TIME || style == TRIPLANE_READING_AGE) {
		if ((renamed && !is_number) || !write_time(shown, meaning, text, wall_ms)) {
			shown->number = NAN;
			write_text(shown, meaning, text);
		}
	} else if (is_number && (is_computed || !is_textual(meaning))) {
		if (style != TRIPLANE_READING_DURATION || !write_duration(shown))
			write_number(shown, meaning, &amount);
	} else {
		write_text(shown, meaning, text);
		if (is_number && !amount.used.unit[0])
			COPY(shown->unit, meaning->unit);
	}
}

static enum shown_meter choose_meter(const struct shown *shown, const struct meaning *meaning)
{
	if (meaning->style == TRIPLANE_READING_BAR)
		return SHOWN_BAR;
	if (meaning->style == TRIPLANE_READING_GRAPH)
		return SHOWN_GRAPH;
	if (meaning->style != TRIPLANE_READING_AUTO && meaning->style != TRIPLANE_READING_DURATION)
		return SHOWN_NO_METER;
	if (meaning->span_ms)
		return SHOWN_GRAPH;
	return strcmp(shown->number_unit, "%") == 0 || !isnan(meaning->max) || !isnan(shown->total)
		       ? SHOWN_BAR
		       : SHOWN_NO_METER;
}

/* A range of 2000 for 950 MB is still in MB when the value is 1.1 GB. */
static double find_limit_scale(const struct shown *shown, const struct value *value)
{
	double ratio = unit_ratio(value->limit_unit, shown->number_unit);

	return ratio == 0 || value->meaning.unit[0] ? 1 : ratio;
}

/* A minimum and a maximum are in the unit that was given as an option, if one was. */
static void choose_range(struct shown *shown, const struct meaning *meaning)
{
	bool is_duration = meaning->style == TRIPLANE_READING_DURATION;
	double ratio = is_duration ? unit_seconds(meaning->unit)
				   : unit_ratio(meaning->unit, shown->number_unit);

	shown->min = meaning->min * (ratio == 0 ? shown->limit_scale : ratio);
	shown->max = meaning->max * (ratio == 0 ? shown->limit_scale : ratio);
	if (!isnan(shown->total)) {
		shown->min = 0;
		shown->max = shown->total;
	} else if (strcmp(shown->number_unit, "%") == 0 &&
		   ((meaning->unit[0] && ratio == 0) || (isnan(shown->min) && isnan(shown->max)))) {
		shown->min = 0;
		shown->max = 100;
		shown->soft_range = true;
	}
}

static void fill_bar(struct shown *shown)
{
	shown->min = isnan(shown->min) ? 0 : shown->min;
	shown->max = isnan(shown->max) ? 100 : shown->max;
	if (!(shown->min < shown->max) || isinf(shown->max - shown->min))
		return;
	if (!isnan(shown->number))
		shown->share =
			CLAMP((shown->number - shown->min) / (shown->max - shown->min), 0, 1);
	if (shown->min < 0 && shown->max > 0)
		shown->zero_share = -shown->min / (shown->max - shown->min);
}

static void describe_age(struct shown *shown, uint32_t stale_ms, uint64_t age_ms)
{
	uint64_t changes_in_ms;

	if (!stale_ms)
		return;
	shown->stale = age_ms >= stale_ms;
	changes_in_ms = shown->stale ? format_age(shown->age, age_ms) : stale_ms - age_ms;
	shown->changes_in_ms = MIN(shown->changes_in_ms, changes_in_ms);
}

void shown_make(struct shown *shown, const struct value *value, uint64_t age_ms, uint64_t wall_ms)
{
	const struct meaning *meaning = &value->meaning;
	char room[VALUE_SIZE];
	const char *renamed =
		meaning_replace_words(meaning->words, value->text, room) ? room : NULL;

	*shown = (struct shown){
		.number = NAN,
		.total = NAN,
		.share = NAN,
		.span_ms = meaning->span_ms,
		.changes_in_ms = UINT64_MAX,
		.scale = 1,
	};
	COPY(shown->number_unit, value->history_unit[0] ? value->history_unit : meaning->unit);
	describe(shown, value, renamed, wall_ms);
	shown->meter = choose_meter(shown, meaning);
	shown->limit_scale = find_limit_scale(shown, value);
	choose_range(shown, meaning);
	if (shown->meter == SHOWN_BAR)
		fill_bar(shown);
	describe_age(shown, meaning->stale_ms, age_ms);
	level_judge(shown, value, renamed, wall_ms);
	shown->level = shown->value_level;
	if (shown->kind == SHOWN_NONE || shown->stale)
		shown->level = MAX(shown->level, TRIPLANE_LEVEL_WARNING);
}

const char *shown_with_decimals(const struct shown *shown, int decimals,
				char out[SHOWN_NUMBER_SIZE])
{
	char used[FORMAT_SIZE], total[FORMAT_SIZE] = "";
	double whole = shown->total / shown->scale;

	if (decimals < 0 || decimals >= shown->decimals)
		return NULL;
	write_rounded(used, shown->number / shown->scale, decimals, shown->mark);
	if (shown->number != 0 && !strpbrk(used, "123456789"))
		return NULL;
	if (!isnan(whole))
		write_rounded(total, whole, needed_decimals(whole, 0, decimals), shown->mark);
	snprintf(out, SHOWN_NUMBER_SIZE, "%s%s%s", used, total[0] ? "/" : "", total);
	return out;
}

const char *shown_line(const struct shown *shown, char out[SHOWN_LINE_SIZE])
{
	snprintf(out, SHOWN_LINE_SIZE, "%s%s%s", shown->text, format_unit_space(shown->unit),
		 shown->unit);
	return out;
}
