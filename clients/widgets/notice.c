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

struct parts {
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

struct notice_trial {
	struct painter *painter;
	struct parts *parts;
	int width, height;
};

static bool fits_whole(void *data, int height)
{
	const struct notice_trial *trial = data;
	struct painter *painter = trial->painter;
	struct parts *parts = trial->parts;

	parts->font = painter_font(painter, height, true);
	parts->extents =
		painter_measure(painter, painter->widget->text, &parts->font, trial->width);
	return parts->extents.height + parts->extra_height <= trial->height;
}

/* A whole text is made smaller until it fits. Pages keep the size of ordinary text. */
static struct parts measure_parts(struct painter *painter, struct box box, bool paged)
{
	int gap = painter->theme.gap, height = painter->theme.text_height;
	struct parts parts = { .halo = MIN(gap, 2), .shadow = gap / 2 + 1, .padding = 2 * gap };
	int width;

	parts.extra_width = 2 * (parts.halo + 1 + parts.padding) + parts.shadow;
	width = MAX(box.width - parts.extra_width, 1);
	parts.title = heading_fit(painter, "", width, height);
	parts.title_height = parts.title.height ? parts.title.height + gap : 0;
	parts.extra_height = parts.extra_width + parts.title_height;
	if (paged) {
		parts.scroll_bar_width = gap + 2;
		parts.font = painter_font(painter, height, true);
		parts.extents.width = MAX(width - parts.scroll_bar_width, 1);
		parts.extents.height = box.height - parts.extra_height + parts.padding;
		return parts;
	}
	fit_height(FONTS_WIDGET, height, 0, fits_whole,
		   &(struct notice_trial){ painter, &parts, width, box.height });
	return parts;
}

static struct box notice_room(const struct painter *painter, struct box room)
{
	return box_inset(room, 4 * (painter->theme.gap - 1), 0);
}

struct box notice_measure_widget(struct painter *painter, struct box room)
{
	struct parts parts;
	int width;

	if (has_pages(painter->widget))
		return notice_room(painter, room);
	parts = measure_parts(painter, notice_room(painter, room), false);
	width = MAX(parts.extents.width, parts.title.label_width) + parts.extra_width;
	return (struct box){
		.width = MIN(MAX(width, painter->panel.width / 2), room.width),
		.height = MIN(parts.extents.height + parts.extra_height, room.height),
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

static void draw_page(struct painter *painter, const struct parts *parts, struct box body)
{
	const struct widget *notice = painter->widget;
	const size_t *start = &notice->pages->starts[notice->page];
	char *text = copy_part(painter, notice->text + start[0], start[1] - start[0]);
	struct box bar = box_inset(body, 1, 1);

	body = box_inset(body, parts->padding, parts->padding / 2);
	body.width = parts->extents.width;
	if (text)
		painter_text(painter, body, text, &parts->font,
			     TRIPLANE_TEXT_WRAP | TRIPLANE_TEXT_ELLIPSIS);
	free(text);
	bar.x += bar.width - parts->scroll_bar_width + 1;
	bar.width = parts->scroll_bar_width - 1;
	painter_fill(painter, bar, TRIPLANE_INK_SET);
	painter_fade(painter, bar);
	bar.y += bar.height * notice->page / notice->pages->count;
	bar.height = DIV_ROUND_UP(bar.height, notice->pages->count);
	painter_fill(painter, bar, TRIPLANE_INK_SET);
}

void notice_draw_widget(struct painter *painter, struct box box)
{
	unsigned int centred = TRIPLANE_TEXT_CENTER | TRIPLANE_TEXT_MIDDLE | TRIPLANE_TEXT_ELLIPSIS;
	struct parts parts = measure_parts(painter, box, has_pages(painter->widget));
	struct box frame = box_inset(box, parts.halo, parts.halo), title, body;

	frame.width -= parts.shadow;
	frame.height -= parts.shadow;
	painter_fill(painter,
		     (struct box){ frame.x + parts.shadow, frame.y + parts.shadow, frame.width,
				   frame.height },
		     TRIPLANE_INK_SET);
	painter_fill(painter, frame, TRIPLANE_INK_SET);
	title = body = box_inset(frame, 1, 1);
	painter_fill(painter, body, TRIPLANE_INK_CLEAR);

	title.height = parts.title_height;
	painter_text(painter, title, parts.title.label, &parts.title.reading_font, centred);
	painter_fill(painter, title, TRIPLANE_INK_INVERT);

	body.y += title.height;
	body.height -= title.height;
	if (has_pages(painter->widget))
		draw_page(painter, &parts, body);
	else
		painter_text(painter, box_inset(body, parts.padding, 0), painter->widget->text,
			     &parts.font, centred | TRIPLANE_TEXT_WRAP);
	if (painter->widget->urgent)
		painter_fill(painter, box_inset(body, 1, 1), TRIPLANE_INK_INVERT);
}

static bool fits_page(struct painter *painter, const struct parts *parts, const char *text,
		      size_t size)
{
	char *part = copy_part(painter, text, size);
	struct triplane_extents extents = { 0 };

	if (part)
		extents = painter_measure(painter, part, &parts->font, parts->extents.width);
	free(part);
	return extents.height <= parts->extents.height || extents.lines <= 1;
}

static size_t whole_characters(const char *text, size_t size)
{
	while (size > 0 && (text[size] & 0xc0) == 0x80)
		size--;
	return size;
}

/* The bytes of the first page, which ends after a word if one ends in its last line or two. */
static size_t page_size(struct painter *painter, const struct parts *parts, const char *text)
{
	size_t whole = strlen(text), low = MIN(whole, LONGEST_CHARACTER), high = whole;

	while (low < high) {
		size_t size = (low + high + 1) / 2;

		if (fits_page(painter, parts, text, whole_characters(text, size)))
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
	struct parts parts = measure_parts(&painter, box, false);
	size_t size = strlen(notice->text), start = 0;
	/* The text may use the padding above and below it. */
	bool fits = parts.extents.height + parts.extra_height - 2 * parts.padding <= box.height;

	parts = measure_parts(&painter, box, true);
	pages->count = 0;
	do {
		pages->starts[pages->count++] = start;
		start += fits ? size : page_size(&painter, &parts, notice->text + start);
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
