/* Stacks the shown surfaces into a frame. */
#include "daemon/scene/compose.h"

#include <stdlib.h>

#include "daemon/draw/draw.h"

static void paint_surface(const struct canvas *canvas, const struct surface *surface, bool lit)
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

/* A copy of `base` with `area` blank, or with no base a blank picture. False for no memory. */
static bool begin_picture(const struct scene *scene, const struct bitmap *base, struct rect area,
			  struct bitmap **picture, struct canvas *canvas)
{
	*picture = base ? bitmap_clone(base) : bitmap_create(scene->width, scene->height);
	if (!*picture)
		return false;
	*canvas = canvas_whole(*picture);
	if (base) {
		*canvas = canvas_clip(canvas, area);
		draw_fill(canvas, canvas->clip, INK_CLEAR);
	}
	return true;
}

/* All of the frame's pictures come from one pass over the surfaces, which may be many. */
static bool paint(struct frame *frame, const struct scene *scene, const struct frame *last)
{
	const struct survey survey = survey_scene(scene);
	const struct surface *top = survey.top;
	struct canvas lit, dark = { 0 };

	if (!top)
		return begin_picture(scene, NULL, scene->damage, &frame->lit, &lit);

	const struct rect area = rect_union(scene->damage, top->seen);

	if (!begin_picture(scene, last->lit, area, &frame->lit, &lit) ||
	    (survey.blinks &&
	     !begin_picture(scene, last->dark ? last->dark : last->lit, area, &frame->dark, &dark)))
		return false;
	for (const struct list *link = &survey.bottom->link; link != top->link.next;
	     link = link->next) {
		const struct surface *surface = CONTAINER_OF(link, struct surface, link);

		if (surface == top)
			frame->under = bitmap_clone(frame->lit);
		paint_surface(&lit, surface, true);
		if (survey.blinks)
			paint_surface(&dark, surface, false);
	}
	frame->top_surface = top->id;
	frame->grid = survey.grid ? grid_clone(survey.grid) : NULL;
	if (!frame->under || (survey.grid && !frame->grid))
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
	frame->alarms = scene->alarms;
	if (paint(frame, scene, last))
		return frame;
	frame_destroy(frame);
	return NULL;
}
