/* A framed message with a shadow, which stands out from whatever lies under it. */
#include <stdlib.h>
#include <string.h>
#include <unistr.h>

#include "clients/widgets/painter.h"

#define SHORTEST_MS 5000
#define LONGEST_MS 30000
#define MS_PER_CHARACTER 80
/* In bytes. */
#define LONGEST_CHARACTER 4
#define LONGEST_WORD 24

struct layout {
	/* From the outside in: a blank halo, the frame and its shadow, and the padding. */
	int halo, shadow, padding;
	/* What all of those add to the width and to the height, the title included. */
	int extra_width, extra_height;
	struct heading title;
	int title_height;
	/* What a notice in pages keeps at its right, to show which page this is. */
	int scroll_bar_width;
	struct font font;
	struct triplane_extents extents;
};

static bool has_pages(const struct widget *notice)
{
	return notice->pages && notice->pages->count > 1;
}

/* A whole text is made smaller until it fits. Pages keep the size of ordinary text. */
static struct layout lay_out(struct painter *painter, struct box box, bool paged)
{
	int gap = painter->theme.gap, height = painter->theme.text_height;
	struct layout layout = { .halo = MIN(gap, 2), .shadow = gap / 2 + 1, .padding = 2 * gap };
	int width;

	layout.extra_width = 2 * (layout.halo + 1 + layout.padding) + layout.shadow;
	width = MAX(box.width - layout.extra_width, 1);
	layout.title = heading_fit(painter, "", width, height);
	layout.title_height = layout.title.height ? layout.title.height + gap : 0;
	layout.extra_height = layout.extra_width + layout.title_height;
	if (paged) {
		layout.scroll_bar_width = gap + 2;
		layout.font = painter_font(painter, height, true);
		layout.extents.width = MAX(width - layout.scroll_bar_width, 1);
		layout.extents.height = box.height - layout.extra_height + layout.padding;
		return layout;
	}
	for (;; height = theme_font(height - 1)->height) {
		layout.font = painter_font(painter, height, true);
		layout.extents =
			painter_measure(painter, painter->widget->text, &layout.font, width);
		if (layout.extents.height + layout.extra_height <= box.height ||
		    height == theme_font(0)->height)
			return layout;
	}
}

static struct box notice_room(const struct painter *painter, struct box room)
{
	return box_inset(room, 4 * (painter->theme.gap - 1), 0);
}

struct box notice_measure_widget(struct painter *painter, struct box room)
{
	struct layout layout;
	int width;

	if (has_pages(painter->widget))
		return notice_room(painter, room);
	layout = lay_out(painter, notice_room(painter, room), false);
	width = MAX(layout.extents.width, layout.title.label_width) + layout.extra_width;
	return (struct box){
		.width = MIN(MAX(width, painter->panel.width / 2), room.width),
		.height = MIN(layout.extents.height + layout.extra_height, room.height),
	};
}

/* The caller frees it. NULL after a failure. */
static char *copy_part(struct painter *painter, const char *text, size_t size)
{
	char *part = strndup(text, size);

	if (!part && !painter->failed)
		error_format(painter->error, 0, "out of memory");
	painter->failed |= !part;
	return part;
}

static void draw_page(struct painter *painter, const struct layout *layout, struct box body)
{
	const struct widget *notice = painter->widget;
	const size_t *start = &notice->pages->starts[notice->page];
	char *text = copy_part(painter, notice->text + start[0], start[1] - start[0]);
	struct box bar = box_inset(body, 1, 1);

	body = box_inset(body, layout->padding, layout->padding / 2);
	body.width = layout->extents.width;
	if (text)
		painter_text(painter, body, text, &layout->font,
			     TRIPLANE_TEXT_WRAP | TRIPLANE_TEXT_ELLIPSIS);
	free(text);
	bar.x += bar.width - layout->scroll_bar_width + 1;
	bar.width = layout->scroll_bar_width - 1;
	painter_fill(painter, bar, TRIPLANE_INK_SET);
	painter_fade(painter, bar);
	bar.y += bar.height * notice->page / notice->pages->count;
	bar.height = DIV_ROUND_UP(bar.height, notice->pages->count);
	painter_fill(painter, bar, TRIPLANE_INK_SET);
}

void notice_draw_widget(struct painter *painter, struct box box)
{
	unsigned int centred = TRIPLANE_TEXT_CENTER | TRIPLANE_TEXT_MIDDLE | TRIPLANE_TEXT_ELLIPSIS;
	struct layout layout = lay_out(painter, box, has_pages(painter->widget));
	struct box frame = box_inset(box, layout.halo, layout.halo), title, body;

	frame.width -= layout.shadow;
	frame.height -= layout.shadow;
	painter_fill(painter,
		     (struct box){ frame.x + layout.shadow, frame.y + layout.shadow, frame.width,
				   frame.height },
		     TRIPLANE_INK_SET);
	painter_fill(painter, frame, TRIPLANE_INK_SET);
	title = body = box_inset(frame, 1, 1);
	painter_fill(painter, body, TRIPLANE_INK_CLEAR);

	title.height = layout.title_height;
	painter_text(painter, title, layout.title.label, &layout.title.reading_font, centred);
	painter_fill(painter, title, TRIPLANE_INK_INVERT);

	body.y += title.height;
	body.height -= title.height;
	if (has_pages(painter->widget))
		draw_page(painter, &layout, body);
	else
		painter_text(painter, box_inset(body, layout.padding, 0), painter->widget->text,
			     &layout.font, centred | TRIPLANE_TEXT_WRAP);
	if (painter->widget->urgent)
		painter_fill(painter, box_inset(body, 1, 1), TRIPLANE_INK_INVERT);
}

static bool fits_page(struct painter *painter, const struct layout *layout, const char *text,
		      size_t size)
{
	char *part = copy_part(painter, text, size);
	struct triplane_extents extents = { 0 };

	if (part)
		extents = painter_measure(painter, part, &layout->font, layout->extents.width);
	free(part);
	return extents.height <= layout->extents.height || extents.lines <= 1;
}

static size_t whole_characters(const char *text, size_t size)
{
	while (size > 0 && (text[size] & 0xc0) == 0x80)
		size--;
	return size;
}

/* The bytes of the first page, which ends after a word if one ends in its last line or two. */
static size_t page_size(struct painter *painter, const struct layout *layout, const char *text)
{
	size_t whole = strlen(text), low = MIN(whole, LONGEST_CHARACTER), high = whole;

	while (low < high) {
		size_t size = (low + high + 1) / 2;

		if (fits_page(painter, layout, text, whole_characters(text, size)))
			low = size;
		else
			high = size - 1;
	}
	if (low == whole)
		return whole;
	for (size_t size = low; size > 0 && low - size < LONGEST_WORD; size--)
		if (text[size] == ' ' || text[size] == '\n')
			return size + strspn(text + size, " \n");
	return MAX(whole_characters(text, low), 1);
}

int widget_notice_split(struct triplane *triplane, const struct widget *notice,
			const struct geometry *geometry, struct notice_pages *pages,
			struct error *error)
{
	struct painter painter = painter_start(triplane, NULL, notice, error);
	struct box room = geometry_room(geometry, painter.panel);
	struct box box = geometry_place(geometry, painter.panel, notice_room(&painter, room).width,
					room.height);
	struct layout layout = lay_out(&painter, box, false);
	size_t size = strlen(notice->text), start = 0;
	/* The text may use the padding above and below it. */
	bool fits = layout.extents.height + layout.extra_height - 2 * layout.padding <= box.height;

	layout = lay_out(&painter, box, true);
	pages->count = 0;
	do {
		pages->starts[pages->count++] = start;
		start += fits ? size : page_size(&painter, &layout, notice->text + start);
	} while (start < size && pages->count < WIDGET_MAX_PAGES);
	pages->starts[pages->count] = size;
	return painter.failed ? -1 : 0;
}

void widget_queue_notice(struct triplane_surface *surface, bool urgent)
{
	triplane_surface_set(surface, TRIPLANE_PROPERTY_Z, TRIPLANE_Z_NOTICE);
	triplane_surface_set(surface, TRIPLANE_PROPERTY_QUEUE,
			     urgent ? TRIPLANE_QUEUE_URGENT : TRIPLANE_QUEUE_NORMAL);
	if (urgent)
		triplane_surface_set(surface, TRIPLANE_PROPERTY_BLINK, 1);
}

static uint32_t reading_ms(const char *text, size_t size)
{
	size_t characters = u8_mbsnlen((const uint8_t *)text, size);

	return MAX(MIN(characters, LONGEST_MS / MS_PER_CHARACTER) * MS_PER_CHARACTER, SHORTEST_MS);
}

/* The last page has all the time that the others do not need. */
uint32_t widget_notice_page_ms(const struct widget *notice, const uint32_t *ttl_ms)
{
	const struct notice_pages *pages = notice->pages;
	uint32_t share_ms, page_ms = 0, used_ms = 0;

	if (!has_pages(notice))
		return ttl_ms ? *ttl_ms : reading_ms(notice->text, strlen(notice->text));
	share_ms = ttl_ms && *ttl_ms ? MAX(*ttl_ms / pages->count, 1) : UINT32_MAX;
	for (int page = 0; page <= notice->page; page++) {
		const size_t *start = &pages->starts[page];

		used_ms += page_ms;
		page_ms = MIN(reading_ms(notice->text + start[0], start[1] - start[0]), share_ms);
	}
	if (!ttl_ms || notice->page < pages->count - 1)
		return page_ms;
	return *ttl_ms ? MAX(*ttl_ms, used_ms + 1) - used_ms : 0;
}
