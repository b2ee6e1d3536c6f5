#include "daemon/scene/notices.h"

#define URGENT_TURN_MS UINT64_C(3000)
/* How long one notice, with all its pages, may keep the other owners waiting. */
#define TURN_MS 60000

/* When a notice ends, the rest of its owner's go behind all that are waiting. */
static uint64_t place_in_queue(const struct surface *surface)
{
	return MAX(surface->id, surface->owner->notice_place);
}

static bool comes_before(const struct surface *a, const struct surface *b)
{
	if (surface_rank(a) != surface_rank(b))
		return surface_rank(a) > surface_rank(b);
	if (place_in_queue(a) != place_in_queue(b))
		return place_in_queue(a) < place_in_queue(b);
	return a->id < b->id;
}

/* NULL for none. A NULL owner is any. */
static struct surface *first_notice(const struct scene *scene, const struct owner *owner)
{
	struct surface *first = NULL;

	list_for_each(struct surface, surface, &scene->surfaces, link)
		if (surface->properties.queue && (!owner || surface->owner == owner) &&
		    screens_show(&scene->screens, surface) &&
		    (!first || comes_before(surface, first)))
			first = surface;
	return first;
}

static void pass_turn_on(struct scene *scene, struct owner *owner, uint64_t now_ms)
{
	const struct surface *next = first_notice(scene, owner);

	owner->notice_ended = false;
	if (next && next->is_further_page && now_ms < owner->notice_turn_ms + TURN_MS)
		return;
	owner->notice_place = ++scene->last_surface_id;
	owner->notice_turn_ms = 0;
}

static bool keeps_another_waiting(const struct scene *scene, const struct surface *notice)
{
	list_for_each(struct surface, other, &scene->surfaces, link)
		if (other->properties.queue && other->owner != notice->owner &&
		    surface_rank(other) == surface_rank(notice) &&
		    screens_show(&scene->screens, other))
			return true;
	return false;
}

/* When a notice that will not end soon gives way to another owner's, or 0. It comes back later. */
static uint64_t end_of_turn(const struct scene *scene, const struct surface *notice,
			    uint64_t now_ms)
{
	uint32_t left_ms = notice ? surface_ttl_ms(notice, now_ms) : 0;

	if (!notice || !notice->owner->notice_turn_ms || (left_ms && left_ms <= TURN_MS) ||
	    !keeps_another_waiting(scene, notice))
		return 0;
	return MAX(notice->owner->notice_turn_ms + TURN_MS, scene->screens.still_until_ms);
}

/* Of an owner that may only draw, or NULL. */
static struct surface *urgent_notice(const struct scene *scene, const struct owner *owner)
{
	struct surface *first = owner->draw_only ? first_notice(scene, owner) : NULL;

	return first && surface_rank(first) == RANK_DRAW_ONLY_URGENT ? first : NULL;
}

/*
 * Owners that may only draw share the time of their urgent notices, so that none can keep another's
 * waiting. The newest begins. `next_ms` is then brought forward to the end of the turn.
 */
static struct surface *share_urgent_time(struct scene *scene, struct surface *first,
					 uint64_t now_ms, uint64_t *next_ms)
{
	uint64_t count = 0, newest_id = 0, newest_index = 0, index = 0;

	list_for_each(struct owner, owner, &scene->owners.list, link) {
		const struct surface *notice = urgent_notice(scene, owner);

		if (notice && notice->id > newest_id) {
			newest_id = notice->id;
			newest_index = count;
		}
		count += notice != NULL;
	}
	if (count < 2 || scene->screens.still_until_ms)
		return first;
	/* After a short break they go on, or an owner could begin them again and again. */
	if (now_ms > scene->urgent_turns_end_ms)
		scene->urgent_turns_start_ms = now_ms - newest_index * URGENT_TURN_MS;
	scene->urgent_turns_end_ms = now_ms + 2 * URGENT_TURN_MS;

	uint64_t passed_ms = now_ms - scene->urgent_turns_start_ms;

	list_for_each(struct owner, owner, &scene->owners.list, link) {
		struct surface *notice = urgent_notice(scene, owner);

		if (notice && index++ == passed_ms / URGENT_TURN_MS % count)
			first = notice;
	}
	*next_ms = time_earlier(*next_ms, now_ms + URGENT_TURN_MS - passed_ms % URGENT_TURN_MS);
	return first;
}

static void note_urgency(struct scene *scene, struct surface *notice, uint64_t now_ms)
{
	scene->urgent_since_ms = 0;
	if (!notice || surface_rank(notice) < RANK_DRAW_ONLY_URGENT)
		return;
	if (!notice->urgent_since_ms) {
		notice->urgent_since_ms = now_ms;
		scene->alarms++;
	}
	scene->urgent_since_ms = notice->urgent_since_ms;
}

uint64_t notices_choose(struct scene *scene, uint64_t now_ms, uint64_t *next_ms)
{
	list_for_each(struct owner, owner, &scene->owners.list, link)
		if (owner->notice_ended)
			pass_turn_on(scene, owner, now_ms);

	struct surface *notice = first_notice(scene, NULL);
	uint64_t end_ms = end_of_turn(scene, notice, now_ms);

	if (end_ms && now_ms >= end_ms) {
		pass_turn_on(scene, notice->owner, now_ms);
		notice = first_notice(scene, NULL);
	}
	if (notice && surface_rank(notice) == RANK_DRAW_ONLY_URGENT)
		notice = share_urgent_time(scene, notice, now_ms, next_ms);
	else if (notice && surface_rank(notice) < RANK_DRAW_ONLY_URGENT &&
		 scene->screens.alarm_ends_ms)
		notice = NULL;
	if (notice && !notice->owner->notice_turn_ms)
		notice->owner->notice_turn_ms = now_ms;
	*next_ms = time_earlier(*next_ms, end_of_turn(scene, notice, now_ms));
	note_urgency(scene, notice, now_ms);
	return notice ? notice->id : 0;
}
