/* Measures characters, breaks lines, adds the ellipsis, and puts each line in order. */
#include "daemon/draw/layout.h"

#include <stdlib.h>
#include <unilbrk.h>

#include "daemon/draw/unicode.h"

#define ELLIPSIS 0x2026
#define IDEOGRAPHIC_SPACE 0x3000
#define TAB_SPACES 8
/* A smaller glyph costs as much as one of this size. */
#define COSTED_HEIGHT_MIN 16

static bool is_space(uint32_t code)
{
	return code == ' ' || code == '\t' || code == IDEOGRAPHIC_SPACE;
}

static int check_area(const struct layout *layout, struct error *error)
{
	int height = MAX(layout->font.height, COSTED_HEIGHT_MIN);
	size_t most = (size_t)(TEXT_AREA_MAX / (height * height));

	if (layout->count <= most)
		return 0;
	return error_set_code(
		error, TRIPLANE_ERROR_LIMIT,
		"%zu characters are too many for one text at size %d; send at most %zu, or use a smaller font",
		layout->count, layout->font.height, most);
}

static const struct glyph *measure_code(const struct layout *layout, uint32_t code,
					struct error *error)
{
	return glyphs_measure(layout->fonts->glyphs, &layout->font,
			      (struct glyph_key){ .code = code }, error);
}

static int measure_character(struct layout *layout, size_t i, struct error *error)
{
	uint32_t code = layout->codes[i];
	bool compact = false;

	layout->places[i] = (struct place){ 0 };
	if (code != '\t' && (code < ' ' || unicode_is_invisible(code)))
		return 0;

	const struct glyph *glyph = measure_code(layout, code == '\t' ? ' ' : code, error);
	if (layout->compact && glyph && glyph->line_height > layout->font.height) {
		glyph = measure_code(layout, (code == '\t' ? ' ' : code) | SEARCH_COMPACT, error);
		compact = true;
	}
	if (!glyph)
		return -1;
	layout->places[i] = (struct place){ .advance = glyph->advance,
					    .glyph_count = code != '\t',
					    .line_height = (uint16_t)glyph->line_height,
					    .compact = compact };
	if (code == '\t')
		layout->tab_width = MAX(TAB_SPACES * glyph->advance, 1);
	return 0;
}

static const struct shaped_glyph *shaped_glyph(const struct layout *layout, int index)
{
	return (const struct shaped_glyph *)(const void *)layout->shaped.data + index;
}

static int shaped_count(const struct layout *layout)
{
	return (int)(layout->shaped.size / sizeof(struct shaped_glyph));
}

/* Measures the run that comes next, or finds that its characters can be measured one by one. */
static int measure_run(struct layout *layout, struct error *error)
{
	struct fonts *fonts = layout->fonts;
	struct run run = { .codes = layout->codes,
			   .levels = layout->directions.levels,
			   .count = layout->count,
			   .start = layout->measured,
			   .search_flags = layout->compact ? SEARCH_COMPACT : 0 };
	int first = shaped_count(layout);

	if (shape_run(&fonts->shaper, fonts->glyphs, &fonts->fallbacks, &layout->font, &run,
		      &layout->shaped, error) < 0)
		return -1;
	if (shaped_count(layout) == first) {
		layout->unshaped = run.end;
		return 0;
	}

	const struct strike *strike = &shaped_glyph(layout, first)->strike;
	int height = MAX(layout->font.height, layout->compact ? 0 : strike->height * strike->scale);

	for (; layout->measured < run.end; layout->measured++)
		layout->places[layout->measured] =
			(struct place){ .line_height = (uint16_t)height, .shaped = true };
	for (int i = first; i < shaped_count(layout); i++) {
		struct place *place = &layout->places[shaped_glyph(layout, i)->cluster];

		if (place->glyph_count++ == 0)
			place->first_glyph = i;
		place->advance = shaped_glyph(layout, i)->cluster_advance;
	}
	return 0;
}

static int measure_characters(struct layout *layout, struct error *error)
{
	while (layout->measured < layout->count) {
		size_t i = layout->measured;

		if (shaper_is_needed(layout->codes[i]) && i >= layout->unshaped) {
			if (measure_run(layout, error) < 0)
				return -1;
		} else {
			if (measure_character(layout, i, error) < 0)
				return -1;
			layout->measured++;
		}
		if (faces_check_time(&layout->fonts->faces, error) < 0)
			return -1;
	}
	return 0;
}

static int measure_ellipsis(struct layout *layout, struct error *error)
{
	const struct glyph *glyph = measure_code(layout, ELLIPSIS, error);

	layout->ellipsis.code = ELLIPSIS;
	layout->ellipsis.count = 1;
	if (glyph && !glyph->own) {
		glyph = measure_code(layout, '.', error);
		layout->ellipsis.code = '.';
		layout->ellipsis.count = 3;
	}
	if (!glyph)
		return -1;
	layout->ellipsis.advance = glyph->advance;
	return 0;
}

/*
 * Places characters from `start` up to a newline or, with wrapping, until `width` is full.
 * Returns where the next line starts. Spaces never overflow: they hang, and are trimmed.
 */
static size_t fill_line(struct layout *layout, size_t start, int width)
{
	const char *breaks = layout->breaks;
	size_t last_break = start;
	int x = 0;

	for (size_t i = start; i < layout->count; i++) {
		struct place *place = &layout->places[i];
		uint32_t code = layout->codes[i];

		if (unicode_is_newline(code))
			return i + 1;
		if (code == '\t' && layout->tab_width)
			place->advance = layout->tab_width - x % layout->tab_width;
		if (breaks && breaks[i] == UC_BREAK_POSSIBLE &&
		    (!place->shaped || place->glyph_count))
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
	line->height = layout->font.height;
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

static struct line cut_line(struct layout *layout, const struct text *text, size_t *next)
{
	struct line line = { .start = *next };
	int width = text->box.width;

	line.end = *next = fill_line(layout, line.start, width);
	if (line.end > line.start && unicode_is_newline(layout->codes[line.end - 1]))
		line.end--;
	else if (line.end < layout->count)
		trim_spaces(layout, &line);
	if (width && (layout->breaks || text->ellipsis) && text_width(layout, &line) > width)
		trim_spaces(layout, &line);
	measure_line(layout, &line);
	if (width && text->ellipsis && line.width > width)
		end_with_ellipsis(layout, &line, width);
	return line;
}

/* Returns whether there is more text than the box is high. */
static bool cut_lines(struct layout *layout, const struct text *text)
{
	size_t next = 0;
	int height = 0;

	layout->line_count = 0;
	do {
		struct line line = cut_line(layout, text, &next);

		height += line.height;
		if (text->ellipsis && text->box.height && height > text->box.height &&
		    layout->line_count) {
			end_with_ellipsis(layout, &layout->lines[layout->line_count - 1],
					  text->box.width);
			break;
		}
		layout->lines[layout->line_count++] = line;
	} while (next < layout->count);
	return text->box.height && height > text->box.height;
}

/* Whether tall glyphs are exceptions. A whole text of them, or ideographs, is better left tall. */
static bool has_few_tall_glyphs(const struct layout *layout)
{
	size_t tall = 0, normal = 0;

	for (size_t i = 0; i < layout->count; i++) {
		if (layout->places[i].line_height <= layout->font.height)
			normal += layout->places[i].advance && !is_space(layout->codes[i]);
		else if (unicode_is_east_asian(layout->codes[i]))
			return false;
		else
			tall++;
	}
	return tall && tall <= normal;
}

static bool must_be_compact(const struct layout *layout, int room, bool overflows)
{
	if (layout->compact)
		return false;
	for (int i = 0; room && i < layout->line_count; i++)
		if (layout->lines[i].height > MAX(room, layout->font.height))
			return true;
	return overflows && has_few_tall_glyphs(layout);
}

/* Moves a line's characters from the order of reading to their places on the screen. */
static bool reorder_line(struct layout *layout, struct line *line)
{
	struct place *places = layout->places;
	int x = 0;

	if (!bidi_order_line(&layout->directions, layout->fonts->bidi, line->start, line->end))
		return false;
	line->right_to_left = layout->directions.paragraph_levels[line->start] % 2;
	if (line->ellipsis && line->right_to_left)
		x = layout->ellipsis.count * layout->ellipsis.advance;
	for (size_t i = line->start; i < line->end; i++) {
		struct place *place = &places[layout_character_at(layout, i)];

		place->x = x;
		x += place->advance;
	}
	/* A mark is drawn from the right of its letter, in either direction. */
	for (size_t i = line->start + 1; i < line->end; i++)
		if (!places[i].advance && !(places[i].shaped && places[i].glyph_count))
			places[i].x = places[i - 1].x + places[i - 1].advance;
	return true;
}

static int find_directions(struct layout *layout, struct error *error)
{
	struct fonts *fonts = layout->fonts;

	if (!bidi_is_needed(layout->codes, layout->count))
		return 0;
	if (!fonts->bidi && !(fonts->bidi = bidi_create(error))) {
		error->code = TRIPLANE_ERROR_UNSUPPORTED;
		return error_context(error, "the server cannot order right-to-left text");
	}
	fonts->faces.worked = true;
	if (!bidi_text_init(&layout->directions, fonts->bidi, layout->codes, layout->count))
		return error_no_memory(error);
	return 0;
}

static int start(struct layout *layout, struct fonts *fonts, const struct text *text,
		 struct error *error)
{
	const struct font *font = fonts_find(fonts, text->font, error);
	size_t count = 0;

	if (!font)
		return -1;
	layout->fonts = fonts;
	layout->font = *font;
	layout->codes = unicode_decode(text->utf8, text->size, &count);
	layout->count = count;
	if (check_area(layout, error) < 0)
		return -1;
	layout->places = reallocarray(NULL, count + 1, sizeof(*layout->places));
	layout->lines = reallocarray(NULL, count + 1, sizeof(*layout->lines));
	if (!layout->codes || !layout->places || !layout->lines)
		return error_no_memory(error);
	if (text->wrap && text->box.width) {
		layout->breaks = malloc(count + 1);
		if (!layout->breaks)
			return error_no_memory(error);
		u32_possible_linebreaks(layout->codes, count, "UTF-8", layout->breaks);
	}
	return find_directions(layout, error);
}

int layout_run(struct layout *layout, struct fonts *fonts, const struct text *text, int room,
	       struct error *error)
{
	if (layout->height)
		return 0;
	if (!layout->fonts && start(layout, fonts, text, error) < 0)
		return -1;
	if (text->ellipsis && measure_ellipsis(layout, error) < 0)
		return -1;
	if (text->box.height && (!room || text->box.height < room))
		room = text->box.height;
	for (;;) {
		if (measure_characters(layout, error) < 0)
			return -1;
		if (!must_be_compact(layout, room, cut_lines(layout, text)))
			break;
		layout->compact = true;
		layout->measured = layout->unshaped = layout->shaped.size = 0;
	}
	for (int i = 0; i < layout->line_count; i++) {
		if (layout->directions.order && !reorder_line(layout, &layout->lines[i]))
			return error_no_memory(error);
		layout->width = MAX(layout->width, layout->lines[i].width);
		layout->height += layout->lines[i].height;
	}
	return 0;
}

void layout_finish(struct layout *layout)
{
	free(layout->codes);
	free(layout->places);
	free(layout->breaks);
	bidi_text_finish(&layout->directions);
	buffer_finish(&layout->shaped);
	free(layout->lines);
}

const struct glyph *layout_render(const struct layout *layout, size_t character, int glyph,
				  struct point *offset, struct error *error)
{
	const struct place *place = &layout->places[character];
	struct glyph_key key = { .code = layout->codes[character] |
					 (place->compact ? SEARCH_COMPACT : 0) };

	*offset = (struct point){ 0 };
	if (place->shaped) {
		const struct shaped_glyph *shaped =
			shaped_glyph(layout, place->first_glyph + glyph);

		key = (struct glyph_key){ shaped->code, &shaped->strike };
		*offset = (struct point){ shaped->x, shaped->y };
	}
	return glyphs_render(layout->fonts->glyphs, &layout->font, key, error);
}
