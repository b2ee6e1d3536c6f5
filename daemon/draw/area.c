/* Drawing on rectangles: clipping, fills, pictures and scrolling. */
#include "daemon/draw/draw.h"

#include "common/macros.h"
#include "daemon/draw/words.h"

struct rect rect_intersect(struct rect a, struct rect b)
{
	int left = MAX(a.x, b.x), right = MIN(a.x + a.width, b.x + b.width);
	int top = MAX(a.y, b.y), bottom = MIN(a.y + a.height, b.y + b.height);

	if (left >= right || top >= bottom)
		return (struct rect){ 0 };
	return (struct rect){ left, top, right - left, bottom - top };
}

struct rect rect_union(struct rect a, struct rect b)
{
	int left = MIN(a.x, b.x), top = MIN(a.y, b.y);

	if (!a.width || !b.width)
		return a.width ? a : b;
	return (struct rect){ left, top, MAX(a.x + a.width, b.x + b.width) - left,
			      MAX(a.y + a.height, b.y + b.height) - top };
}

struct canvas canvas_whole(struct bitmap *bitmap)
{
	return (struct canvas){ bitmap, { 0, 0, bitmap->width, bitmap->height } };
}

struct canvas canvas_clip(const struct canvas *canvas, struct rect clip)
{
	return (struct canvas){ canvas->bitmap, rect_intersect(canvas->clip, clip) };
}

static int first_word(const struct rect *rect)
{
	return rect->x / 64;
}

static int end_word(const struct rect *rect)
{
	return DIV_ROUND_UP(rect->x + rect->width, 64);
}

void draw_pattern(const struct canvas *canvas, struct rect rect, const uint8_t pattern[8],
		  enum ink ink)
{
	struct rect seen = rect_intersect(canvas->clip, rect);
	int first = first_word(&seen), last = end_word(&seen) - 1;
	uint64_t first_mask = mask_within(&seen, first), last_mask = mask_within(&seen, last);

	for (int y = seen.y; y < seen.y + seen.height; y++) {
		uint64_t bits = pattern[y % 8] * UINT64_C(0x0101010101010101);
		uint64_t *row = row_of(canvas->bitmap, y);

		word_paint(&row[first], bits, first_mask, ink);
		for (int i = first + 1; i < last; i++)
			word_paint(&row[i], bits, UINT64_MAX, ink);
		if (last > first)
			word_paint(&row[last], bits, last_mask, ink);
	}
}

void draw_fill(const struct canvas *canvas, struct rect rect, enum ink ink)
{
	static const uint8_t solid[8] = { 0xff, 0xff, 0xff, 0xff, 0xff, 0xff, 0xff, 0xff };

	draw_pattern(canvas, rect, solid, ink);
}

void draw_packed(const struct canvas *canvas, struct rect rect, const uint8_t *packed, enum ink ink)
{
	struct rect seen = rect_intersect(canvas->clip, rect);
	int pitch = DIV_ROUND_UP(rect.width, 8);
	int first = first_word(&seen), end = end_word(&seen);
	int offset = -rect.x >> 6, shift = -rect.x & 63;

	for (int y = seen.y; y < seen.y + seen.height; y++) {
		const uint8_t *from = packed + (ptrdiff_t)(y - rect.y) * pitch;
		uint64_t *to = row_of(canvas->bitmap, y);
		uint64_t left = packed_word(from, pitch, first + offset);

		for (int i = first; i < end; i++) {
			uint64_t right = packed_word(from, pitch, i + offset + 1);

			word_paint(&to[i], words_join(left, right, shift), mask_within(&seen, i),
				   ink);
			left = right;
		}
	}
}

/*
 * A frame is little else, so this is inlined for each ink, and only a row's two ends are masked.
 * Where a word lies outside the source, the mask hides the one that is read in its place.
 */
static inline __attribute__((always_inline)) void paint_rows(struct bitmap *target,
							     struct rect seen,
							     const struct bitmap *source, int x,
							     int y, enum ink ink)
{
	int first = first_word(&seen), last = end_word(&seen) - first - 1;
	int index = (64 * first - x) >> 6, shift = -x & 63;
	int start = MAX(index, 0), end = MIN(index + last + 1, source->stride - 1);
	uint64_t first_mask = mask_within(&seen, first),
		 last_mask = mask_within(&seen, first + last);

	for (int row = seen.y; row < seen.y + seen.height; row++) {
		const uint64_t *from = const_row_of(source, row - y);
		uint64_t *to = row_of(target, row) + first;
		uint64_t left = from[start], mask = first_mask;

		/* In a deep stack, each surface has left the cache since the last frame. */
		__builtin_prefetch(const_row_of(source, MIN(row - y + 32, source->height - 1)));
		for (int i = 0; i < last; i++, mask = UINT64_MAX) {
			uint64_t right = from[index + i + 1];

			word_paint(&to[i], words_join(left, right, shift), mask, ink);
			left = right;
		}
		word_paint(&to[last], words_join(left, from[end], shift), last_mask, ink);
	}
}

void draw_bitmap(const struct canvas *canvas, int x, int y, const struct bitmap *source,
		 enum ink ink)
{
	struct rect seen =
		rect_intersect(canvas->clip, (struct rect){ x, y, source->width, source->height });

	if (ink == INK_SET)
		paint_rows(canvas->bitmap, seen, source, x, y, INK_SET);
	else if (ink == INK_CLEAR)
		paint_rows(canvas->bitmap, seen, source, x, y, INK_CLEAR);
	else if (ink == INK_INVERT)
		paint_rows(canvas->bitmap, seen, source, x, y, INK_INVERT);
	else
		paint_rows(canvas->bitmap, seen, source, x, y, INK_COPY);
}

enum ink ink_of_blend(enum blend blend)
{
	static const enum ink inks[] = {
		[BLEND_OPAQUE] = INK_COPY,
		[BLEND_OR] = INK_SET,
		[BLEND_XOR] = INK_INVERT,
	};

	return inks[blend];
}

void draw_blend(struct bitmap *target, int x, int y, const struct bitmap *source, enum blend blend)
{
	struct canvas canvas = canvas_whole(target);

	draw_bitmap(&canvas, x, y, source, ink_of_blend(blend));
}

/* Fills `to` from dx left of it and dy above, reading each word before it is overwritten. */
static void move_pixels(struct bitmap *bitmap, struct rect to, int dx, int dy)
{
	int first = first_word(&to), words = end_word(&to) - first;

	for (int row = 0; row < to.height; row++) {
		int y = to.y + (dy > 0 ? to.height - 1 - row : row);
		const uint64_t *from = row_of(bitmap, y - dy);

		for (int word = 0; word < words; word++) {
			int i = first + (dx > 0 ? words - 1 - word : word);

			word_paint(&row_of(bitmap, y)[i],
				   row_read(from, bitmap->stride, 64 * i - dx), mask_within(&to, i),
				   INK_COPY);
		}
	}
}

void draw_scroll(const struct canvas *canvas, struct rect rect, int dx, int dy)
{
	struct canvas window = canvas_clip(canvas, rect);
	struct rect seen = window.clip;
	struct rect moved = { seen.x + dx, seen.y + dy, seen.width, seen.height };
	struct rect vacated_columns = { dx > 0 ? seen.x : moved.x + moved.width, seen.y,
					MAX(dx, -dx), seen.height };
	struct rect vacated_rows = { seen.x, dy > 0 ? seen.y : moved.y + moved.height, seen.width,
				     MAX(dy, -dy) };

	move_pixels(canvas->bitmap, rect_intersect(seen, moved), dx, dy);
	draw_fill(&window, vacated_columns, INK_CLEAR);
	draw_fill(&window, vacated_rows, INK_CLEAR);
}
