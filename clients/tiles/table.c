#include "clients/tiles/table.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>

#include "common/macros.h"

#define MOST_COLUMNS 8
/* In characters: a column of words is cut to no less. */
#define LEAST_WORDS 5
#define CELL_SIZE (TRIPLANE_MAX_VALUE + sizeof(ELLIPSIS))
/* Between two columns, in spaces. */
#define GAP_POINTS 2

struct column {
	struct shape widest;
	int width;
	/* Its cells under the first all start with a digit, so they are aligned at the right. */
	bool has_words;
};

struct table {
	const struct canvas *canvas;
	const char *text;
	const struct value_place *place;
	struct column columns[MOST_COLUMNS];
	/* The last column that there may be takes the rest of its line. */
	int most_columns, column_count, line_count;

	const struct crisp_font *font;
	struct reach reach;
	int gap, lines_with_room;
};

/* Returns the rest of the text. `column` moves on, and back to 0 at the end of a line. */
static const char *take_cell(const struct table *table, const char *text, int *column,
			     char cell[CELL_SIZE])
{
	int size = (int)strcspn(text, *column < table->most_columns - 1 ? "\t\n" : "\n");

	snprintf(cell, CELL_SIZE, "%.*s", size, text);
	for (char *tab; (tab = strchr(cell, '\t'));)
		*tab = ' ';
	*column = text[size] == '\t' ? *column + 1 : 0;
	return text + size + (text[size] != '\0');
}

/* Without a canvas, widths are estimated. */
static void measure_columns(struct table *table)
{
	char cell[CELL_SIZE];
	int next = 0;

	memset(table->columns, 0, sizeof(table->columns));
	table->line_count = table->column_count = 0;
	for (const char *text = table->text; *text;) {
		struct column *column = &table->columns[next];
		struct shape shape;
		int width;

		table->line_count += next == 0;
		table->column_count = MAX(table->column_count, next + 1);
		text = take_cell(table, text, &next, cell);
		shape = text_shape(cell);
		width = table->canvas ? text_width(table->canvas, cell, table->font)
				      : shape_width(&shape, table->font);
		if (width > column->width) {
			column->width = width;
			column->widest = shape;
		}
		column->has_words |= (table->line_count > 1 || !strchr(text, '\n')) && cell[0] &&
				     !isdigit((unsigned char)cell[strspn(cell, "+-")]);
		column->has_words |= column == &table->columns[table->most_columns - 1];
	}
}

void table_count_cells(const char *text, struct shape *shape)
{
	struct table table = { .text = text,
			       .most_columns = MOST_COLUMNS,
			       .font = text_font(TEXT_LEAST_HEIGHT) };

	measure_columns(&table);
	shape->cells = shape->slims = 0;
	shape->points = GAP_POINTS * MAX(table.column_count - 1, 0);
	for (int i = 0; i < table.column_count; i++) {
		shape->cells += table.columns[i].widest.cells;
		shape->slims += table.columns[i].widest.slims;
		shape->points += table.columns[i].widest.points;
	}
}

static int spare_width(const struct table *table)
{
	int width = table->place->box.width - (table->column_count - 1) * table->gap;

	for (int i = 0; i < table->column_count; i++)
		width -= table->columns[i].width;
	return width;
}

static bool table_fits(void *data, int height)
{
	struct table *table = data;
	struct shape shape;
	int spare;

	table->font = text_font(height);
	table->gap = GAP_POINTS * DIV_ROUND_UP(table->font->width, 2);
	measure_columns(table);
	shape = text_shape(table->text);
	shape.descends = true;
	table->reach = shape_reach(&shape, table->font);
	spare = table->place->box.height - 1 - table->reach.above - table->reach.below;
	table->lines_with_room =
		MAX(1 + spare / (text_line_pitch(table->reach, table->font) - 1), 1);
	return spare >= 0 && table->lines_with_room >= table->line_count && spare_width(table) >= 0;
}

/* Of those with words, or NULL. */
static struct column *widest_column(struct table *table)
{
	struct column *widest = NULL;

	for (struct column *each = table->columns; each < table->columns + table->column_count;
	     each++)
		if (each->has_words && (!widest || each->width > widest->width))
			widest = each;
	return widest;
}

/* Words are cut first. If that is not enough, the last columns become one, which is cut. */
static void narrow_columns(struct table *table)
{
	while (spare_width(table) < 0) {
		struct column *widest = widest_column(table);

		if (widest && (widest->width > LEAST_WORDS * table->font->width ||
			       table->most_columns == 1)) {
			widest->width--;
		} else {
			table->most_columns = MAX(table->column_count - 1, 1);
			measure_columns(table);
		}
	}
}

static void widen_columns(struct table *table)
{
	struct column *widest = widest_column(table);
	int spare = spare_width(table), gaps = table->column_count - 1;

	if (gaps > 0)
		table->gap += widest ? MIN(spare / (2 * gaps + 2), table->gap) : spare / gaps;
	if (widest)
		widest->width += spare_width(table);
}

/* Moves the columns after the second to a line of their own, under the second. */
static void fold_lines(char out[2 * CELL_SIZE], const char *text)
{
	for (int column = 0; *text; text++) {
		column = *text == '\n' ? 0 : column + (*text == '\t');
		if (*text == '\t' && column > 1)
			out = stpcpy(out, column == 2 ? "\n\t" : "  ");
		else
			*out++ = *text;
	}
	*out = '\0';
}

/* On two lines each before any cell is cut, if there is room for that. */
static void fit_table(struct table *table, char folded[2 * CELL_SIZE])
{
	int tallest = table->place->font->height,
	    least = MIN(table->place->least_font->height, tallest);
	const char *text = table->text;

	if (table_fits(table, fit_height(FONTS_TILE, tallest, least, table_fits, table)))
		return;
	fold_lines(folded, text);
	table->text = folded;
	if (table_fits(table, fit_height(FONTS_TILE, tallest, least, table_fits, table)))
		return;
	if (table->lines_with_room < table->line_count)
		table->text = text;
	/* The smallest font is no narrower than the next. */
	table_fits(table, MAX(least, MIN(tallest, TEXT_LEAST_HEIGHT + 1)));
	if (table->lines_with_room < table->line_count)
		table_fits(table, least);
}

static const char *draw_line(const struct table *table, const char *text, int baseline, bool bold)
{
	char cell[CELL_SIZE];
	int next = 0, x = table->place->box.x;

	do {
		const struct column *column = &table->columns[next];
		bool at_right = !column->has_words && table->column_count > 1;
		int width;

		text = take_cell(table, text, &next, cell);
		text_cut(table->canvas, cell, sizeof(cell), table->font, column->width);
		width = text_width(table->canvas, cell, table->font);
		if (width <= column->width)
			text_draw(table->canvas, at_right ? x + column->width - width : x, baseline,
				  cell, table->font, bold);
		x += column->width + table->gap;
	} while (next);
	return text;
}

int table_draw(const struct canvas *canvas, const struct shown *shown,
	       const struct value_place *place, bool counts_lost)
{
	struct table table = {
		.canvas = canvas, .text = shown->text, .place = place, .most_columns = MOST_COLUMNS
	};
	const char *text;
	struct box box = place->box;
	int count, spare, pitch, baseline;
	char folded[2 * CELL_SIZE], more[32];

	if (box.width <= 0 || box.height <= 0)
		return 0;
	fit_table(&table, folded);
	text = table.text;
	narrow_columns(&table);
	widen_columns(&table);
	count = MIN(table.line_count, table.lines_with_room);
	spare = box.height - 1 - table.reach.above - table.reach.below;
	pitch = text_line_pitch(table.reach, table.font);
	pitch = CLAMP(spare / MAX(count - 1, 1), pitch - 1, pitch + table.font->digit_height / 2);
	baseline = box.y + 1 + table.reach.above +
		   CLAMP((spare - (count - 1) * pitch) / 2, 0, table.font->digit_height / 2);
	triplane_set_clip(canvas->surface, box.x, box.y, box.width + 1, box.height);
	for (int i = 0; i < count; i++, baseline += pitch) {
		if (counts_lost && i == count - 1 && i > 0 && count < table.line_count) {
			snprintf(more, sizeof(more), "+%d more", table.line_count - i);
			text_cut(canvas, more, sizeof(more), table.font, box.width);
			text_draw(canvas, box.x, baseline, more, table.font, false);
		} else {
			text = draw_line(&table, text, baseline, !shown->stale);
		}
	}
	return counts_lost && count > 1 ? 0 : table.line_count - count;
}
