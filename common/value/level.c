#include "common/value/level.h"

#include <stdio.h>
#include <string.h>

#include "common/value/unit.h"

/* A number has left a limit when it is this share of the limit away, and two in its last digit. */
#define HOVER_SHARE 0.1
#define HOVER_STEPS 2

/* What the limits of one level say. */
struct verdict {
	bool passed, near;
	/* It has a number that cannot be compared with the value; it has a word. */
	bool unclear, has_word;
};

/* For "above 2G", which fits a count as well as bytes. */
static double bare_prefix_ratio(const char *prefix, const char *to)
{
	char bytes[NUMBER_MAX_UNIT + 2];

	if (!to[0] || unit_is_plain_data(to))
		return unit_bare_prefix(prefix);
	snprintf(bytes, sizeof(bytes), "%sB", prefix);
	return unit_ratio(bytes, to);
}

/* How many of the number's unit make one of the limit's, or 0. */
static double limit_ratio(const struct meaning *meaning, const char *written, const char *to)
{
	const char *from = written[0] ? written : meaning->unit;
	double ratio = unit_ratio(from, to);

	if (meaning->style == TRIPLANE_READING_AGE ||
	    (meaning->style == TRIPLANE_READING_DURATION && strcmp(to, "s") == 0))
		return unit_seconds(from);
	if (ratio != 0)
		return ratio;
	if (unit_bare_prefix(written) != 0)
		return bare_prefix_ratio(written, to);
	return !from[0] || !to[0];
}

/* The limit in the number's unit, or NAN if the two measure different things. */
static double limit_in_unit(const struct shown *shown, const struct meaning *meaning,
			    const struct number_reading *limit)
{
	bool is_share = strcmp(limit->unit, "%") == 0;
	bool has_share = strcmp(shown->number_unit, "%") == 0;
	double ratio = limit_ratio(meaning, limit->unit, shown->number_unit), min;

	if (is_share && !has_share && !isnan(shown->max)) {
		min = isnan(shown->min) ? 0 : shown->min;
		return min + limit->value * (shown->max - min) / 100;
	}
	/* As for 25% of a tank that has --unit litres, --max 1000 and a limit of 200. */
	if (has_share && !is_share && meaning->unit[0] && strcmp(meaning->unit, "%") != 0) {
		ratio = limit_ratio(meaning, limit->unit, meaning->unit);
		min = isnan(meaning->min) ? 0 : meaning->min;
		return ratio == 0 ? NAN : 100 * (limit->value * ratio - min) / (meaning->max - min);
	}
	return ratio == 0 ? NAN : limit->value * ratio;
}

/* "above 900" says nothing of 1.1G, which was 950M before. A K alone may be kelvins. */
static bool lacks_prefix(const struct shown *shown, const struct meaning *meaning,
			 const struct number_reading *limit)
{
	return !limit->unit[0] && !meaning->unit[0] && unit_bare_prefix(shown->number_unit) > 1000;
}

static void compare(struct verdict *verdict, double number, double step, double limit, bool above)
{
	double beyond = above ? number - limit : limit - number;
	/* A limit of 0 has no size to take a share of. */
	double margin = limit == 0 ? HOVER_STEPS * fmax(step, 1)
				   : fmax(HOVER_SHARE * fabs(limit), HOVER_STEPS * step);

	verdict->unclear |= isnan(beyond);
	/* In doubles, 700 times 0.1 is a little more than 70. */
	verdict->passed |= beyond > fabs(limit) * 1e-14;
	verdict->near |= beyond >= -margin;
}

static struct verdict judge(struct shown *shown, const struct value *value, const char *renamed,
			    const char *when, uint64_t wall_ms)
{
	bool is_age = value->meaning.style == TRIPLANE_READING_AGE;
	double number = is_age ? (double)wall_ms / 1000 - shown->number : shown->number;
	struct verdict verdict = { 0 };
	struct limit limit;

	while (limit_next(&when, &limit)) {
		if (limit.kind == LIMIT_WORD) {
			verdict.has_word = true;
			verdict.passed |= limit_word_is_in(&limit, value->text) ||
					  (renamed && limit_word_is_in(&limit, renamed));
			continue;
		}

		double scale = limit.number.unit[0] ? 1 : shown->limit_scale;
		double bound = limit_in_unit(shown, &value->meaning, &limit.number) * scale;
		double until_ms = (bound - number) * 1000;

		compare(&verdict, number, shown->step, bound, limit.kind == LIMIT_ABOVE);
		verdict.unclear |= lacks_prefix(shown, &value->meaning, &limit.number);
		/* For 1.2 kW and then 3500 W, "above 3000" may have been meant in either unit. */
		verdict.unclear |= scale > 1 && limit.kind == LIMIT_ABOVE && number > bound / scale;
		if (is_age && until_ms >= 0 && until_ms < (double)shown->changes_in_ms)
			shown->changes_in_ms = (uint64_t)until_ms + 1;
	}
	return verdict;
}

void level_judge(struct shown *shown, const struct value *value, const char *renamed,
		 uint64_t wall_ms)
{
	const struct meaning *meaning = &value->meaning;
	struct verdict warn = judge(shown, value, renamed, meaning->warn, wall_ms);
	struct verdict critical = judge(shown, value, renamed, meaning->critical, wall_ms);
	bool expects_words = renamed || warn.has_word || critical.has_word;
	/* "error" in place of a temperature is not below any limit. */
	bool unclear = shown->kind != SHOWN_NONE && (warn.unclear || critical.unclear) &&
		       !(isnan(shown->number) && expects_words);
	enum triplane_level level = TRIPLANE_LEVEL_OK;

	if (critical.passed)
		level = TRIPLANE_LEVEL_CRITICAL;
	else if (warn.passed || unclear)
		level = TRIPLANE_LEVEL_WARNING;
	shown->value_level = MAX(level, meaning->level);
	shown->recovered = shown->kind != SHOWN_NONE && !unclear && !critical.passed &&
			   !critical.near && meaning->level == TRIPLANE_LEVEL_OK;
}
