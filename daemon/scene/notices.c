#include "daemon/scene/notices.h"

#define URGENT_TURN_MS UINT64_C(3000)

/* The oldest of the highest rank, or NULL. A NULL owner is any. */
static const struct surface *first_notice(const struct scene *scene, const struct owner *owner)
{
	const struct surface *first = NULL;

	list_for_each(struct surface, surface, &scene->surfaces, link) {
		int lead = surface_rank(surface) - (first ? surface_rank(first) : 0);

		if ((!owner || surface->owner == owner) && screens_show(&scene->screens, surface) &&
		    (lead > 0 || (lead == 0 && first && surface->id < first->id)))
			first = surface;
	}
	return first;
}

/* Of an owner that may only draw, or NULL. */
static const struct surface *urgent_notice(const struct scene *scene, const struct owner *owner)
{
	const struct surface *first = owner->draw_only ? first_notice(scene, owner) : NULL;

	return first && surface_rank(first) == RANK_DRAW_ONLY_URGENT ? first : NULL;
}

/*
 * Owners that may only draw take turns with their urgent notices, so that none can keep another's
 * waiting. The newest begins. `next_ms` is then brought forward to the end of the turn.
 */
uint64_t notices_choose(struct scene *scene, uint64_t now_ms, uint64_t *next_ms)
{
	const struct surface *first = first_notice(scene, NULL);
	uint64_t count = 0, newest_id = 0, newest_index = 0, index = 0;

	if (!first || surface_rank(first) != RANK_DRAW_ONLY_URGENT)
		return first ? first->id : 0;
	list_for_each(struct owner, owner, &scene->owners.list, link) {
		const struct surface *notice = urgent_notice(scene, owner);

		if (notice && notice->id > newest_id) {
			newest_id = notice->id;
			newest_index = count;
		}
		count += notice != NULL;
	}
	if (count < 2)
		return first->id;
	/* After a short break they go on, or an owner could begin them again and again. */
	if (now_ms > scene->urgent_turns_end_ms)
		scene->urgent_turns_start_ms = now_ms - newest_index * URGENT_TURN_MS;
	scene->urgent_turns_end_ms = now_ms + 2 * URGENT_TURN_MS;

	uint64_t passed_ms = now_ms - scene->urgent_turns_start_ms;

	list_for_each(struct owner, owner, &scene->owners.list, link) {
		const struct surface *notice = urgent_notice(scene, owner);

		if (notice && index++ == passed_ms / URGENT_TURN_MS % count)
			first = notice;
	}
	*next_ms = time_earlier(*next_ms, now_ms + URGENT_TURN_MS - passed_ms % URGENT_TURN_MS);
	return first->id;
}
