/* The shapes of the font "digits". */
#include "daemon/fonts/segments.h"

#include <stdlib.h>

#include "common/macros.h"
#include "daemon/draw/draw.h"

#define FIGURE_SPACE 0x2007
#define MINUS_SIGN 0x2212

/* Segments a to g: the top, clockwise round the digit, then the middle. */
static const struct {
	/* The corner at which it starts: 0 or 1 across, 0 to 2 down. */
	uint8_t column, row;
	bool upright;
} segments[7] = {
	{ 0, 0, false }, { 1, 0, true }, { 1, 1, true },  { 0, 2, false },
	{ 0, 1, true },	 { 0, 0, true }, { 0, 1, false },
};

/* Bit 0 is segment a. */
static const uint8_t digits[10] = { 0x3f, 0x06, 0x5b, 0x4f, 0x66, 0x6d, 0x7d, 0x07, 0x7f, 0x6f };
#define MINUS_SEGMENTS 0x40

struct geometry {
	/* Odd, so that a segment has a middle line and comes to a point. */
	int stroke;
	/* Between neighbouring digits. */
	int spacing;
	/* The middle lines of the segments. */
	int x[2], y[3];
};

int segments_ascent(int height)
{
	return height - MAX(height / 16, 1);
}

static struct geometry geometry_of(int height)
{
	int ascent = segments_ascent(height), tall = ascent - height / 16;
	int stroke = tall / 8 | 1, half = stroke / 2, spacing = MAX(tall / 8, 1);
	int rise = (tall - stroke) / 2, bottom = ascent - 1 - half, left = spacing / 2 + half;

	return (struct geometry){
		.stroke = stroke,
		.spacing = spacing,
		.x = { left, left + rise },
		.y = { bottom - 2 * rise, bottom - rise, bottom },
	};
}

/* -1 for a character that is not as wide as a digit. */
static int segments_of(uint32_t code)
{
	if (code >= '0' && code <= '9')
		return digits[code - '0'];
	if (code == '-' || code == MINUS_SIGN)
		return MINUS_SEGMENTS;
	return code == FIGURE_SPACE ? 0 : -1;
}

int segments_advance(int height, uint32_t code)
{
	struct geometry geometry = geometry_of(height);

	if (segments_of(code) >= 0)
		return geometry.x[1] - geometry.x[0] + geometry.stroke + geometry.spacing;
	/* A space is as wide as a colon, so that a clock can blink it and stand still. */
	if (code == ':' || code == '.' || code == ' ')
		return geometry.stroke + 2 * geometry.spacing;
	return 0;
}

static void draw_segment(const struct canvas *canvas, const struct geometry *geometry, int index)
{
	int x = geometry->x[segments[index].column], y = geometry->y[segments[index].row];
	int half = geometry->stroke / 2, length = geometry->y[1] - geometry->y[0];
	int gap = half ? 1 + half / 4 : 0;

	for (int side = -half; side <= half; side++) {
		int inset = abs(side) + gap;

		if (segments[index].upright)
			draw_line(canvas, x + side, y + inset, x + side, y + length - inset,
				  INK_SET);
		else
			draw_line(canvas, x + inset, y + side, x + length - inset, y + side,
				  INK_SET);
	}
}

static void draw_dot(const struct canvas *canvas, const struct geometry *geometry, int y)
{
	int size = geometry->stroke;

	draw_fill(canvas, (struct rect){ geometry->spacing, y - size / 2, size, size }, INK_SET);
}

struct bitmap *segments_render(int height, uint32_t code)
{
	struct bitmap *picture =
		bitmap_create(segments_advance(height, code), segments_ascent(height));

	if (!picture)
		return NULL;

	struct canvas canvas = canvas_whole(picture);
	struct geometry geometry = geometry_of(height);
	int lit = MAX(segments_of(code), 0), quarter = (geometry.y[1] - geometry.y[0]) / 2;

	for (int i = 0; i < (int)ARRAY_SIZE(segments); i++)
		if (lit & 1 << i)
			draw_segment(&canvas, &geometry, i);
	if (code == '.')
		draw_dot(&canvas, &geometry, geometry.y[2]);
	if (code == ':') {
		draw_dot(&canvas, &geometry, geometry.y[1] - quarter);
		draw_dot(&canvas, &geometry, geometry.y[1] + quarter);
	}
	return picture;
}
