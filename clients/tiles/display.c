#include "clients/tiles/display.h"

#include <limits.h>
#include <string.h>

#include "clients/tiles/update.h"
#include "common/clock.h"

/* The glass takes longer than this to change, so a flood of puts gains nothing from more frames. */
#define ASK_INTERVAL_MS 50
#define RETRY_MS 5000
/* A page is renewed at least this often, and crossed out if a renewal is that late. */
#define RENEW_MS 30000
#define LATE_MS 5000
/* Below the usual limits.screens. */
#define MOST_PAGES 192
#define NEVER UINT64_MAX
#define READING_EVENTS (TRIPLANE_EVENT_READINGS | TRIPLANE_EVENT_SHOWS_READINGS)
#define SCROLL_EVENTS (TRIPLANE_EVENT_SCREEN | TRIPLANE_EVENT_FRAME)

/* Warns when the reading comes or is given its icon, and not at every put. */
static void find_icon(struct display *display, struct reading *reading)
{
	char font[32];
	struct error error;

	if (reading->icon_found)
		return;
	reading->icon_found = true;
	reading->icon[0] = '\0';
	if (!reading->icon_name[0])
		return;
	snprintf(font, sizeof(font), ICON_FONT ":%d", ICON_GRID);
	if (!triplane_measure_text(display->triplane, 0, 0, "", font, 0))
		log_warning(display->log,
			    "the daemon has no icons; install fonts-font-awesome there");
	else if (display->icons.list.size == 0 && icons_load(&display->icons, &error) < 0)
		log_warning(display->log, "%s", error.text);
	else if (!icons_find(&display->icons, reading->icon_name, reading->icon))
		log_warning(display->log,
			    "%s: there is no icon '%s'; \"triplane-tiles --icons\" lists them",
			    reading->name, reading->icon_name);
}

/* A screen that stays keeps its surface, and so its turn. */
static void give_surface(struct display *display, struct page *page, struct pages *old)
{
	const struct layout_screen *described = page->described;

	for (size_t i = 0; i < old->count && !page->surface; i++) {
		if (strcmp(old->list[i].screen, page->screen) == 0) {
			page->surface = old->list[i].surface;
			old->list[i].surface = NULL;
			page->configured = old->list[i].configured;
		}
	}
	if (!page->surface) {
		page->surface = triplane_surface_create(display->triplane, display->box.width,
							display->box.height);
		triplane_surface_move(page->surface, display->box.x, display->box.y);
		/* Under whatever else is on the screen, even if that was there first. */
		triplane_surface_set(page->surface, TRIPLANE_PROPERTY_Z, -1);
		triplane_surface_assign(page->surface, page->screen);
	}

	int priority =
		described && described->priority >= 0 ? described->priority : display->priority;
	uint32_t dwell_ms =
		described && described->dwell_ms ? described->dwell_ms : display->dwell_ms;
	bool usual = priority == TRIPLANE_PRIORITY_NORMAL && dwell_ms == 0;

	/* Another program on the screen may have set it up, and that stands unless we are told. */
	if (!usual || page->configured)
		triplane_screen_configure(display->triplane, page->screen, priority, dwell_ms);
	page->configured = !usual;
}

static void close_pages(struct pages *pages)
{
	for (size_t i = 0; i < pages->count; i++)
		triplane_surface_close(pages->list[i].surface);
	pages_finish(pages);
}

static void forget_changes(struct readings *readings)
{
	for (size_t i = 0; i < readings->count; i++)
		readings->list[i].changed = false;
}

/* Past the daemon's limits nothing is drawn. A page has a crossed copy, and a draft of each. */
static void limit_pages(struct display *display)
{
	const struct triplane_info *info = triplane_get_info(display->triplane);
	size_t bytes = 4 * (size_t)DIV_ROUND_UP(display->box.width, 64) * 8 * display->box.height;
	size_t most = CLAMP(MIN(info->max_memory / bytes, info->max_surfaces), 1, MOST_PAGES);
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
	struct pages old = display->pages;

	for (size_t i = 0; i < display->readings.count; i++)
		find_icon(display, &display->readings.list[i]);
	update->failed |= pages_init(&display->pages, &display->readings, &display->layout,
				     display->box, &update->error) < 0;
	limit_pages(display);
	update->staged |= old.count > 0;
	for (size_t i = 0; i < display->pages.count; i++) {
		give_surface(display, &display->pages.list[i], &old);
		update_choose_style(update, &display->pages.list[i]);
	}
	close_pages(&old);
	display->must_lay_out = false;
	display->turned = NULL;
	display->turn_ms = display->redraw_ms = 0;
}

/* Also now and then, for a cross that we cannot know of, as after this machine was suspended. */
static void draw_pages(struct update *update)
{
	struct display *display = update->display;

	for (size_t i = 0; i < display->pages.count; i++)
		update_draw_page(update, &display->pages.list[i]);
	display->redraw_ms = display->pages.count ? update->now_ms + RENEW_MS : NEVER;
	forget_changes(&display->readings);
}

/* Hidden pages too, or each would begin its turn with old values. */
static void draw_changes(struct update *update)
{
	struct display *display = update->display;
	struct page *end = display->pages.list + display->pages.count;

	display->age_ms = NEVER;
	for (struct page *page = display->pages.list; page < end; page++) {
		for (struct cell *cell = page->cells; cell < page->cells + page->cell_count;
		     cell++) {
			bool changed = false;

			for (int i = 0; i < 2; i++) {
				char age[TILE_AGE_SIZE];
				uint64_t next_ms =
					reading_age(cell->readings[i], update->now_ms, age);

				display->age_ms = MIN(display->age_ms, next_ms);
				changed |= strcmp(age, cell->ages[i]) != 0 ||
					   (cell->readings[i] && cell->readings[i]->changed);
			}
			if (changed)
				update_draw_cell(update, page, cell);
		}
	}
	forget_changes(&display->readings);
}

static void ask(struct update *update)
{
	struct display *display = update->display;
	const struct triplane_readings *answer = triplane_get_readings(
		display->triplane,
		display->must_ask ? TRIPLANE_READINGS_CHANGED | TRIPLANE_READINGS_HISTORY : 0);
	int moved = 0;

	update->now_ms = clock_now_ms();
	if (!answer)
		moved = link_failure(display->triplane, &update->error);
	else if (display->must_ask)
		moved = readings_update(&display->readings, answer, update->now_ms, &update->error);
	else
		readings_update_ages(&display->readings, answer, update->now_ms);
	update->failed |= moved < 0;
	display->must_lay_out |= moved > 0;
	display->must_ask = false;
	display->ask_ms = update->now_ms + ASK_INTERVAL_MS;
}

/*
 * A program that is stopped or cut off from the daemon must not leave old values up as if fresh. So
 * the daemon has each page crossed out, to show unless we draw again in time.
 */
static void renew_pages(struct update *update)
{
	struct display *display = update->display;

	for (size_t i = 0; i < display->pages.count; i++) {
		struct page *page = &display->pages.list[i];
		char age[TILE_AGE_SIZE];

		if (update->now_ms >= page->renew_ms) {
			page->renew_ms = update->now_ms + RENEW_MS;
			for (size_t j = 0; j < 2 * page->cell_count; j++)
				page->renew_ms = MIN(page->renew_ms,
						     reading_age(page->cells[j / 2].readings[j % 2],
								 update->now_ms, age));
			page_invert_cross(page, display->box);
			triplane_surface_set_stale(page->surface,
						   page->renew_ms - update->now_ms + LATE_MS);
			page_invert_cross(page, display->box);
			update->staged = true;
		}
		update->next_ms = MIN(update->next_ms, page->renew_ms);
	}
}

/* While the first screen of several is pinned, its pages take turns on it. */
static void turn_pinned_pages(struct update *update)
{
	struct display *display = update->display;
	struct page *page = display->turned;
	const struct triplane_scene *scene;

	for (size_t i = 0; !page && i < display->pages.count; i++)
		if (display->pages.list[i].number == 0 && display->pages.list[i].count > 1 &&
		    strcmp(display->pages.list[i].screen, display->shown_screen) == 0)
			page = &display->pages.list[i];
	if (!page)
		return;
	scene = update->now_ms >= display->turn_ms ? triplane_list(display->triplane) : NULL;
	for (size_t i = 0; scene && i < scene->screen_count; i++) {
		const struct triplane_screen_info *screen = scene->screens[i];

		if (!screen->shown)
			continue;
		if (screen->pinned && display->turn_ms && strcmp(screen->name, page->screen) == 0) {
			display->turned = page_turn(page);
			update->staged = true;
		} else if (display->turned) {
			display->must_lay_out = true;
		}
		display->turn_ms = update->now_ms + screen->dwell_ms;
	}
	update->next_ms =
		MIN(update->next_ms, MAX(display->turn_ms, update->now_ms + ASK_INTERVAL_MS));
}

static bool is_switched_off(struct triplane *triplane)
{
	for (const struct triplane_stat *const *stat = triplane_get_stats(triplane); stat && *stat;
	     stat++)
		if (strcmp((*stat)->key, "power") == 0)
			return (*stat)->text && strcmp((*stat)->text, "off") == 0;
	return false;
}

/* Others' frames and turns wake us only while there is something to scroll, or pages to turn. */
static void subscribe(struct display *display, bool scrolls)
{
	unsigned int events = READING_EVENTS | (scrolls ? SCROLL_EVENTS : 0);

	for (size_t i = 0; i < display->pages.count; i++)
		events |= display->pages.list[i].number ? TRIPLANE_EVENT_SCREEN : 0;
	if (events == display->events)
		return;
	if (!(events & display->events & TRIPLANE_EVENT_SCREEN))
		display->shown_screen[0] = '\0';
	display->events = events;
	triplane_subscribe(display->triplane, events);
	if (scrolls)
		display->switched_off = is_switched_off(display->triplane);
}

/* A page that cannot be kept true must not stay on the panel. */
static void give_up(struct update *update)
{
	struct display *display = update->display;

	triplane_discard(display->triplane);
	close_pages(&display->pages);
	triplane_commit(display->triplane, TRIPLANE_WAIT_APPLIED);
	/* A lost connection is the link's to report and to mend. */
	if (triplane_is_connected(display->triplane))
		log_warning(display->log, "cannot draw: %s; trying again", update->error.text);
	display->must_ask = display->must_lay_out = true;
	display->ask_ms = update->now_ms + RETRY_MS;
}

int display_update(void *data)
{
	struct display *display = data;
	struct update update = { .display = display, .now_ms = clock_now_ms(), .next_ms = NEVER };

	if (!display->triplane)
		return -1;
	for (size_t i = 0; i < display->pages.count; i++)
		if (update.now_ms >= display->pages.list[i].renew_ms + LATE_MS)
			display->redraw_ms = 0;
	display->must_ask |= update.now_ms >= display->redraw_ms;
	if (update.now_ms >= display->ask_ms &&
	    (display->must_ask || display->must_lay_out || update.now_ms >= display->age_ms)) {
		ask(&update);
		if (display->must_lay_out)
			lay_out(&update);
		if (update.now_ms >= display->redraw_ms)
			draw_pages(&update);
		draw_changes(&update);
	}
	/* Until it is laid out again, a page may point into a layout that has gone. */
	if (!display->must_lay_out) {
		update_draw_clocks(&update);
		turn_pinned_pages(&update);
		subscribe(display, update_scroll_values(&update));
		renew_pages(&update);
	}
	if (update.staged && !update.failed &&
	    triplane_commit(display->triplane, TRIPLANE_WAIT_APPLIED) < 0)
		update.failed = link_failure(display->triplane, &update.error) < 0;
	if (update.failed)
		give_up(&update);
	update.next_ms = MIN(update.next_ms, MAX(display->must_ask || display->must_lay_out
							 ? 0
							 : MIN(display->age_ms, display->redraw_ms),
						 display->ask_ms));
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

	if (!(info->features & TRIPLANE_FEATURE_READINGS))
		return error_set(error, "the daemon (%s) keeps no readings; upgrade and restart it",
				 info->version);
	if (triplane_subscribe(triplane, READING_EVENTS) < 0)
		return link_failure(triplane, error);
	display->triplane = triplane;
	display->box = geometry_place(&display->geometry, panel, room.width, room.height);
	display->events = READING_EVENTS;
	display->must_ask = true;
	display->ask_ms = 0;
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
	readings_finish(&display->readings);
}

const struct link_handler display_handler = { on_connected, on_event, on_disconnected };

int display_load_layout(struct display *display, const char *path, bool optional,
			struct error *error)
{
	if (layout_load(&display->layout, path, optional, error) < 0)
		return -1;
	display->must_lay_out = true;
	return 0;
}

void display_finish(struct display *display)
{
	on_disconnected(display);
	layout_finish(&display->layout);
	icons_finish(&display->icons);
}
