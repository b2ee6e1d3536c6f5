/* When each page is shown, and for how long. */
#include "clients/tiles/update.h"

/* A text that takes longer to scroll is not read to its end in one turn. */
#define LONGEST_DWELL_MS 60000
#define LEAST_WAIT_MS 50

static const struct triplane_screen_info *find_screen(struct triplane *triplane, const char *name)
{
	const struct triplane_scene *scene = triplane_list(triplane);

	for (size_t i = 0; scene && i < scene->screen_count; i++)
		if (name ? strcmp(scene->screens[i]->name, name) == 0 : scene->screens[i]->shown)
			return scene->screens[i];
	return NULL;
}

static void rename_page(struct page *page, const char *name)
{
	memcpy(page->name, name, NAME_SIZE);
	triplane_surface_assign(page->surface, name);
	if (page->blinking)
		triplane_surface_assign(page->blinking, name);
	page->must_configure = true;
}

/* Exchanges its name with the next page, or the last page's with the first. Returns that page. */
static struct page *turn(struct page *page)
{
	struct page *next = page - page->number + (page->number + 1) % page->screen->page_count;
	char name[NAME_SIZE];

	memcpy(name, page->name, NAME_SIZE);
	rename_page(page, next->name);
	rename_page(next, name);
	page->configured = next->configured = page->configured || next->configured;
	page->usual_dwell_ms = next->usual_dwell_ms =
		MAX(page->usual_dwell_ms, next->usual_dwell_ms);
	return next;
}

/* 0 leaves it to the daemon. */
static uint32_t given_dwell_ms(const struct display *display, const struct page *page)
{
	return page->screen->written->dwell_ms ? page->screen->written->dwell_ms
					       : display->dwell_ms;
}

static uint32_t reading_time_ms(const struct page *page)
{
	uint32_t longest_ms = 0;

	for (size_t i = 0; i < 2 * page->tile_count; i++)
		longest_ms = MAX(longest_ms, scroll_duration_ms(&entry_at(page->tiles, i)->scroll));
	return MIN(longest_ms, LONGEST_DWELL_MS);
}

/* On a slow panel a turn begins with its refresh, and ends in good time for the next. */
static uint64_t turn_length_ms(const struct display *display, const struct page *page,
			       uint32_t screen_dwell_ms)
{
	const struct triplane_pace *pace = triplane_get_pace(display->triplane);
	uint64_t dwell_ms = given_dwell_ms(display, page);

	if (!dwell_ms)
		dwell_ms = page->usual_dwell_ms ? page->usual_dwell_ms : screen_dwell_ms;
	dwell_ms = MAX(dwell_ms, reading_time_ms(page));
	if (!pace)
		return dwell_ms;
	return (pace->waiting ? pace->next_ms : 0) + MAX(dwell_ms, pace->interval_ms / 2);
}

void update_turn_pinned_pages(struct update *update)
{
	struct display *display = update->display;
	struct page *page = display->turned;
	const struct triplane_screen_info *shown;

	for (size_t i = 0; !page && i < display->pages.count; i++)
		if (display->pages.list[i].number == 0 &&
		    display->pages.list[i].screen->page_count > 1 &&
		    page_is_shown(display, &display->pages.list[i]))
			page = &display->pages.list[i];
	if (!page)
		return;
	shown = update->now_ms >= display->turn_ms ? find_screen(display->triplane, NULL) : NULL;
	if (shown) {
		bool is_pinned = shown->pinned && strcmp(shown->name, page->name) == 0;

		display->must_lay_out |= display->turned && !is_pinned;
		if (is_pinned && display->turn_ms) {
			display->turned = turn(page);
			display->turn_ms = 0;
			update->staged = true;
		} else {
			display->turn_ms =
				update->now_ms + turn_length_ms(display, page, shown->dwell_ms);
		}
	}
	update_again_at(update, MAX(display->turn_ms, update->now_ms + LEAST_WAIT_MS));
}

/* Long enough for its texts, or else as it is given. */
static uint32_t choose_dwell(struct update *update, struct page *page)
{
	uint32_t given_ms = given_dwell_ms(update->display, page),
		 needed_ms = reading_time_ms(page);

	if (needed_ms && !given_ms && !page->usual_dwell_ms && !page->dwell_ms) {
		const struct triplane_screen_info *screen =
			find_screen(update->display->triplane, page->name);

		/* A new screen is there only after this commit. */
		if (!screen) {
			update_again_at(update, update->now_ms + LEAST_WAIT_MS);
			return 0;
		}
		page->usual_dwell_ms = screen->dwell_ms;
	}
	return needed_ms > (given_ms ? given_ms : page->usual_dwell_ms) ? needed_ms : given_ms;
}

/* Another program on the screen may have set it up, and that stands unless there is a reason. */
static void configure(struct update *update, struct page *page)
{
	const struct layout_screen *written = page->screen->written;
	int priority = written->priority >= 0 ? written->priority : update->display->priority;
	uint32_t dwell_ms = choose_dwell(update, page);
	bool is_usual = priority == TRIPLANE_PRIORITY_NORMAL && dwell_ms == 0;

	if ((page->must_configure || dwell_ms != page->dwell_ms) &&
	    (!is_usual || page->configured)) {
		triplane_screen_configure(update->display->triplane, page->name, priority,
					  dwell_ms);
		update->staged = true;
	}
	page->configured = !is_usual;
	page->dwell_ms = dwell_ms;
	page->must_configure = false;
}

void update_configure_pages(struct update *update)
{
	for (size_t i = 0; i < update->display->pages.count; i++)
		configure(update, &update->display->pages.list[i]);
}

/* NULL if it has no tile. */
static const struct page *page_of(const struct pages *pages, const struct reading *reading)
{
	for (const struct page *page = pages->list; page < pages->list + pages->count; page++)
		for (size_t i = 0; i < 2 * page->tile_count; i++)
			if (entry_at(page->tiles, i)->reading == reading)
				return page;
	return NULL;
}

void update_raise_alarms(struct update *update)
{
	struct display *display = update->display;

	for (size_t i = 0; i < display->readings.count; i++) {
		struct reading *reading = display->readings.list[i];
		const struct page *page;

		/* A value that has been put is not drawn until it has been refreshed. */
		if (!reading->has_new_alarm || reading->refresh_ms == 0)
			continue;
		reading->has_new_alarm = false;
		page = page_of(&display->pages, reading);
		if (page && display->features & TRIPLANE_FEATURE_ALARMS) {
			triplane_screen_switch(display->triplane, TRIPLANE_SWITCH_ALARM,
					       page->name);
			update->staged = update->has_news = true;
		}
	}
}
