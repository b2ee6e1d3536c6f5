#include "clients/lcdproc/paint.h"

#include <stdlib.h>
#include <unistr.h>

#include "clients/common/link.h"
#include "clients/lcdproc/graphics.h"

/* The display that most clients were written for. */
#define USUAL_COLUMNS 20
#define USUAL_ROWS 4

static const char *const fonts_by_size[] = {
	"terminus:32", "terminus:28", "terminus:24", "terminus:20", "terminus:16", "terminus:14",
	"terminus:12", "fixed:10",    "fixed:9",     "fixed:8",	    "fixed:7",	   "fixed:6",
};

static int measure_font(struct format *format, struct triplane *triplane, const char *font,
			struct error *error)
{
	const struct triplane_extents *extents =
		triplane_measure_text(triplane, 0, 0, "M", font, 0);

	if (!extents)
		return link_failure(triplane, error);
	format->font = font;
	format->grid.cell_width = MAX(extents->width, 1);
	format->grid.cell_height = MAX(extents->line_height, 1);
	extents = triplane_measure_text(triplane, 0, 0, "i 1", font, 0);
	if (!extents)
		return link_failure(triplane, error);
	format->monospaced = extents->width == 3 * format->grid.cell_width;
	return 0;
}

static bool fits(const struct grid *grid, int columns, int rows, struct box room)
{
	return columns * grid->cell_width <= room.width && rows * grid->cell_height <= room.height;
}

/* Where none fits, it is the smallest. */
static int choose_font(struct format *format, struct triplane *triplane,
		       const struct options *options, struct box room, struct error *error)
{
	int columns = options->columns ? options->columns : USUAL_COLUMNS;
	int rows = options->rows ? options->rows : USUAL_ROWS;

	if (options->font)
		return measure_font(format, triplane, options->font, error);
	for (size_t i = 0; i < ARRAY_SIZE(fonts_by_size); i++) {
		if (measure_font(format, triplane, fonts_by_size[i], error) < 0) {
			if (error->code != TRIPLANE_ERROR_NOT_FOUND)
				return -1;
		} else if (fits(&format->grid, columns, rows, room)) {
			break;
		}
	}
	return format->font ? 0 : -1;
}

int format_choose(struct format *format, struct triplane *triplane, const struct options *options,
		  struct error *error)
{
	const struct triplane_info *info = triplane_get_info(triplane);
	struct box panel = { 0, 0, info->width, info->height };
	struct box room = geometry_room(&options->geometry, panel);
	struct grid *grid = &format->grid;

	*format = (struct format){ .box = panel };
	if (choose_font(format, triplane, options, room, error) < 0)
		return -1;
	grid->columns = options->columns ? options->columns
					 : CLAMP(room.width / grid->cell_width, 1, GRID_MAX);
	grid->rows =
		options->rows ? options->rows : CLAMP(room.height / grid->cell_height, 1, GRID_MAX);
	if (!fits(grid, grid->columns, grid->rows, room))
		return error_set_code(
			error, TRIPLANE_ERROR_INVALID,
			"a grid of %dx%d in font %s needs %dx%d pixels, and there are %dx%d; "
			"change --grid, --font or --size",
			grid->columns, grid->rows, format->font, grid->columns * grid->cell_width,
			grid->rows * grid->cell_height, room.width, room.height);
	if (options->boxed)
		format->box =
			geometry_place(&options->geometry, panel, grid->columns * grid->cell_width,
				       grid->rows * grid->cell_height);
	return 0;
}

/* Neighbouring cells of a row. */
struct span {
	const struct cell *cells;
	int column, row, count;
};

/* The grid is in the middle of the surface. */
static struct box span_box(const struct format *format, struct span span)
{
	const struct grid *grid = &format->grid;
	int left = (format->box.width - grid->columns * grid->cell_width) / 2;
	int top = (format->box.height - grid->rows * grid->cell_height) / 2;

	return (struct box){ left + span.column * grid->cell_width,
			     top + span.row * grid->cell_height, span.count * grid->cell_width,
			     grid->cell_height };
}

static bool paint_graphics(struct triplane_surface *surface, const struct format *format,
			   struct span span)
{
	struct box box = span_box(format, span);
	int stride = DIV_ROUND_UP(box.width, 8), width = format->grid.cell_width;
	uint8_t *bits = calloc(box.height, stride);

	if (!bits)
		return false;
	for (int y = 0; y < box.height; y++)
		for (int x = 0; x < box.width; x++)
			if (graphics_pixel(&format->grid, &span.cells[x / width], x % width, y))
				bits[y * stride + x / 8] |= 0x80 >> x % 8;
	triplane_draw_bitmap(surface, box.x, box.y, box.width, box.height, bits, TRIPLANE_INK_COPY);
	free(bits);
	return true;
}

static bool is_ascii(const struct cell *cell)
{
	return cell->kind == CELL_TEXT && cell->value >= ' ' && cell->value <= '~';
}

/*
 * Draws the first character, and those after it that are sure to fall in their cells; any other may
 * come from a font of another width. Returns the number of cells.
 */
static int paint_characters(struct triplane_surface *surface, const struct format *format,
			    struct span span)
{
	uint8_t text[GRID_MAX + 4];
	int size = u8_uctomb(text, span.cells[0].value, 4), count = 1;
	struct box box;

	while (format->monospaced && is_ascii(span.cells) && count < span.count &&
	       is_ascii(&span.cells[count]))
		text[size++] = span.cells[count++].value;
	if (count < span.count && cell_is_tail(&span.cells[count]))
		count++;
	text[size] = '\0';
	span.count = count;
	box = span_box(format, span);
	triplane_draw_text(surface, box.x, box.y, box.width, box.height, (char *)text, format->font,
			   TRIPLANE_TEXT_CENTER | TRIPLANE_TEXT_MIDDLE, TRIPLANE_INK_INVERT);
	return count;
}

static void paint_text(struct triplane_surface *surface, const struct format *format,
		       struct span span)
{
	while (span.count > 0) {
		bool blank = span.cells->kind != CELL_TEXT || span.cells->value <= ' ';
		int count = blank ? 1 : paint_characters(surface, format, span);

		span = (struct span){ span.cells + count, span.column + count, span.row,
				      span.count - count };
	}
}

/* From the first cell of the row that differs to the last, in whole characters. */
static struct span find_change(const struct cells *old, const struct cells *cells, int row)
{
	const struct cell *before = cells_at(old, 0, row), *after = cells_at(cells, 0, row);
	int left = 0, right = cells->grid.columns;

	while (left < right && cell_equal(&before[left], &after[left]))
		left++;
	while (left < right && cell_equal(&before[right - 1], &after[right - 1]))
		right--;
	if (left < right) {
		left -= cell_is_tail(&after[left]);
		right += right < cells->grid.columns && cell_is_tail(&after[right]);
	}
	return (struct span){ after + left, left, row, right - left };
}

bool paint_page(struct triplane_surface *surface, const struct format *format,
		const struct cells *old, const struct cells *cells)
{
	for (int row = 0; row < cells->grid.rows; row++) {
		struct span span = find_change(old, cells, row);

		if (span.count && !paint_graphics(surface, format, span))
			return false;
		paint_text(surface, format, span);
	}
	return true;
}
