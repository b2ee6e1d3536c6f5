#include "clients/tiles/display.h"

#include <limits.h>

#include "clients/tiles/arrange.h"
#include "clients/tiles/update.h"
#include "common/clock.h"

/* The glass takes longer than this to change, so a flood of puts gains nothing from more frames. */
#define ASK_INTERVAL_MS 50
#define RETRY_MS 5000
/* This often, type that a wide number made smaller grows again, and an OLED's pages move. */
#define REST_MS (10 * 60 * 1000)
/* On a slow panel, the time alone is worth a refresh only this often. */
#define SLOW_REDRAW_MS (15 * 60 * 1000)
/* Below the usual limits.screens. */
#define MOST_PAGES 192
#define READING_EVENTS (TRIPLANE_EVENT_READINGS | TRIPLANE_EVENT_SHOWS_READINGS)

/* Warns when the reading comes or is given its icon, and not at every put. */
static void find_icon(struct display *display, struct reading *reading)
{
	char font[32];
	struct error error;

	if (strcmp(reading->found_icon_name, reading->icon_name) == 0)
		return;
	memcpy(reading->found_icon_name, reading->icon_name, NAME_SIZE);
	reading->icon[0] = '\0';
	if (!reading->icon_name[0])
		return;
	snprintf(font, sizeof(font), ICON_FONT ":%d", ICON_GRID);
	if (!display->has_icon_font)
		display->has_icon_font =
			triplane_measure_text(display->triplane, 0, 0, "", font, 0);
	if (!display->has_icon_font)
		log_warning(display->log,
			    "the daemon has no icons; install fonts-font-awesome there");
	else if (display->icons.list.size == 0 && icons_load(&display->icons, &error) < 0)
		log_warning(display->log, "%s", error.text);
	else if (!icons_find(&display->icons, reading->icon_name, reading->icon))
		log_warning(display->log,
			    "%s: there is no icon '%s'; \"triplane-tiles --icons\" lists them",
			    reading->name, reading->icon_name);
}

/*
 * Past the daemon's limits nothing is drawn. A page has a surface with a crossed copy and one that
 * blinks, and a draft of each.
 */
static void limit_pages(struct display *display)
{
	const struct triplane_info *info = triplane_get_info(display->triplane);
	size_t bytes = 6 * (size_t)DIV_ROUND_UP(display->box.width, 64) * 8 * display->box.height;
	size_t most = CLAMP(MIN(info->max_memory / bytes, info->max_surfaces / 2), 1, MOST_PAGES);
	bool is_full = pages_limit(&display->pages, most) > 0;

	if (is_full && !display->is_full)
		log_warning(
			display->log,
			"there is room for %zu pages, so some readings are not shown; drop some",
			most);
	display->is_full = is_full;
}

static void lay_out(struct update *update)
{
	struct display *display = update->display;
	struct readings *readings = &display->readings;
	struct pages old = display->pages;

	for (size_t i = 0; i < readings->count; i++)
		find_icon(display, readings->list[i]);
	screens_log_near_names(readings, &display->layout, display->logged_id, display->log);
	display->logged_id = readings->count ? readings->list[readings->count - 1]->id : 0;
	display->pages = (struct pages){ 0 };
	screens_finish(&display->screens);
	update->failed |=
		screens_init(&display->screens, readings, &display->layout, &update->error) < 0;
	for (size_t i = 0; i < display->screens.count; i++)
		arrange_screen(&display->screens.list[i], display->box.width, display->box.height,
			       display->features & TRIPLANE_FEATURE_SLOW);
	update->failed |= pages_init(&display->pages, &display->screens, &update->error) < 0;
	limit_pages(display);
	update_take_surfaces(update, &old);
	display->must_lay_out = readings->moved = false;
	display->turned = NULL;
	display->turn_ms = 0;
}

static void refit_screens(struct display *display)
{
	struct page *end = display->pages.list + display->pages.count;
	bool has_changed = false;

	for (struct page *page = display->pages.list; page < end; page++) {
		has_changed = page->number == 0 ? arrange_refit(page->screen) : has_changed;
		page->must_draw |= has_changed;
	}
}

static uint32_t rest_interval_ms(const struct display *display)
{
	return display->move_ms ? display->move_ms : REST_MS;
}

static void rest(struct update *update)
{
	struct display *display = update->display;

	for (size_t i = 0; i < display->readings.count; i++) {
		struct reading *reading = display->readings.list[i];
		struct demand now = demand_of(&reading->shown);

		reading->widest = demand_is_wider(&now, &reading->first) ? now : reading->first;
	}
	refit_screens(display);
	display->rests++;
	display->rest_ms = update->now_ms + rest_interval_ms(display);
	update_move_surfaces(update);
}

/* When the next reading changes by itself. 0 if one has been put. */
static uint64_t next_refresh_ms(const struct readings *readings)
{
	uint64_t next_ms = NEVER;

	for (size_t i = 0; i < readings->count; i++)
		next_ms = MIN(next_ms, readings->list[i]->refresh_ms);
	return next_ms;
}

static void ask(struct update *update)
{
	struct display *display = update->display;
	const struct triplane_readings *answer = triplane_get_readings(
		display->triplane,
		TRIPLANE_READINGS_DETAILS |
			(display->must_ask ? TRIPLANE_READINGS_CHANGED | TRIPLANE_READINGS_HISTORY
					   : 0));

	update->now_ms = clock_now_ms();
	if (!answer)
		update->failed = link_failure(display->triplane, &update->error) < 0;
	else if (display->must_ask)
		update->failed = readings_update(&display->readings, answer, update->now_ms,
						 &update->error) < 0;
	else
		readings_update_ages(&display->readings, answer, update->now_ms);
}

static void take_readings(struct update *update)
{
	struct display *display = update->display;
	unsigned int changes = 0;

	if (!display->own_readings)
		ask(update);
	display->must_ask = display->has_alarm = false;
	display->ask_ms = update->now_ms + ASK_INTERVAL_MS;
	for (size_t i = 0; i < display->readings.count; i++) {
		struct reading *reading = display->readings.list[i];

		if (update->now_ms >= reading->refresh_ms)
			changes |= reading_refresh(reading, update->now_ms, update->wall_ms);
		display->has_alarm |= reading->alarm;
		/* Its page must have its own name again to come forward. */
		display->must_lay_out |= reading->has_new_alarm && display->turned;
	}
	update->has_news =
		(changes & (READING_NEW_VALUE | READING_MOVED)) || display->readings.moved;
	if (display->must_lay_out || display->readings.moved || (changes & READING_MOVED))
		lay_out(update);
	else if (changes & READING_WIDER)
		refit_screens(display);
}

/* Now and then, for a cross that we cannot know of, as after this machine was suspended. */
static void plan_redraw(struct update *update)
{
	struct display *display = update->display;
	struct page *end = display->pages.list + display->pages.count;
	bool is_due = update->now_ms >= display->redraw_ms;

	for (struct page *page = display->pages.list; page < end; page++)
		is_due |= page->renew_ms && update->now_ms >= page->renew_ms + LATE_MS;
	for (struct page *page = display->pages.list; is_due && page < end; page++)
		page->must_draw = true;
	if (is_due)
		display->redraw_ms =
			update->now_ms +
			(display->features & TRIPLANE_FEATURE_SLOW ? SLOW_REDRAW_MS : RENEW_MS);
	display->must_ask |= is_due;
}

static bool is_switched_off(struct triplane *triplane)
{
	for (const struct triplane_stat *const *stat = triplane_get_stats(triplane); stat && *stat;
	     stat++)
		if (strcmp((*stat)->key, "power") == 0)
			return (*stat)->text && strcmp((*stat)->text, "off") == 0;
	return false;
}

/* Others' turns wake us only while there are pages, and frames only while one scrolls. */
static void subscribe(struct display *display, bool scrolls)
{
	unsigned int events = (display->own_readings ? 0 : READING_EVENTS) |
			      (display->pages.count ? TRIPLANE_EVENT_SCREEN : 0) |
			      (scrolls ? TRIPLANE_EVENT_FRAME : 0);

	if (events == display->events)
		return;
	if (!(events & display->events & TRIPLANE_EVENT_SCREEN))
		display->shown_screen[0] = '\0';
	display->events = events;
	triplane_subscribe(display->triplane, events);
	display->switched_off = scrolls && is_switched_off(display->triplane);
}

static void draw(struct update *update)
{
	struct display *display = update->display;

	if (update->now_ms >= display->rest_ms)
		rest(update);
	update_paint_pages(update);
	update_raise_alarms(update);
	update_turn_pinned_pages(update);
	subscribe(display, update_scroll_values(update));
	update_configure_pages(update);
	update_renew_pages(update);
	if (display->pages.count)
		update_again_at(update, MIN(display->redraw_ms, display->rest_ms));
}

/* A page that cannot be kept true must not stay on the panel. */
static void give_up(struct update *update)
{
	struct display *display = update->display;

	triplane_discard(display->triplane);
	surfaces_close(&display->pages);
	triplane_commit(display->triplane, TRIPLANE_WAIT_APPLIED);
	/* A lost connection is the link's to report and to mend. */
	if (triplane_is_connected(display->triplane))
		log_warning(display->log, "cannot draw: %s; trying again", update->error.text);
	display->must_ask = display->must_lay_out = true;
	display->ask_ms = update->now_ms + RETRY_MS;
}

static void commit(struct update *update)
{
	struct triplane *triplane = update->display->triplane;

	if (update->staged && !update->failed &&
	    (update->has_news ? triplane_commit(triplane, TRIPLANE_WAIT_APPLIED)
			      : triplane_commit_quiet(triplane, TRIPLANE_WAIT_APPLIED)) < 0)
		update->failed = link_failure(triplane, &update->error) < 0;
	if (update->failed)
		give_up(update);
}

/* Until then, a page may point into a layout or to a reading that has gone. */
static bool waits_for_layout(const struct display *display)
{
	return display->must_lay_out || display->readings.moved;
}

static uint64_t next_take_ms(const struct display *display)
{
	bool is_due = display->must_ask || waits_for_layout(display);

	return MAX(is_due ? 0 : next_refresh_ms(&display->readings), display->ask_ms);
}

int display_update(void *data)
{
	struct display *display = data;
	struct update update = { display, clock_now_ms(), clock_wall_ms(), .next_ms = NEVER };

	if (!display->triplane)
		return -1;
	plan_redraw(&update);
	if (update.now_ms >= next_take_ms(display))
		take_readings(&update);
	if (!waits_for_layout(display) && !update.failed)
		draw(&update);
	commit(&update);
	update_again_at(&update, next_take_ms(display));
	if (update.next_ms == NEVER)
		return -1;
	return (int)MIN(MAX(update.next_ms, update.now_ms + 1) - update.now_ms, INT_MAX);
}

static int on_connected(void *data, struct triplane *triplane, struct error *error)
{
	struct display *display = data;
	const struct triplane_info *info = triplane_get_info(triplane);
	struct box panel = { 0, 0, info->width, info->height };
	struct box room = geometry_room(&display->geometry, panel);

	if (!display->own_readings && !(info->features & TRIPLANE_FEATURE_READINGS))
		return error_set(error, "the daemon (%s) keeps no readings; upgrade and restart it",
				 info->version);
	display->events = display->own_readings ? 0 : READING_EVENTS;
	if (triplane_subscribe(triplane, display->events) < 0)
		return link_failure(triplane, error);
	display->triplane = triplane;
	display->ruler = (struct ruler){ .triplane = triplane };
	display->features = info->features;
	display->box = geometry_place(&display->geometry, panel, room.width, room.height);
	/* An OLED wears where it is lit, so the pages need a pixel to move in. */
	if (info->features & TRIPLANE_FEATURE_INK_IS_LIGHT) {
		display->box.width = MAX(display->box.width - 1, 1);
		display->box.height = MAX(display->box.height - 1, 1);
	}
	display->must_ask = display->must_lay_out = true;
	display->has_icon_font = false;
	display->ask_ms = 0;
	display->rest_ms = clock_now_ms() + rest_interval_ms(display);
	return 0;
}

static void on_event(void *data, const struct triplane_event *event)
{
	struct display *display = data;

	if (event->type == TRIPLANE_EVENT_READINGS)
		display->must_ask = true;
	else if (event->type == TRIPLANE_EVENT_FRAME)
		display->switched_off = !event->power;
	if (event->type != TRIPLANE_EVENT_SCREEN)
		return;
	snprintf(display->shown_screen, NAME_SIZE, "%s", event->screen);
	display->must_lay_out |= display->turned != NULL;
	display->turn_ms = 0;
}

static void on_disconnected(void *data)
{
	struct display *display = data;

	display->triplane = NULL;
	display->turned = NULL;
	pages_finish(&display->pages);
	screens_finish(&display->screens);
	if (!display->own_readings)
		readings_finish(&display->readings);
}

const struct link_handler display_handler = { on_connected, on_event, on_disconnected };

int display_load_layout(struct display *display, const char *path, bool optional,
			struct error *error)
{
	if (layout_load(&display->layout, path, optional, error) < 0)
		return -1;
	display->must_lay_out = true;
	display->logged_id = 0;
	return 0;
}

void display_finish(struct display *display)
{
	on_disconnected(display);
	readings_finish(&display->readings);
	layout_finish(&display->layout);
	icons_finish(&display->icons);
}
