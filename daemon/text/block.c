/* Measures characters, breaks lines, adds the ellipsis, and puts each line in order. */
#include "daemon/text/block.h"

#include <stdlib.h>
#include <unilbrk.h>

#include "daemon/fonts/unicode.h"

#define ELLIPSIS 0x2026
#define IDEOGRAPHIC_SPACE 0x3000
#define TAB_SPACES 8
/* A smaller glyph costs as much as one of this size. */
#define COSTED_HEIGHT_MIN 16

static bool is_space(uint32_t code)
{
	return code == ' ' || code == '\t' || code == IDEOGRAPHIC_SPACE;
}

static int check_area(const struct text_block *block, struct error *error)
{
	int height = MAX(block->font.height, COSTED_HEIGHT_MIN);
	size_t most = (size_t)(TEXT_AREA_MAX / (height * height));

	if (block->count <= most)
		return 0;
	return error_set_code(
		error, TRIPLANE_ERROR_LIMIT,
		"%zu characters are too many for one text at size %d; send at most %zu, or use a smaller font",
		block->count, block->font.height, most);
}

static const struct glyph *measure_code(const struct text_block *block, uint32_t code,
					struct error *error)
{
	return glyphs_measure(block->fonts->glyphs, &block->font,
			      (struct glyph_key){ .code = code }, error);
}

static int measure_character(struct text_block *block, size_t i, struct error *error)
{
	uint32_t code = block->codes[i];
	bool compact = false;

	block->places[i] = (struct place){ 0 };
	if (code != '\t' && (code < ' ' || unicode_is_invisible(code)))
		return 0;

	const struct glyph *glyph = measure_code(block, code == '\t' ? ' ' : code, error);
	if (block->compact && glyph && glyph->line_height > block->font.height) {
		glyph = measure_code(block, (code == '\t' ? ' ' : code) | SEARCH_COMPACT, error);
		compact = true;
	}
	if (!glyph)
		return -1;
	block->places[i] = (struct place){ .advance = glyph->advance,
					   .glyph_count = code != '\t',
					   .line_height = (uint16_t)glyph->line_height,
					   .compact = compact };
	if (code == '\t')
		block->tab_width = MAX(TAB_SPACES * glyph->advance, 1);
	return 0;
}

static const struct shaped_glyph *shaped_glyph(const struct text_block *block, int index)
{
	return (const struct shaped_glyph *)(const void *)block->shaped.data + index;
}

static int shaped_count(const struct text_block *block)
{
	return (int)(block->shaped.size / sizeof(struct shaped_glyph));
}

/* Measures the run that comes next, or finds that its characters can be measured one by one. */
static int measure_run(struct text_block *block, struct error *error)
{
	struct fonts *fonts = block->fonts;
	struct run run = { .codes = block->codes,
			   .levels = block->directions.levels,
			   .count = block->count,
			   .start = block->measured,
			   .search_flags = block->compact ? SEARCH_COMPACT : 0 };
	int first = shaped_count(block);

	if (shape_run(&fonts->shaper, fonts->glyphs, &fonts->fallbacks, &block->font, &run,
		      &block->shaped, error) < 0)
		return -1;
	if (shaped_count(block) == first) {
		block->unshaped = run.end;
		return 0;
	}

	const struct strike *strike = &shaped_glyph(block, first)->strike;
	int height = MAX(block->font.height, block->compact ? 0 : strike->height * strike->scale);

	for (; block->measured < run.end; block->measured++)
		block->places[block->measured] =
			(struct place){ .line_height = (uint16_t)height, .shaped = true };
	for (int i = first; i < shaped_count(block); i++) {
		struct place *place = &block->places[shaped_glyph(block, i)->cluster];

		if (place->glyph_count++ == 0)
			place->first_glyph = i;
		place->advance = shaped_glyph(block, i)->cluster_advance;
	}
	return 0;
}

static int measure_characters(struct text_block *block, struct error *error)
{
	while (block->measured < block->count) {
		size_t i = block->measured;

		if (shaper_is_needed(block->codes[i]) && i >= block->unshaped) {
			if (measure_run(block, error) < 0)
				return -1;
		} else {
			if (measure_character(block, i, error) < 0)
				return -1;
			block->measured++;
		}
		if (faces_check_time(&block->fonts->faces, error) < 0)
			return -1;
	}
	return 0;
}

static int measure_ellipsis(struct text_block *block, struct error *error)
{
	const struct glyph *glyph = measure_code(block, ELLIPSIS, error);

	block->ellipsis.code = ELLIPSIS;
	block->ellipsis.count = 1;
	if (glyph && !glyph->own) {
		glyph = measure_code(block, '.', error);
		block->ellipsis.code = '.';
		block->ellipsis.count = 3;
	}
	if (!glyph)
		return -1;
	block->ellipsis.advance = glyph->advance;
	return 0;
}

/*
 * Places characters from `start` up to a newline or, with wrapping, until `width` is full.
 * Returns where the next line starts. Spaces never overflow: they hang, and are trimmed.
 */
static size_t fill_line(struct text_block *block, size_t start, int width)
{
	const char *breaks = block->breaks;
	size_t last_break = start;
	int x = 0;

	for (size_t i = start; i < block->count; i++) {
		struct place *place = &block->places[i];
		uint32_t code = block->codes[i];

		if (unicode_is_newline(code))
			return i + 1;
		if (code == '\t' && block->tab_width)
			place->advance = block->tab_width - x % block->tab_width;
		if (breaks && breaks[i] == UC_BREAK_POSSIBLE &&
		    (!place->shaped || place->glyph_count))
			last_break = i;
		if (breaks && x > 0 && place->advance && x + place->advance > width &&
		    !is_space(code))
			return last_break > start ? last_break : i;
		place->x = x;
		x += place->advance;
	}
	return block->count;
}

static int text_width(const struct text_block *block, const struct line *line)
{
	if (line->end == line->start)
		return 0;
	return block->places[line->end - 1].x + block->places[line->end - 1].advance;
}

static void trim_spaces(const struct text_block *block, struct line *line)
{
	while (line->end > line->start && is_space(block->codes[line->end - 1]))
		line->end--;
}

static void measure_line(const struct text_block *block, struct line *line)
{
	line->width = text_width(block, line);
	line->height = block->font.height;
	for (size_t i = line->start; i < line->end; i++)
		line->height = MAX(line->height, block->places[i].line_height);
}

/* A `width` of 0 is unbounded. */
static void end_with_ellipsis(const struct text_block *block, struct line *line, int width)
{
	int needed = block->ellipsis.count * block->ellipsis.advance;

	while (width && line->end > line->start && text_width(block, line) + needed > width)
		line->end--;
	trim_spaces(block, line);
	measure_line(block, line);
	line->width += needed;
	line->ellipsis = true;
}

static struct line cut_line(struct text_block *block, const struct text *text, size_t *next)
{
	struct line line = { .start = *next };
	int width = text->box.width;

	line.end = *next = fill_line(block, line.start, width);
	if (line.end > line.start && unicode_is_newline(block->codes[line.end - 1]))
		line.end--;
	else if (line.end < block->count)
		trim_spaces(block, &line);
	if (width && (block->breaks || text->ellipsis) && text_width(block, &line) > width)
		trim_spaces(block, &line);
	measure_line(block, &line);
	if (width && text->ellipsis && line.width > width)
		end_with_ellipsis(block, &line, width);
	return line;
}

/* Returns whether there is more text than the box is high. */
static bool cut_lines(struct text_block *block, const struct text *text)
{
	size_t next = 0;
	int height = 0;

	block->line_count = 0;
	do {
		struct line line = cut_line(block, text, &next);

		height += line.height;
		if (text->ellipsis && text->box.height && height > text->box.height &&
		    block->line_count) {
			end_with_ellipsis(block, &block->lines[block->line_count - 1],
					  text->box.width);
			break;
		}
		block->lines[block->line_count++] = line;
	} while (next < block->count);
	return text->box.height && height > text->box.height;
}

/* Whether tall glyphs are exceptions. A whole text of them, or ideographs, is better left tall. */
static bool has_few_tall_glyphs(const struct text_block *block)
{
	size_t tall = 0, normal = 0;

	for (size_t i = 0; i < block->count; i++) {
		if (block->places[i].line_height <= block->font.height)
			normal += block->places[i].advance && !is_space(block->codes[i]);
		else if (unicode_is_east_asian(block->codes[i]))
			return false;
		else
			tall++;
	}
	return tall && tall <= normal;
}

static bool must_be_compact(const struct text_block *block, int room, bool overflows)
{
	if (block->compact)
		return false;
	for (int i = 0; room && i < block->line_count; i++)
		if (block->lines[i].height > MAX(room, block->font.height))
			return true;
	return overflows && has_few_tall_glyphs(block);
}

/* Moves a line's characters from the order of reading to their places on the screen. */
static bool reorder_line(struct text_block *block, struct line *line)
{
	struct place *places = block->places;
	int x = 0;

	if (!bidi_order_line(&block->directions, block->fonts->bidi, line->start, line->end))
		return false;
	line->right_to_left = block->directions.paragraph_levels[line->start] % 2;
	if (line->ellipsis && line->right_to_left)
		x = block->ellipsis.count * block->ellipsis.advance;
	for (size_t i = line->start; i < line->end; i++) {
		struct place *place = &places[text_block_character_at(block, i)];

		place->x = x;
		x += place->advance;
	}
	/* A mark is drawn from the right of its letter, in either direction. */
	for (size_t i = line->start + 1; i < line->end; i++)
		if (!places[i].advance && !(places[i].shaped && places[i].glyph_count))
			places[i].x = places[i - 1].x + places[i - 1].advance;
	return true;
}

static int find_directions(struct text_block *block, struct error *error)
{
	struct fonts *fonts = block->fonts;

	if (!bidi_is_needed(block->codes, block->count))
		return 0;
	if (!fonts->bidi && !(fonts->bidi = bidi_create(error))) {
		error->code = TRIPLANE_ERROR_UNSUPPORTED;
		return error_context(error, "the server cannot order right-to-left text");
	}
	fonts->faces.worked = true;
	if (!bidi_text_init(&block->directions, fonts->bidi, block->codes, block->count))
		return error_no_memory(error);
	return 0;
}

static int start(struct text_block *block, struct fonts *fonts, const struct text *text,
		 struct error *error)
{
	const struct font *font = fonts_find(fonts, text->font, error);
	size_t count = 0;

	if (!font)
		return -1;
	block->fonts = fonts;
	block->font = *font;
	block->codes = unicode_decode(text->utf8, text->size, &count);
	block->count = count;
	if (check_area(block, error) < 0)
		return -1;
	block->places = reallocarray(NULL, count + 1, sizeof(*block->places));
	block->lines = reallocarray(NULL, count + 1, sizeof(*block->lines));
	if (!block->codes || !block->places || !block->lines)
		return error_no_memory(error);
	if (text->wrap && text->box.width) {
		block->breaks = malloc(count + 1);
		if (!block->breaks)
			return error_no_memory(error);
		u32_possible_linebreaks(block->codes, count, "UTF-8", block->breaks);
	}
	return find_directions(block, error);
}

int text_block_run(struct text_block *block, struct fonts *fonts, const struct text *text, int room,
		   struct error *error)
{
	if (block->height)
		return 0;
	if (!block->fonts && start(block, fonts, text, error) < 0)
		return -1;
	if (text->ellipsis && measure_ellipsis(block, error) < 0)
		return -1;
	if (text->box.height && (!room || text->box.height < room))
		room = text->box.height;
	for (;;) {
		if (measure_characters(block, error) < 0)
			return -1;
		if (!must_be_compact(block, room, cut_lines(block, text)))
			break;
		block->compact = true;
		block->measured = block->unshaped = block->shaped.size = 0;
	}
	for (int i = 0; i < block->line_count; i++) {
		if (block->directions.order && !reorder_line(block, &block->lines[i]))
			return error_no_memory(error);
		block->width = MAX(block->width, block->lines[i].width);
		block->height += block->lines[i].height;
	}
	return 0;
}

void text_block_finish(struct text_block *block)
{
	free(block->codes);
	free(block->places);
	free(block->breaks);
	bidi_text_finish(&block->directions);
	buffer_finish(&block->shaped);
	free(block->lines);
}

const struct glyph *text_block_render(const struct text_block *block, size_t character, int glyph,
				      struct point *offset, struct error *error)
{
	const struct place *place = &block->places[character];
	struct glyph_key key = { .code = block->codes[character] |
					 (place->compact ? SEARCH_COMPACT : 0) };

	*offset = (struct point){ 0 };
	if (place->shaped) {
		const struct shaped_glyph *shaped = shaped_glyph(block, place->first_glyph + glyph);

		key = (struct glyph_key){ shaped->code, &shaped->strike };
		*offset = (struct point){ shaped->x, shaped->y };
	}
	return glyphs_render(block->fonts->glyphs, &block->font, key, error);
}
