/* Each primitive against its definition in draw.h, on random pictures and with random clips. */
#include <math.h>
#include <stdlib.h>

#include "common/macros.h"
#include "tests/draw/pictures.h"

#define ROUNDS 1500

/* The arguments of any primitive. */
struct shape {
	struct point points[5];
	size_t count;
	struct rect rect;
	int radius;
	uint8_t bytes[4096];
	struct bitmap *source;
	enum ink ink;
};

enum cover {
	UNTOUCHED,
	PAPER,
	INKED
};

static enum cover inked_if(bool condition)
{
	return condition ? INKED : UNTOUCHED;
}

static bool on_line(struct point a, struct point b, int x, int y)
{
	if (abs(b.x - a.x) < abs(b.y - a.y))
		return on_line((struct point){ a.y, a.x }, (struct point){ b.y, b.x }, y, x);
	if (x < MIN(a.x, b.x) || x > MAX(a.x, b.x))
		return false;
	if (a.x == b.x)
		return y == a.y;
	return y == floor(a.y + (double)(x - a.x) * (b.y - a.y) / (b.x - a.x) + 0.5);
}

static bool in_disc(const struct shape *s, int x, int y)
{
	int64_t dx = x - s->points[0].x, dy = y - s->points[0].y, r = s->radius;

	return dx * dx + dy * dy <= r * r + r;
}

enum primitive {
	PIXEL,
	LINE,
	POLYLINE,
	RECT,
	FILL,
	CIRCLE,
	DISC,
	PATTERN,
	PACKED,
	BITMAP,
	KINDS
};

static enum cover cover_by_picture(enum primitive kind, const struct shape *s, int x, int y)
{
	int column = x - s->rect.x, row = y - s->rect.y, pitch = (s->rect.width + 7) / 8;
	bool ink;

	if (!rect_holds(s->rect, x, y))
		return UNTOUCHED;
	if (kind == PATTERN)
		ink = s->bytes[y % 8] & 0x80 >> x % 8;
	else if (kind == PACKED)
		ink = s->bytes[row * pitch + column / 8] & 0x80 >> column % 8;
	else
		ink = bitmap_get(s->source, column, row);
	return ink ? INKED : PAPER;
}

static enum cover cover(enum primitive kind, const struct shape *s, int x, int y)
{
	struct rect inside = { s->rect.x + 1, s->rect.y + 1, s->rect.width - 2,
			       s->rect.height - 2 };

	switch (kind) {
	case PIXEL:
		return inked_if(x == s->points[0].x && y == s->points[0].y);
	case LINE:
		return inked_if(on_line(s->points[0], s->points[1], x, y));
	case POLYLINE:
		for (size_t i = 0; i < s->count; i++)
			if (on_line(s->points[i], s->points[MIN(i + 1, s->count - 1)], x, y))
				return INKED;
		return UNTOUCHED;
	case RECT:
		return inked_if(rect_holds(s->rect, x, y) && !rect_holds(inside, x, y));
	case FILL:
		return inked_if(rect_holds(s->rect, x, y));
	case CIRCLE:
		return inked_if(in_disc(s, x, y) &&
				!(in_disc(s, x - 1, y) && in_disc(s, x + 1, y) &&
				  in_disc(s, x, y - 1) && in_disc(s, x, y + 1)));
	case DISC:
		return inked_if(in_disc(s, x, y));
	default:
		return cover_by_picture(kind, s, x, y);
	}
}

static void draw(enum primitive kind, const struct canvas *canvas, const struct shape *s)
{
	struct point a = s->points[0], b = s->points[1];

	if (kind == PIXEL)
		draw_pixel(canvas, a.x, a.y, s->ink);
	else if (kind == LINE)
		draw_line(canvas, a.x, a.y, b.x, b.y, s->ink);
	else if (kind == POLYLINE)
		ck_assert(draw_polyline(canvas, s->points, s->count, s->ink));
	else if (kind == RECT || kind == FILL)
		(kind == RECT ? draw_rect : draw_fill)(canvas, s->rect, s->ink);
	else if (kind == CIRCLE || kind == DISC)
		(kind == CIRCLE ? draw_circle : draw_disc)(canvas, a.x, a.y, s->radius, s->ink);
	else if (kind == PATTERN || kind == PACKED)
		(kind == PATTERN ? draw_pattern : draw_packed)(canvas, s->rect, s->bytes, s->ink);
	else
		draw_bitmap(canvas, s->rect.x, s->rect.y, s->source, s->ink);
}

static struct rect random_rect(struct random *random)
{
	return (struct rect){ random_between(random, -70, 140), random_between(random, -10, 20),
			      random_between(random, 0, random_one_in(random, 4) ? 3 : 200),
			      random_between(random, 0, 30) };
}

/* Far-off arguments, chosen so that the shape still crosses the picture. */
static void move_far_off(struct random *random, struct shape *s, enum primitive kind)
{
	struct point far = { random_between(random, -32768, 32767),
			     random_between(random, -32768, 32767) };

	s->points[0] = far;
	s->points[1] = (struct point){ 40 - far.x, 10 - far.y };
	s->radius = (int)hypot(far.x - 20, far.y - 5);
	if (kind != PACKED && kind != BITMAP)
		s->rect = (struct rect){ s->rect.x - 32000, -32768, 32000 + s->rect.width, 65535 };
}

static void random_shape(struct random *random, struct shape *s, enum primitive kind)
{
	for (size_t i = 0; i < ARRAY_SIZE(s->points); i++)
		s->points[i] = (struct point){ random_between(random, -20, 160),
					       random_between(random, -20, 40) };
	s->count = (size_t)random_between(random, 0, ARRAY_SIZE(s->points));
	s->rect = random_rect(random);
	s->radius = random_between(random, 0, random_one_in(random, 2) ? 4 : 80);
	for (int i = 0; i < MAX(8, (s->rect.width + 7) / 8 * s->rect.height); i++)
		s->bytes[i] = (uint8_t)random_next(random);
	s->source = kind == BITMAP ? picture_noise(random, s->rect.width, s->rect.height) : NULL;
	s->ink = (enum ink)random_between(random, INK_SET, INK_COPY);
	if (random_one_in(random, 5))
		move_far_off(random, s, kind);
}

static struct bitmap *random_target(struct random *random)
{
	int width = random_one_in(random, 4) ? 64 * random_between(random, 1, 3)
					     : random_between(random, 1, 200);

	return picture_noise(random, width, random_between(random, 1, 24));
}

static struct rect random_clip(struct random *random)
{
	return random_one_in(random, 2) ? random_rect(random) : (struct rect){ -5, -5, 999, 999 };
}

static bool paint(bool old, enum cover covered, enum ink ink)
{
	if (covered == INKED)
		return ink == INK_INVERT ? !old : ink != INK_CLEAR;
	return covered == PAPER && ink == INK_COPY ? false : old;
}

START_TEST(primitive_matches_its_definition)
{
	struct random random = { (uint64_t)_i };
	struct shape shape;

	for (int round = 0; round < ROUNDS; round++) {
		struct bitmap *actual = random_target(&random), *expected = bitmap_clone(actual);
		struct rect clip = random_clip(&random);
		struct canvas whole = canvas_whole(actual), canvas = canvas_clip(&whole, clip);

		random_shape(&random, &shape, _i);
		for (int y = 0; y < actual->height; y++)
			for (int x = 0; x < actual->width; x++)
				if (rect_holds(clip, x, y))
					picture_put(expected, x, y,
						    paint(bitmap_get(actual, x, y),
							  cover(_i, &shape, x, y), shape.ink));
		draw(_i, &canvas, &shape);
		bitmap_destroy(shape.source);
		ck_assert_msg(pictures_match(actual, expected), "round %d differs", round);
	}
}
END_TEST

START_TEST(scroll_moves_and_clears)
{
	struct random random = { 1 };

	for (int round = 0; round < 2 * ROUNDS; round++) {
		struct bitmap *actual = random_target(&random), *expected = bitmap_clone(actual);
		struct canvas whole = canvas_whole(actual),
			      canvas = canvas_clip(&whole, random_clip(&random));
		struct rect rect = random_clip(&random);
		int reach = random_one_in(&random, 20) ? 32767 : random_between(&random, 0, 130);
		int dx = random_between(&random, -reach, reach),
		    dy = random_between(&random, -reach / 16, reach / 16);

		for (int y = 0; y < actual->height; y++)
			for (int x = 0; x < actual->width; x++)
				if (rect_holds(canvas.clip, x, y) && rect_holds(rect, x, y))
					picture_put(expected, x, y,
						    rect_holds(canvas.clip, x - dx, y - dy) &&
							    rect_holds(rect, x - dx, y - dy) &&
							    bitmap_get(actual, x - dx, y - dy));
		draw_scroll(&canvas, rect, dx, dy);
		ck_assert_msg(pictures_match(actual, expected), "round %d differs", round);
	}
}
END_TEST

START_TEST(blends_follow_their_truth_tables)
{
	static const uint8_t under = 0xc0, over = 0xa0;
	static const uint8_t results[] = {
		[BLEND_OPAQUE] = 0xa0, [BLEND_OR] = 0xe0, [BLEND_XOR] = 0x60
	};
	struct bitmap *target = picture_blank(4, 1), *source = picture_blank(4, 1);
	uint8_t result;

	bitmap_unpack(target, &under);
	bitmap_unpack(source, &over);
	draw_blend(target, 0, 0, source, _i);
	bitmap_pack(target, &result);
	ck_assert_uint_eq(result, results[_i]);
	bitmap_destroy(target);
	bitmap_destroy(source);
}
END_TEST

static struct bitmap *turned_once(struct bitmap *picture)
{
	struct bitmap *turned = picture_blank(picture->height, picture->width);

	for (int y = 0; y < picture->height; y++)
		for (int x = 0; x < picture->width; x++)
			picture_put(turned, picture->height - 1 - y, x, bitmap_get(picture, x, y));
	bitmap_destroy(picture);
	return turned;
}

START_TEST(rotation_and_inversion_match_pixel_by_pixel)
{
	struct random random = { (uint64_t)_i };

	for (int round = 0; round < 40; round++) {
		struct bitmap *source =
			picture_noise(&random, round ? random_between(&random, 1, 200) : 128,
				      round ? random_between(&random, 1, 200) : 64);
		struct bitmap *expected = bitmap_clone(source);

		for (int turn = 0; turn < _i; turn++)
			expected = turned_once(expected);

		struct bitmap *actual = picture_noise(&random, expected->width, expected->height);
		bitmap_rotate(actual, source, _i);
		ck_assert(bitmap_equal(actual, expected));

		bitmap_invert(actual);
		for (int y = 0; y < expected->height; y++)
			for (int x = 0; x < expected->width; x++)
				picture_put(expected, x, y, !bitmap_get(expected, x, y));
		ck_assert(pictures_match(actual, expected));
		bitmap_destroy(source);
	}
}
END_TEST

START_TEST(packing_is_pbm_order_and_ignores_padding)
{
	struct random random = { 2 };

	for (int width = 1; width < 140; width++) {
		struct bitmap *source = picture_noise(&random, width, 3),
			      *copy = picture_blank(width, 3);
		uint8_t *packed = malloc(bitmap_packed_size(source));
		int pitch = (width + 7) / 8, wrong = 0;

		bitmap_pack(source, packed);
		for (int y = 0; y < 3; y++) {
			for (int x = 0; x < 8 * pitch; x++)
				wrong += (packed[y * pitch + x / 8] >> (7 - x % 8) & 1) !=
					 bitmap_get(source, x, y);
			packed[y * pitch + pitch - 1] |= (1 << (8 * pitch - width)) - 1;
		}
		bitmap_unpack(copy, packed);
		free(packed);
		ck_assert_int_eq(wrong, 0);
		ck_assert(pictures_match(source, copy));
	}
}
END_TEST

Suite *test_suite(void)
{
	Suite *suite = suite_create("primitives");
	TCase *tests = tcase_create("primitives");

	tcase_add_loop_test(tests, primitive_matches_its_definition, 0, KINDS);
	tcase_add_test(tests, scroll_moves_and_clears);
	tcase_add_loop_test(tests, blends_follow_their_truth_tables, BLEND_OPAQUE, BLEND_XOR + 1);
	tcase_add_loop_test(tests, rotation_and_inversion_match_pixel_by_pixel, 0, 4);
	tcase_add_test(tests, packing_is_pbm_order_and_ignores_padding);
	suite_add_tcase(suite, tests);
	return suite;
}
