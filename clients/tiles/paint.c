/* Draws on the pages' surfaces whatever is out of date. */
#include "clients/tiles/marks.h"
#include "clients/tiles/parts.h"
#include "clients/tiles/surround.h"
#include "clients/tiles/update.h"

/* A graph takes many requests, so on a page that is not shown it may be this much behind. */
#define HIDDEN_GRAPH_MS 10000

static bool is_slow(const struct display *display)
{
	return display->features & TRIPLANE_FEATURE_SLOW;
}

/* For drawing on the page, which then needs a new crossed copy. */
static struct canvas open_canvas(struct update *update, struct page *page)
{
	update->staged = true;
	page->renew_ms = 0;
	return (struct canvas){ page->surface, &update->display->ruler, update->display->box.width,
				is_slow(update->display) };
}

static void paint_tile(struct update *update, struct page *page, struct tile *tile)
{
	struct canvas canvas = open_canvas(update, page);
	struct box mark = tile_draw(&canvas, tile, &page->screen->style);

	page->marks_changed |= memcmp(&mark, &tile->mark, sizeof(mark)) != 0;
	tile->mark = mark;
	tile->drawn_ms = update->now_ms;
	for (struct entry *entry = tile->entries; entry < tile->entries + 2; entry++)
		entry->drawn_look = entry->reading ? entry->reading->look : (struct look){ 0 };
}

static void paint_title(struct update *update, struct page *page, const char *clock)
{
	struct canvas canvas = open_canvas(update, page);

	memcpy(page->clock, clock, CLOCK_SIZE);
	surround_draw_title(&canvas, page,
			    page->screen->written->title[0] &&
				    !(update->display->features & TRIPLANE_FEATURE_INK_IS_LIGHT));
}

/* With `exactly`, also if only an age has gone on. */
static bool is_out_of_date(const struct tile *tile, bool exactly)
{
	for (const struct entry *entry = tile->entries; entry < tile->entries + 2; entry++)
		if (entry->reading &&
		    (entry->reading->look.value != entry->drawn_look.value ||
		     (tile_meter(tile) == SHOWN_GRAPH &&
		      entry->reading->look.history != entry->drawn_look.history) ||
		     (exactly && entry->reading->look.age != entry->drawn_look.age)))
			return true;
	return false;
}

/*
 * Whether the page's time and ages should be brought up to date. On a slow panel that would cost a
 * refresh, unless the page is hidden or a refresh is coming anyway.
 */
static bool keeps_time(const struct display *display, const struct page *page, bool has_changed)
{
	const struct triplane_pace *pace;

	if (!is_slow(display) || has_changed || !page_is_shown(display, page))
		return true;
	pace = triplane_get_pace(display->triplane);
	return pace && pace->waiting && pace->next_ms > 0;
}

static void paint_changes(struct update *update, struct page *page, const char *clock)
{
	const struct display *display = update->display;
	struct tile *end = page->tiles + page->tile_count;
	bool is_hidden = !page_is_shown(display, page) && !is_slow(display);
	bool has_changed = false, has_aged = strcmp(clock, page->clock) != 0, exactly;

	for (struct tile *tile = page->tiles; tile < end; tile++) {
		has_changed |= is_out_of_date(tile, false);
		has_aged |= is_out_of_date(tile, true);
	}
	exactly = has_aged && keeps_time(display, page, has_changed);
	for (struct tile *tile = page->tiles; tile < end; tile++) {
		if (!is_out_of_date(tile, exactly))
			continue;
		if (is_hidden && tile_meter(tile) == SHOWN_GRAPH && !tile_level(tile) &&
		    update->now_ms < tile->drawn_ms + HIDDEN_GRAPH_MS)
			update_again_at(update, tile->drawn_ms + HIDDEN_GRAPH_MS);
		else
			paint_tile(update, page, tile);
	}
	if (exactly && strcmp(clock, page->clock) != 0)
		paint_title(update, page, clock);
}

static void paint_whole(struct update *update, struct page *page, const char *clock)
{
	struct canvas canvas = open_canvas(update, page);

	triplane_clear(canvas.surface);
	surround_draw_rules(page);
	paint_title(update, page, clock);
	for (size_t i = 0; i < page->tile_count; i++)
		paint_tile(update, page, &page->tiles[i]);
	page->must_draw = false;
	page->marks_changed = true;
}

/* The sign on each critical tile. A page with no alarm of its own has a frame for the others'. */
static void paint_marks(struct update *update, struct page *page)
{
	struct display *display = update->display;
	bool has_frame = display->has_alarm, has_signs = false;

	for (size_t i = 0; i < 2 * page->tile_count; i++) {
		const struct reading *reading = entry_at(page->tiles, i)->reading;

		has_frame &= !reading || !reading->alarm;
		has_signs |= page->tiles[i / 2].mark.width > 0 && !is_slow(display);
	}
	if (!page->marks_changed && has_frame == page->has_frame)
		return;
	page->has_frame = has_frame;
	page->marks_changed = false;
	update_set_blinking(update, page, has_frame || has_signs);
	if (!page->blinking)
		return;
	update->staged = true;
	triplane_clear(page->blinking);
	if (has_frame)
		surround_invert_frame(page->blinking, page);
	for (size_t i = 0; has_signs && i < page->tile_count; i++)
		mark_draw_warning(page->blinking, page->tiles[i].mark, TRIPLANE_INK_SET);
}

void update_paint_pages(struct update *update)
{
	struct display *display = update->display;

	for (struct page *page = display->pages.list;
	     page < display->pages.list + display->pages.count; page++) {
		char clock[CLOCK_SIZE] = "";
		uint32_t clock_ms =
			surround_format_clock(page, is_slow(display), update->wall_ms, clock);

		if (clock[0])
			update_again_at(update, update->now_ms + clock_ms);
		if (page->must_draw)
			paint_whole(update, page, clock);
		else
			paint_changes(update, page, clock);
		paint_marks(update, page);
	}
}

/* Out of sight, a text goes back to its start, so that each turn of its page shows it whole. */
static void scroll_tile(struct update *update, struct page *page, struct tile *tile,
			struct scroll *scroll)
{
	bool has_moved;

	if (!update->display->switched_off && page_is_shown(update->display, page)) {
		has_moved = scroll_advance(scroll, update->now_ms);
		update_again_at(update, scroll->next_ms);
	} else {
		has_moved = scroll->pixels > 0;
		scroll->pixels = 0;
		scroll->next_ms = 0;
	}
	if (has_moved)
		paint_tile(update, page, tile);
}

bool update_scroll_values(struct update *update)
{
	struct display *display = update->display;
	bool any = false;

	for (size_t i = 0; i < display->pages.count; i++) {
		struct page *page = &display->pages.list[i];

		for (size_t j = 0; j < 2 * page->tile_count; j++) {
			struct tile *tile = &page->tiles[j / 2];

			if (!tile->entries[j % 2].scroll.length)
				continue;
			any = true;
			scroll_tile(update, page, tile, &tile->entries[j % 2].scroll);
		}
	}
	return any;
}

/* A program that is stopped or cut off from the daemon must not leave old values up as if fresh. */
void update_renew_pages(struct update *update)
{
	struct display *display = update->display;

	if (!(display->features & TRIPLANE_FEATURE_STALE))
		return;
	for (size_t i = 0; i < display->pages.count; i++) {
		struct page *page = &display->pages.list[i];

		if (update->now_ms >= page->renew_ms) {
			page->renew_ms = update->now_ms + RENEW_MS;
			for (size_t j = 0; j < 2 * page->tile_count; j++) {
				const struct reading *reading = entry_at(page->tiles, j)->reading;

				if (reading && reading->refresh_ms > update->now_ms)
					page->renew_ms = MIN(page->renew_ms, reading->refresh_ms);
			}
			surround_invert_cross(page);
			triplane_surface_set_stale(page->surface,
						   (uint32_t)(page->renew_ms - update->now_ms) +
							   LATE_MS);
			surround_invert_cross(page);
			update->staged = true;
		}
		update_again_at(update, page->renew_ms);
	}
}
