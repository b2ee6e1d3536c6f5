#include "clients/lcdproc/display.h"

#include <stdio.h>
#include <string.h>

#include "clients/lcdproc/render.h"
#include "clients/lcdproc/turns.h"
#include "common/clock.h"

#define MAX_SCREENS 128
#define RETRY_MS 2000

/* So many that no client can take the bridge over the daemon's limits, and stop the others. */
static int count_screens_allowed(const struct triplane_info *info, const struct box *box)
{
	/* A surface that is being drawn on counts twice, and rows may be padded. */
	uint64_t bytes = 2 * (uint64_t)(box->width / 8 + 8) * box->height;
	int64_t surfaces = MIN(info->max_surfaces, info->max_memory / bytes);

	/* One is the menu's. */
	return CLAMP(surfaces - 1, 1, MAX_SCREENS);
}

/* In a commit of its own: the daemon may let this client draw, and yet refuse it this. */
static void set_dark(struct display *display, struct triplane *triplane, bool dark)
{
	if (dark == display->dark)
		return;
	display->dark = dark;
	triplane_control(triplane, TRIPLANE_CONTROL_BACKLIGHT, !dark);
	if (triplane_commit(triplane, TRIPLANE_WAIT_APPLIED) < 0 && triplane_is_connected(triplane))
		log_warning(display->log, "cannot set the backlight: %s; see --no-backlight",
			    triplane_error_text(triplane));
}

static void note_event(struct display *display)
{
	model_set_time(display->model, clock_now_ms());
	display->has_events = true;
}

static int connected(void *data, struct triplane *triplane, struct error *error)
{
	struct display *display = data;
	const struct options *options = display->options;

	note_event(display);
	display->claims = (struct claims){ 0 };
	display->shown[0] = '\0';
	display->retry_ms = 0;
	if (views_init(&display->views, triplane, options, error) < 0)
		return -1;
	if (triplane_subscribe(triplane, TRIPLANE_EVENT_SCREEN | TRIPLANE_EVENT_KEY) < 0)
		return link_failure(triplane, error);
	display->model->grid = display->views.format.grid;
	display->model->max_screens = options->boxed
					      ? MAX_SCREENS
					      : count_screens_allowed(triplane_get_info(triplane),
								      &display->views.format.box);
	menu_refresh(display->model, NULL);
	set_dark(display, triplane, false);
	return 0;
}

static void disconnected(void *data)
{
	struct display *display = data;

	note_event(display);
	views_finish(&display->views);
	model_show(display->model, NULL);
}

/* Returns whether that changed anything. */
static bool follow_daemon(struct display *display)
{
	struct model *model = display->model;
	struct screen *before = model->shown;

	if (!display->options->boxed)
		model_show(model, views_find_screen(&display->views, model, display->shown));
	return model->shown != before;
}

static void handle_event(void *data, const struct triplane_event *event)
{
	struct display *display = data;

	note_event(display);
	if (event->type == TRIPLANE_EVENT_SCREEN) {
		snprintf(display->shown, sizeof(display->shown), "%s", event->screen);
		follow_daemon(display);
	} else if (event->type == TRIPLANE_EVENT_KEY && event->action != TRIPLANE_ACTION_UP) {
		claims_press(display->model, event->key);
	}
}

int display_init(struct display *display, struct model *model, const struct options *options,
		 struct log *log, struct error *error)
{
	static const struct link_handler handler = { connected, handle_event, disconnected };

	*display = (struct display){ .model = model, .options = options, .log = log };
	display->link =
		link_create(options->server, "triplane-lcdproc", &handler, display, log, error);
	if (!display->link)
		return -1;
	if (link_connect(display->link, error) < 0 && error->code < TRIPLANE_ERROR_CONNECT)
		return -1;
	return 0;
}

void display_finish(struct display *display)
{
	struct triplane *triplane = display->link ? link_get(display->link) : NULL;

	if (triplane) {
		views_finish(&display->views);
		set_dark(display, triplane, false);
	}
	link_destroy(display->link);
}

/* Returns whether the backlight is blinking. */
static bool update_backlight(struct display *display, struct triplane *triplane)
{
	const struct screen *shown = display->model->shown;
	enum backlight wish = BACKLIGHT_OPEN;
	bool moving = false;

	if (shown && display->options->backlight)
		wish = render_backlight(shown, model_tick(display->model, shown), &moving);
	set_dark(display, triplane, wish == BACKLIGHT_OFF);
	return moving;
}

/* After a failure nobody knows what the surfaces hold, so they are all made again. */
static bool update_views(struct display *display, struct triplane *triplane)
{
	struct views *views = &display->views;
	bool complete = views_update(views, display->model);

	if (complete && (!views->staged || triplane_commit(triplane, TRIPLANE_WAIT_APPLIED) == 0)) {
		views->staged = false;
		return true;
	}
	if (triplane_is_connected(triplane))
		log_warning(display->log, "cannot draw: %s; trying again",
			    complete ? triplane_error_text(triplane) : "out of memory");
	triplane_discard(triplane);
	views_clear(views);
	triplane_commit(triplane, TRIPLANE_WAIT_APPLIED);
	return false;
}

/* Whether the rectangle is on one of the daemon's screens, and that is not shown. */
static bool is_elsewhere(const struct display *display)
{
	return display->options->screen && strcmp(display->options->screen, display->shown) != 0;
}

uint64_t display_update(struct display *display)
{
	struct triplane *triplane = link_get(display->link);
	struct model *model = display->model;
	uint64_t next_ms = NEVER;

	display->has_events = false;
	if (!triplane)
		return NEVER;
	if (model->now_ms < display->retry_ms)
		return display->retry_ms;
	turns_expire(model);
	/* Until there is a rectangle, the daemon may not have its screen at all. */
	model->out_of_sight = is_elsewhere(display) && !list_empty(&model->screens);
	if (is_elsewhere(display))
		model_show(model, NULL);
	else if (display->options->boxed)
		next_ms = turns_take(model);
	if (claims_update(&display->claims, triplane, model) < 0 &&
	    triplane_is_connected(triplane) && !display->keys_refused) {
		log_warning(display->log, "clients will get no keys: %s",
			    triplane_error_text(triplane));
		display->keys_refused = true;
	}
	if (!update_views(display, triplane)) {
		display->retry_ms = model->now_ms + RETRY_MS;
		return display->retry_ms;
	}
	/* No event tells of a screen that has replaced the shown one under the same name. */
	if (follow_daemon(display))
		return model->now_ms;
	if (update_backlight(display, triplane) || display->views.moving)
		next_ms = MIN(next_ms,
			      model->shown_at_ms + (model_tick(model, model->shown) + 1) * TICK_MS);
	return MIN(next_ms, turns_expiry_ms(model));
}
