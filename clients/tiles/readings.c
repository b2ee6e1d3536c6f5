#include "clients/tiles/readings.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "clients/common/value.h"
#include "common/hash.h"

#define COPY(out, text) snprintf(out, sizeof(out), "%s", text)
#define TOKEN_OWNER "token:"
/* An alarm from before this program started is still news if it is younger than this. */
#define NEW_ALARM_MS 10000
/* Readings are often made with no value. A first one within this time still decides the places. */
#define SETTLE_MS 10000

/* Where the reading with that id is, or would go. */
static size_t find_place(const struct readings *readings, uint64_t id)
{
	size_t low = 0, high = readings->count;

	while (low < high) {
		size_t middle = (low + high) / 2;

		if (readings->list[middle]->id < id)
			low = middle + 1;
		else
			high = middle;
	}
	return low;
}

static struct reading *find(const struct readings *readings, uint64_t id)
{
	size_t at = find_place(readings, id);

	return at < readings->count && readings->list[at]->id == id ? readings->list[at] : NULL;
}

static struct reading *insert(struct readings *readings, uint64_t id, struct error *error)
{
	size_t at = find_place(readings, id);
	struct reading **list =
		reallocarray(readings->list, readings->count + 1, sizeof(struct reading *));
	struct reading *reading = list ? calloc(1, sizeof(*reading)) : NULL;

	readings->list = list ? list : readings->list;
	if (!reading) {
		error_format(error, 0, "out of memory");
		return NULL;
	}
	memmove(list + at + 1, list + at, (readings->count++ - at) * sizeof(struct reading *));
	reading->id = id;
	readings->moved = true;
	return list[at] = reading;
}

struct reading *readings_add(struct readings *readings, const char *name, const char *screen,
			     struct error *error)
{
	uint64_t last_id = readings->count ? readings->list[readings->count - 1]->id : 0;
	struct reading *reading = insert(readings, last_id + 1, error);

	if (!reading)
		return NULL;
	COPY(reading->name, name);
	COPY(reading->label, name);
	COPY(reading->screen, screen);
	reading->value.meaning = (struct meaning)MEANING_NONE;
	return reading;
}

void readings_remove(struct readings *readings, struct reading *reading)
{
	size_t at = find_place(readings, reading->id);

	memmove(readings->list + at, readings->list + at + 1,
		(--readings->count - at) * sizeof(struct reading *));
	free(reading);
	readings->moved = true;
}

void reading_put(struct reading *reading, uint64_t now_ms)
{
	reading->put_ms = (int64_t)now_ms;
	reading->refresh_ms = 0;
}

void reading_append(struct reading *reading, double number)
{
	if (reading->history_count == TRIPLANE_MAX_HISTORY)
		memmove(reading->history, reading->history + 1,
			--reading->history_count * sizeof(float));
	reading->history[reading->history_count++] = fabs(number) <= FLT_MAX ? (float)number : NAN;
}

static void copy(struct reading *reading, const struct triplane_reading *from, uint64_t now_ms)
{
	const struct triplane_reading_details *details = triplane_reading_get_details(from);

	COPY(reading->name, from->name);
	COPY(reading->owner, from->owner);
	COPY(reading->screen, from->screen);
	COPY(reading->label, from->label[0] ? from->label : from->name);
	COPY(reading->icon_name, from->icon);
	reading->no_label = details->no_label;
	value_copy(&reading->value, from);
	reading->history_count = 0;
	for (size_t i = 0; i < from->history_count; i++)
		reading_append(reading, from->history[i]);
	reading->alarm = details->alarm;
	reading->has_new_alarm |= details->alarm_count != reading->alarm_count && details->alarm &&
				  details->alarm_age_ms < NEW_ALARM_MS;
	reading->alarm_count = details->alarm_count;
	reading_put(reading, now_ms - from->age_ms);
}

/* Both lists are by id. */
static void remove_dropped(struct readings *readings, const struct triplane_readings *answer)
{
	size_t left = answer->count;

	for (size_t i = readings->count; i-- > 0;) {
		while (left > 0 && answer->readings[left - 1]->id > readings->list[i]->id)
			left--;
		if (left == 0 || answer->readings[left - 1]->id != readings->list[i]->id)
			readings_remove(readings, readings->list[i]);
	}
}

int readings_update(struct readings *readings, const struct triplane_readings *answer,
		    uint64_t now_ms, struct error *error)
{
	if (answer->complete)
		remove_dropped(readings, answer);
	for (size_t i = 0; i < answer->count; i++) {
		struct reading *reading = find(readings, answer->readings[i]->id);

		if (!reading)
			reading = insert(readings, answer->readings[i]->id, error);
		if (!reading)
			return -1;
		copy(reading, answer->readings[i], now_ms);
	}
	return 0;
}

/* A reading that is younger than we knew has a new value, whose event is on its way. */
void readings_update_ages(struct readings *readings, const struct triplane_readings *answer,
			  uint64_t now_ms)
{
	for (size_t i = 0; i < answer->count; i++) {
		const struct triplane_reading *from = answer->readings[i];
		struct reading *reading = find(readings, from->id);

		if (reading &&
		    strcmp(reading->value.text, triplane_reading_get_details(from)->text) == 0)
			reading->put_ms = (int64_t)(now_ms - from->age_ms);
	}
}

void readings_finish(struct readings *readings)
{
	for (size_t i = 0; i < readings->count; i++)
		free(readings->list[i]);
	free(readings->list);
	*readings = (struct readings){ 0 };
}

static uint64_t hash_place(const struct reading *reading)
{
	const struct meaning *meaning = &reading->value.meaning;
	const char *texts[] = { reading->label, reading->screen, reading->icon_name };
	const uint32_t options[] = { reading->no_label, meaning->style, meaning->span_ms };
	uint64_t hash = hash_bytes(HASH_START, options, sizeof(options));

	for (size_t i = 0; i < ARRAY_SIZE(texts); i++)
		hash = hash_text(hash, texts[i]);
	return hash;
}

static uint64_t hash_value(const struct shown *shown)
{
	uint64_t hash = hash_bytes(HASH_START, &shown->value_level, sizeof(shown->value_level));

	return hash_text(hash_text(hash, shown->text), shown->unit);
}

static uint64_t hash_look(const struct shown *shown)
{
	const double numbers[] = { shown->kind,
				   shown->stale,
				   shown->meter,
				   shown->min,
				   shown->max,
				   shown->zero_share,
				   round(shown->share * 1000) };

	return hash_bytes(hash_value(shown), numbers, sizeof(numbers));
}

/* Returns a mask of enum reading_change. */
static unsigned int note_demand(struct reading *reading, uint64_t now_ms)
{
	struct demand demand = demand_of(&reading->shown);
	uint64_t place_hash = hash_place(reading);
	bool is_first = reading->first.kind == SHOWN_NONE && demand.kind != SHOWN_NONE;
	bool moves = demand_needs_new_place(&demand, &reading->first) ||
		     (is_first && now_ms < reading->placed_ms + SETTLE_MS);

	if (place_hash != reading->place_hash) {
		reading->place_hash = place_hash;
		reading->placed_ms = now_ms;
		reading->first = reading->widest = demand;
		return READING_MOVED;
	}
	if (moves || is_first) {
		/* What it has needed once it keeps, or two values in turn would move it each time.
		 */
		demand.meter = MAX(demand.meter, reading->first.meter);
		demand.text.tall |= reading->first.text.tall;
		reading->first = reading->widest = demand;
		return moves ? READING_MOVED : READING_WIDER;
	}
	if (!demand_is_wider(&demand, &reading->widest))
		return 0;
	reading->widest = demand;
	return READING_WIDER;
}

unsigned int reading_refresh(struct reading *reading, uint64_t now_ms, uint64_t wall_ms)
{
	uint64_t old_value = hash_value(&reading->shown);
	bool is_new;

	shown_make(&reading->shown, &reading->value, now_ms - (uint64_t)reading->put_ms, wall_ms);
	is_new = reading->refresh_ms == 0 && hash_value(&reading->shown) != old_value;
	reading->look = (struct look){
		.value = hash_look(&reading->shown),
		.history = hash_bytes(HASH_START, reading->history,
				      reading->history_count * sizeof(float)),
		.age = hash_text(HASH_START, reading->shown.age),
	};
	reading->refresh_ms = now_ms + MIN(reading->shown.changes_in_ms, UINT64_MAX - now_ms);
	return note_demand(reading, now_ms) | (is_new ? READING_NEW_VALUE : 0);
}

const char *reading_screen(const struct reading *reading)
{
	return reading->screen[0] ? reading->screen : READINGS_SCREEN;
}

const char *reading_owner(const struct reading *reading)
{
	size_t size = strlen(TOKEN_OWNER);

	return reading->owner + (strncmp(reading->owner, TOKEN_OWNER, size) == 0 ? size : 0);
}
