/* Wraps and aligns text in character cells. */
#include "clients/cli/native.h"

#include <stdlib.h>
#include <string.h>
#include <unilbrk.h>
#include <unistr.h>
#include <uniwidth.h>

#include "clients/cli/scrollback.h"

/* A grid has at most this many columns, 8 pixels each. */
#define MAX_COLUMNS 256

/* The whole cells that lie on the panel and within --at and --size. */
static struct box find_cells(const struct session *session, const struct geometry *geometry)
{
	const struct triplane_info *info = triplane_get_info(session->triplane);
	struct box panel = session_panel(session), room = geometry_room(geometry, panel);
	struct box box = geometry_place(geometry, panel, room.width, room.height), cells;

	cells.x = DIV_ROUND_UP(MAX(box.x, 0), info->cell_width);
	cells.y = DIV_ROUND_UP(MAX(box.y, 0), info->cell_height);
	cells.width = MIN(box.x + box.width, panel.width) / info->cell_width - cells.x;
	cells.height = MIN(box.y + box.height, panel.height) / info->cell_height - cells.y;
	cells.width = MIN(cells.width, MAX_COLUMNS);
	return cells;
}

/* Breaks lines between words, up to the first character that is beyond the last row. */
static bool write_first_rows(struct scrollback *rows, const char *text, struct box cells, bool wrap)
{
	size_t size = strlen(text);
	char *breaks = calloc(size + 1, 1);

	if (!breaks)
		return false;
	/* The space that ends a word counts towards its line, and is then left out. */
	if (wrap && size > 0)
		u8_width_linebreaks((const uint8_t *)text, size, cells.width + 1, 0, 1, NULL,
				    "UTF-8", breaks);
	for (size_t i = 0, step; i < size && scrollback_count(rows) <= cells.height; i += step) {
		step = MAX(u8_strmblen((const uint8_t *)text + i), 1);
		if (breaks[i] == UC_BREAK_POSSIBLE && i > 0 && text[i - 1] == ' ')
			scrollback_write(rows, "\n", 1);
		if (text[i] != ' ' || breaks[i + 1] != UC_BREAK_POSSIBLE)
			scrollback_write(rows, text + i, step);
	}
	free(breaks);
	return true;
}

static struct scrollback *lay_out(const struct widget *widget, struct box cells,
				  enum native_part part)
{
	/* With a row to spare, it can be told when the first rows are complete. */
	struct scrollback *rows = scrollback_create(
		cells.width, cells.height + (part == NATIVE_FIRST_ROWS), !widget->no_wrap);

	if (rows && part == NATIVE_LAST_ROWS) {
		scrollback_write(rows, widget->text, strlen(widget->text));
	} else if (rows && !write_first_rows(rows, widget->text, cells, !widget->no_wrap)) {
		scrollback_destroy(rows);
		return NULL;
	}
	return rows;
}

static int aligned(int spare, bool center, bool end)
{
	return center ? spare / 2 : end ? spare : 0;
}

int native_draw(struct session *session, struct held *grid, const struct widget *widget,
		const struct options *options, enum native_part part, struct error *error)
{
	struct box cells = find_cells(session, &options->geometry);
	struct scrollback *rows;
	unsigned int flags = widget->inverse ? TRIPLANE_CELL_INVERSE : 0;
	char blanks[MAX_COLUMNS + 1];
	int count, top, end = 0;

	if (cells.width < 1 || cells.height < 1)
		return error_set(error,
				 "--at and --size leave no whole character cell on the panel");
	rows = lay_out(widget, cells, part);
	if (!rows)
		return error_set(error, "out of memory");
	count = MIN(scrollback_count(rows), cells.height);
	top = aligned(cells.height - count, widget->align & TRIPLANE_TEXT_MIDDLE,
		      widget->align & TRIPLANE_TEXT_BOTTOM);
	triplane_clear(grid->surface);
	snprintf(blanks, sizeof(blanks), "%*s", cells.width, "");
	for (int row = 0; widget->inverse && row < cells.height; row++)
		triplane_grid_write(grid->surface, cells.x, cells.y + row, blanks, flags);
	for (int i = 0; i < count; i++) {
		const char *text = scrollback_row(rows, i);
		int width = MIN(u8_strwidth((const uint8_t *)text, "UTF-8"), cells.width);
		int column = aligned(cells.width - width, widget->align & TRIPLANE_TEXT_CENTER,
				     widget->align & TRIPLANE_TEXT_RIGHT);

		triplane_grid_write(grid->surface, cells.x + column, cells.y + top + i, text,
				    flags);
		end = column + width;
	}
	scrollback_destroy(rows);
	if (options_has(options, OPTION_CURSOR))
		triplane_grid_set_cursor(grid->surface, cells.x + MIN(end, cells.width - 1),
					 cells.y + MIN(top + MAX(count - 1, 0), cells.height - 1),
					 options->number[OPTION_CURSOR]);
	return 0;
}
