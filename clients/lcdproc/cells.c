#include "clients/lcdproc/cells.h"

#include <stdlib.h>
#include <string.h>

#include "common/macros.h"

struct cells *cells_create(struct grid grid)
{
	struct cells *cells =
		malloc(sizeof(*cells) + sizeof(struct cell) * grid.columns * grid.rows);

	if (cells) {
		cells->grid = grid;
		cells_start(cells);
	}
	return cells;
}

struct writer cells_start(struct cells *cells)
{
	for (int i = 0; i < cells->grid.columns * cells->grid.rows; i++)
		cells->all[i] = (struct cell){ .value = ' ' };
	cells->moving = false;
	return (struct writer){ .cells = cells,
				.clip = { 0, 0, cells->grid.columns, cells->grid.rows } };
}

void cells_set_cursor(struct cells *cells, int column, int row, enum cursor cursor)
{
	if (column >= 0 && column < cells->grid.columns && row >= 0 && row < cells->grid.rows)
		cells->all[row * cells->grid.columns + column].cursor = cursor;
}

bool cell_equal(const struct cell *a, const struct cell *b)
{
	return a->kind == b->kind && a->value == b->value && a->icon == b->icon &&
	       a->column == b->column && a->row == b->row && a->columns == b->columns &&
	       a->rows == b->rows && a->inverse == b->inverse && a->cursor == b->cursor;
}

struct writer writer_within(struct writer writer, struct area area)
{
	writer.clip =
		(struct area){ MAX(writer.clip.left, area.left), MAX(writer.clip.top, area.top),
			       MIN(writer.clip.right, area.right),
			       MIN(writer.clip.bottom, area.bottom) };
	return writer;
}

/* Overwriting either half of a wide character blanks the other. */
static void put(const struct writer *writer, int column, int row, struct cell content)
{
	struct cell *cell = &writer->cells->all[row * writer->cells->grid.columns + column];

	if (cell_is_tail(cell))
		cell[-1].value = ' ';
	else if (column + 1 < writer->cells->grid.columns && cell_is_tail(cell + 1))
		cell[1].value = ' ';
	if (content.kind == CELL_TEXT || (content.kind == CELL_ICON && content.icon->rows[0]))
		content.inverse = cell->inverse || cell->kind == CELL_BLOCK;
	*cell = content;
}

void writer_text(const struct writer *writer, int column, int row, const struct text *text,
		 int first, int width)
{
	int left = MAX(column, writer->clip.left);
	int right = MIN(column + MIN(width, text->width - first), writer->clip.right);

	if (row < writer->clip.top || row >= writer->clip.bottom)
		return;
	for (int x = left; x < right; x++) {
		int i = first + x - column;
		bool cut =
			(x == left && text->codes[i] == TEXT_TAIL) ||
			(x == right - 1 && i + 1 < text->width && text->codes[i + 1] == TEXT_TAIL);

		put(writer, x, row, (struct cell){ .value = cut ? ' ' : text->codes[i] });
	}
}

int writer_string(const struct writer *writer, int column, int row, const char *string)
{
	struct text text;

	text_decode(&text, string);
	writer_text(writer, column, row, &text, 0, text.width);
	return text.width;
}

void writer_graphic(const struct writer *writer, int column, int row, struct cell graphic)
{
	int top = graphic.kind == CELL_VBAR ? row - graphic.rows + 1 : row;
	struct area whole = { column, top, column + graphic.columns, top + graphic.rows };
	struct area seen = writer_within(*writer, whole).clip;

	for (int y = seen.top; y < seen.bottom; y++) {
		for (int x = seen.left; x < seen.right; x++) {
			graphic.column = x - column;
			graphic.row = abs(y - row);
			put(writer, x, y, graphic);
		}
	}
}

void writer_icon(const struct writer *writer, int column, int row, const struct icon *icon)
{
	struct cell graphic = { CELL_ICON, .icon = icon, .columns = strlen(icon->text), .rows = 1 };

	writer_graphic(writer, column, row, graphic);
}

void cells_narrow_icons(struct cells *cells)
{
	for (int i = 0; i < cells->grid.columns * cells->grid.rows; i++) {
		struct cell *cell = &cells->all[i];
		int step = cell->column ? -1 : 1, other_column = i % cells->grid.columns + step;

		if (cell->kind != CELL_ICON || cell->columns != 2)
			continue;
		if (other_column < 0 || other_column >= cells->grid.columns ||
		    cell[step].icon != cell->icon || cell[step].column == cell->column)
			cell->columns = 1;
	}
}

/* Two solid cells and a space, on each side of a title. */
#define TITLE_MARGIN 3

/* A long title moves a cell a tick, and rests a tick at each end for each cell of its room. */
static int title_offset(int width, int room, uint64_t tick)
{
	int range = width - room, step;

	tick += width + range;
	step = MIN((int)(tick % width), range);
	return tick / width % 2 ? range - step : step;
}

void writer_title(const struct writer *writer, struct area area, const char *title, uint64_t tick)
{
	int width = area.right - area.left, room = width - 2 * TITLE_MARGIN, offset = 0;
	struct text text;

	if (room < 2)
		return;
	text_decode(&text, title);
	if (text.width > room) {
		writer->cells->moving = true;
		offset = title_offset(text.width, room, tick);
	}
	writer_graphic(writer, area.left, area.top,
		       (struct cell){ CELL_BLOCK, .columns = width, .rows = 1 });
	writer_string(writer, area.left + TITLE_MARGIN - 1, area.top, " ");
	writer_text(writer, area.left + TITLE_MARGIN, area.top, &text, offset, room);
	writer_string(writer, area.left + TITLE_MARGIN + MIN(text.width, room), area.top, " ");
}
