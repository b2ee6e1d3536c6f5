#include "daemon/scene/reading.h"

#include <stdio.h>
#include <unistr.h>

#include "common/clock.h"
#include "common/value/unit.h"

/* Two ages of one value may differ by this much, since many senders count in seconds. */
#define SAME_AGE_MS 1500

struct reading *reading_find(const struct list *list, const struct owner *owner, const char *name)
{
	list_for_each(struct reading, reading, list, link)
		if ((!owner || reading->owner == owner) && !strcmp(reading->name, name))
			return reading;
	return NULL;
}

uint64_t reading_age_ms(const struct reading *reading, uint64_t now_ms, uint64_t wall_ms)
{
	uint64_t age_ms = (uint64_t)((int64_t)now_ms - reading->put_ms);

	if (reading->put_wall_ms && wall_ms > reading->put_wall_ms)
		return MAX(age_ms, wall_ms - reading->put_wall_ms);
	return age_ms;
}

static bool copy_text(char *to, const char *from)
{
	bool differs = strcmp(to, from) != 0;

	memmove(to, from, strlen(from) + 1);
	return differs;
}

/* An unset number is always the same NaN. */
static bool copy_bytes(void *to, const void *from, size_t size)
{
	bool differs = memcmp(to, from, size) != 0;

	memcpy(to, from, size);
	return differs;
}

#define COPY_TEXT(field, member) \
	(given & TRIPLANE_PUT_##field && copy_text(to->member, from->member))
#define COPY(field, member) \
	(given & TRIPLANE_PUT_##field && copy_bytes(&to->member, &from->member, sizeof(to->member)))

bool reading_copy_options(struct reading *to, const struct reading *from, unsigned int given)
{
	bool changed = false;

	changed |= COPY(STYLE, value.meaning.style);
	changed |= COPY(MIN, value.meaning.min);
	changed |= COPY(MAX, value.meaning.max);
	changed |= COPY_TEXT(WARN, value.meaning.warn);
	changed |= COPY_TEXT(CRITICAL, value.meaning.critical);
	if (changed)
		to->value.limit_unit[0] = '\0';
	changed |= COPY_TEXT(LABEL, label);
	changed |= COPY(LABEL, no_label);
	changed |= COPY(NO_LABEL, no_label);
	changed |= COPY_TEXT(ICON, icon);
	changed |= COPY_TEXT(SCREEN, screen);
	changed |= COPY_TEXT(UNIT, value.meaning.unit);
	changed |= COPY(STALE, value.meaning.stale_ms);
	changed |= COPY(MULTIPLY, value.meaning.multiply);
	changed |= COPY(DECIMALS, value.meaning.decimals);
	changed |= COPY_TEXT(WORDS, value.meaning.words);
	changed |= COPY(LEVEL, value.meaning.level);
	changed |= COPY(SPAN, value.meaning.span_ms);
	return changed;
}

/* A value stands until it is stale, but not for the time in which the daemon was stopped. */
static struct history_hold hold_of(const struct reading *reading, double number, uint64_t age_ms,
				   uint64_t now_ms)
{
	uint32_t stale_ms = reading->value.meaning.stale_ms;
	uint64_t running_ms = reading->restored_ms ? now_ms - reading->restored_ms : age_ms;

	return (struct history_hold){ number, age_ms - MIN(running_ms, age_ms),
				      stale_ms ? stale_ms : UINT64_MAX };
}

/* Brings the history up to the moment of a new value, which is `new_age_ms` before now. */
static void end_value(struct reading *reading, uint64_t new_age_ms, uint64_t now_ms)
{
	struct history *history = &reading->history;
	uint64_t age_ms = reading_age_ms(reading, now_ms, clock_wall_ms());
	uint64_t lasted_ms = age_ms - MIN(new_age_ms, age_ms);
	uint32_t stale_ms = reading->value.meaning.stale_ms;
	struct shown shown;

	if (history->span_ms) {
		shown_make(&shown, &reading->value, 0, 0);
		history_advance(history, lasted_ms, hold_of(reading, shown.number, age_ms, now_ms));
		/* The history goes on from where it ends, even if the value is older than that. */
		history->age_ms = new_age_ms - MIN(age_ms - history->age_ms, new_age_ms);
	} else if (history->count && !isnan(history->numbers[history->count - 1]) && stale_ms &&
		   lasted_ms >= stale_ms) {
		history_add(history, NAN);
	}
}

/* `option` is the unit that was the reading's option when the last number came. */
static void convert_history(struct reading *reading, const char *option, const char *to)
{
	struct value *value = &reading->value;
	const char *from = value->history_unit[0] ? value->history_unit : option;
	bool is_option = strcmp(to, value->meaning.unit) == 0;
	double ratio = unit_ratio(from, to);

	/* du prints 950, and then 1.1K. */
	if (!from[0] && unit_bare_prefix(to) != 0)
		ratio = 1 / unit_bare_prefix(to);
	else if (!to[0] && unit_bare_prefix(from) != 0)
		ratio = unit_bare_prefix(from);
	else if (!to[0])
		return;
	/* The numbers only get a unit, or another name for it. */
	else if (ratio == 0 && (!from[0] || (is_option && !value->history_unit[0])))
		ratio = 1;

	if (ratio == 0)
		history_clear(&reading->history);
	else if (ratio != 1)
		history_scale(&reading->history, ratio);
	copy_text(value->history_unit, is_option ? "" : to);
}

/* Limits and a range keep the unit of their first number, as long as later ones convert to it. */
static void note_limit_unit(struct value *value, const struct shown *shown)
{
	const struct meaning *meaning = &value->meaning;

	if ((meaning->warn[0] || meaning->critical[0] || !isnan(meaning->min) ||
	     !isnan(meaning->max)) &&
	    !meaning->unit[0] && !isnan(shown->number) && unit_is_listed(shown->number_unit) &&
	    strcmp(shown->number_unit, "%") != 0 &&
	    unit_ratio(value->limit_unit, shown->number_unit) == 0)
		copy_text(value->limit_unit, shown->number_unit);
}

static void add_value(struct reading *reading, const char *text, char option[MEANING_UNIT_SIZE])
{
	struct shown shown;

	copy_text(reading->value.text, text);
	shown_make(&shown, &reading->value, 0, 0);
	if (!isnan(shown.number)) {
		convert_history(reading, option, shown.number_unit);
		copy_text(option, reading->value.meaning.unit);
	}
	note_limit_unit(&reading->value, &shown);
	history_add(&reading->history, shown.number);
}

static void add_values(struct reading *reading, const struct reading *draft,
		       char option[MEANING_UNIT_SIZE], uint64_t now_ms)
{
	char last[VALUE_SIZE];

	memcpy(last, draft->value.text, sizeof(last));
	for (size_t at = 0; at < draft->earlier.size; at += NUMBER_TEXT_SIZE)
		add_value(reading, (const char *)draft->earlier.data + at, option);
	add_value(reading, last, option);
	reading->put_ms = (int64_t)now_ms - (int64_t)draft->age_ms;
	reading->put_wall_ms = reading->restored_ms = 0;
}

void reading_begin(struct reading *draft, uint64_t now_ms)
{
	char option[MEANING_UNIT_SIZE];

	memcpy(option, draft->value.meaning.unit, sizeof(option));
	history_set_span(&draft->history, draft->value.meaning.span_ms);
	draft->put_ms = (int64_t)now_ms;
	draft->expires_ms = draft->ttl_ms ? now_ms + draft->ttl_ms : 0;
	if (draft->given & TRIPLANE_PUT_VALUE)
		add_values(draft, draft, option, now_ms);
	buffer_finish(&draft->earlier);
}

/* A value that is sent again is new only if it says that it is younger. */
static bool has_new_value(const struct reading *reading, const struct reading *draft,
			  uint64_t now_ms)
{
	if (!(draft->given & TRIPLANE_PUT_VALUE))
		return false;
	if (!draft->repeated || strcmp(reading->value.text, draft->value.text) != 0)
		return true;
	return draft->given & TRIPLANE_PUT_AGE &&
	       draft->age_ms + SAME_AGE_MS < reading_age_ms(reading, now_ms, clock_wall_ms());
}

/* For a value that is sent again by one who knows that it is older. */
static void correct_age(struct reading *reading, uint64_t age_ms, uint64_t now_ms)
{
	uint64_t known_ms = reading_age_ms(reading, now_ms, clock_wall_ms());

	if (age_ms <= known_ms + SAME_AGE_MS)
		return;
	reading->put_ms = (int64_t)now_ms - (int64_t)age_ms;
	reading->history.age_ms += age_ms - known_ms;
}

/* A new unit as an option renames the history, unless the value has the old one written in it. */
static void keep_written_unit(struct value *value, const char *old_option)
{
	struct shown shown;

	shown_make(&shown, value, 0, 0);
	note_limit_unit(value, &shown);
	if (!value->history_unit[0] && strcmp(old_option, value->meaning.unit) != 0 &&
	    strcmp(shown.number_unit, old_option) == 0)
		copy_text(value->history_unit, old_option);
}

static double factor_of(const struct meaning *meaning)
{
	return isnan(meaning->multiply) ? 1 : meaning->multiply;
}

bool reading_update(struct reading *reading, const struct reading *draft, uint64_t now_ms)
{
	const struct meaning *meaning = &reading->value.meaning;
	struct history *history = &reading->history;
	bool is_new = has_new_value(reading, draft, now_ms), changed, restarts;
	double factor = factor_of(meaning);
	char option[MEANING_UNIT_SIZE];

	memcpy(option, meaning->unit, sizeof(option));
	if (is_new)
		end_value(reading, draft->age_ms, now_ms);
	else
		correct_age(reading, draft->age_ms, now_ms);
	changed = reading_copy_options(reading, draft, draft->given);
	/* Nothing says whether the new factor holds for the old numbers too. */
	restarts = factor_of(meaning) != factor || (meaning->span_ms && !history->span_ms);
	if (meaning->span_ms != history->span_ms)
		history_set_span(history, meaning->span_ms);
	if (restarts) {
		history_clear(history);
		history->age_ms = is_new ? 0 : reading_age_ms(reading, now_ms, clock_wall_ms());
	}
	if (is_new)
		add_values(reading, draft, option, now_ms);
	else if (restarts && reading->value.text[0])
		add_value(reading, reading->value.text, option);
	else
		keep_written_unit(&reading->value, option);
	if (draft->given & TRIPLANE_PUT_TTL) {
		changed |= !reading->expires_ms != !draft->ttl_ms;
		reading->expires_ms = draft->ttl_ms ? now_ms + draft->ttl_ms : 0;
	}
	return changed;
}

static bool changes_the_text(const struct meaning *meaning)
{
	return !isnan(meaning->multiply) || meaning->decimals != TRIPLANE_DECIMALS_AUTO ||
	       meaning->words[0] || meaning->style > TRIPLANE_READING_LIST;
}

/*
 * Release 1.1 does not read the forms of vcgencmd. To shorten a number it reads its text again, and
 * then takes 1'234.56 for 1, and a fullwidth digit for 0.
 */
static bool is_misread(const struct value *value, const struct shown *shown)
{
	const char *text = value->text + strspn(value->text, " ");
	size_t plain_size = strspn(text, "+-0123456789");

	if (shown->kind != SHOWN_NUMBER)
		return false;
	return strchr(text, '=') || strstr(text, "'C") ||
	       (shown->decimals > 0 && shown->mark == '.' &&
		number_parse_reading(text).decimals > 1 && !strchr(".,", text[plain_size]));
}

/* Release 1.1 takes the value's unit for that of the history, and adds the option's itself. */
static void write_plain_value(char line[SHOWN_LINE_SIZE], const struct value *value,
			      const struct shown *shown)
{
	const struct meaning *meaning = &value->meaning;
	const char *unit = strcmp(shown->number_unit, meaning->unit) == 0 ? "" : shown->number_unit;
	char number[FORMAT_SIZE];

	if (shown->kind == SHOWN_NONE) {
		line[0] = '\0';
	} else if (!changes_the_text(meaning) && !is_misread(value, shown)) {
		copy_text(line, value->text);
	} else if (shown->kind == SHOWN_NUMBER && meaning->style >= TRIPLANE_READING_TIME) {
		/* Nothing tells it that "12m ago" has changed. */
		format_date_and_time(line, (int64_t)(shown->number * 1000));
	} else if (shown->kind != SHOWN_NUMBER || !isnan(shown->total) ||
		   meaning->style == TRIPLANE_READING_DURATION) {
		shown_line(shown, line);
	} else {
		if (shown->scale != 1 || strpbrk(shown->text, "eE"))
			format_exact(number, shown->number);
		else
			format_decimals(number, shown->number, shown->decimals);
		snprintf(line, SHOWN_LINE_SIZE, "%s%s%s", number, format_unit_space(unit), unit);
	}
}

static void report_plainly(struct reading_report *report, const struct value *value)
{
	const struct shown *shown = &report->shown;
	enum triplane_reading_style style = value->meaning.style;
	bool is_renamed = shown->kind == SHOWN_TEXT && !isnan(shown->number);
	char line[SHOWN_LINE_SIZE];
	const uint8_t *cut;

	write_plain_value(line, value, shown);
	snprintf(report->plain_value, VALUE_SIZE, "%.*s", TRIPLANE_MAX_VALUE, line);
	cut = u8_check((const uint8_t *)report->plain_value, strlen(report->plain_value));
	if (cut)
		report->plain_value[(const char *)cut - report->plain_value] = '\0';
	for (char *at = report->plain_value; (at = strpbrk(at, "\n\t"));)
		*at = ' ';

	/* It would draw an empty bar for a text that stands for a number. */
	if (style > TRIPLANE_READING_GRAPH ||
	    (shown->meter == SHOWN_BAR &&
	     (is_renamed || (!isnan(shown->total) && (style || !isnan(value->meaning.max))))))
		report->plain_style = TRIPLANE_READING_TEXT;
	else
		report->plain_style = shown->meter == SHOWN_GRAPH ? TRIPLANE_READING_GRAPH : style;
}

void reading_report(struct reading_report *report, const struct reading *reading, uint64_t now_ms,
		    uint64_t wall_ms)
{
	const struct meaning *meaning = &reading->value.meaning;
	uint64_t expires_ms = reading->expires_ms;

	report->age_ms = reading_age_ms(reading, now_ms, wall_ms);
	report->ttl_ms = expires_ms ? (uint32_t)(MAX(expires_ms, now_ms + 1) - now_ms) : 0;
	shown_make(&report->shown, &reading->value, report->age_ms, wall_ms);
	report->history = reading->history;
	history_advance(&report->history, report->age_ms,
			hold_of(reading, report->shown.number, report->age_ms, now_ms));
	report_plainly(report, &reading->value);
	report->has_details =
		changes_the_text(meaning) || meaning->warn[0] || meaning->critical[0] ||
		meaning->level || meaning->span_ms || reading->no_label || expires_ms ||
		reading->value.limit_unit[0] || report->plain_style != meaning->style ||
		(report->plain_value[0] && strcmp(report->plain_value, reading->value.text) != 0);
}
