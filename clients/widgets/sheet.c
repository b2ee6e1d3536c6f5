#include "clients/widgets/sheet.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

#include "common/clock.h"

struct sheet sheet_start(struct triplane *triplane, struct triplane_surface *surface,
			 struct box box, struct error *error)
{
	struct sheet sheet = {
		.triplane = triplane,
		.surface = surface,
		.theme = theme_for_panel(box.width, box.height),
		.room = { 0, 0, box.width, box.height },
		.error = error,
	};
	/* Not time(), which lags by a tick and would miss the minute that we were woken for. */
	time_t now = (time_t)(clock_wall_ms() / 1000);

	/* The time zone may be changed while we run. */
	tzset();
	localtime_r(&now, &sheet.now);
	return sheet;
}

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
	const struct crisp_font *font = theme_font(MIN(box.height, sheet->theme.text_height));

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

void sheet_widget(struct sheet *sheet, struct box box, const struct widget *widget)
{
	if (!sheet->failed && box.width > 0 && box.height > 0)
		sheet->failed =
			widget_draw(sheet->triplane, sheet->surface, box, widget, sheet->error) < 0;
}

void sheet_format_clock(const struct sheet *sheet, char out[SHEET_TEXT_SIZE])
{
	if (sheet->twelve_hour)
		snprintf(out, SHEET_TEXT_SIZE, "%d:%02d", (sheet->now.tm_hour + 11) % 12 + 1,
			 sheet->now.tm_min);
	else
		strftime(out, SHEET_TEXT_SIZE, "%H:%M", &sheet->now);
}

int sheet_title_height(struct theme theme)
{
	return theme.text_height + theme.gap * 3 / 2;
}

void sheet_title(struct sheet *sheet, const char *title, const char *note)
{
	struct theme theme = sheet->theme;
	const char *font = theme_font(theme.text_height)->regular;
	struct box band = sheet_take_top(sheet, sheet_title_height(theme));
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

int sheet_columns(struct box box, int count, struct grid_limits limits)
{
	double best_distance = INFINITY;
	int best = 1;

	for (int columns = DIV_ROUND_UP(count, limits.rows); columns <= MIN(count, limits.columns);
	     columns++) {
		int rows = DIV_ROUND_UP(count, columns);
		double shape = (double)box.width * rows / box.height / columns;
		double distance = fabs(log(shape / limits.shape)) + (rows * columns - count) / 3.0;

		if (distance < best_distance) {
			best_distance = distance;
			best = columns;
		}
	}
	return best;
}

struct box sheet_cell(struct box row, int first, int span, int parts, int gutter)
{
	int left = (row.width + gutter) * first / parts;
	int right = (row.width + gutter) * (first + span) / parts - gutter;

	return (struct box){ row.x + left, row.y, right - left, row.height };
}
