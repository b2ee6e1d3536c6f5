/* A message in a frame, which takes a small panel whole, and its pages if it needs several. */
#include <stdlib.h>
#include <string.h>
#include <unistr.h>

#include "clients/widgets/painter.h"
#include "common/text/utf8.h"

#define SHORTEST_MS 5000
#define LONGEST_MS 30000
#define MS_PER_CHARACTER 80
/* In bytes. */
#define LONGEST_CHARACTER 4
#define LONGEST_WORD 24
/* Of a line with Chinese or other characters that a small font lacks. */
#define TALL_LINE 16
#define LARGEST_FONT 24
/* The frame's line and a blank one, above and below. */
#define FRAME_ROWS 4

/* A title or a text, wrapped in its font. */
struct paragraph {
	struct painter *painter;
	const char *text;
	struct box room;
	struct font font;
	struct triplane_extents extents;
};

struct notice_parts {
	/* From the outside in: a blank halo, the frame and its shadow, and the padding. */
	int halo, shadow, padding;
	/* What those add to the width, and the least that they add to the height. */
	int extra_width, extra_height;
	struct paragraph title, text;
	/* What the title takes above the text, with its margin. */
	int title_height;
	/* In pages: what shows which page this is, and whether the first has the title alone. */
	int scroll_bar_width;
	bool title_page;
};

static bool has_pages(const struct widget *notice)
{
	return notice->pages && notice->pages->count > 1;
}

static bool is_small_panel(const struct painter *painter)
{
	return painter->panel.width <= 160 || painter->panel.height < 100;
}

/* Words of other scripts are not counted, since some of those have no spaces between them. */
static int longest_word(const char *text)
{
	int longest = 0;

	for (int length = 0; *text; text++) {
		length = *text == ' ' || *text == '\n' || (uint8_t)*text >= 0xe0
				 ? 0
				 : length + ((*text & 0xc0) != 0x80);
		longest = MAX(longest, length);
	}
	return longest;
}

static bool paragraph_fits(void *data, int height)
{
	struct paragraph *paragraph = data;
	int word_width = longest_word(paragraph->text) * crisp_font(FONTS_READABLE, height)->width;

	paragraph->font = painter_font(paragraph->painter, height, true);
	paragraph->extents = painter_measure(paragraph->painter, paragraph->text, &paragraph->font,
					     paragraph->room.width);
	return paragraph->extents.height <= paragraph->room.height &&
	       word_width <= paragraph->room.width;
}

static struct paragraph fit_paragraph(struct painter *painter, const char *text, int tallest,
				      int width, int height)
{
	struct paragraph paragraph = { painter, text, .room = { 0, 0, MAX(width, 1), height } };

	if (text && text[0])
		fit_height(FONTS_READABLE, tallest, painter->theme.small_height, paragraph_fits,
			   &paragraph);
	return paragraph;
}

static struct notice_parts measure_frame(struct painter *painter, struct box box)
{
	int gap = painter->theme.gap;
	int title_font = MAX(painter->theme.text_height, box.height >= 48 ? 12 : 9);
	struct notice_parts parts = { .padding = 2 };

	if (!is_small_panel(painter)) {
		parts.padding = 2 * gap;
		parts.halo = 2;
		parts.shadow = gap / 2 + 1;
		parts.extra_height = 2 * parts.halo + parts.shadow + FRAME_ROWS;
	}
	parts.extra_width = 2 * (parts.halo + 1 + parts.padding) + parts.shadow;
	parts.title = fit_paragraph(painter, painter->widget->label, title_font,
				    box.width - parts.extra_width, MAX(title_font, TALL_LINE));
	if (parts.title.extents.height)
		parts.title_height = parts.title.extents.height + gap / 2 * 2;
	return parts;
}

/* With all of the text, in the largest font that leaves room for the frame, or else the smallest.
 */
static struct notice_parts measure_whole(struct painter *painter, struct box box, bool fills_panel)
{
	struct notice_parts parts = measure_frame(painter, box);

	parts.text = fit_paragraph(painter, painter->widget->text,
				   fills_panel ? LARGEST_FONT : painter->theme.text_height,
				   box.width - parts.extra_width,
				   box.height - parts.title_height -
					   MAX(parts.extra_height, FRAME_ROWS));
	return parts;
}

/* Pages keep the size of ordinary text. The text's extents are those of a full page. */
static struct notice_parts measure_page(struct painter *painter, struct box box)
{
	struct notice_parts parts = measure_frame(painter, box);
	struct triplane_extents *extents = &parts.text.extents;
	int room = box.height - parts.extra_height, line;

	parts.scroll_bar_width = painter->theme.gap + 2;
	parts.text.font = painter_font(painter, painter->theme.text_height, true);
	*extents = painter_measure(painter, painter->widget->text, &parts.text.font, 0);
	line = MAX(extents->line_height, 1);
	if (extents->height > extents->lines * line)
		line = MAX(line, TALL_LINE);
	parts.title_page = parts.title_height > MIN(room - line, room / 2) && parts.title_height;
	if (parts.title_page)
		parts.title_height = 0;
	room -= parts.title_height;
	if (is_small_panel(painter) && room >= 3 * line + FRAME_ROWS)
		room -= FRAME_ROWS;
	extents->width = MAX(box.width - parts.extra_width - parts.scroll_bar_width, 1);
	extents->height = MAX(room / line, 1) * line;
	return parts;
}

static struct box notice_room(const struct painter *painter, struct box room)
{
	return box_inset(room, is_small_panel(painter) ? 0 : 4 * (painter->theme.gap - 1), 0);
}

/* Around a box, a small panel would show only cut pieces of what lies under it. */
struct box notice_measure_widget(struct painter *painter, struct box room)
{
	if (has_pages(painter->widget) || (is_small_panel(painter) && !painter->placed))
		return notice_room(painter, room);

	struct notice_parts parts = measure_whole(painter, notice_room(painter, room), false);
	int width = MAX(parts.text.extents.width, parts.title.extents.width) + parts.extra_width;
	int height = parts.title_height + parts.text.extents.height + parts.extra_width;

	return (struct box){ .width = MIN(MAX(width, painter->panel.width / 2), room.width),
			     .height = MIN(height, room.height) };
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

static void draw_page(struct painter *painter, const struct notice_parts *parts, struct box body)
{
	const struct widget *notice = painter->widget;
	const size_t *start = &notice->pages->starts[notice->page];
	char *text = copy_part(painter, notice->text + start[0], start[1] - start[0]);
	struct box bar = box_inset(body, 2, 2);
	unsigned int flags = TRIPLANE_TEXT_WRAP | TRIPLANE_TEXT_ELLIPSIS;

	body = box_inset(body, 1 + parts->padding,
			 MAX(body.height - parts->text.extents.height, 0) / 2);
	body.width = parts->text.extents.width;
	if (parts->title_page && notice->page == 0)
		painter_text(painter, body, notice->label, &parts->title.font,
			     flags | TRIPLANE_TEXT_CENTER | TRIPLANE_TEXT_MIDDLE);
	else if (text)
		painter_text(painter, body, text, &parts->text.font, flags);
	free(text);
	bar.x += bar.width - parts->scroll_bar_width + 1;
	bar.width = parts->scroll_bar_width - 1;
	painter_fill(painter, bar, TRIPLANE_INK_SET);
	painter_fade(painter, bar);
	bar.y += bar.height * notice->page / notice->pages->count;
	bar.height = DIV_ROUND_UP(bar.height, notice->pages->count);
	painter_fill(painter, bar, TRIPLANE_INK_SET);
}

static bool ink_is_light(const struct painter *painter)
{
	return triplane_get_info(painter->triplane)->features & TRIPLANE_FEATURE_INK_IS_LIGHT;
}

/* Where the text needs every row, the frame has only its sides. */
static void draw_frame(struct painter *painter, const struct notice_parts *parts, struct box frame)
{
	int spare = frame.height - parts->title_height - parts->text.extents.height;
	int thickness = painter->widget->urgent && ink_is_light(painter) ? 2 : 1;
	int shadow = ink_is_light(painter) ? 0 : parts->shadow;
	struct box inside;

	/* The top of the frame runs through a title that has no band. */
	if (ink_is_light(painter) && parts->title_height) {
		int lowered = parts->title_height / MAX(parts->title.extents.lines, 1) / 2;

		frame.y += lowered;
		frame.height -= lowered;
	}
	inside = box_inset(frame, thickness, CLAMP(spare / 2 - 1, 0, thickness));
	if (parts->title_height) {
		inside.height += inside.y - frame.y - thickness;
		inside.y = frame.y + thickness;
	}
	painter_fill(painter,
		     (struct box){ frame.x + shadow, frame.y + shadow, frame.width, frame.height },
		     TRIPLANE_INK_SET);
	painter_fill(painter, frame, TRIPLANE_INK_SET);
	painter_fill(painter, inside, TRIPLANE_INK_CLEAR);
}

/* A lit band would wear an OLED, and outshine the text. */
static void draw_title(struct painter *painter, const struct notice_parts *parts, struct box band)
{
	int margin = MAX((band.width - parts->title.extents.width) / 2 - parts->padding - 1, 2);

	painter_fill(painter, ink_is_light(painter) ? box_inset(band, margin, 0) : band,
		     TRIPLANE_INK_CLEAR);
	painter_text(painter, box_inset(band, 1 + parts->padding, 0), parts->title.text,
		     &parts->title.font,
		     TRIPLANE_TEXT_CENTER | TRIPLANE_TEXT_MIDDLE | TRIPLANE_TEXT_WRAP);
	if (!ink_is_light(painter))
		painter_fill(painter, band, TRIPLANE_INK_INVERT);
}

void notice_draw_widget(struct painter *painter, struct box box)
{
	const struct widget *notice = painter->widget;
	bool fills_panel = is_small_panel(painter) && box.width == painter->panel.width &&
			   box.height == painter->panel.height;
	struct notice_parts parts = has_pages(notice) ? measure_page(painter, box)
						      : measure_whole(painter, box, fills_panel);
	struct box body = box_inset(box, parts.halo, parts.halo);

	body.width -= parts.shadow;
	body.height -= parts.shadow;
	draw_frame(painter, &parts, body);
	if (parts.title_height)
		draw_title(painter, &parts,
			   (struct box){ body.x, body.y, body.width, parts.title_height });
	body.y += parts.title_height;
	body.height -= parts.title_height;
	if (has_pages(notice))
		draw_page(painter, &parts, body);
	else
		painter_text(painter, box_inset(body, 1 + parts.padding, 0), notice->text,
			     &parts.text.font,
			     TRIPLANE_TEXT_CENTER | TRIPLANE_TEXT_MIDDLE | TRIPLANE_TEXT_WRAP |
				     TRIPLANE_TEXT_ELLIPSIS);
	if (notice->urgent && !ink_is_light(painter))
		painter_fill(painter,
			     box_inset(body, 2,
				       CLAMP((body.height - parts.text.extents.height) / 2, 0, 2)),
			     TRIPLANE_INK_INVERT);
}

static bool fits_page(struct painter *painter, const struct notice_parts *parts, const char *text,
		      size_t size)
{
	char *part = copy_part(painter, text, size);
	struct triplane_extents extents = { 0 };

	if (part)
		extents = painter_measure(painter, part, &parts->text.font,
					  parts->text.extents.width);
	free(part);
	return extents.height <= parts->text.extents.height || extents.lines <= 1;
}

/* The bytes of the first page, which ends after a word if one ends in its last line or two. */
static size_t page_size(struct painter *painter, const struct notice_parts *parts, const char *text)
{
	size_t whole = strlen(text), low = MIN(whole, LONGEST_CHARACTER), high = whole;

	while (low < high) {
		size_t size = (low + high + 1) / 2;

		if (fits_page(painter, parts, text, utf8_boundary(text, size)))
			low = size;
		else
			high = size - 1;
	}
	if (low == whole)
		return whole;
	for (size_t size = low; size > 0 && low - size < LONGEST_WORD; size--)
		if (text[size] == ' ' || text[size] == '\n')
			return size + strspn(text + size, " \n");
	return MAX(utf8_boundary(text, low), 1);
}

int widget_notice_split(struct triplane *triplane, const struct widget *notice,
			const struct geometry *geometry, struct notice_pages *pages,
			struct error *error)
{
	struct painter painter = painter_start(triplane, NULL, notice, error);
	struct box room = geometry_room(geometry, painter.panel);
	struct box box = geometry_place(geometry, painter.panel, notice_room(&painter, room).width,
					room.height);
	struct notice_parts parts = measure_whole(&painter, box, false);
	size_t size = strlen(notice->text), start = 0;
	bool fits =
		parts.title_height + parts.text.extents.height + parts.extra_height <= box.height;

	pages->count = 0;
	if (!fits)
		parts = measure_page(&painter, box);
	if (parts.title_page)
		pages->starts[pages->count++] = 0;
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
