/* Drawing and compositing a pixel at a time, as docs/protocol.md words them. */
#include "tests/server/naive.h"

#include <stdlib.h>
#include <string.h>

#include "common/macros.h"

struct box {
	int x, y, width, height;
};

/* One drawing call: where it may draw, and the pixels that it touches. */
struct stroke {
	struct naive *picture;
	struct triplane_surface *surface;
	struct random *random;
	struct box box, clip;
	enum triplane_ink ink;
	bool marked[NAIVE_SIDE][NAIVE_SIDE];
};

#define each_pixel(picture, x, y)                   \
	for (int y = 0; y < (picture)->height; y++) \
		for (int x = 0; x < (picture)->width; x++)

static bool holds(struct box box, int x, int y)
{
	return x >= box.x && y >= box.y && x < box.x + box.width && y < box.y + box.height;
}

static int coordinate(struct random *random, int side)
{
	return random_one_in(random, 20) ? random_between(random, -30000, 30000)
					 : random_between(random, -10, side + 10);
}

static struct box random_box(struct random *random, const struct naive *picture)
{
	struct box box;

	box.x = coordinate(random, picture->width / 2);
	box.y = coordinate(random, picture->height / 2);
	box.width = random_between(random, 1, picture->width + 10);
	box.height = random_between(random, 1, picture->height + 10);
	return box;
}

static void mark(struct stroke *stroke, int x, int y)
{
	if (holds((struct box){ 0, 0, NAIVE_SIDE, NAIVE_SIDE }, x, y))
		stroke->marked[y][x] = true;
}

/* from + (to - from) step / steps, to the nearest, with a half going up. */
static int between(int from, int to, long long step, long long steps)
{
	long long twice = 2 * (from * steps + (to - from) * step) + steps;

	return (int)(twice >= 0 ? twice / (2 * steps) : -((-twice + 2 * steps - 1) / (2 * steps)));
}

static void mark_line(struct stroke *stroke, struct triplane_point a, struct triplane_point b)
{
	int steps = MAX(MAX(abs(b.x - a.x), abs(b.y - a.y)), 1);

	for (int step = 0; step <= steps; step++)
		mark(stroke, between(a.x, b.x, step, steps), between(a.y, b.y, step, steps));
}

static void lines(struct stroke *stroke)
{
	struct triplane_point points[5] = { 0 };
	int count = random_between(stroke->random, 1, ARRAY_SIZE(points));

	for (int i = 0; i < count; i++) {
		points[i].x = coordinate(stroke->random, stroke->picture->width);
		points[i].y = coordinate(stroke->random, stroke->picture->height);
		mark_line(stroke, points[MAX(i - 1, 0)], points[i]);
	}
	if (count == 1)
		triplane_draw_pixel(stroke->surface, points[0].x, points[0].y, stroke->ink);
	else if (count == 2)
		triplane_draw_line(stroke->surface, points[0].x, points[0].y, points[1].x,
				   points[1].y, stroke->ink);
	else
		triplane_draw_polyline(stroke->surface, points, count, stroke->ink);
}

static bool in_shape(struct box box, bool round, int x, int y)
{
	long long dx = x - box.x, dy = y - box.y, radius = box.width / 2;

	return round ? dx * dx + dy * dy <= radius * radius + radius : holds(box, x, y);
}

static void shape(struct stroke *stroke)
{
	bool round = random_one_in(stroke->random, 2), filled = random_one_in(stroke->random, 2);
	struct box box = stroke->box;

	each_pixel(stroke->picture, x, y) {
		bool inner = in_shape(box, round, x - 1, y) && in_shape(box, round, x + 1, y) &&
			     in_shape(box, round, x, y - 1) && in_shape(box, round, x, y + 1);

		stroke->marked[y][x] = in_shape(box, round, x, y) && (filled || !inner);
	}
	if (round)
		(filled ? triplane_fill_circle : triplane_draw_circle)(
			stroke->surface, box.x, box.y, box.width / 2, stroke->ink);
	else
		(filled ? triplane_fill_rect : triplane_draw_rect)(
			stroke->surface, box.x, box.y, box.width, box.height, stroke->ink);
}

static void texture(struct stroke *stroke)
{
	static uint8_t bits[(NAIVE_SIDE + 24) * (NAIVE_SIDE + 24) / 8];
	bool tiled = random_one_in(stroke->random, 2), copy = random_one_in(stroke->random, 3);
	struct box box = stroke->box;
	int stride = DIV_ROUND_UP(box.width, 8);

	for (int i = 0; i < MAX(stride * box.height, 8); i++)
		bits[i] = random_next(stroke->random);
	stroke->ink = copy ? TRIPLANE_INK_SET : stroke->ink;
	each_pixel(stroke->picture, x, y) {
		if (!holds(box, x, y))
			continue;
		if (copy && holds(stroke->clip, x, y))
			stroke->picture->pixels[y][x] = false;
		stroke->marked[y][x] = tiled ? bits[y % 8] & 0x80 >> x % 8
					     : bits[(y - box.y) * stride + (x - box.x) / 8] &
						       0x80 >> (x - box.x) % 8;
	}
	(tiled ? triplane_fill_pattern
	       : triplane_draw_bitmap)(stroke->surface, box.x, box.y, box.width, box.height, bits,
				       copy ? TRIPLANE_INK_COPY : stroke->ink);
}

/* Often a log's: the whole width, below a title, upwards. */
static void scroll(struct stroke *stroke)
{
	static struct naive before;
	struct naive *picture = stroke->picture;
	bool log = !random_one_in(stroke->random, 3);
	struct box box = log ? (struct box){ 0, 16, picture->width, picture->height } : stroke->box;
	struct box whole = { 0, 0, picture->width, picture->height };
	int dx = log ? 0 : random_between(stroke->random, -70, 70);
	int dy = random_between(stroke->random, -24, log ? 4 : 24);

	before = *picture;
	each_pixel(picture, x, y) {
		if (holds(box, x, y) && holds(stroke->clip, x, y))
			picture->pixels[y][x] =
				holds(box, x - dx, y - dy) && holds(stroke->clip, x - dx, y - dy) &&
				holds(whole, x - dx, y - dy) && before.pixels[y - dy][x - dx];
	}
	triplane_scroll(stroke->surface, box.x, box.y, box.width, box.height, dx, dy);
}

void naive_draw(struct naive *picture, struct triplane_surface *surface, struct random *random)
{
	static void (*const kinds[])(struct stroke *) = { lines, shape, texture, scroll };
	static struct stroke stroke;

	stroke = (struct stroke){ picture, surface, random, .box = random_box(random, picture) };
	stroke.ink = random_between(random, TRIPLANE_INK_SET, TRIPLANE_INK_INVERT);
	stroke.clip = random_one_in(random, 5) ? random_box(random, picture)
					       : (struct box){ 0, 0, NAIVE_SIDE, NAIVE_SIDE };
	triplane_set_clip(surface, stroke.clip.x, stroke.clip.y, stroke.clip.width,
			  stroke.clip.height);
	kinds[random_next(random) % ARRAY_SIZE(kinds)](&stroke);

	each_pixel(picture, x, y) {
		if (stroke.marked[y][x] && holds(stroke.clip, x, y))
			picture->pixels[y][x] = stroke.ink == TRIPLANE_INK_INVERT
							? !picture->pixels[y][x]
							: stroke.ink == TRIPLANE_INK_SET;
	}
}

void naive_blend(struct naive *target, const struct naive *source, int x, int y,
		 enum triplane_blend blend)
{
	each_pixel(source, column, row) {
		if (!holds((struct box){ 0, 0, target->width, target->height }, x + column,
			   y + row))
			continue;

		bool *under = &target->pixels[y + row][x + column],
		     ink = source->pixels[row][column];

		if (blend == TRIPLANE_BLEND_OPAQUE)
			*under = ink;
		else
			*under = blend == TRIPLANE_BLEND_OR ? *under || ink : *under != ink;
	}
}
