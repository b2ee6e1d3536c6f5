/* Stacks the shown surfaces into a frame. */
#include "daemon/scene/compose.h"

#include <stdlib.h>

#include "daemon/draw/draw.h"

static void lay(const struct canvas *canvas, const struct surface *surface, bool lit)
{
	const union properties *properties = &surface->properties;

	if (!rect_intersect(surface->seen, canvas->clip).width || (!lit && properties->blink))
		return;
	draw_bitmap(canvas, properties->x, properties->y, content_picture(surface->content),
		    ink_of_blend(properties->blend));
	if (surface->content.grid) {
		struct rect cursor = grid_cursor_rect(surface->content.grid, lit);

		cursor.x += properties->x;
		cursor.y += properties->y;
		draw_fill(canvas, cursor, INK_INVERT);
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
	const struct surface *cover = NULL;
	struct survey survey = { 0 };

	list_for_each(struct surface, surface, &scene->surfaces, link) {
		const union properties *properties = &surface->properties;
		const struct grid *grid = surface->content.grid;
		struct rect seen = surface->seen;

		if (!seen.width)
			continue;
		/* The topmost never counts as a cover, since the picture under it is wanted too. */
		survey.bottom = cover ? cover : survey.bottom ? survey.bottom : surface;
		survey.top = surface;
		if (properties->blend == TRIPLANE_BLEND_OPAQUE && !properties->blink &&
		    seen.width == scene->width && seen.height == scene->height) {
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

/* A copy of `base`, in which `area` shows the stack from survey->bottom up to, but not, `end`. */
static struct bitmap *repaint(const struct scene *scene, const struct survey *survey,
			      const struct bitmap *base, struct rect area, const struct list *end,
			      bool lit)
{
	struct bitmap *picture =
		base ? bitmap_clone(base) : bitmap_create(scene->width, scene->height);

	if (!picture)
		return NULL;

	struct canvas canvas = canvas_whole(picture);

	if (base)
		canvas = canvas_clip(&canvas, area);
	draw_fill(&canvas, canvas.clip, INK_CLEAR);
	for (const struct list *link = survey->bottom ? &survey->bottom->link : end; link != end;
	     link = link->next)
		lay(&canvas, CONTAINER_OF(link, struct surface, link), lit);
	return picture;
}

static bool paint(struct frame *frame, const struct scene *scene, const struct frame *last)
{
	const struct survey survey = survey_scene(scene);
	const struct surface *top = survey.top;

	frame->lit = repaint(scene, &survey, last->lit, scene->damage, &scene->surfaces, true);
	if (!frame->lit || !top)
		return frame->lit;

	frame->under = repaint(scene, &survey, frame->lit, top->seen, &top->link, true);
	frame->top_surface = top->id;
	frame->grid = survey.grid ? grid_clone(survey.grid) : NULL;
	if (survey.blinks)
		frame->dark = repaint(scene, &survey, last->dark ? last->dark : last->lit,
				      scene->damage, &scene->surfaces, false);
	if (!frame->under || (survey.blinks && !frame->dark) || (survey.grid && !frame->grid))
		return false;

	if (frame->dark && bitmap_equal(frame->dark, frame->lit)) {
		bitmap_destroy(frame->dark);
		frame->dark = NULL;
	}
	return true;
}

struct frame *compose_frame(const struct scene *scene, const struct frame *last)
{
	struct frame *frame = calloc(1, sizeof(*frame));

	if (!frame)
		return NULL;
	frame->screen = scene->screens.shown ? scene->screens.shown->id : 0;
	frame->backlight = scene->backlight;
	frame->has_contrast = scene->contrast != TRIPLANE_CONTRAST_DEFAULT;
	frame->contrast = frame->has_contrast ? scene->contrast : 0;
	frame->power = scene->power;
	frame->reinits = scene->reinits;
	if (paint(frame, scene, last))
		return frame;
	frame_destroy(frame);
	return NULL;
}
