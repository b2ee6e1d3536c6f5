/* Folds and unfolds pictures. */
#include "daemon/controllers/st7920/plane.h"

#include "daemon/draw/words.h"

int plane_words(int width, int height)
{
	return width / WORD_PIXELS * (height / GRAPHICS_LINES);
}

struct rect plane_column(int width, int word)
{
	int x = word * WORD_PIXELS;

	return (struct rect){ x % width, x / width * GRAPHICS_LINES, WORD_PIXELS, GRAPHICS_LINES };
}

int plane_word_at(int width, int x, int y)
{
	return (y / GRAPHICS_LINES * width + x) / WORD_PIXELS;
}

void plane_flip(struct plane *plane, int width, struct rect rect)
{
	for (int y = rect.y; y < rect.y + rect.height; y++) {
		for (int x = rect.x; x < rect.x + rect.width; x++)
			plane->words[y % GRAPHICS_LINES][plane_word_at(width, x, y)] ^=
				0x8000 >> x % WORD_PIXELS;
	}
}

uint16_t picture_word(const struct bitmap *picture, int x, int y)
{
	return (uint16_t)(row_read(const_row_of(picture, y), picture->stride, x) >> 48);
}

void plane_from_picture(struct plane *plane, const struct bitmap *picture)
{
	*plane = (struct plane){ 0 };
	for (int word = 0; word < plane_words(picture->width, picture->height); word++) {
		struct rect column = plane_column(picture->width, word);

		for (int line = 0; line < GRAPHICS_LINES; line++)
			plane->words[line][word] = picture_word(picture, column.x, column.y + line);
	}
}

void plane_to_picture(const struct plane *plane, struct bitmap *picture)
{
	bitmap_clear(picture);
	for (int word = 0; word < plane_words(picture->width, picture->height); word++) {
		struct rect column = plane_column(picture->width, word);

		for (int line = 0; line < GRAPHICS_LINES; line++)
			row_of(picture, column.y + line)[column.x / 64] |=
				(uint64_t)plane->words[line][word] << (48 - column.x % 64);
	}
}

bool plane_is_blank(const struct plane *plane)
{
	static const struct plane blank;

	return plane_equal(plane, &blank);
}

bool plane_equal(const struct plane *a, const struct plane *b)
{
	return memcmp(a, b, sizeof(*a)) == 0;
}
