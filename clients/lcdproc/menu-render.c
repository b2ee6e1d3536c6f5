/* What the open menu shows: a list, a slider, or a value that is being edited. */
#include <stdio.h>
#include <string.h>

#include "clients/lcdproc/graphics.h"
#include "clients/lcdproc/render.h"

static uint32_t password_mask(const struct item *item)
{
	const char *password = item->password;

	return password && *password ? text_next(&password) : 0;
}

static void decode_choice(struct text *text, const struct item *ring)
{
	const char *choice = ring->choices ? ring->choices : "";
	char string[LINE_MAX_BYTES];

	for (int skip = item_choice(ring); skip > 0; skip--)
		choice += strcspn(choice, "\t") + 1;
	snprintf(string, sizeof(string), "%.*s", (int)strcspn(choice, "\t"), choice);
	text_decode(text, string);
}

static void decode_value(struct text *text, const struct item *item)
{
	char string[EDITOR_STRING_SIZE] = "";
	struct editor editor;

	if (item->type == ITEM_SLIDER || item->type == ITEM_NUMERIC) {
		snprintf(string, sizeof(string), "%d", item->value);
	} else if (item->type == ITEM_ALPHA) {
		editor_start(&editor, item);
		editor_format(&editor, EDITOR_MAX_LENGTH, password_mask(item), string);
	}
	if (item->type == ITEM_RING)
		decode_choice(text, item);
	else
		text_decode(text, item->type == ITEM_IP ? item->string : string);
}

/* The first column is the selector's and the last is the arrows'. */
static void render_line(const struct writer *whole, int row, const struct item *item)
{
	static const char *const checkboxes[] = { "CHECKBOX_OFF", "CHECKBOX_ON", "CHECKBOX_GRAY" };
	int right = whole->cells->grid.columns - 1;
	struct writer writer = writer_within(*whole, (struct area){ 1, row, right, row + 1 });
	int end = 1 + writer_string(&writer, 1, row, item->text), column;
	struct text value;

	if (item->type == ITEM_MENU) {
		writer_string(&writer, MIN(end, right - 2), row, " >");
	} else if (item->type == ITEM_CHECKBOX) {
		writer_icon(&writer, right - 1, row, icon_find(checkboxes[item->value]));
	} else {
		/* A long value covers the label, but no more than half of the line's. */
		decode_value(&value, item);
		column = MAX(right - value.width, MIN(end + 1, right / 2));
		if (value.width)
			writer_string(&writer, column - 1, row, " ");
		writer_text(&writer, column, row, &value, 0, value.width);
	}
}

static void render_list(const struct writer *writer, const struct item *menu, uint64_t tick)
{
	const struct grid *grid = &writer->cells->grid;
	int row = 1 - menu->scroll, count = item_count(menu);

	if (menu->scroll == 0)
		writer_title(writer, writer->clip, menu->text, tick);
	list_for_each(struct item, item, &menu->children, link) {
		if (!item->hidden && row >= 0 && row < grid->rows)
			render_line(writer, row, item);
		row += !item->hidden;
	}
	if (count)
		writer_icon(writer, 0, 1 + menu->selected - menu->scroll,
			    icon_find("SELECTOR_AT_LEFT"));
	if (menu->scroll > 0)
		writer_icon(writer, grid->columns - 1, 0, icon_find("ARROW_UP"));
	if (row > grid->rows)
		writer_icon(writer, grid->columns - 1, grid->rows - 1, icon_find("ARROW_DOWN"));
}

/* Below the label, with a line between them where there is room for that. */
static int value_row(const struct grid *grid)
{
	return MIN(grid->rows / 2, 2);
}

static void render_slider(const struct writer *writer, const struct item *item)
{
	const struct grid *grid = &writer->cells->grid;
	int64_t range = (int64_t)item->max - item->min, value = (int64_t)item->value - item->min;
	int row = value_row(grid), label_row = MIN(row + 1, grid->rows - 1), left = 1, right = 1;
	struct cell bar = { CELL_PBAR, .rows = 1 };
	struct text min, max;

	text_decode(&min, item->min_text);
	text_decode(&max, item->max_text);
	writer_text(writer, 0, label_row, &min, 0, min.width);
	writer_text(writer, grid->columns - max.width, label_row, &max, 0, max.width);
	if (label_row == row) {
		left = min.width;
		right = max.width;
	}
	bar.columns = MAX(grid->columns - left - right, 0);
	if (range > 0)
		bar.value = graphics_pbar_room(grid, bar.columns) * CLAMP(value, 0, range) / range;
	writer_graphic(writer, left, row, bar);
}

static void render_editor(const struct writer *writer, const struct item *item,
			  const struct editor *editor)
{
	const struct grid *grid = &writer->cells->grid;
	int row = value_row(grid), cursor, offset;
	char string[EDITOR_STRING_SIZE];
	struct text text;

	editor_format(editor, editor->cursor, password_mask(item), string);
	text_decode(&text, string);
	cursor = text.width;
	offset = MAX(cursor + 3 - grid->columns, 0);
	editor_format(editor, EDITOR_MAX_LENGTH, password_mask(item), string);
	writer_string(writer, 1 - offset, row, string);
	writer_string(writer, 0, row + 1 < grid->rows ? row + 1 : 0, editor->complaint);
	cells_set_cursor(writer->cells, 1 + cursor - offset, row, CURSOR_BLOCK);
}

void render_menu(const struct writer *writer, const struct menu *menu, uint64_t tick)
{
	const struct item *item = menu->current;

	if (item->type == ITEM_MENU) {
		render_list(writer, item, tick);
		return;
	}
	if (value_row(&writer->cells->grid) > 0)
		writer_string(writer, 0, 0, item->text);
	if (item->type == ITEM_SLIDER)
		render_slider(writer, item);
	else
		render_editor(writer, item, &menu->editor);
}
