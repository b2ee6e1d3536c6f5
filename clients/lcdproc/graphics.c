#include "clients/lcdproc/graphics.h"

#include <stdlib.h>
#include <string.h>

#include "common/macros.h"

/* A pixel within a whole graphic, and the size of that graphic. */
struct spot {
	int x, y, width, height;
};

enum segment {
	TOP = 1 << 0,
	UPPER_RIGHT = 1 << 1,
	LOWER_RIGHT = 1 << 2,
	BOTTOM = 1 << 3,
	LOWER_LEFT = 1 << 4,
	UPPER_LEFT = 1 << 5,
	MIDDLE = 1 << 6,
};

static const uint8_t digit_segments[] = {
	0x3f, 0x06, 0x5b, 0x4f, 0x66, 0x6d, 0x7d, 0x07, 0x7f, 0x6f,
};

static bool inside(struct spot spot, int margin_x, int margin_y)
{
	return spot.x >= margin_x && spot.x < spot.width - margin_x && spot.y >= margin_y &&
	       spot.y < spot.height - margin_y;
}

/* The outline of a pbar, and the gap inside it, are each this thick. */
static int stroke(const struct grid *grid)
{
	return MAX(grid->cell_height / 16, 1);
}

int graphics_pbar_room(const struct grid *grid, int columns)
{
	return MAX(columns * grid->cell_width - 4 * stroke(grid), 0);
}

static bool pbar_pixel(struct spot spot, int length, int line)
{
	int margin = spot.height / 8;

	if (!inside(spot, line, margin + line))
		return inside(spot, 0, margin);
	return inside(spot, 2 * line, margin + MIN(2 * line, spot.height / 2 - margin - 1)) &&
	       spot.x - 2 * line < length;
}

/* Samples the middle of each pixel, which keeps a symmetrical icon so. */
static bool icon_pixel(struct spot spot, const char *const *rows)
{
	int columns, width, height;

	if (!rows[0])
		return true;
	columns = strlen(rows[0]);
	width = MIN(spot.width, MAX(spot.height * 3 / 4, ICON_HEIGHT) * columns / ICON_HEIGHT);
	if (width > columns)
		width -= width % columns;
	height = MIN(width * ICON_HEIGHT / columns, spot.height);
	spot = (struct spot){ spot.x - (spot.width - width) / 2,
			      spot.y - (spot.height - height) / 2, width, height };
	if (!inside(spot, 0, 0))
		return false;
	return rows[(2 * spot.y + 1) * ICON_HEIGHT / (2 * height)]
		   [(2 * spot.x + 1) * columns / (2 * width)] == '#';
}

/* A stroke with pointed ends, `across` pixels from its axis and `along` it. */
static bool segment_pixel(int along, int start, int end, int across, int radius)
{
	int inset = abs(across) + 1 + radius / 4;

	return abs(across) <= radius && along >= start + inset && along <= end - inset;
}

static bool digit_pixel(struct spot spot, unsigned int segments)
{
	int radius = MIN(spot.width, spot.height / 2) / 11, x = spot.x, y = spot.y;
	int margin = radius + MAX(spot.width / 12, 1);
	int left = margin, right = spot.width - 1 - margin;
	int top = margin, bottom = spot.height - 1 - margin, middle = (top + bottom) / 2;

	return (segments & TOP && segment_pixel(x, left, right, y - top, radius)) ||
	       (segments & MIDDLE && segment_pixel(x, left, right, y - middle, radius)) ||
	       (segments & BOTTOM && segment_pixel(x, left, right, y - bottom, radius)) ||
	       (segments & UPPER_LEFT && segment_pixel(y, top, middle, x - left, radius)) ||
	       (segments & UPPER_RIGHT && segment_pixel(y, top, middle, x - right, radius)) ||
	       (segments & LOWER_LEFT && segment_pixel(y, middle, bottom, x - left, radius)) ||
	       (segments & LOWER_RIGHT && segment_pixel(y, middle, bottom, x - right, radius));
}

static bool colon_pixel(struct spot spot)
{
	int margin = (spot.width + 1) / 4, size = MIN(spot.width - 2 * margin, spot.height / 4);
	int from_end = MIN(spot.y, spot.height - 1 - spot.y) - (spot.height / 3 - size / 2);

	return inside(spot, margin, 0) && from_end >= 0 && from_end < size;
}

static bool shape_pixel(const struct grid *grid, const struct cell *cell, int x, int y)
{
	int width = grid->cell_width, height = grid->cell_height, value = cell->value;
	struct spot spot = { cell->column * width + x, cell->row * height + y,
			     cell->columns * width, cell->rows * height };

	switch (cell->kind) {
	case CELL_BLOCK:
		return true;
	case CELL_HBAR:
		return spot.x < value && inside(spot, 0, MAX(height / 8, 1));
	case CELL_VBAR:
		return cell->row * height + height - 1 - y < value && x < width - MAX(width / 8, 1);
	case CELL_PBAR:
		return pbar_pixel(spot, value, stroke(grid));
	case CELL_ICON:
		/* Cut, not scaled, in the smallest cell: scaling would close the gap of PAUSE. */
		if (cell->columns == 1 && cell->icon->narrow_rows[0])
			return icon_pixel(
				(struct spot){ x, y, MAX(width, ICON_NARROW_WIDTH), height },
				cell->icon->narrow_rows);
		return icon_pixel(spot, cell->icon->rows);
	case CELL_DIGIT:
		return value == DIGIT_COLON ? colon_pixel(spot)
					    : digit_pixel(spot, digit_segments[value]);
	default:
		return false;
	}
}

bool graphics_pixel(const struct grid *grid, const struct cell *cell, int x, int y)
{
	bool cursor = cell->cursor == CURSOR_BLOCK ||
		      (cell->cursor == CURSOR_UNDER && y >= grid->cell_height - stroke(grid));

	return shape_pixel(grid, cell, x, y) ^ cell->inverse ^ cursor;
}
