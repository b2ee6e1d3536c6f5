/* Pixels 64 at a time: what the drawing code is made of. */
#ifndef TRIPLANE_DRAW_WORDS_H
#define TRIPLANE_DRAW_WORDS_H

#include <endian.h>
#include <string.h>

#include "daemon/draw/draw.h"

static inline uint64_t *row_of(struct bitmap *bitmap, int y)
{
	return bitmap->words + (ptrdiff_t)y * bitmap->stride;
}

static inline const uint64_t *const_row_of(const struct bitmap *bitmap, int y)
{
	return bitmap->words + (ptrdiff_t)y * bitmap->stride;
}

/* Pixel x in its word. */
static inline uint64_t mask_at(int x)
{
	return UINT64_C(1) << (63 - (x & 63));
}

/* Pixel x and those after it in its word. */
static inline uint64_t mask_from(int x)
{
	return UINT64_MAX >> (x & 63);
}

/* Pixel x - 1 and those before it in its word. */
static inline uint64_t mask_before(int x)
{
	return UINT64_MAX << (-x & 63);
}

/* The part of word `index` that is in the rectangle's columns, which must reach into it. */
static inline uint64_t mask_within(const struct rect *rect, int index)
{
	int end = rect->x + rect->width;

	return (rect->x > 64 * index ? mask_from(rect->x) : UINT64_MAX) &
	       (end < 64 * index + 64 ? mask_before(end) : UINT64_MAX);
}

/* The 64 pixels that start `shift` (0 to 63) into two neighbouring words. */
static inline uint64_t words_join(uint64_t left, uint64_t right, int shift)
{
	return left << shift | right >> 1 >> (63 - shift);
}

/* The 64 pixels from x on. Those outside the row are blank. */
static inline uint64_t row_read(const uint64_t *row, int stride, int x)
{
	int index = x >> 6;

	return words_join(index >= 0 && index < stride ? row[index] : 0,
			  index >= -1 && index + 1 < stride ? row[index + 1] : 0, x & 63);
}

/* Word `index` of a packed row of `pitch` bytes. Pixels outside the row are blank. */
static inline uint64_t packed_word(const uint8_t *row, int pitch, int index)
{
	uint64_t word = 0;

	if (index < 0)
		return 0;
	if (8 * index + 8 <= pitch) {
		memcpy(&word, row + 8 * index, 8);
		return be64toh(word);
	}
	for (int i = 8 * index; i < pitch; i++)
		word |= (uint64_t)row[i] << (56 - 8 * (i % 8));
	return word;
}

/* Puts `bits` on the part of a word that `mask` selects. */
static inline void word_paint(uint64_t *word, uint64_t bits, uint64_t mask, enum ink ink)
{
	bits &= mask;
	if (ink == INK_SET)
		*word |= bits;
	else if (ink == INK_CLEAR)
		*word &= ~bits;
	else if (ink == INK_INVERT)
		*word ^= bits;
	else
		*word = (*word & ~mask) | bits;
}

#endif
