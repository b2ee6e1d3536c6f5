/*
 * Drawing on a bitmap. Everything is clipped, and costs what is seen of it: far-off coordinates
 * cost no more than near ones. Coordinates and sizes may be anything within +-2^20.
 */
#ifndef TRIPLANE_DRAW_DRAW_H
#define TRIPLANE_DRAW_DRAW_H

#include "daemon/draw/bitmap.h"

/* The values are the protocol's. */
enum ink {
	INK_SET = 0,
	INK_CLEAR = 1,
	INK_INVERT = 2,
	/* For patterns and bitmaps: sets their ink and clears the rest. Elsewhere it sets. */
	INK_COPY = 3,
};

enum blend {
	BLEND_OPAQUE = 0,
	BLEND_OR = 1,
	BLEND_XOR = 2,
};

struct point {
	int x, y;
};

/* Made by canvas_whole() and narrowed by canvas_clip(), which keep `clip` within the bitmap. */
struct canvas {
	struct bitmap *bitmap;
	struct rect clip;
};

/* All zeros where they do not meet. */
struct rect rect_intersect(struct rect a, struct rect b);
/* The least that holds both. One with no width counts for nothing. */
struct rect rect_union(struct rect a, struct rect b);

struct canvas canvas_whole(struct bitmap *bitmap);
struct canvas canvas_clip(const struct canvas *canvas, struct rect clip);

void draw_pixel(const struct canvas *canvas, int x, int y, enum ink ink);

/*
 * Both ends are drawn, and their order does not matter. Where |x1 - x0| >= |y1 - y0|, each x from
 * x0 to x1 has one pixel, at y = floor(y0 + (x - x0) (y1 - y0) / (x1 - x0) + 1/2). Steeper lines
 * are the same with x and y exchanged.
 */
void draw_line(const struct canvas *canvas, int x0, int y0, int x1, int y1, enum ink ink);

/*
 * The union of the lines from each point to the next, so INK_INVERT flips joints and crossings
 * once. One point is a pixel. False, with nothing drawn, when out of memory.
 */
bool draw_polyline(const struct canvas *canvas, const struct point *points, size_t count,
		   enum ink ink);

/* The outline is the outermost pixels of the filled rectangle. */
void draw_rect(const struct canvas *canvas, struct rect rect, enum ink ink);
void draw_fill(const struct canvas *canvas, struct rect rect, enum ink ink);

/*
 * A disc is the pixels at (dx, dy) from the centre with dx^2 + dy^2 <= radius^2 + radius. A circle
 * is those of them whose left, right, upper or lower neighbour is not in the disc.
 */
void draw_circle(const struct canvas *canvas, int x, int y, int radius, enum ink ink);
void draw_disc(const struct canvas *canvas, int x, int y, int radius, enum ink ink);

/* Tiles from the bitmap's origin: pixel (x, y) has ink where pattern[y % 8] & 0x80 >> x % 8. */
void draw_pattern(const struct canvas *canvas, struct rect rect, const uint8_t pattern[8],
		  enum ink ink);

/* `packed` is rect.height rows of (rect.width + 7) / 8 bytes. Its padding bits are ignored. */
void draw_packed(const struct canvas *canvas, struct rect rect, const uint8_t *packed,
		 enum ink ink);

/* `source` must not be the canvas's own bitmap. */
void draw_bitmap(const struct canvas *canvas, int x, int y, const struct bitmap *source,
		 enum ink ink);

enum ink ink_of_blend(enum blend blend);

/* Lays one picture over another, as a surface with that blend. */
void draw_blend(struct bitmap *target, int x, int y, const struct bitmap *source, enum blend blend);

/* Moves what is in the clipped rectangle right by dx and down by dy, and clears what it leaves. */
void draw_scroll(const struct canvas *canvas, struct rect rect, int dx, int dy);

#endif
