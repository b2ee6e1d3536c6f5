#include "clients/tiles/surround.h"

#include <string.h>
#include <time.h>

#define SECOND_MS 1000
#define MINUTE_MS 60000
/* The date is left out of a narrower title, in characters. */
#define DATED_CELLS 17

static const uint8_t dots[8] = { 0xaa, 0x55, 0xaa, 0x55, 0xaa, 0x55, 0xaa, 0x55 };

static struct box whole_page(const struct page *page)
{
	const struct screen *screen = page->screen;

	return (struct box){ 0, 0, screen->title.width, screen->room.y + screen->room.height };
}

static const struct crisp_font *title_font(const struct page *page)
{
	return text_font(page->screen->style.spacing->title_height);
}

/* The picture of a slow panel outlives a power cut, so it says which day it is from. */
uint32_t surround_format_clock(const struct page *page, bool is_slow, uint64_t wall_ms,
			       char out[CLOCK_SIZE])
{
	const struct layout_screen *written = page->screen->written;
	uint32_t step_ms = written->has_seconds && !is_slow ? SECOND_MS : MINUTE_MS;
	bool twelve = written->clock == LAYOUT_CLOCK_12_HOUR;
	time_t seconds = (time_t)(wall_ms / SECOND_MS);
	char date[CLOCK_SIZE / 2] = "", second[8] = "";
	struct tm now = { 0 };

	out[0] = '\0';
	if (!page->screen->title.height || (!written->clock && !written->has_seconds && !is_slow))
		return UINT32_MAX;
	tzset();
	localtime_r(&seconds, &now);
	if (is_slow && page->screen->title.width >= DATED_CELLS * title_font(page)->width)
		strftime(date, sizeof(date), "%-d %b ", &now);
	if (step_ms == SECOND_MS)
		strftime(second, sizeof(second), ":%S", &now);
	snprintf(out, CLOCK_SIZE, "%s%0*d:%02d%s%s", date, twelve ? 1 : 2,
		 twelve ? (now.tm_hour + 11) % 12 + 1 : now.tm_hour, now.tm_min, second,
		 !twelve || !is_slow ? ""
		 : now.tm_hour < 12  ? " am"
				     : " pm");
	return step_ms - (uint32_t)(wall_ms % step_ms);
}

void surround_draw_title(const struct canvas *canvas, const struct page *page, bool has_band)
{
	const struct spacing *spacing = page->screen->style.spacing;
	const struct crisp_font *font = title_font(page);
	struct box box = page->screen->title;
	int side = MAX(spacing->side, 1 + has_band), clock = text_width(canvas, page->clock, font);
	int baseline = (box.height - 1 + font->digit_height) / 2;
	char text[LABEL_SIZE];
	struct label title;

	if (!box.height)
		return;
	label_init(&title, page->screen->written->title);
	/* The tail of a p must not touch the rule, or the edge of the band. */
	if (!has_band || title.shape.descends)
		baseline = MIN(baseline, box.height - 2 - text_descent(font));
	baseline = MAX(baseline, shape_reach(&title.shape, font).above + 1);
	triplane_set_clip(canvas->surface, box.x, box.y, box.width, box.height);
	triplane_clear(canvas->surface);
	text_draw(canvas, side, baseline,
		  label_shorten(&title, canvas, font,
				box.width - 2 * side - (clock ? clock + spacing->across : 0), text),
		  font, true);
	text_draw(canvas, box.width - side - clock, baseline, page->clock, font, false);
	if (has_band)
		triplane_fill_rect(canvas->surface, 0, 0, box.width, box.height - 1,
				   TRIPLANE_INK_INVERT);
	else
		triplane_fill_pattern(canvas->surface, side, box.height - 1, box.width - 2 * side,
				      1, dots, TRIPLANE_INK_SET);
	triplane_set_clip(canvas->surface, 0, 0, 0, 0);
}

/* As a scroll bar. */
static void draw_page_marks(const struct page *page)
{
	const struct screen *screen = page->screen;
	struct box room = box_inset(screen->room, 0, screen->style.spacing->stack_top);
	int right = screen->title.width, count = screen->page_count;
	int length = MAX(room.height / count, PAGE_MARK_WIDTH);

	triplane_fill_pattern(page->surface, right - 1, room.y, 1, room.height, dots,
			      TRIPLANE_INK_SET);
	triplane_fill_rect(page->surface, right - PAGE_MARK_WIDTH,
			   room.y + (room.height - length) * page->number / (count - 1),
			   PAGE_MARK_WIDTH, length, TRIPLANE_INK_SET);
}

void surround_draw_rules(const struct page *page)
{
	const struct spacing *spacing = page->screen->style.spacing;
	struct box room = box_inset(page->screen->room, spacing->side, 0);

	for (const struct tile *tile = page->tiles; tile < page->tiles + page->tile_count; tile++) {
		struct box box =
			box_inset(tile->box, 0, tile->form == TILE_STACK ? spacing->stack_top : 0);

		if (!tile->starts_row)
			triplane_fill_pattern(page->surface, box.x - 1 - spacing->gutter / 2, box.y,
					      1, box.height, dots, TRIPLANE_INK_SET);
		else if (tile->rule_above)
			triplane_fill_pattern(page->surface, room.x, tile->box.y - 1, room.width, 1,
					      dots, TRIPLANE_INK_SET);
	}
	if (page->screen->page_count > 1)
		draw_page_marks(page);
}

void surround_invert_frame(struct triplane_surface *surface, const struct page *page)
{
	struct box frame = whole_page(page);

	frame.width -= page->screen->page_count > 1 ? PAGE_MARK_WIDTH + 1 : 0;
	for (int i = 0; i < page->screen->style.spacing->line_top; i++) {
		struct box box = box_inset(frame, i, i);

		triplane_draw_rect(surface, box.x, box.y, box.width, box.height,
				   TRIPLANE_INK_INVERT);
	}
}

void surround_invert_cross(const struct page *page)
{
	struct box box = whole_page(page);
	int reach = 1 + MIN(box.width, box.height) / 128;

	/* The lines lie side by side. Any that overlapped would invert each other. */
	for (int i = -reach; i <= reach; i++) {
		int x = box.width < box.height ? i : 0, y = i - x;

		triplane_draw_line(page->surface, x, y, box.width - 1 + x, box.height - 1 + y,
				   TRIPLANE_INK_INVERT);
		triplane_draw_line(page->surface, x, box.height - 1 + y, box.width - 1 + x, y,
				   TRIPLANE_INK_INVERT);
	}
}
