#include "clients/lcdproc/views.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "clients/lcdproc/render.h"
#include "clients/lcdproc/turns.h"

/* The daemon gives turns at every priority, so a screen that must not give way gets a long one. */
#define ENDLESS_DWELL_MS (24 * 60 * 60 * 1000)

struct view {
	struct list link;
	/* Of the screen that it shows. */
	uint64_t serial;
	/* Of the daemon's screen. */
	char name[TRIPLANE_MAX_NAME];
	int priority;
	uint32_t dwell_ms;
	struct triplane_surface *surface;
	/* What the surface holds. */
	struct cells *cells;
};

static const int priorities[] = {
	[PRIORITY_HIDDEN] = TRIPLANE_PRIORITY_HIDDEN,
	[PRIORITY_BACKGROUND] = TRIPLANE_PRIORITY_BACKGROUND,
	[PRIORITY_INFO] = TRIPLANE_PRIORITY_NORMAL,
	[PRIORITY_FOREGROUND] = TRIPLANE_PRIORITY_FOREGROUND,
	[PRIORITY_ALERT] = TRIPLANE_PRIORITY_ALERT,
	[PRIORITY_INPUT] = TRIPLANE_PRIORITY_ALERT + 16,
	[PRIORITY_MENU] = TRIPLANE_PRIORITY_ALERT + 32,
};

int views_init(struct views *views, struct triplane *triplane, const struct options *options,
	       struct error *error)
{
	*views = (struct views){ .triplane = triplane, .options = options };
	list_init(&views->list);
	if (format_choose(&views->format, triplane, options, error) < 0)
		return -1;
	views->spare = cells_create(views->format.grid);
	return views->spare ? 0 : error_set(error, "out of memory");
}

static void destroy_view(struct views *views, struct view *view)
{
	triplane_surface_close(view->surface);
	views->staged = true;
	list_remove(&view->link);
	free(view->cells);
	free(view);
}

void views_clear(struct views *views)
{
	list_for_each(struct view, view, &views->list, link)
		destroy_view(views, view);
}

void views_finish(struct views *views)
{
	views_clear(views);
	free(views->spare);
	views->spare = NULL;
}

static struct view *find_by_name(const struct views *views, const char *name)
{
	list_for_each(struct view, view, &views->list, link)
		if (strcmp(view->name, name) == 0)
			return view;
	return NULL;
}

static struct view *find_by_serial(const struct views *views, uint64_t serial)
{
	list_for_each(struct view, view, &views->list, link)
		if (view->serial == serial)
			return view;
	return NULL;
}

struct screen *views_find_screen(const struct views *views, const struct model *model,
				 const char *name)
{
	const struct view *view = find_by_name(views, name);

	return view ? model_find_screen(model, view->serial) : NULL;
}

/* A name that can be typed after "triplane screen". Clients may use the same ids as each other. */
static void name_view(const struct views *views, struct view *view, const char *id)
{
	static const char plain[] =
		"ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789-_.";
	int length = snprintf(view->name, sizeof(view->name), "lcdproc-%.64s", id);

	for (int i = 0; i < length; i++)
		if (!strchr(plain, view->name[i]))
			view->name[i] = '_';
	for (int number = 2; find_by_name(views, view->name); number++)
		snprintf(view->name + length, sizeof(view->name) - length, "-%d", number);
}

static struct view *create_view(struct views *views, const struct screen *screen)
{
	const struct box *box = &views->format.box;
	struct view *view = calloc(1, sizeof(*view));

	if (view)
		view->cells = cells_create(views->format.grid);
	if (!view || !view->cells) {
		free(view);
		return NULL;
	}
	name_view(views, view, screen->id);
	view->serial = screen->serial;
	view->priority = -1;
	view->surface = triplane_surface_create(views->triplane, box->width, box->height);
	triplane_surface_move(view->surface, box->x, box->y);
	triplane_surface_set(view->surface, TRIPLANE_PROPERTY_Z, views->options->z);
	triplane_surface_assign(view->surface,
				views->options->boxed ? views->options->screen : view->name);
	list_append(&views->list, &view->link);
	return view;
}

static void configure_screen(struct views *views, struct view *view, const struct screen *screen)
{
	int priority = priorities[screen->priority];
	uint32_t dwell_ms = ENDLESS_DWELL_MS;

	if (turns_rotate(screen->priority))
		dwell_ms = MIN(screen->duration_ticks * TICK_MS, ENDLESS_DWELL_MS);
	if (priority != view->priority || dwell_ms != view->dwell_ms)
		triplane_screen_configure(views->triplane, view->name, priority, dwell_ms);
	view->priority = priority;
	view->dwell_ms = dwell_ms;
}

/* `view` is NULL for a screen that has none yet. */
static bool show_screen(struct views *views, struct view *view, const struct model *model,
			struct screen *screen)
{
	struct cells *cells = views->spare;

	if (view && !screen->changed && !(screen == model->shown && view->cells->moving))
		return true;
	if (!view)
		view = create_view(views, screen);
	if (!view)
		return false;
	if (!views->options->boxed)
		configure_screen(views, view, screen);
	render_screen(cells, model, screen, model_tick(model, screen));
	if (!paint_page(view->surface, &views->format, view->cells, cells))
		return false;
	views->spare = view->cells;
	view->cells = cells;
	views->staged = true;
	views->moving |= screen == model->shown && cells->moving;
	screen->changed = false;
	return true;
}

/* The one surface stays from turn to turn, and so keeps its place among others of its z. */
static bool update_box(struct views *views, struct model *model)
{
	struct view *view = list_first(&views->list, struct view, link);
	struct screen *screen = model->shown ? model->shown : turns_next(model);

	if (!screen)
		views_clear(views);
	else if (view && view->serial != screen->serial) {
		view->serial = screen->serial;
		screen->changed = true;
	}
	return !screen || show_screen(views, view, model, screen);
}

bool views_update(struct views *views, struct model *model)
{
	views->moving = false;
	if (views->options->boxed)
		return update_box(views, model);
	list_for_each(struct view, view, &views->list, link)
		if (!model_find_screen(model, view->serial))
			destroy_view(views, view);
	list_for_each(struct screen, screen, &model->screens, link)
		if (!show_screen(views, find_by_serial(views, screen->serial), model, screen))
			return false;
	return true;
}
