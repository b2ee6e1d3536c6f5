/* Pixels, lines, outlines and circles. draw.h says exactly which pixels each has. */
#include "daemon/draw/draw.h"

#include <math.h>
#include <stdlib.h>

#include "common/macros.h"
#include "daemon/draw/words.h"

void draw_pixel(const struct canvas *canvas, int x, int y, enum ink ink)
{
	const struct rect *clip = &canvas->clip;

	if (x >= clip->x && x < clip->x + clip->width && y >= clip->y && y < clip->y + clip->height)
		word_paint(&row_of(canvas->bitmap, y)[x / 64], UINT64_MAX, mask_at(x), ink);
}

/* From `left` to `right`, both included. */
static void draw_span(const struct canvas *canvas, int left, int right, int y, enum ink ink)
{
	if (left == right)
		draw_pixel(canvas, left, y, ink);
	else
		draw_fill(canvas, (struct rect){ left, y, right - left + 1, 1 }, ink);
}

static int64_t divide_down(int64_t dividend, int64_t divisor)
{
	return dividend / divisor - (dividend % divisor < 0);
}

/* floor((start + n step) / divisor) for n = 0, 1, 2..., with no division after the first. */
struct ramp {
	int value, remainder;
	int step, step_remainder, divisor;
};

static struct ramp ramp_start(int64_t start, int step, int divisor)
{
	int64_t value = divide_down(start, divisor), whole = divide_down(step, divisor);

	return (struct ramp){ (int)value, (int)(start - value * divisor), (int)whole,
			      (int)(step - whole * divisor), divisor };
}

static void ramp_advance(struct ramp *ramp)
{
	ramp->value += ramp->step;
	ramp->remainder += ramp->step_remainder;
	if (ramp->remainder >= ramp->divisor) {
		ramp->remainder -= ramp->divisor;
		ramp->value++;
	}
}

/* Whether its value stays below `low`, or above `high`, for so many more steps. */
static bool ramp_misses(const struct ramp *ramp, int steps, int low, int high)
{
	int64_t end = ramp->value + (int64_t)ramp->step * steps +
		      (ramp->remainder + (int64_t)ramp->step_remainder * steps) / ramp->divisor;

	return MAX(ramp->value, end) < low || MIN(ramp->value, end) > high;
}

/* One pixel in each row. */
static void draw_steep(const struct canvas *canvas, struct point top, int dx, int dy, enum ink ink)
{
	int first = MAX(top.y, canvas->clip.y);
	int last = MIN(top.y + dy, canvas->clip.y + canvas->clip.height - 1);
	struct ramp x = ramp_start(2 * (int64_t)(first - top.y) * dx + dy, 2 * dx, 2 * dy);
	int left = canvas->clip.x - top.x;

	if (ramp_misses(&x, last - first, left, left + canvas->clip.width - 1))
		return;
	for (int y = first; y <= last; y++, ramp_advance(&x))
		draw_pixel(canvas, top.x + x.value, y, ink);
}

/* One pixel in each column. Those that share a word are painted together. */
static void draw_shallow(const struct canvas *canvas, struct point left, int dx, int dy,
			 enum ink ink)
{
	const struct rect *clip = &canvas->clip;
	int first = MAX(left.x, clip->x), last = MIN(left.x + dx, clip->x + clip->width - 1);
	struct ramp rise = ramp_start(2 * (int64_t)(first - left.x) * dy + dx, 2 * dy, 2 * dx);
	uint64_t run = 0;

	if (ramp_misses(&rise, last - first, clip->y - left.y, clip->y - left.y + clip->height - 1))
		return;
	for (int x = first; x <= last; x++) {
		int y = left.y + rise.value;

		run |= mask_at(x);
		ramp_advance(&rise);
		if (left.y + rise.value == y && x % 64 != 63 && x != last)
			continue;
		if (y >= clip->y && y < clip->y + clip->height)
			word_paint(&row_of(canvas->bitmap, y)[x / 64], run, run, ink);
		run = 0;
	}
}

void draw_line(const struct canvas *canvas, int x0, int y0, int x1, int y1, enum ink ink)
{
	struct point from = { x0, y0 }, to = { x1, y1 };
	int dx = x1 - x0, dy = y1 - y0;

	if (dx == 0 || dy == 0)
		draw_fill(canvas,
			  (struct rect){ MIN(x0, x1), MIN(y0, y1), abs(dx) + 1, abs(dy) + 1 }, ink);
	else if (abs(dx) >= abs(dy))
		draw_shallow(canvas, dx > 0 ? from : to, abs(dx), dx > 0 ? dy : -dy, ink);
	else
		draw_steep(canvas, dy > 0 ? from : to, dy > 0 ? dx : -dx, abs(dy), ink);
}

/* `origin` is where the canvas's top left corner is among the points. */
static void join_points(const struct canvas *canvas, struct point origin,
			const struct point *points, size_t count, enum ink ink)
{
	for (size_t i = 0; i < count; i++) {
		struct point from = points[i ? i - 1 : 0], to = points[i];

		draw_line(canvas, from.x - origin.x, from.y - origin.y, to.x - origin.x,
			  to.y - origin.y, ink);
	}
}

static struct rect bounds_of(const struct point *points, size_t count)
{
	struct point low = points[0], high = points[0];

	for (size_t i = 1; i < count; i++) {
		low = (struct point){ MIN(low.x, points[i].x), MIN(low.y, points[i].y) };
		high = (struct point){ MAX(high.x, points[i].x), MAX(high.y, points[i].y) };
	}
	return (struct rect){ low.x, low.y, high.x - low.x + 1, high.y - low.y + 1 };
}

bool draw_polyline(const struct canvas *canvas, const struct point *points, size_t count,
		   enum ink ink)
{
	if (ink != INK_INVERT || count == 0) {
		join_points(canvas, (struct point){ 0, 0 }, points, count, ink);
		return true;
	}

	struct rect seen = rect_intersect(canvas->clip, bounds_of(points, count));
	struct bitmap *shape = bitmap_create(seen.width, seen.height);
	if (!shape)
		return false;

	struct canvas scratch = canvas_whole(shape);
	join_points(&scratch, (struct point){ seen.x, seen.y }, points, count, INK_SET);
	draw_bitmap(canvas, seen.x, seen.y, shape, INK_INVERT);
	bitmap_destroy(shape);
	return true;
}

void draw_rect(const struct canvas *canvas, struct rect rect, enum ink ink)
{
	int right = rect.x + rect.width - 1, bottom = rect.y + rect.height - 1;

	if (rect.width <= 2 || rect.height <= 2) {
		draw_fill(canvas, rect, ink);
		return;
	}
	draw_span(canvas, rect.x, right, rect.y, ink);
	draw_span(canvas, rect.x, right, bottom, ink);
	draw_line(canvas, rect.x, rect.y + 1, rect.x, bottom - 1, ink);
	draw_line(canvas, right, rect.y + 1, right, bottom - 1, ink);
}

/* The largest dx of the disc's row dy, or -1 past its end. A double holds these roots exactly. */
static int disc_reach(int radius, int dy)
{
	int64_t square = (int64_t)radius * (radius + 1) - (int64_t)dy * dy;

	return square < 0 ? -1 : (int)sqrt((double)square);
}

static void draw_round(const struct canvas *canvas, int x, int y, int radius, bool filled,
		       enum ink ink)
{
	int first = MAX(y - radius, canvas->clip.y);
	int last = MIN(y + radius, canvas->clip.y + canvas->clip.height - 1);

	for (int row = first; row <= last; row++) {
		int outer = disc_reach(radius, row - y);
		int inner = filled ? 0 : MIN(outer, disc_reach(radius, abs(row - y) + 1) + 1);

		if (inner == 0) {
			draw_span(canvas, x - outer, x + outer, row, ink);
		} else {
			draw_span(canvas, x - outer, x - inner, row, ink);
			draw_span(canvas, x + inner, x + outer, row, ink);
		}
	}
}

void draw_circle(const struct canvas *canvas, int x, int y, int radius, enum ink ink)
{
	draw_round(canvas, x, y, radius, false, ink);
}

void draw_disc(const struct canvas *canvas, int x, int y, int radius, enum ink ink)
{
	draw_round(canvas, x, y, radius, true, ink);
}
