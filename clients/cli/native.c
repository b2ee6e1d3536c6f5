/* Wraps and aligns text in character cells. */
#include "clients/cli/native.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unilbrk.h>
#include <unistr.h>
#include <uniwidth.h>

/* A grid has at most this many columns, 8 pixels each. */
#define MAX_COLUMNS 256
/* Room for a character and an accent or two in every cell. */
#define MAX_ROW_BYTES (8 * MAX_COLUMNS)

int native_find_cells(const struct session *session, const struct geometry *geometry,
		      struct box *found, struct error *error)
{
	const struct triplane_info *info = triplane_get_info(session->triplane);
	struct box panel = transaction_panel(&session->transaction),
		   room = geometry_room(geometry, panel);
	struct box box = geometry_place(geometry, panel, room.width, room.height), cells;

	cells.x = DIV_ROUND_UP(MAX(box.x, 0), info->cell_width);
	cells.y = DIV_ROUND_UP(MAX(box.y, 0), info->cell_height);
	cells.width = MIN(box.x + box.width, panel.width) / info->cell_width - cells.x;
	cells.height = MIN(box.y + box.height, panel.height) / info->cell_height - cells.y;
	cells.width = MIN(cells.width, MAX_COLUMNS);
	*found = cells;
	if (cells.width < 1 || cells.height < 1)
		return error_set(error,
				 "--at and --size leave no whole character cell on the panel");
	return 0;
}

struct paragraphs {
	const char *text;
	/* For each byte, whether a row starts there with a word. */
	char *breaks;
	int columns;
	bool wrap;
};

struct row {
	size_t start, size;
	int cells;
	/* Where the next row starts. */
	size_t next;
};

/* The space that ends a row's last word is left out. */
static struct row find_row(const struct paragraphs *paragraphs, size_t start)
{
	const char *text = paragraphs->text;
	struct row row = { .start = start };

	for (size_t at = start;; at = start + row.size) {
		ucs4_t c;
		int size = u8_mbtouc(&c, (const uint8_t *)text + at, strnlen(text + at, 4) + 1);
		int cells = MAX(uc_width(c, "UTF-8"), 0);

		row.next = at + (c != '\0');
		if (!c || c == '\n' ||
		    (c == ' ' && paragraphs->breaks[at + 1] == UC_BREAK_POSSIBLE))
			return row;
		if ((row.cells && row.cells + cells > paragraphs->columns) ||
		    row.size + size > MAX_ROW_BYTES) {
			row.next = paragraphs->wrap ? at : at + strcspn(text + at, "\n");
			row.next += text[row.next] == '\n';
			return row;
		}
		row.size += size;
		row.cells += cells;
	}
}

/* Returns how many rows are shown, and sets `start` to where the first of them starts. */
static int find_shown_rows(const struct paragraphs *paragraphs, int height, enum native_part part,
			   size_t *start)
{
	int count = 0;

	*start = 0;
	for (size_t at = 0; paragraphs->text[at]; at = find_row(paragraphs, at).next) {
		if (count < height)
			count++;
		else if (part == NATIVE_LAST_ROWS)
			*start = find_row(paragraphs, *start).next;
		else
			break;
	}
	return count;
}

static int aligned(int spare, bool center, bool end)
{
	return center ? spare / 2 : end ? spare : 0;
}

int native_draw(struct session *session, struct kept_surface *grid, const struct widget *widget,
		const struct options *options, enum native_part part, struct error *error)
{
	struct paragraphs paragraphs = { .text = widget->text, .wrap = !widget->no_wrap };
	unsigned int flags = widget->inverse ? TRIPLANE_CELL_INVERSE : 0;
	size_t size = strlen(widget->text), start;
	char text[MAX_ROW_BYTES + 1];
	int count, top, end = 0;
	struct box cells;

	if (native_find_cells(session, &options->geometry, &cells, error) < 0)
		return -1;
	paragraphs.columns = cells.width;
	paragraphs.breaks = calloc(size + 1, 1);
	if (!paragraphs.breaks)
		return error_set(error, "out of memory");
	/* The space that ends a word counts towards its line. */
	if (paragraphs.wrap && part == NATIVE_FIRST_ROWS && size > 0)
		u8_width_linebreaks((const uint8_t *)paragraphs.text, size, cells.width + 1, 0, 1,
				    NULL, "UTF-8", paragraphs.breaks);
	count = find_shown_rows(&paragraphs, cells.height, part, &start);
	top = aligned(cells.height - count, widget->align & TRIPLANE_TEXT_MIDDLE,
		      widget->align & TRIPLANE_TEXT_BOTTOM);
	triplane_clear(grid->surface);
	snprintf(text, sizeof(text), "%*s", cells.width, "");
	for (int row = 0; widget->inverse && row < cells.height; row++)
		triplane_grid_write(grid->surface, cells.x, cells.y + row, text, flags);
	for (int i = 0; i < count; i++) {
		struct row row = find_row(&paragraphs, start);
		int width = MIN(row.cells, cells.width);
		int column = aligned(cells.width - width, widget->align & TRIPLANE_TEXT_CENTER,
				     widget->align & TRIPLANE_TEXT_RIGHT);

		snprintf(text, sizeof(text), "%.*s", (int)row.size, paragraphs.text + row.start);
		triplane_grid_write(grid->surface, cells.x + column, cells.y + top + i, text,
				    flags);
		end = column + width;
		start = row.next;
	}
	free(paragraphs.breaks);
	if (options_has(options, OPTION_CURSOR))
		triplane_grid_set_cursor(grid->surface, cells.x + MIN(end, cells.width - 1),
					 cells.y + MIN(top + MAX(count - 1, 0), cells.height - 1),
					 options->number[OPTION_CURSOR]);
	return 0;
}
