/* Puts text in a grid's cells, and draws it in the stand-in font. */
#include <stdlib.h>
#include <uniwidth.h>

#include "common/clock.h"
#include "daemon/fonts/fonts_private.h"
#include "daemon/fonts/unicode.h"
#include "daemon/text/cells.h"

#define TAB_COLUMNS 8
#define PART_NS 1000000

struct writer {
	struct grid *grid;
	struct glyphs *glyphs;
	const struct font *font;
	int column, row;
	unsigned int flags;
	/* An earlier call has written this character, so only its place is followed. */
	bool skips;
};

static void draw_stand_in(const struct canvas *canvas, const struct font *font,
			  const struct glyph *glyph, enum ink ink)
{
	const struct bitmap *picture = glyph->stamp.picture;
	const struct rect *cell = &canvas->clip;
	struct rect to = {
		.y = glyph->line_height - (font->height - font->ascent) + glyph->stamp.y,
		.width = MIN(picture->width, cell->width),
		.height = MIN(picture->height, cell->height),
	};

	if (glyph->line_height > cell->height)
		to.y = (2 * to.y + picture->height) * cell->height / (2 * glyph->line_height) -
		       to.height / 2;
	to.x = cell->x + CLAMP(glyph->stamp.x, 0, cell->width - to.width);
	to.y = cell->y + CLAMP(to.y, 0, cell->height - to.height);
	if (to.width == picture->width && to.height == picture->height)
		draw_bitmap(canvas, to.x, to.y, picture, ink);
	else
		draw_squeezed(canvas, to, picture, ink);
}

/* Blanks a wide character that lies across the left edge of this column. */
static void split_at(struct grid *grid, int column, int row)
{
	if (column >= grid->columns || cell_at(grid, column, row)->span)
		return;
	for (int half = column - 1; half <= column; half++) {
		cell_at(grid, half, row)->code = ' ';
		cell_at(grid, half, row)->span = 1;
		cell_repaint(grid, half, row);
	}
}

/* All of the character must be in the grid. */
static int put(struct writer *writer, int column, uint32_t code, int span, struct error *error)
{
	struct grid *grid = writer->grid;
	bool inverse = writer->flags & GRID_INVERSE;
	const struct glyph *glyph = NULL;

	if (!cell_user_glyph(grid, code)) {
		struct glyph_key key = { .code = code | SEARCH_BUILT_IN };

		glyph = glyphs_render(writer->glyphs, writer->font, key, error);
		if (!glyph)
			return -1;
	}
	split_at(grid, column, writer->row);
	split_at(grid, column + span, writer->row);
	for (int i = 0; i < span; i++)
		*cell_at(grid, column + i, writer->row) =
			(struct grid_cell){ code, (uint8_t)(i ? 0 : span), inverse };

	struct canvas canvas = cell_repaint(grid, column, writer->row);
	if (glyph)
		draw_stand_in(&canvas, writer->font, glyph, inverse ? INK_CLEAR : INK_SET);
	return 0;
}

/* A mark that NFC could not compose takes a cell of its own, as a cell holds one code point. */
static int span_of(const struct grid *grid, uint32_t code)
{
	const struct grid_glyph *glyph = cell_user_glyph(grid, code);

	return MAX(glyph ? glyph->span : uc_width(code, "UTF-8"), 1);
}

static int write_character(struct writer *writer, uint32_t code, struct error *error)
{
	const struct grid *grid = writer->grid;
	int span = span_of(grid, code);

	if (writer->flags & GRID_WRAP && writer->column + span > grid->columns) {
		writer->column = 0;
		writer->row++;
	}

	int first = MAX(writer->column, 0), end = MIN(writer->column + span, grid->columns);
	writer->column += span;
	if (writer->skips || writer->row < 0 || writer->row >= grid->rows || first >= end)
		return 0;
	/* Half of a wide character is shown as a blank. */
	return put(writer, first, end - first == span ? code : ' ', end - first, error);
}

static int write_code(struct writer *writer, uint32_t code, struct error *error)
{
	if (unicode_is_newline(code)) {
		writer->column = 0;
		writer->row += code == '\n';
	} else if (code == '\t') {
		writer->column = (writer->column | (TAB_COLUMNS - 1)) + 1;
	} else if (!unicode_is_invisible(code)) {
		return write_character(writer, code, error);
	}
	return 0;
}

int grid_write_part(struct grid *grid, struct fonts *fonts, int column, int row, const char *utf8,
		    size_t size, unsigned int flags, unsigned int *done, struct error *error)
{
	const char *stand_in = grid->cell_height == GRID_CELL_HEIGHT_MAX ? "unifont:16" : "fixed:7";
	struct writer writer = { grid, fonts->glyphs, NULL, column, row, flags, true };
	size_t count;
	int result = 0;

	faces_begin_turn(&fonts->faces, 0);
	writer.font = fonts_find(fonts, stand_in, error);
	if (!writer.font)
		return -1;

	uint32_t *codes = unicode_decode(utf8, size, &count);
	if (!codes)
		return error_no_memory(error);
	for (size_t i = 0; i < *done; i++)
		write_code(&writer, codes[i], error);
	writer.skips = false;

	uint64_t deadline_ns = clock_now_ns() + PART_NS;

	while (*done < count && result == 0) {
		result = write_code(&writer, codes[(*done)++], error);
		if (result == 0 && *done < count && clock_now_ns() >= deadline_ns)
			result = GRID_UNFINISHED;
	}
	free(codes);
	return result;
}

int grid_write(struct grid *grid, struct fonts *fonts, int column, int row, const char *utf8,
	       size_t size, unsigned int flags, struct error *error)
{
	unsigned int done = 0;
	int result;

	do
		result = grid_write_part(grid, fonts, column, row, utf8, size, flags, &done, error);
	while (result == GRID_UNFINISHED);
	return result;
}
