#include "clients/tiles/readings.h"

#include <ctype.h>
#include <float.h>
#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#define COPY(out, text) snprintf(out, sizeof(out), "%s", text)
#define TOKEN_OWNER "token:"

static int compare_id(const void *id, const void *reading)
{
	uint64_t wanted = *(const uint64_t *)id, found = ((const struct reading *)reading)->id;

	return (wanted > found) - (wanted < found);
}

static struct reading *find(const struct readings *readings, uint64_t id)
{
	if (readings->count == 0)
		return NULL;
	return bsearch(&id, readings->list, readings->count, sizeof(*readings->list), compare_id);
}

static float to_float(double value)
{
	return fabs(value) <= FLT_MAX ? (float)value : NAN;
}

/* A time or a count within a long text must not send it back to its start. */
static bool differ_only_in_digits(const char *a, const char *b)
{
	for (;; a++, b++) {
		a += strspn(a, "0123456789");
		b += strspn(b, "0123456789");
		if (*a != *b || !*a)
			return *a == *b;
	}
}

/* Returns whether something that the layout depends on has changed. */
static bool copy(struct reading *reading, const struct triplane_reading *from, uint64_t now_ms)
{
	const char *label = from->label[0] ? from->label : from->name;
	const char *screen = from->screen[0] ? from->screen : READINGS_SCREEN;
	struct number_reading number = number_parse_reading(from->value);
	bool same_icon = strcmp(reading->icon_name, from->icon) == 0;
	bool moved = strcmp(reading->label, label) != 0 || strcmp(reading->screen, screen) != 0 ||
		     !same_icon;

	reading->icon_found &= same_icon;
	if (!differ_only_in_digits(reading->value, from->value))
		reading->scrolled_pixels = 0;
	if (number.kind != NUMBER_NO_VALUE)
		COPY(reading->value_unit, number.unit);
	reading->id = from->id;
	COPY(reading->name, from->name);
	COPY(reading->owner, from->owner);
	COPY(reading->screen, screen);
	COPY(reading->label, label);
	COPY(reading->unit, from->unit);
	COPY(reading->icon_name, from->icon);
	COPY(reading->value, from->value);
	reading->style = from->style;
	reading->min = from->min;
	reading->max = from->max;
	reading->stale_ms = from->stale_ms;
	reading->put_ms = (int64_t)(now_ms - from->age_ms);
	reading->history_count = MIN(from->history_count, TRIPLANE_MAX_HISTORY);
	for (size_t i = 0; i < reading->history_count; i++) {
		double value = from->history[from->history_count - reading->history_count + i];

		reading->history[i] = to_float(value);
	}
	reading->changed = true;
	return moved;
}

static void tell_owners_apart(struct readings *readings)
{
	struct reading *end = readings->list + readings->count;

	for (struct reading *reading = readings->list; reading < end; reading++) {
		const char *owner = reading->owner;

		if (strncmp(owner, TOKEN_OWNER, strlen(TOKEN_OWNER)) == 0)
			owner += strlen(TOKEN_OWNER);
		COPY(reading->shown_label, reading->label);
		for (const struct reading *other = readings->list; other < end; other++)
			if (strcmp(other->label, reading->label) == 0 &&
			    strcmp(other->screen, reading->screen) == 0 &&
			    strcmp(other->owner, reading->owner) != 0)
				snprintf(reading->shown_label, LABEL_SIZE, "%s (%s)",
					 reading->label, owner);
	}
}

/* Leaves the list with the readings of the answer, and those from before unless it is complete. */
static int make_room(struct readings *readings, const struct triplane_readings *answer,
		     size_t new_count, struct error *error)
{
	size_t count = answer->complete ? answer->count : readings->count + new_count, at = 0;
	struct reading *list = calloc(count + 1, sizeof(*list));

	if (!list)
		return error_set(error, "out of memory");
	for (; !answer->complete && at < readings->count; at++)
		list[at] = readings->list[at];
	for (size_t i = 0; i < answer->count; i++) {
		const struct reading *old = find(readings, answer->readings[i]->id);

		if (!old)
			list[at++].id = answer->readings[i]->id;
		else if (answer->complete)
			list[at++] = *old;
	}
	/* The id is the first member, so a reading can stand for its id. */
	qsort(list, count, sizeof(*list), compare_id);
	free(readings->list);
	*readings = (struct readings){ list, count };
	return 0;
}

int readings_update(struct readings *readings, const struct triplane_readings *answer,
		    uint64_t now_ms, struct error *error)
{
	size_t new_count = 0;
	bool moved;

	for (size_t i = 0; i < answer->count; i++)
		new_count += !find(readings, answer->readings[i]->id);
	moved = new_count || answer->complete;
	if (moved && make_room(readings, answer, new_count, error) < 0)
		return -1;
	for (size_t i = 0; i < answer->count; i++)
		moved |= copy(find(readings, answer->readings[i]->id), answer->readings[i], now_ms);
	if (moved)
		tell_owners_apart(readings);
	return moved;
}

/* A reading that is younger than we knew has a new value, whose event is on its way. */
void readings_update_ages(struct readings *readings, const struct triplane_readings *answer,
			  uint64_t now_ms)
{
	for (size_t i = 0; i < answer->count; i++) {
		struct reading *reading = find(readings, answer->readings[i]->id);

		if (reading && strcmp(reading->value, answer->readings[i]->value) == 0)
			reading->put_ms = (int64_t)(now_ms - answer->readings[i]->age_ms);
	}
}

void readings_finish(struct readings *readings)
{
	free(readings->list);
	*readings = (struct readings){ 0 };
}

uint64_t reading_age(const struct reading *reading, uint64_t now_ms, char out[TILE_AGE_SIZE])
{
	static const struct {
		uint64_t from_ms, step_ms;
		char letter;
	} units[] = {
		{ 172800000, 86400000, 'd' },
		{ 7200000, 3600000, 'h' },
		{ 60000, 60000, 'm' },
		{ 0, 1000, 's' },
	};
	uint64_t age_ms;
	size_t i = 0;

	out[0] = '\0';
	if (!reading || !reading->stale_ms)
		return UINT64_MAX;
	age_ms = now_ms - (uint64_t)reading->put_ms;
	if (age_ms < reading->stale_ms)
		return now_ms + reading->stale_ms - age_ms;
	while (age_ms < units[i].from_ms)
		i++;
	snprintf(out, TILE_AGE_SIZE, "%" PRIu64 "%c", age_ms / units[i].step_ms, units[i].letter);
	return now_ms + units[i].step_ms - age_ms % units[i].step_ms;
}

/* Cuts a unit that ends the text off it, with any space before that. */
static bool split_unit(struct value *value, const char *unit)
{
	size_t size = strlen(value->text), unit_size = strlen(unit);

	if (unit_size > size || strcmp(value->text + size - unit_size, unit) != 0)
		return false;
	for (size -= unit_size; size > 0 && value->text[size - 1] == ' ';)
		size--;
	value->text[size] = '\0';
	COPY(value->unit, unit);
	return true;
}

/* A long count of a unit that takes prefixes reads better with one: 9800000 B/s as 9.8 MB/s. */
static void use_prefix(struct value *value, double number)
{
	char text[LABEL_SIZE], *space;

	if (fabs(number) < 1e5)
		return;
	theme_format_value(text, sizeof(text), number, pow(1000, floor(log10(fabs(number)) / 3)),
			   value->unit);
	space = strchr(text, ' ');
	if (!space || !isdigit((unsigned char)space[-1]) || strchr(text, '+'))
		return;
	*space = '\0';
	COPY(value->text, text);
	snprintf(value->unit, sizeof(value->unit), "%.*s", TRIPLANE_MAX_NAME, space + 1);
}

/* Programs print 0.1 + 0.2 as 0.30000000000000004. */
static void drop_rounding_error(struct value *value, double number)
{
	const char *point = strchr(value->text, '.');

	if (point && strspn(point + 1, "0123456789") >= 12 && fabs(number) >= 1e-4)
		snprintf(value->text, sizeof(value->text), "%.12g", number);
}

static void describe_value(struct value *value, const struct reading *reading)
{
	struct number_reading number = number_parse_reading(reading->value);
	bool as_text = reading->style == TRIPLANE_READING_TEXT;

	COPY(value->text, reading->value + strspn(reading->value, " "));
	value->is_number = number.kind == NUMBER_VALUE && !as_text;
	if (number.kind == NUMBER_TEXT || (number.unit[0] && as_text))
		return;
	if (number.unit[0] && !split_unit(value, number.unit))
		return;
	if (!number.unit[0])
		COPY(value->unit, reading->unit);
	if (!as_text)
		drop_rounding_error(value, number.value);
	if (!as_text && !number.unit[0])
		use_prefix(value, number.value);
}

void reading_face(struct tile_face *face, const struct reading *reading, const char *name,
		  uint64_t now_ms)
{
	*face = (struct tile_face){ .label = reading ? reading->shown_label : name };
	reading_age(reading, now_ms, face->age);
	if (reading)
		memcpy(face->icon, reading->icon, ICON_SIZE);
	if (reading && reading->value[0]) {
		describe_value(&face->value, reading);
		face->value.stale = face->age[0] != '\0';
	} else {
		COPY(face->value.text, THEME_NO_VALUE);
		face->value.is_number = true;
	}
}

/* That of the last number. A range is in the unit that was given as an option, if one was. */
static const char *history_unit(const struct reading *reading)
{
	return reading->value_unit[0] ? reading->value_unit : reading->unit;
}

/* How many of `to` make one `from`, or 1 if they differ in more than a prefix. */
static double unit_ratio(const char *from, const char *to)
{
	struct number_reading one;
	char text[LABEL_SIZE];
	struct error error;

	snprintf(text, sizeof(text), "1 %s", from);
	return number_parse_measurement(text, to, &one, &error) == 0 ? one.value : 1;
}

/* In the unit of the history. A percentage of a range in another unit runs from 0 to 100. */
static struct widget_range range_of(const struct reading *reading)
{
	bool percent = strcmp(history_unit(reading), "%") == 0;
	double ratio = unit_ratio(reading->unit, history_unit(reading));
	struct widget_range range = { !isnan(reading->min), !isnan(reading->max),
				      reading->min * ratio, reading->max * ratio };

	if (percent && ((reading->unit[0] && strcmp(reading->unit, "%") != 0) ||
			(!range.has_min && !range.has_max)))
		return (struct widget_range){ true, true, 0, 100 };
	return range;
}

static struct widget graph_of(const struct reading *reading)
{
	struct widget graph = { .kind = WIDGET_GRAPH };

	if (!reading)
		return graph;
	graph.range = range_of(reading);
	graph.values = reading->history;
	graph.value_count = reading->history_count;
	/* A processor's load passes 100%, and a line along the top would hide that. */
	for (size_t i = 0; i < graph.value_count; i++) {
		graph.range.has_min &= !isnan(reading->min) || !(graph.values[i] < graph.range.min);
		graph.range.has_max &= !isnan(reading->max) || !(graph.values[i] > graph.range.max);
	}
	return graph;
}

struct widget reading_meter(const struct reading *reading)
{
	enum triplane_reading_style style = reading ? reading->style : TRIPLANE_READING_TEXT;

	if (style == TRIPLANE_READING_GRAPH)
		return graph_of(reading);
	if (style == TRIPLANE_READING_BAR ||
	    (style == TRIPLANE_READING_AUTO &&
	     (strcmp(history_unit(reading), "%") == 0 || !isnan(reading->max))))
		return (struct widget){
			.kind = WIDGET_BAR,
			.range = range_of(reading),
			.value = number_parse_reading(reading->value).value,
		};
	return (struct widget){ .kind = WIDGET_TEXT };
}

struct widget reading_shared_graph(const struct reading *first, const struct reading *second,
				   float scaled[TRIPLANE_MAX_HISTORY])
{
	struct widget graph = graph_of(first), other = graph_of(second);
	double ratio = first && second ? unit_ratio(history_unit(second), history_unit(first)) : 1;

	for (size_t i = 0; i < other.value_count; i++)
		scaled[i] = to_float(other.values[i] * ratio);
	graph.second_values = scaled;
	graph.second_value_count = other.value_count;
	/* An end is fixed only where it suits both. */
	graph.range.has_min &= other.range.has_min;
	graph.range.has_max &= other.range.has_max;
	graph.range.min = fmin(graph.range.min, other.range.min * ratio);
	graph.range.max = fmax(graph.range.max, other.range.max * ratio);
	return graph;
}
