/* Stacks the shown surfaces into a frame. */
#include "daemon/scene/compose.h"

#include <stdlib.h>

#include "daemon/draw/draw.h"

static void lay(struct bitmap *target, const struct surface *surface, bool lit)
{
	const union properties *properties = &surface->properties;

	if (!lit && properties->blink)
		return;
	draw_blend(target, properties->x, properties->y, content_picture(surface->content),
		   (enum blend)properties->blend);
	if (surface->content.grid) {
		struct canvas canvas = canvas_whole(target);
		struct rect cursor = grid_cursor_rect(surface->content.grid, lit);

		cursor.x += properties->x;
		cursor.y += properties->y;
		draw_fill(&canvas, cursor, INK_INVERT);
	}
}

/* The surfaces that matter to the picture. */
struct survey {
	/* Nothing below `bottom` is seen in either phase. */
	const struct surface *bottom, *top;
	const struct grid *grid;
	bool blinks;
};

static struct survey survey_scene(const struct scene *scene)
{
	const struct rect panel = { 0, 0, scene->width, scene->height };
	const struct surface *cover = NULL;
	struct survey survey = { 0 };

	list_for_each(struct surface, surface, &scene->surfaces, link) {
		const union properties *properties = &surface->properties;
		const struct grid *grid = surface->content.grid;
		struct rect seen = rect_intersect(surface_rect(surface), panel);

		if (!surface->shown || !seen.width)
			continue;
		/* The topmost never counts as a cover, since the picture under it is wanted too. */
		survey.bottom = cover ? cover : survey.bottom ? survey.bottom : surface;
		survey.top = surface;
		if (properties->blend == TRIPLANE_BLEND_OPAQUE && !properties->blink &&
		    seen.width == panel.width && seen.height == panel.height) {
			cover = surface;
			survey.grid = NULL;
			survey.blinks = false;
		}
		if (grid && properties->x == 0 && properties->y == 0)
			survey.grid = grid;
		survey.blinks |= properties->blink || (grid && grid->cursor.blink);
	}
	return survey;
}

/* All that is seen but the topmost surface. */
static struct bitmap *stack_under(const struct scene *scene, const struct survey *survey, bool lit)
{
	struct bitmap *picture = bitmap_create(scene->width, scene->height);

	for (const struct surface *surface = survey->bottom; picture && surface != survey->top;
	     surface = CONTAINER_OF(surface->link.next, struct surface, link))
		if (surface->shown)
			lay(picture, surface, lit);
	return picture;
}

static bool paint(struct frame *frame, const struct scene *scene, const struct survey *survey)
{
	frame->under = stack_under(scene, survey, true);
	frame->lit = frame->under ? bitmap_clone(frame->under) : NULL;
	frame->dark = survey->blinks ? stack_under(scene, survey, false) : NULL;
	frame->grid = survey->grid ? grid_clone(survey->grid) : NULL;
	frame->top_surface = survey->top->id;
	if (!frame->lit || (survey->blinks && !frame->dark) || (survey->grid && !frame->grid))
		return false;

	lay(frame->lit, survey->top, true);
	if (frame->dark)
		lay(frame->dark, survey->top, false);
	if (frame->dark && bitmap_equal(frame->dark, frame->lit)) {
		bitmap_destroy(frame->dark);
		frame->dark = NULL;
	}
	return true;
}

struct frame *compose_frame(const struct scene *scene)
{
	struct survey survey = survey_scene(scene);
	struct frame *frame = calloc(1, sizeof(*frame));

	if (!frame)
		return NULL;
	frame->screen = scene->screens.shown ? scene->screens.shown->id : 0;
	frame->backlight = scene->backlight;
	frame->power = scene->power;
	frame->reinits = scene->reinits;
	if (!survey.top)
		frame->lit = bitmap_create(scene->width, scene->height);
	if (survey.top ? paint(frame, scene, &survey) : frame->lit != NULL)
		return frame;
	frame_destroy(frame);
	return NULL;
}
