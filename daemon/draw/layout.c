/* Line breaking, tabs and the ellipsis. */
#include "daemon/draw/layout.h"

#include <stdlib.h>
#include <unilbrk.h>

#include "daemon/draw/store.h"
#include "daemon/draw/unicode.h"

#define ELLIPSIS 0x2026
#define IDEOGRAPHIC_SPACE 0x3000
#define TAB_SPACES 8
/* A smaller glyph costs as much as one of this size. */
#define COSTED_HEIGHT_MIN 16

static bool is_newline(uint32_t code)
{
	return code == '\n' || code == '\r';
}

static bool is_space(uint32_t code)
{
	return code == ' ' || code == '\t' || code == IDEOGRAPHIC_SPACE;
}

bool layout_is_blank(uint32_t code)
{
	return code < ' ' || unicode_is_invisible(code);
}

static int check_area(const struct layout *layout, struct error *error)
{
	int height = MAX(layout->font->height, COSTED_HEIGHT_MIN);
	size_t most = (size_t)(TEXT_AREA_MAX / (height * height));

	if (layout->count <= most)
		return 0;
	return error_set_code(
		error, TRIPLANE_ERROR_LIMIT,
		"%zu characters are too many for one text at size %d; send at most %zu, or use a smaller font",
		layout->count, layout->font->height, most);
}

static int measure_characters(struct layout *layout, struct error *error)
{
	for (size_t i = 0; i < layout->count; i++) {
		uint32_t code = layout->codes[i];

		layout->places[i] = (struct place){ 0 };
		if (code != '\t' && layout_is_blank(code))
			continue;

		const struct glyph *glyph = glyphs_measure(layout->glyphs, layout->font,
							   code == '\t' ? ' ' : code, error);
		if (!glyph)
			return -1;
		layout->places[i] = (struct place){ 0, glyph->advance, glyph->line_height };
		if (code == '\t')
			layout->tab_width = MAX(TAB_SPACES * glyph->advance, 1);
	}
	return 0;
}

static int measure_ellipsis(struct layout *layout, struct error *error)
{
	const struct glyph *glyph = glyphs_measure(layout->glyphs, layout->font, ELLIPSIS, error);

	layout->ellipsis.code = ELLIPSIS;
	layout->ellipsis.count = 1;
	if (glyph && !glyph->own) {
		glyph = glyphs_measure(layout->glyphs, layout->font, '.', error);
		layout->ellipsis.code = '.';
		layout->ellipsis.count = 3;
	}
	if (!glyph)
		return -1;
	layout->ellipsis.advance = glyph->advance;
	return 0;
}

/*
 * Places characters from `start` up to a newline or, given `breaks`, until `width` is full.
 * Returns where the next line starts. Spaces never overflow: they hang, and are trimmed.
 */
static size_t fill_line(struct layout *layout, size_t start, const char *breaks, int width)
{
	size_t last_break = start;
	int x = 0;

	for (size_t i = start; i < layout->count; i++) {
		struct place *place = &layout->places[i];
		uint32_t code = layout->codes[i];

		if (is_newline(code))
			return i + 1;
		if (code == '\t' && layout->tab_width)
			place->advance = layout->tab_width - x % layout->tab_width;
		if (breaks && breaks[i] == UC_BREAK_POSSIBLE)
			last_break = i;
		if (breaks && x > 0 && place->advance && x + place->advance > width &&
		    !is_space(code))
			return last_break > start ? last_break : i;
		place->x = x;
		x += place->advance;
	}
	return layout->count;
}

static int text_width(const struct layout *layout, const struct line *line)
{
	if (line->end == line->start)
		return 0;
	return layout->places[line->end - 1].x + layout->places[line->end - 1].advance;
}

static void trim_spaces(const struct layout *layout, struct line *line)
{
	while (line->end > line->start && is_space(layout->codes[line->end - 1]))
		line->end--;
}

static void measure_line(const struct layout *layout, struct line *line)
{
	line->width = text_width(layout, line);
	line->height = layout->font->height;
	for (size_t i = line->start; i < line->end; i++)
		line->height = MAX(line->height, layout->places[i].line_height);
}

/* A `width` of 0 is unbounded. */
static void end_with_ellipsis(const struct layout *layout, struct line *line, int width)
{
	int needed = layout->ellipsis.count * layout->ellipsis.advance;

	while (width && line->end > line->start && text_width(layout, line) + needed > width)
		line->end--;
	trim_spaces(layout, line);
	measure_line(layout, line);
	line->width += needed;
	line->ellipsis = true;
}

static struct line cut_line(struct layout *layout, const struct text *text, const char *breaks,
			    size_t *next)
{
	struct line line = { .start = *next };
	int width = text->box.width;

	line.end = *next = fill_line(layout, line.start, breaks, width);
	if (line.end > line.start && is_newline(layout->codes[line.end - 1]))
		line.end--;
	else if (line.end < layout->count)
		trim_spaces(layout, &line);
	if (width && (breaks || text->ellipsis) && text_width(layout, &line) > width)
		trim_spaces(layout, &line);
	measure_line(layout, &line);
	if (width && text->ellipsis && line.width > width)
		end_with_ellipsis(layout, &line, width);
	return line;
}

static void cut_lines(struct layout *layout, const struct text *text, const char *breaks)
{
	size_t next = 0;
	int height = 0;

	do {
		struct line line = cut_line(layout, text, breaks, &next);

		height += line.height;
		if (text->ellipsis && text->box.height && height > text->box.height &&
		    layout->line_count) {
			end_with_ellipsis(layout, &layout->lines[layout->line_count - 1],
					  text->box.width);
			break;
		}
		layout->lines[layout->line_count++] = line;
	} while (next < layout->count);

	for (int i = 0; i < layout->line_count; i++) {
		layout->width = MAX(layout->width, layout->lines[i].width);
		layout->height += layout->lines[i].height;
	}
}

int layout_init(struct layout *layout, struct fonts *fonts, const struct text *text,
		struct error *error)
{
	size_t count = 0;
	char *breaks = NULL;

	*layout = (struct layout){ .glyphs = fonts_glyphs(fonts) };
	layout->font = fonts_find(fonts, text->font, error);
	if (!layout->font)
		return -1;
	layout->codes = unicode_decode(text->utf8, text->size, &count);
	layout->count = count;
	if (check_area(layout, error) < 0)
		return -1;
	layout->places = reallocarray(NULL, count + 1, sizeof(*layout->places));
	layout->lines = reallocarray(NULL, count + 1, sizeof(*layout->lines));
	if (!layout->codes || !layout->places || !layout->lines)
		return error_no_memory(error);
	if (measure_characters(layout, error) < 0 ||
	    (text->ellipsis && measure_ellipsis(layout, error) < 0))
		return -1;

	if (text->wrap && text->box.width) {
		breaks = malloc(count + 1);
		if (!breaks)
			return error_no_memory(error);
		u32_possible_linebreaks(layout->codes, count, "UTF-8", breaks);
	}
	cut_lines(layout, text, breaks);
	free(breaks);
	return 0;
}

void layout_finish(struct layout *layout)
{
	free(layout->codes);
	free(layout->places);
	free(layout->lines);
}
