/* Turns pixels into half blocks or braille. */
#include "clients/cli/mosaic.h"

#include <stdbool.h>

#include "common/macros.h"

static struct mosaic view_of(int width, int height, int across, int down, int scale)
{
	return (struct mosaic){
		.dots_across = across,
		.dots_down = down,
		.scale = scale,
		.columns = DIV_ROUND_UP(width, across * scale),
		.rows = DIV_ROUND_UP(height, down * scale),
	};
}

struct mosaic mosaic_fit(int width, int height, int columns, int rows)
{
	struct mosaic view = view_of(width, height, 1, 2, 1);

	for (int scale = 1; view.columns > MAX(columns, 1) || view.rows > MAX(rows, 1); scale++)
		view = view_of(width, height, 2, 4, scale);
	return view;
}

/* A third of the pixels is enough for ink, or thin strokes would vanish from a reduced picture. */
static bool dot(const struct picture *picture, int scale, int dot_x, int dot_y)
{
	int right = MIN((dot_x + 1) * scale, picture->width);
	int bottom = MIN((dot_y + 1) * scale, picture->height);
	int ink = 0;

	for (int y = dot_y * scale; y < bottom; y++)
		for (int x = dot_x * scale; x < right; x++)
			ink += picture->bits[y * picture->stride + x / 8] >> (7 - x % 8) & 1;
	return ink * 3 >= scale * scale;
}

static void write_half_block(FILE *out, const struct picture *picture, int column, int row)
{
	static const char *const blocks[2][2] = { { " ", "▄" }, { "▀", "█" } };

	fputs(blocks[dot(picture, 1, column, row * 2)][dot(picture, 1, column, row * 2 + 1)], out);
}

static void write_braille(FILE *out, const struct picture *picture, int scale, int column, int row)
{
	/* Unicode numbers the dots down each column, with the bottom row added last. */
	static const uint8_t bits[4][2] = { { 1, 8 }, { 2, 16 }, { 4, 32 }, { 64, 128 } };
	int pattern = 0;

	for (int y = 0; y < 4; y++)
		for (int x = 0; x < 2; x++)
			if (dot(picture, scale, column * 2 + x, row * 4 + y))
				pattern |= bits[y][x];
	fprintf(out, "\xe2%c%c", 0xa0 | pattern >> 6, 0x80 | (pattern & 0x3f));
}

void mosaic_write_row(FILE *out, const struct mosaic *view, const struct picture *picture, int row)
{
	for (int column = 0; column < view->columns; column++) {
		if (view->dots_across == 1)
			write_half_block(out, picture, column, row);
		else
			write_braille(out, picture, view->scale, column, row);
	}
}
