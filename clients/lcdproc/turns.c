#include "clients/lcdproc/turns.h"

void turns_expire(struct model *model)
{
	if (turns_expiry_ms(model) <= model->now_ms)
		screen_destroy(model->shown);
}

uint64_t turns_expiry_ms(const struct model *model)
{
	const struct screen *shown = model->shown;

	return shown && shown->expires ? model->now_ms + shown->life_ms : NEVER;
}

struct screen *turns_next(struct model *model)
{
	struct list *start = model->shown ? &model->shown->link : &model->screens, *link = start;
	struct screen *best = NULL;

	do {
		struct screen *screen;

		link = link->next;
		if (link == &model->screens)
			continue;
		screen = CONTAINER_OF(link, struct screen, link);
		if (screen->priority > (best ? best->priority : PRIORITY_HIDDEN))
			best = screen;
	} while (link != start);
	return best;
}

static uint64_t turn_end_ms(const struct model *model)
{
	if (!turns_rotate(model->shown->priority))
		return NEVER;
	return model->shown_at_ms + (uint64_t)turns_duration_ticks(model->shown) * TICK_MS;
}

uint64_t turns_take(struct model *model)
{
	struct screen *next = turns_next(model);

	if (!next || !model->shown || next->priority > model->shown->priority ||
	    turn_end_ms(model) <= model->now_ms)
		model_show(model, next);
	return model->shown && turns_next(model) != model->shown ? turn_end_ms(model) : NEVER;
}
