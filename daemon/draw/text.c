/* Aligns laid-out text in its box and draws the glyphs that can be seen. */
#include "daemon/draw/text.h"

#include "daemon/draw/layout.h"

/* Where something of `size` starts in a box. Centring rounds towards the start. */
static int align(int start, int room, int size, enum text_align alignment)
{
	if (alignment == TEXT_CENTER)
		return start + ((room - size) >> 1);
	return alignment == TEXT_END ? start + room - size : start;
}

static int draw_glyph(const struct layout *layout, const struct canvas *canvas, int x, int baseline,
		      uint32_t code, enum ink ink, struct error *error)
{
	const struct glyph *glyph = glyphs_render(layout->glyphs, layout->font, code, error);

	if (!glyph)
		return -1;
	draw_bitmap(canvas, x + glyph->stamp.x, baseline + glyph->stamp.y, glyph->stamp.picture,
		    ink);
	return 0;
}

static int draw_characters(const struct layout *layout, const struct canvas *canvas,
			   const struct line *line, struct point pen, enum ink ink,
			   struct error *error)
{
	/* Ink can hang out of a glyph's advance, as a combining mark's does. */
	int left = canvas->clip.x - line->height;
	int right = canvas->clip.x + canvas->clip.width + line->height;

	for (size_t i = line->start; i < line->end; i++) {
		int x = pen.x + layout->places[i].x;

		if (x + layout->places[i].advance < left || x > right ||
		    layout_is_blank(layout->codes[i]))
			continue;
		if (draw_glyph(layout, canvas, x, pen.y, layout->codes[i], ink, error) < 0)
			return -1;
	}
	for (int i = line->ellipsis ? layout->ellipsis.count : 0; i > 0; i--)
		if (draw_glyph(layout, canvas, pen.x + line->width - i * layout->ellipsis.advance,
			       pen.y, layout->ellipsis.code, ink, error) < 0)
			return -1;
	return 0;
}

static int draw_lines(const struct layout *layout, const struct canvas *canvas,
		      const struct text *text, enum ink ink, struct error *error)
{
	const struct rect *box = &text->box, *clip = &canvas->clip;
	int descent = layout->font->height - layout->font->ascent;
	int bottom = align(box->y, box->height, layout->height, text->vertical);

	for (int i = 0; i < layout->line_count; i++) {
		const struct line *line = &layout->lines[i];

		bottom += line->height;
		if (bottom + line->height < clip->y ||
		    bottom - 2 * line->height > clip->y + clip->height)
			continue;

		struct point pen = { align(box->x, box->width, line->width, text->horizontal),
				     bottom - descent };
		if (draw_characters(layout, canvas, line, pen, ink, error) < 0)
			return -1;
	}
	return 0;
}

/* Glyphs can overlap, and their common pixels must flip only once. */
static int invert_lines(const struct layout *layout, const struct canvas *canvas,
			const struct text *text, struct error *error)
{
	struct bitmap *shape = bitmap_create(canvas->clip.width, canvas->clip.height);
	struct text moved = *text;

	if (!shape)
		return error_no_memory(error);
	moved.box.x -= canvas->clip.x;
	moved.box.y -= canvas->clip.y;

	struct canvas scratch = canvas_whole(shape);
	int result = draw_lines(layout, &scratch, &moved, INK_SET, error);
	draw_bitmap(canvas, canvas->clip.x, canvas->clip.y, shape, INK_INVERT);
	bitmap_destroy(shape);
	return result;
}

/* The box, or where that is unbounded, the text's own extent and `margin` on each side. */
static struct rect extent_of(const struct layout *layout, const struct text *text, int margin)
{
	struct rect extent = text->box;

	if (!extent.width) {
		extent.x = align(extent.x, 0, layout->width, text->horizontal) - margin;
		extent.width = layout->width + 2 * margin;
	}
	if (!extent.height) {
		extent.y = align(extent.y, 0, layout->height, text->vertical) - margin;
		extent.height = layout->height + 2 * margin;
	}
	return extent;
}

static int draw_layout(const struct layout *layout, const struct canvas *canvas,
		       const struct text *text, enum ink ink, struct error *error)
{
	struct canvas window = canvas_clip(canvas, extent_of(layout, text, layout->font->height));

	if (ink == INK_INVERT)
		return invert_lines(layout, &window, text, error);
	if (ink == INK_COPY)
		draw_fill(canvas, extent_of(layout, text, 0), INK_CLEAR);
	return draw_lines(layout, &window, text, ink == INK_CLEAR ? INK_CLEAR : INK_SET, error);
}

int text_draw(struct fonts *fonts, const struct canvas *canvas, const struct text *text,
	      enum ink ink, struct error *error)
{
	struct layout layout;
	int result = layout_init(&layout, fonts, text, error);

	if (result == 0)
		result = draw_layout(&layout, canvas, text, ink, error);
	layout_finish(&layout);
	return result;
}

int text_measure(struct fonts *fonts, const struct text *text, struct text_metrics *metrics,
		 struct error *error)
{
	struct layout layout;
	int result = layout_init(&layout, fonts, text, error);

	if (result == 0)
		*metrics = (struct text_metrics){ layout.width, layout.height, layout.line_count,
						  layout.font->height, layout.font->ascent };
	layout_finish(&layout);
	return result;
}
