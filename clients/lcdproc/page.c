#include "clients/lcdproc/page.h"

#include <stdlib.h>
#include <string.h>

#include "common/macros.h"

struct page *page_create(struct grid grid)
{
	struct page *page = malloc(sizeof(*page) + sizeof(struct cell) * grid.columns * grid.rows);

	if (page) {
		page->grid = grid;
		page_start(page);
	}
	return page;
}

struct pen page_start(struct page *page)
{
	for (int i = 0; i < page->grid.columns * page->grid.rows; i++)
		page->cells[i] = (struct cell){ .value = ' ' };
	page->moving = false;
	return (struct pen){ .page = page, .clip = { 0, 0, page->grid.columns, page->grid.rows } };
}

void page_set_cursor(struct page *page, int column, int row, enum cursor cursor)
{
	if (column >= 0 && column < page->grid.columns && row >= 0 && row < page->grid.rows)
		page->cells[row * page->grid.columns + column].cursor = cursor;
}

bool cell_equal(const struct cell *a, const struct cell *b)
{
	return a->kind == b->kind && a->value == b->value && a->icon == b->icon &&
	       a->column == b->column && a->row == b->row && a->columns == b->columns &&
	       a->rows == b->rows && a->inverse == b->inverse && a->cursor == b->cursor;
}

struct pen pen_within(struct pen pen, struct area area)
{
	pen.clip =
		(struct area){ MAX(pen.clip.left, area.left), MAX(pen.clip.top, area.top),
			       MIN(pen.clip.right, area.right), MIN(pen.clip.bottom, area.bottom) };
	return pen;
}

/* Overwriting either half of a wide character blanks the other. */
static void put(const struct pen *pen, int column, int row, struct cell content)
{
	struct cell *cell = &pen->page->cells[row * pen->page->grid.columns + column];

	if (cell_is_tail(cell))
		cell[-1].value = ' ';
	else if (column + 1 < pen->page->grid.columns && cell_is_tail(cell + 1))
		cell[1].value = ' ';
	if (content.kind == CELL_TEXT || (content.kind == CELL_ICON && content.icon->rows[0]))
		content.inverse = cell->inverse || cell->kind == CELL_BLOCK;
	*cell = content;
}

void pen_text(const struct pen *pen, int column, int row, const struct text *text, int first,
	      int width)
{
	int left = MAX(column, pen->clip.left);
	int right = MIN(column + MIN(width, text->width - first), pen->clip.right);

	if (row < pen->clip.top || row >= pen->clip.bottom)
		return;
	for (int x = left; x < right; x++) {
		int i = first + x - column;
		bool cut =
			(x == left && text->codes[i] == TEXT_TAIL) ||
			(x == right - 1 && i + 1 < text->width && text->codes[i + 1] == TEXT_TAIL);

		put(pen, x, row, (struct cell){ .value = cut ? ' ' : text->codes[i] });
	}
}

int pen_string(const struct pen *pen, int column, int row, const char *string)
{
	struct text text;

	text_decode(&text, string);
	pen_text(pen, column, row, &text, 0, text.width);
	return text.width;
}

void pen_graphic(const struct pen *pen, int column, int row, struct cell graphic)
{
	int top = graphic.kind == CELL_VBAR ? row - graphic.rows + 1 : row;
	struct area whole = { column, top, column + graphic.columns, top + graphic.rows };
	struct area seen = pen_within(*pen, whole).clip;

	for (int y = seen.top; y < seen.bottom; y++) {
		for (int x = seen.left; x < seen.right; x++) {
			graphic.column = x - column;
			graphic.row = abs(y - row);
			put(pen, x, y, graphic);
		}
	}
}

void pen_icon(const struct pen *pen, int column, int row, const struct icon *icon)
{
	struct cell graphic = { CELL_ICON, .icon = icon, .columns = strlen(icon->text), .rows = 1 };

	pen_graphic(pen, column, row, graphic);
}

void page_narrow_icons(struct page *page)
{
	for (int i = 0; i < page->grid.columns * page->grid.rows; i++) {
		struct cell *cell = &page->cells[i];
		int step = cell->column ? -1 : 1, other_column = i % page->grid.columns + step;

		if (cell->kind != CELL_ICON || cell->columns != 2)
			continue;
		if (other_column < 0 || other_column >= page->grid.columns ||
		    cell[step].icon != cell->icon || cell[step].column == cell->column)
			cell->columns = 1;
	}
}
