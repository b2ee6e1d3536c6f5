#include "clients/tiles/update.h"

#include <string.h>

#include "common/clock.h"

#define MINUTE_MS 60000

static struct sheet open_sheet(struct update *update, struct page *page)
{
	struct display *display = update->display;

	update->staged = true;
	page->renew_ms = 0;
	return sheet_start(display->triplane, page->surface, display->box, &update->error);
}

/* `scaled` must last as long as the tile. */
static void describe_cell(struct tile *tile, const struct cell *cell, uint64_t now_ms,
			  float scaled[TRIPLANE_MAX_HISTORY])
{
	*tile = (struct tile){ .meter = reading_meter(cell->readings[0]) };
	reading_face(&tile->face, cell->readings[0], cell->names[0], now_ms);
	if (cell->names[1]) {
		reading_face(&tile->second, cell->readings[1], cell->names[1], now_ms);
		tile->meter = reading_shared_graph(cell->readings[0], cell->readings[1], scaled);
	}
	tile->meter.stale = tile->face.age[0] || tile->second.age[0];
}

void update_draw_cell(struct update *update, struct page *page, struct cell *cell)
{
	struct sheet sheet = open_sheet(update, page);
	float scaled[TRIPLANE_MAX_HISTORY];
	struct tile tile;

	describe_cell(&tile, cell, update->now_ms, scaled);
	for (int i = 0; i < 2; i++) {
		struct widget_marquee *marquee = &cell->scrolls[i].marquee;
		int pixels = cell->readings[i] ? cell->readings[i]->scrolled_pixels : 0;

		/* A new text waits at its start. */
		if (marquee->pixels != pixels || !marquee->period_pixels)
			*marquee = (struct widget_marquee){ .pixels = pixels };
	}
	tile_draw(&sheet, &tile, page->style, cell->box, cell->scrolls);
	memcpy(cell->ages[0], tile.face.age, TILE_AGE_SIZE);
	memcpy(cell->ages[1], tile.second.age, TILE_AGE_SIZE);
	update->failed |= sheet.failed;
}

static void draw_band(struct update *update, struct page *page)
{
	struct sheet sheet = open_sheet(update, page);
	char clock[SHEET_TEXT_SIZE] = "", title[LABEL_SIZE];
	int height = sheet.theme.text_height;
	int width = sheet.room.width - 3 * MAX(sheet.theme.gap, 2);

	sheet.twelve_hour = page->described->clock == LAYOUT_CLOCK_12_HOUR;
	if (page->described->clock) {
		sheet_format_clock(&sheet, clock);
		width -= label_width(&sheet, "00:00", height);
	}
	triplane_fill_rect(sheet.surface, 0, 0, sheet.room.width, sheet_title_height(sheet.theme),
			   TRIPLANE_INK_CLEAR);
	sheet_title(&sheet, label_shorten(&sheet, title, page->described->title, height, width),
		    clock);
}

void update_choose_style(struct update *update, struct page *page)
{
	struct sheet sheet = open_sheet(update, page);
	float scaled[TRIPLANE_MAX_HISTORY];
	struct tile tile;

	for (size_t i = 0; i < page->cell_count; i++) {
		describe_cell(&tile, &page->cells[i], update->now_ms, scaled);
		tile_widen_style(&page->style, &sheet, &tile, page->cells[i].box);
	}
}

void update_draw_page(struct update *update, struct page *page)
{
	triplane_clear(page->surface);
	if (page->has_band)
		draw_band(update, page);
	page_draw_rules(page);
	for (size_t i = 0; i < page->cell_count; i++)
		update_draw_cell(update, page, &page->cells[i]);
}

void update_draw_clocks(struct update *update)
{
	struct display *display = update->display;
	uint64_t wall_ms = clock_wall_ms();

	for (size_t i = 0; i < display->pages.count; i++) {
		struct page *page = &display->pages.list[i];

		if (!page->has_band || !page->described->clock)
			continue;
		if (display->minute != wall_ms / MINUTE_MS)
			draw_band(update, page);
		update->next_ms =
			MIN(update->next_ms, update->now_ms + MINUTE_MS - wall_ms % MINUTE_MS);
	}
	display->minute = wall_ms / MINUTE_MS;
}

static void scroll_cell(struct update *update, struct page *page, struct cell *cell, int index)
{
	struct scroll *scroll = &cell->scrolls[index];
	struct tile_face face;

	if (widget_marquee_advance(&scroll->marquee, update->display->triplane, update->now_ms)) {
		struct sheet sheet = open_sheet(update, page);

		cell->readings[index]->scrolled_pixels = scroll->marquee.pixels;
		reading_face(&face, cell->readings[index], NULL, update->now_ms);
		value_draw_scrolled(&sheet, &face.value, scroll);
		update->failed |= sheet.failed;
	}
	update->next_ms = MIN(update->next_ms, scroll->marquee.next_ms);
}

bool update_scroll_values(struct update *update)
{
	struct display *display = update->display;
	bool any = false;

	for (size_t i = 0; i < display->pages.count; i++) {
		struct page *page = &display->pages.list[i];
		bool seen =
			!display->switched_off && strcmp(page->screen, display->shown_screen) == 0;

		for (size_t j = 0; j < 2 * page->cell_count; j++) {
			struct cell *cell = &page->cells[j / 2];

			if (!cell->readings[j % 2] || !cell->scrolls[j % 2].marquee.period_pixels)
				continue;
			any = true;
			if (seen)
				scroll_cell(update, page, cell, j % 2);
			else
				cell->scrolls[j % 2].marquee.next_ms = 0;
		}
	}
	return any;
}
