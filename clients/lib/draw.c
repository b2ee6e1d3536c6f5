/* Drawing on a surface, and writing to a grid. */
#include "clients/lib/private.h"

/* More than a bitmap request needs beside its pixels. */
#define BITMAP_OVERHEAD 32

#define BOX .x = x, .y = y, .width = width, .height = height

/* As STAGE(), for a request that also takes the caller's `ink`. */
#define DRAW(surface, valid, name, ...)                                                         \
	STAGE(surface, (valid) && in_u8((surface)->triplane, "the ink", ink), name, .ink = ink, \
	      __VA_ARGS__)

static bool is_box(struct triplane_surface *surface, int x, int y, int width, int height)
{
	return is_point(surface->triplane, x, y) && is_size(surface->triplane, width, height);
}

static bool is_cell(struct triplane_surface *grid, int column, int row)
{
	return in_range(grid->triplane, "the column", column, 0, UINT16_MAX) &&
	       in_range(grid->triplane, "the row", row, 0, UINT16_MAX);
}

int triplane_set_clip(struct triplane_surface *surface, int x, int y, int width, int height)
{
	return STAGE(surface, is_box(surface, x, y, width, height), clip, BOX);
}

int triplane_clear(struct triplane_surface *surface)
{
	return STAGE(surface, true, clear, );
}

int triplane_draw_pixel(struct triplane_surface *surface, int x, int y, enum triplane_ink ink)
{
	return DRAW(surface, is_point(surface->triplane, x, y), pixel, .x = x, .y = y);
}

int triplane_draw_line(struct triplane_surface *surface, int x0, int y0, int x1, int y1,
		       enum triplane_ink ink)
{
	return DRAW(surface,
		    is_point(surface->triplane, x0, y0) && is_point(surface->triplane, x1, y1),
		    line, .x0 = x0, .y0 = y0, .x1 = x1, .y1 = y1);
}

static bool pack_points(struct triplane *triplane, const struct triplane_point *points,
			size_t count, char *packed)
{
	if (!in_range(triplane, "the number of points", (int64_t)count, 0, TRIPLANE_MAX_POINTS))
		return false;
	for (size_t i = 0; i < count; i++) {
		if (!is_point(triplane, points[i].x, points[i].y))
			return false;
		wire_store(packed + 4 * i, 2, (uint16_t)points[i].x);
		wire_store(packed + 4 * i + 2, 2, (uint16_t)points[i].y);
	}
	return true;
}

int triplane_draw_polyline(struct triplane_surface *surface, const struct triplane_point *points,
			   size_t count, enum triplane_ink ink)
{
	char packed[4 * TRIPLANE_MAX_POINTS];

	return DRAW(surface, pack_points(surface->triplane, points, count, packed), polyline,
		    .points = { packed, 4 * count });
}

static int rect(struct triplane_surface *surface, int x, int y, int width, int height,
		enum triplane_ink ink, bool filled)
{
	return DRAW(surface, is_box(surface, x, y, width, height), rect, BOX, .filled = filled);
}

int triplane_draw_rect(struct triplane_surface *surface, int x, int y, int width, int height,
		       enum triplane_ink ink)
{
	return rect(surface, x, y, width, height, ink, false);
}

int triplane_fill_rect(struct triplane_surface *surface, int x, int y, int width, int height,
		       enum triplane_ink ink)
{
	return rect(surface, x, y, width, height, ink, true);
}

static int circle(struct triplane_surface *surface, int x, int y, int radius, enum triplane_ink ink,
		  bool filled)
{
	return DRAW(surface,
		    is_point(surface->triplane, x, y) &&
			    in_range(surface->triplane, "the radius", radius, 0, UINT16_MAX),
		    circle, .x = x, .y = y, .radius = radius, .filled = filled);
}

int triplane_draw_circle(struct triplane_surface *surface, int x, int y, int radius,
			 enum triplane_ink ink)
{
	return circle(surface, x, y, radius, ink, false);
}

int triplane_fill_circle(struct triplane_surface *surface, int x, int y, int radius,
			 enum triplane_ink ink)
{
	return circle(surface, x, y, radius, ink, true);
}

int triplane_fill_pattern(struct triplane_surface *surface, int x, int y, int width, int height,
			  const uint8_t pattern[8], enum triplane_ink ink)
{
	return DRAW(surface, is_box(surface, x, y, width, height), pattern, BOX,
		    .rows = wire_load(pattern, 8));
}

int triplane_draw_bitmap(struct triplane_surface *surface, int x, int y, int width, int height,
			 const uint8_t *bits, enum triplane_ink ink)
{
	if (!surface)
		return -TRIPLANE_ERROR_NO_SURFACE;
	if (!is_box(surface, x, y, width, height))
		return -TRIPLANE_ERROR_INVALID;

	size_t stride = DIV_ROUND_UP((size_t)width, 8);
	size_t room = MAX(surface->triplane->info.max_message, BITMAP_OVERHEAD) - BITMAP_OVERHEAD;
	int band = (int)CLAMP(room / MAX(stride, 1), 1, UINT16_MAX);
	int result = 0;

	/* No surface reaches as far down as a band that cannot be addressed. */
	for (int top = 0; result == 0 && top < height && y + top <= INT16_MAX; top += band) {
		int rows = MIN(band, height - top);

		result = DRAW(surface, true, bitmap, .x = x, .y = y + top, .width = width,
			      .height = rows,
			      .bits = { (const char *)bits + stride * top, stride * rows });
	}
	return result;
}

int triplane_scroll(struct triplane_surface *surface, int x, int y, int width, int height, int dx,
		    int dy)
{
	return STAGE(surface,
		     is_box(surface, x, y, width, height) && is_point(surface->triplane, dx, dy),
		     scroll, BOX, .dx = dx, .dy = dy);
}

int triplane_draw_text(struct triplane_surface *surface, int x, int y, int width, int height,
		       const char *text, const char *font, unsigned int flags,
		       enum triplane_ink ink)
{
	return DRAW(surface,
		    is_box(surface, x, y, width, height) &&
			    in_u8(surface->triplane, "the flags", flags),
		    text, BOX, .text = wire_string(text), .font = wire_string(font),
		    .flags = flags);
}

int triplane_grid_write(struct triplane_surface *grid, int column, int row, const char *text,
			unsigned int flags)
{
	return STAGE(grid, is_cell(grid, column, row) && in_u8(grid->triplane, "the flags", flags),
		     write, .column = column, .row = row, .text = wire_string(text),
		     .flags = flags);
}

int triplane_grid_scroll(struct triplane_surface *grid, int rows)
{
	return STAGE(grid, true, feed, .rows = CLAMP(rows, INT16_MIN, INT16_MAX));
}

int triplane_grid_set_cursor(struct triplane_surface *grid, int column, int row, unsigned int style)
{
	return STAGE(grid, is_cell(grid, column, row) && in_u8(grid->triplane, "the style", style),
		     cursor, .column = column, .row = row, .style = style);
}

int triplane_grid_define_glyph(struct triplane_surface *grid, int index, int cells,
			       const uint8_t *bits)
{
	return STAGE(grid,
		     in_u8(grid->triplane, "the glyph's index", index) &&
			     in_range(grid->triplane, "the glyph's width in cells", cells, 1, 2),
		     glyph, .index = index, .cells = cells,
		     .bits = { (const char *)bits, cells * grid->triplane->info.cell_height });
}
