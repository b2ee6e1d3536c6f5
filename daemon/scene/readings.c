/* Readings: named values that programs report. */
#include "daemon/scene/readings.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include "common/clock.h"
#include "common/text/printable.h"

/* The program that shows the readings has one owner's share of screens for all of them. */
#define OWNER_SCREENS_MAX 64

void readings_init(struct readings *readings)
{
	*readings = (struct readings){ .revision = 1, .drop_revision = 1 };
	list_init(&readings->list);
}

static void remove_reading(struct readings *readings, struct reading *reading)
{
	readings->drop_revision = ++readings->revision;
	list_remove(&reading->link);
	owner_use(reading->owner, RESOURCE_READINGS, -1);
	owner_release(reading->owner);
	free(reading);
}

void readings_finish(struct readings *readings)
{
	list_for_each(struct reading, reading, &readings->list, link)
		remove_reading(readings, reading);
}

static struct reading *find(const struct list *list, const struct owner *owner, const char *name)
{
	list_for_each(struct reading, reading, list, link)
		if ((!owner || reading->owner == owner) && !strcmp(reading->name, name))
			return reading;
	return NULL;
}

struct reading *readings_find(const struct readings *readings, const struct owner *owner,
			      const char *name)
{
	return find(&readings->list, owner, name);
}

uint64_t reading_age_ms(const struct reading *reading, uint64_t now_ms, uint64_t wall_ms)
{
	uint64_t age_ms = (uint64_t)((int64_t)now_ms - reading->put_ms);

	if (reading->put_wall_ms && wall_ms > reading->put_wall_ms)
		return MAX(age_ms, wall_ms - reading->put_wall_ms);
	return age_ms;
}

struct wire_bytes history_pack(const struct history *history,
			       char bytes[TRIPLANE_MAX_HISTORY * sizeof(double)])
{
	for (size_t i = 0; i < history->count; i++)
		wire_store_f64(bytes + i * sizeof(double), history->numbers[i]);
	return (struct wire_bytes){ bytes, history->count * sizeof(double) };
}

static void history_append(struct history *history, const double *numbers, size_t count)
{
	size_t staying = MIN(history->count, TRIPLANE_MAX_HISTORY - count);

	memmove(history->numbers, history->numbers + history->count - staying,
		staying * sizeof(double));
	memcpy(history->numbers + staying, numbers, count * sizeof(double));
	history->count = staying + count;
}

/* False, with the history emptied, if its unit is not a multiple of the new one. */
static bool history_convert(struct history *history, const char *unit)
{
	struct number_reading factor = { .value = 1 };
	char one[sizeof(history->unit) + 2];
	struct error ignored;
	bool converts = true;

	if (!unit[0] || !strcmp(unit, history->unit))
		return true;
	snprintf(one, sizeof(one), "1 %s", history->unit);
	if (history->unit[0])
		converts = number_parse_measurement(one, unit, &factor, &ignored) == 0 &&
			   !strcmp(factor.unit, unit);
	if (!converts)
		history->count = 0;
	for (size_t i = 0; i < history->count; i++) {
		double converted = history->numbers[i] * factor.value;

		history->numbers[i] = isfinite(converted) ? converted : NAN;
	}
	snprintf(history->unit, sizeof(history->unit), "%s", unit);
	return converts;
}

static bool copy_text(char *to, const char *from)
{
	bool differs = strcmp(to, from) != 0;

	memcpy(to, from, strlen(from) + 1);
	return differs;
}

static bool copy_number(double *to, double from)
{
	bool differs = *to != from && !(isnan(*to) && isnan(from));

	*to = from;
	return differs;
}

/* True if that changes any. */
static bool copy_options(struct reading_options *to, const struct reading_options *from,
			 unsigned int given)
{
	uint32_t stale_ms = to->stale_ms;
	uint8_t style = to->style;
	bool changed = false;

	changed |= (given & TRIPLANE_PUT_LABEL) && copy_text(to->label, from->label);
	changed |= (given & TRIPLANE_PUT_UNIT) && copy_text(to->unit, from->unit);
	changed |= (given & TRIPLANE_PUT_ICON) && copy_text(to->icon, from->icon);
	changed |= (given & TRIPLANE_PUT_SCREEN) && copy_text(to->screen, from->screen);
	changed |= (given & TRIPLANE_PUT_MIN) && copy_number(&to->min, from->min);
	changed |= (given & TRIPLANE_PUT_MAX) && copy_number(&to->max, from->max);
	if (given & TRIPLANE_PUT_STYLE)
		to->style = from->style;
	if (given & TRIPLANE_PUT_STALE)
		to->stale_ms = from->stale_ms;
	return changed || to->style != style || to->stale_ms != stale_ms;
}

static int read_options(struct reading_options *options, const struct wire_put *put,
			struct error *error)
{
	options->style = put->style;
	options->min = put->min;
	options->max = put->max;
	options->stale_ms = put->stale_ms;
	if (put->given >= 2 * TRIPLANE_PUT_REPEATED || put->style > TRIPLANE_READING_GRAPH)
		return error_set_code(error, TRIPLANE_ERROR_INVALID,
				      "the put has a field or a style that is not known");
	if (isinf(put->min) || isinf(put->max))
		return error_set_code(error, TRIPLANE_ERROR_INVALID,
				      "a reading's minimum and maximum cannot be infinite");
	if (name_read(options->label, put->label.data, put->label.size, "a label", error) < 0 ||
	    name_read(options->unit, put->unit.data, put->unit.size, "a unit", error) < 0 ||
	    name_read(options->icon, put->icon.data, put->icon.size, "an icon's name", error) < 0)
		return -1;
	return name_read(options->screen, put->screen.data, put->screen.size, "a screen's name",
			 error);
}

static int check_value(struct wire_bytes value, struct error *error)
{
	if (value.size > TRIPLANE_MAX_VALUE)
		return error_set_code(error, TRIPLANE_ERROR_INVALID,
				      "a reading's value may have %d bytes, and this has %zu",
				      TRIPLANE_MAX_VALUE, value.size);
	if (!printable_check(value.data, value.size))
		return error_set_code(error, TRIPLANE_ERROR_INVALID,
				      "a reading's value must be UTF-8 with no control characters");
	return 0;
}

static void add_value(struct reading *draft, struct wire_bytes bytes, bool repeated)
{
	char value[sizeof(draft->value)];
	bool is_first = !draft->history.count;

	snprintf(value, sizeof(value), "%.*s", (int)bytes.size, bytes.size ? bytes.data : "");

	struct number_reading number = number_parse_reading(value);
	bool differs = copy_text(draft->value, number.kind == NUMBER_NO_VALUE ? "" : value);

	if (repeated && !is_first && !differs)
		return;
	draft->repeated = repeated && is_first;
	draft->restarts |= !history_convert(&draft->history, number.unit);
	history_append(&draft->history, &number.value, 1);
}

static void clear_draft(struct reading *draft)
{
	draft->options = (struct reading_options){ .min = NAN, .max = NAN };
	draft->value[0] = draft->history.unit[0] = '\0';
	draft->history.count = draft->given = 0;
	draft->puts = draft->restarts = false;
}

static struct reading *get_draft(struct reading_drafts *drafts, const struct owner *owner,
				 struct wire_bytes wanted, struct error *error)
{
	uint64_t limit = owner->all->limits[RESOURCE_READINGS];
	char name[NAME_SIZE];

	if (name_read_required(name, wanted.data, wanted.size, "a reading's name", error) < 0)
		return NULL;

	struct reading *draft = find(&drafts->list, NULL, name);

	if (draft)
		return draft;
	/* Enough to drop all that there are, and to put as many new ones. */
	if (drafts->count >= owner->all->used[RESOURCE_READINGS] + limit) {
		error_format(error, TRIPLANE_ERROR_LIMIT,
			     "one commit names more readings than limits.readings, %zu, allows",
			     (size_t)limit);
		return NULL;
	}
	draft = calloc(1, sizeof(*draft));
	if (!draft) {
		error_out_of_memory(error, "a reading");
		return NULL;
	}
	memcpy(draft->name, name, NAME_SIZE);
	clear_draft(draft);
	list_append(&drafts->list, &draft->link);
	drafts->count++;
	return draft;
}

int drafts_put(struct reading_drafts *drafts, const struct owner *owner, const struct wire_put *put,
	       struct error *error)
{
	struct reading_options options;

	if (read_options(&options, put, error) < 0 || check_value(put->value, error) < 0)
		return -1;

	struct reading *draft = get_draft(drafts, owner, put->name, error);

	if (!draft)
		return -1;
	draft->puts = true;
	draft->given |= put->given;
	copy_options(&draft->options, &options, put->given);
	if (put->given & TRIPLANE_PUT_VALUE)
		add_value(draft, put->value, put->given & TRIPLANE_PUT_REPEATED);
	return 0;
}

int drafts_drop(struct reading_drafts *drafts, const struct owner *owner,
		const struct wire_drop *drop, struct error *error)
{
	struct reading *draft = get_draft(drafts, owner, drop->name, error);

	if (!draft)
		return -1;
	draft->must_exist |= !draft->puts && !(drop->flags & TRIPLANE_DROP_IF_PRESENT);
	draft->drops = true;
	clear_draft(draft);
	return 0;
}

void drafts_discard(struct reading_drafts *drafts)
{
	list_for_each(struct reading, draft, &drafts->list, link)
		free(draft);
	list_init(&drafts->list);
	drafts->count = 0;
}

/* For a drop of a name that the owner does not have. */
static int check_foreign_drop(const struct readings *readings, const struct owner *owner,
			      const char *name, struct error *error)
{
	const struct reading *other = readings_find(readings, NULL, name);

	if (!other)
		return error_set_code(error, TRIPLANE_ERROR_NOT_FOUND,
				      "there is no reading named \"%s\"", name);
	if (owner->root)
		return 0;
	return error_set_code(error, TRIPLANE_ERROR_DENIED,
			      "the reading \"%s\" belongs to %s, not to %s", name,
			      other->owner->name, owner->name);
}

struct screen_set {
	const char *names[OWNER_SCREENS_MAX];
	size_t count;
};

/* False if there is no room for it. */
static bool screen_set_add(struct screen_set *set, const char *name)
{
	for (size_t i = 0; i < set->count; i++)
		if (!strcmp(set->names[i], name))
			return true;
	if (set->count == OWNER_SCREENS_MAX)
		return false;
	set->names[set->count++] = name;
	return true;
}

static int check_screens(const struct readings *readings, const struct owner *owner,
			 const struct reading_drafts *drafts, struct error *error)
{
	struct screen_set set = { .count = 0 };
	bool fits = true;

	list_for_each(struct reading, reading, &readings->list, link) {
		if (reading->owner != owner)
			continue;

		const struct reading *draft = find(&drafts->list, NULL, reading->name);

		if (!draft || !(draft->drops || (draft->given & TRIPLANE_PUT_SCREEN)))
			screen_set_add(&set, reading->options.screen);
	}
	list_for_each(struct reading, draft, &drafts->list, link)
		if (draft->given & TRIPLANE_PUT_SCREEN)
			fits &= screen_set_add(&set, draft->options.screen);
	if (fits)
		return 0;
	return error_set_code(error, TRIPLANE_ERROR_LIMIT,
			      "the readings of %s may be on at most %d screens", owner->name,
			      OWNER_SCREENS_MAX);
}

int readings_check(const struct readings *readings, const struct owner *owner,
		   const struct reading_drafts *drafts, struct error *error)
{
	bool moves = false;
	int added = 0;

	list_for_each(struct reading, draft, &drafts->list, link) {
		const struct reading *old = readings_find(readings, owner, draft->name);
		struct reading_options options = (old && !draft->drops ? old : draft)->options;

		if (!old && draft->must_exist &&
		    check_foreign_drop(readings, owner, draft->name, error) < 0)
			return -1;
		copy_options(&options, &draft->options, draft->given & ~TRIPLANE_PUT_SCREEN);
		if (options.min >= options.max)
			return error_set_code(
				error, TRIPLANE_ERROR_INVALID,
				"the minimum of \"%s\", %g, must be below its maximum, %g",
				draft->name, options.min, options.max);
		added += (int)draft->puts - (old != NULL);
		moves |= (draft->given & TRIPLANE_PUT_SCREEN) &&
			 (!old || strcmp(old->options.screen, draft->options.screen) != 0);
	}
	if (added > 0 && owner_check_room(owner, RESOURCE_READINGS, (uint64_t)added, error) < 0)
		return -1;
	return moves ? check_screens(readings, owner, drafts, error) : 0;
}

static void apply_value(struct reading *reading, const struct reading *draft, uint64_t now_ms)
{
	static const double gap = NAN;
	struct history *history = &reading->history;

	if (!copy_text(reading->value, draft->value) && draft->repeated)
		return;
	if (draft->restarts)
		history->count = 0;
	history_convert(history, draft->history.unit);
	if (history->count && !isnan(history->numbers[history->count - 1]) &&
	    reading_is_stale(reading, reading_age_ms(reading, now_ms, clock_wall_ms())))
		history_append(history, &gap, 1);
	history_append(history, draft->history.numbers, draft->history.count);
	reading->put_ms = (int64_t)now_ms;
	reading->put_wall_ms = 0;
}

/* True if it removed any. */
static bool apply_drop(struct readings *readings, const struct owner *owner,
		       const struct reading *draft)
{
	bool any_owner = draft->must_exist && !readings_find(readings, owner, draft->name);
	uint64_t before = readings->revision;

	list_for_each(struct reading, reading, &readings->list, link)
		if ((any_owner || reading->owner == owner) && !strcmp(reading->name, draft->name))
			remove_reading(readings, reading);
	return readings->revision != before;
}

/* The draft itself becomes the reading. */
static void add_reading(struct readings *readings, struct owner *owner, struct reading *draft,
			uint64_t now_ms)
{
	draft->owner = owner_hold(owner);
	draft->id = ++readings->last_id;
	draft->revision = ++readings->revision;
	draft->put_ms = (int64_t)now_ms;
	list_remove(&draft->link);
	list_append(&readings->list, &draft->link);
	owner_use(owner, RESOURCE_READINGS, 1);
}

bool readings_apply(struct readings *readings, struct owner *owner, struct reading_drafts *drafts,
		    uint64_t now_ms)
{
	bool more_than_values = false;

	list_for_each(struct reading, draft, &drafts->list, link) {
		more_than_values |= draft->drops && apply_drop(readings, owner, draft);
		if (!draft->puts)
			continue;

		struct reading *reading = readings_find(readings, owner, draft->name);

		if (!reading) {
			add_reading(readings, owner, draft, now_ms);
			more_than_values = true;
			continue;
		}
		if (draft->given & TRIPLANE_PUT_VALUE)
			apply_value(reading, draft, now_ms);
		more_than_values |= copy_options(&reading->options, &draft->options, draft->given);
		reading->revision = ++readings->revision;
	}
	drafts_discard(drafts);
	return more_than_values;
}
