/* Pictures a pixel at a time, to judge the word-wise code by. */
#ifndef TRIPLANE_TESTS_DRAW_PICTURES_H
#define TRIPLANE_TESTS_DRAW_PICTURES_H

#include "daemon/draw/draw.h"
#include "tests/support/random.h"
#include "tests/support/suite.h"

static inline struct bitmap *picture_blank(int width, int height)
{
	struct bitmap *picture = bitmap_create(width, height);

	ck_assert_ptr_nonnull(picture);
	return picture;
}

static inline void picture_put(struct bitmap *picture, int x, int y, bool ink)
{
	uint64_t *word = &picture->words[y * picture->stride + x / 64];
	uint64_t bit = UINT64_C(1) << (63 - x % 64);

	*word = ink ? *word | bit : *word & ~bit;
}

static inline struct bitmap *picture_noise(struct random *random, int width, int height)
{
	struct bitmap *picture = picture_blank(width, height);

	for (int y = 0; y < height; y++)
		for (int x = 0; x < width; x++)
			picture_put(picture, x, y, random_one_in(random, 2));
	return picture;
}

static inline bool rect_holds(struct rect rect, int x, int y)
{
	return x >= rect.x && x < rect.x + rect.width && y >= rect.y && y < rect.y + rect.height;
}

static inline int picture_ink_in(const struct bitmap *picture, struct rect rect)
{
	int count = 0;

	for (int y = rect.y; y < rect.y + rect.height; y++)
		for (int x = rect.x; x < rect.x + rect.width; x++)
			count += bitmap_get(picture, x, y);
	return count;
}

static inline int picture_ink(const struct bitmap *picture)
{
	return picture_ink_in(picture, (struct rect){ 0, 0, picture->width, picture->height });
}

/* Destroys both. */
static inline bool pictures_match(struct bitmap *a, struct bitmap *b)
{
	bool same = bitmap_equal(a, b);

	bitmap_destroy(a);
	bitmap_destroy(b);
	return same;
}

#endif
