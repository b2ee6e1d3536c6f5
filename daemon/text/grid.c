/* The grid as a value: its cells, user glyphs and cursor. Nothing here needs a font. */
#include "daemon/text/grid.h"

#include <stdlib.h>
#include <string.h>

#include "daemon/text/cells.h"

static size_t struct_bytes(int columns, int rows)
{
	return sizeof(struct grid) + (size_t)columns * (size_t)rows * sizeof(struct grid_cell);
}

static void blank_rows(struct grid *grid, int first, int count)
{
	for (int i = first * grid->columns; i < (first + count) * grid->columns; i++)
		grid->cells[i] = (struct grid_cell){ .code = ' ', .span = 1 };
}

struct grid *grid_create(int columns, int rows, int cell_height)
{
	struct bitmap *picture = bitmap_create(columns * GRID_CELL_WIDTH, rows * cell_height);
	struct grid *grid = picture ? calloc(1, struct_bytes(columns, rows)) : NULL;

	if (!grid) {
		bitmap_destroy(picture);
		return NULL;
	}
	grid->columns = columns;
	grid->rows = rows;
	grid->cell_height = cell_height;
	grid->picture = picture;
	blank_rows(grid, 0, rows);
	return grid;
}

struct grid *grid_clone(const struct grid *grid)
{
	size_t size = struct_bytes(grid->columns, grid->rows);
	struct bitmap *picture = bitmap_clone(grid->picture);
	struct grid *clone = picture ? malloc(size) : NULL;

	if (!clone) {
		bitmap_destroy(picture);
		return NULL;
	}
	memcpy(clone, grid, size);
	clone->picture = picture;
	return clone;
}

void grid_destroy(struct grid *grid)
{
	if (!grid)
		return;
	bitmap_destroy(grid->picture);
	free(grid);
}

size_t grid_bytes(const struct grid *grid)
{
	return struct_bytes(grid->columns, grid->rows) +
	       bitmap_bytes(grid->picture->width, grid->picture->height);
}

void grid_clear(struct grid *grid)
{
	blank_rows(grid, 0, grid->rows);
	bitmap_clear(grid->picture);
}

void grid_scroll(struct grid *grid, int top, int count, int dy)
{
	int end = CLAMP(top + count, 0, grid->rows);

	top = CLAMP(top, 0, end);
	count = end - top;
	dy = CLAMP(dy, -count, count);

	struct canvas canvas = canvas_whole(grid->picture);
	struct rect band = { 0, top * grid->cell_height, grid->picture->width,
			     count * grid->cell_height };

	memmove(cell_at(grid, 0, top + MAX(dy, 0)), cell_at(grid, 0, top + MAX(-dy, 0)),
		(size_t)(count - abs(dy)) * (size_t)grid->columns * sizeof(struct grid_cell));
	blank_rows(grid, dy > 0 ? top : end + dy, abs(dy));
	draw_scroll(&canvas, band, 0, dy * grid->cell_height);
}

struct canvas cell_repaint(struct grid *grid, int column, int row)
{
	const struct grid_cell *cell = cell_at(grid, column, row);
	const struct grid_glyph *glyph = cell_user_glyph(grid, cell->code);
	struct canvas canvas = {
		grid->picture,
		{ column * GRID_CELL_WIDTH, row * grid->cell_height, cell->span * GRID_CELL_WIDTH,
		  grid->cell_height },
	};

	draw_fill(&canvas, canvas.clip, cell->inverse ? INK_SET : INK_CLEAR);
	if (glyph) {
		struct rect rect = canvas.clip;

		rect.width = glyph->span * GRID_CELL_WIDTH;
		draw_packed(&canvas, rect, glyph->packed, INK_INVERT);
	}
	return canvas;
}

bool grid_define(struct grid *grid, int index, int span, const uint8_t *packed)
{
	if (index < 0 || index >= GRID_GLYPHS || span < 1 || span > 2)
		return false;
	grid->glyphs[index] = (struct grid_glyph){ .span = (uint8_t)span };
	memcpy(grid->glyphs[index].packed, packed, (size_t)span * (size_t)grid->cell_height);
	for (int i = 0; i < grid->columns * grid->rows; i++)
		if (grid->cells[i].span &&
		    grid->cells[i].code == (uint32_t)(GRID_GLYPH_FIRST + index))
			cell_repaint(grid, i % grid->columns, i / grid->columns);
	return true;
}

struct rect grid_cursor_rect(const struct grid *grid, bool lit)
{
	const struct grid_cursor *cursor = &grid->cursor;
	int height = cursor->shape == GRID_CURSOR_LINE ? 1 : grid->cell_height;
	int span;

	if (cursor->shape == GRID_CURSOR_NONE || (cursor->blink && !lit) || cursor->column < 0 ||
	    cursor->column >= grid->columns || cursor->row < 0 || cursor->row >= grid->rows)
		return (struct rect){ 0 };
	span = MAX(grid->cells[cursor->row * grid->columns + cursor->column].span, 1);
	return (struct rect){ cursor->column * GRID_CELL_WIDTH,
			      (cursor->row + 1) * grid->cell_height - height,
			      span * GRID_CELL_WIDTH, height };
}

void grid_render(const struct grid *grid, struct bitmap *target, bool lit)
{
	struct canvas canvas = canvas_whole(target);

	draw_bitmap(&canvas, 0, 0, grid->picture, INK_COPY);
	draw_fill(&canvas, grid_cursor_rect(grid, lit), INK_INVERT);
}
