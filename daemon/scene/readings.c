#include "daemon/scene/readings.h"

#include <stdlib.h>

#include "common/clock.h"

/* The program that shows the readings has one owner's share of screens for all of them. */
#define OWNER_SCREENS_MAX 64
/* Viewers hear of a graph that slides no more often than this. */
#define SLIDE_MS 1000
/* The wall clock may be set at any time, which changes what is shown as an age. */
#define WALL_CLOCK_MS 60000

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

struct reading *readings_find(const struct readings *readings, const struct owner *owner,
			      const char *name)
{
	return reading_find(&readings->list, owner, name);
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

		const struct reading *draft = reading_find(&drafts->list, NULL, reading->name);

		if (!draft || !(draft->drops || (draft->given & TRIPLANE_PUT_SCREEN)))
			screen_set_add(&set, reading->screen);
	}
	list_for_each(struct reading, draft, &drafts->list, link)
		if (draft->given & TRIPLANE_PUT_SCREEN)
			fits &= screen_set_add(&set, draft->screen);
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
		const struct reading *kept = old && !draft->drops ? old : draft;
		double min = (draft->given & TRIPLANE_PUT_MIN ? draft : kept)->value.meaning.min;
		double max = (draft->given & TRIPLANE_PUT_MAX ? draft : kept)->value.meaning.max;

		if (!old && draft->must_exist &&
		    check_foreign_drop(readings, owner, draft->name, error) < 0)
			return -1;
		if (min >= max)
			return error_set_code(
				error, TRIPLANE_ERROR_INVALID,
				"the minimum of \"%s\", %g, must be below its maximum, %g",
				draft->name, min, max);
		added += (int)draft->puts - (old != NULL);
		moves |= (draft->given & TRIPLANE_PUT_SCREEN) &&
			 (!old || strcmp(old->screen, draft->screen) != 0);
	}
	if (added > 0 && owner_check_room(owner, RESOURCE_READINGS, (uint64_t)added, error) < 0)
		return -1;
	return moves ? check_screens(readings, owner, drafts, error) : 0;
}

static void review_at(struct readings *readings, uint64_t when_ms)
{
	if (when_ms && (!readings->review_ms || when_ms < readings->review_ms))
		readings->review_ms = when_ms;
}

/* Judges its level, and plans the next review. True if that raises an alarm. */
static bool review(struct reading *reading, uint64_t now_ms)
{
	const struct meaning *meaning = &reading->value.meaning;
	uint64_t wall_ms = clock_wall_ms(), age_ms = reading_age_ms(reading, now_ms, wall_ms);
	uint64_t wait_ms = UINT64_MAX;
	struct shown shown;

	shown_make(&shown, &reading->value, age_ms, wall_ms);
	if (meaning->style == TRIPLANE_READING_AGE && (meaning->warn[0] || meaning->critical[0]))
		wait_ms = MIN(shown.changes_in_ms, WALL_CLOCK_MS);
	if (meaning->span_ms) {
		uint64_t step_ms = history_next_step_ms(&reading->history, age_ms);

		wait_ms = MIN(wait_ms, MAX(step_ms, SLIDE_MS));
	}
	reading->review_ms = wait_ms == UINT64_MAX ? 0 : now_ms + wait_ms;
	reading->level = shown.value_level;
	return alarm_review(&reading->alarm, &shown, !reading->owner->draw_only, now_ms);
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

/* It leaves the list that it is in. */
static void put_last(struct readings *readings, struct reading *reading)
{
	reading->id = ++readings->last_id;
	list_remove(&reading->link);
	list_append(&readings->list, &reading->link);
}

static struct reading *apply_put(struct readings *readings, struct owner *owner,
				 struct reading *draft, struct readings_news *news, uint64_t now_ms)
{
	struct reading *reading = readings_find(readings, owner, draft->name);

	if (!reading) {
		draft->owner = owner_hold(owner);
		owner_use(owner, RESOURCE_READINGS, 1);
		reading_begin(draft, now_ms);
		put_last(readings, draft);
		news->configured = true;
		return draft;
	}
	news->configured |= reading_update(reading, draft, now_ms);
	if (draft->given & TRIPLANE_PUT_LAST && reading->link.next != &readings->list) {
		put_last(readings, reading);
		readings->drop_revision = ++readings->revision;
		news->configured = true;
	}
	return reading;
}

struct readings_news readings_apply(struct readings *readings, struct owner *owner,
				    struct reading_drafts *drafts, uint64_t now_ms)
{
	uint64_t revision = readings->revision, review_ms = readings->review_ms;
	struct readings_news news = { 0 };

	list_for_each(struct reading, draft, &drafts->list, link) {
		news.configured |= draft->drops && apply_drop(readings, owner, draft);
		if (!draft->puts)
			continue;

		struct reading *reading = apply_put(readings, owner, draft, &news, now_ms);

		reading->revision = ++readings->revision;
		news.alarm |= review(reading, now_ms);
		review_at(readings, reading->review_ms);
		review_at(readings, reading->expires_ms);
	}
	drafts_discard(drafts);
	news.changed = readings->revision != revision;
	news.aged = readings->review_ms != review_ms;
	return news;
}

struct readings_news readings_settle(struct readings *readings, uint64_t now_ms)
{
	struct readings_news news = { 0 };

	if (!readings->review_ms || now_ms < readings->review_ms)
		return news;
	readings->review_ms = 0;
	list_for_each(struct reading, reading, &readings->list, link) {
		enum triplane_level level = reading->level;

		if (reading->expires_ms && reading->expires_ms <= now_ms) {
			remove_reading(readings, reading);
			news.changed = news.configured = true;
			continue;
		}
		if (reading->review_ms && reading->review_ms <= now_ms) {
			news.alarm |= review(reading, now_ms);
			if (reading->level != level || reading->history.span_ms) {
				reading->revision = ++readings->revision;
				news.aged = true;
			}
		}
		review_at(readings, reading->review_ms);
		review_at(readings, reading->expires_ms);
	}
	return news;
}
