/* A picture as the ST7920 scans it: 32 lines, with a tall glass's lower half on their right. */
#ifndef TRIPLANE_ST7920_PLANE_H
#define TRIPLANE_ST7920_PLANE_H

#include "daemon/controllers/st7920/chip.h"
#include "daemon/draw/bitmap.h"

/* The leftmost pixel of a word is its highest bit. Words that are not on the glass are 0. */
struct plane {
	uint16_t words[GRAPHICS_LINES][ROW_WORDS];
};

/* How many words of each line are on a glass of this size. */
int plane_words(int width, int height);

/* Where a column of words is, on a glass of this width. */
struct rect plane_column(int width, int word);

/* The word of its line that a pixel of such a glass is in. */
int plane_word_at(int width, int x, int y);

/* Inverts a rectangle that lies on such a glass. */
void plane_flip(struct plane *plane, int width, struct rect rect);

/* The picture is of the glass's size. */
void plane_from_picture(struct plane *plane, const struct bitmap *picture);
void plane_to_picture(const struct plane *plane, struct bitmap *picture);

bool plane_is_blank(const struct plane *plane);
bool plane_equal(const struct plane *a, const struct plane *b);

/* The word of a picture that starts at a pixel within it, where x is a multiple of 8. */
uint16_t picture_word(const struct bitmap *picture, int x, int y);

#endif
