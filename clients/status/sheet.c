#include "clients/status/sheet.h"

#include <math.h>
#include <string.h>

/* Of width to height: the shape in which a tile reads best. */
#define IDEAL_TILE_SHAPE 3.0

struct box sheet_take_top(struct sheet *sheet, int height)
{
	struct box band = sheet->room;

	band.height = CLAMP(height, 0, band.height);
	sheet->room.y += band.height;
	sheet->room.height -= band.height;
	return band;
}

struct box sheet_take_bottom(struct sheet *sheet, int height)
{
	struct box band = sheet->room;

	band.height = CLAMP(height, 0, band.height);
	sheet->room.height -= band.height;
	band.y += sheet->room.height;
	return band;
}

int sheet_text_width(struct sheet *sheet, const char *text, const char *font)
{
	const struct triplane_extents *extents =
		triplane_measure_text(sheet->triplane, 0, 0, text, font, 0);

	/* What made this fail will fail the commit too. */
	return extents ? extents->width : 0;
}

static const char *fitting_font(struct sheet *sheet, struct box box, const char *text, bool bold)
{
	const struct theme_font *font = theme_font(MIN(box.height, sheet->theme.text_height));

	/* The 8-pixel font's full stop is a cross, which spoils an address. */
	if (font->height == 8 && strchr(text, '.'))
		font = theme_font(7);
	while (font != theme_font(0) && sheet_text_width(sheet, text, font->regular) > box.width)
		font = theme_font(font->height - 1);
	return bold ? font->bold : font->regular;
}

void sheet_line(struct sheet *sheet, struct box box, const char *text, bool bold,
		unsigned int align)
{
	if (box.width > 0 && box.height >= theme_font(0)->height)
		triplane_draw_text(sheet->surface, box.x, box.y, box.width, box.height, text,
				   fitting_font(sheet, box, text, bold),
				   align | TRIPLANE_TEXT_MIDDLE | TRIPLANE_TEXT_ELLIPSIS,
				   TRIPLANE_INK_SET);
}

void sheet_title(struct sheet *sheet, const char *title, const char *note)
{
	struct theme theme = sheet->theme;
	const char *font = theme_font(theme.text_height)->regular;
	struct box band = sheet_take_top(sheet, theme.text_height + theme.gap * 3 / 2);
	struct box inside = box_inset(band, MAX(theme.gap, 2), 0);

	/* The smallest fonts have no blank row above their capitals. */
	inside.y += theme.gap == 1;
	inside.height -= theme.gap == 1;
	sheet_line(sheet, inside, title, true, TRIPLANE_TEXT_LEFT);
	if (sheet_text_width(sheet, title, font) + sheet_text_width(sheet, note, font) <
	    inside.width)
		sheet_line(sheet, inside, note, false, TRIPLANE_TEXT_RIGHT);
	triplane_fill_rect(sheet->surface, band.x, band.y, band.width, band.height,
			   TRIPLANE_INK_INVERT);
	sheet_take_top(sheet, theme.gap);
}

static int choose_columns(struct box box, int count, int most_columns, int most_rows)
{
	double best_distance = INFINITY;
	int best = 1;

	for (int columns = DIV_ROUND_UP(count, most_rows); columns <= MIN(count, most_columns);
	     columns++) {
		int rows = DIV_ROUND_UP(count, columns);
		double shape = (double)box.width * rows / box.height / columns;
		double distance =
			fabs(log(shape / IDEAL_TILE_SHAPE)) + (rows * columns - count) / 3.0;

		if (distance < best_distance) {
			best_distance = distance;
			best = columns;
		}
	}
	return best;
}

/* Side by side, with a gutter that keeps one's figure apart from the next one's label. */
static void draw_row(struct sheet *sheet, struct box row, struct tile *tiles, int count)
{
	int gutter = sheet->theme.gap + 2;

	for (int i = 0; i < count && !sheet->failed; i++) {
		int left = (row.width + gutter) * i / count;
		int right = (row.width + gutter) * (i + 1) / count - gutter;
		struct box cell = { row.x + left, row.y, right - left, row.height };
		/* "Temperature" and its reading take 18 characters. */
		bool brief = cell.width < MAX(9 * sheet->theme.text_height, 100);

		tiles[i].widget.label = brief ? tiles[i].brief_label : tiles[i].label;
		tiles[i].widget.reading = brief && tiles[i].brief_reading[0]
						  ? tiles[i].brief_reading
						  : tiles[i].reading;
		sheet->failed = widget_draw(sheet->triplane, sheet->surface, cell, &tiles[i].widget,
					    sheet->error) < 0;
	}
}

void sheet_tiles(struct sheet *sheet, struct box box, struct tile *tiles, int count,
		 int least_height)
{
	int most_columns = MAX(box.width / MAX(6 * sheet->theme.text_height, 62), 1);
	int most_rows = MAX(box.height / least_height, 1);

	count = MIN(count, most_columns * most_rows);
	if (count == 0 || box.height < theme_font(0)->height)
		return;

	int columns = choose_columns(box, count, most_columns, most_rows);
	int rows = DIV_ROUND_UP(count, columns);
	struct box row = { box.x, box.y, box.width, box.height / rows };

	/* The first tiles matter most, so theirs is the row that is not full. */
	for (int in_row = count - (rows - 1) * columns; rows-- > 0; in_row = columns) {
		draw_row(sheet, row, tiles, in_row);
		tiles += in_row;
		row.y += row.height;
	}
}
