/* Pictures as the planner handles them: by bytes and by words. Those in one call are one size. */
#ifndef TRIPLANE_SED1335_PICTURE_H
#define TRIPLANE_SED1335_PICTURE_H

#include "daemon/draw/words.h"

/* The eight pixels of one byte column. */
static inline uint8_t picture_byte(const struct bitmap *picture, int column, int y)
{
	return (uint8_t)(const_row_of(picture, y)[column / 8] >> (56 - column % 8 * 8));
}

static inline void picture_flip(struct bitmap *picture, int column, int y, uint8_t bits)
{
	row_of(picture, y)[column / 8] ^= (uint64_t)bits << (56 - column % 8 * 8);
}

static inline size_t picture_words(const struct bitmap *picture)
{
	return (size_t)picture->stride * (size_t)picture->height;
}

/* For the widest glass. */
#define ROW_WORDS_MAX 10

/*
 * Row y, as it reads from `skew` bytes on and into the row below. One of the two may be outside
 * the picture, and is then blank. Returns the
 * picture's own row, or `spare`.
 */
const uint64_t *picture_skewed_row(const struct bitmap *picture, int y, int skew,
				   uint64_t spare[ROW_WORDS_MAX]);

#define EACH_BYTE UINT64_C(0x0101010101010101)

/* 1 in each byte that is not zero. */
static inline uint64_t bytes_set(uint64_t word)
{
	return (((word & 0x7f * EACH_BYTE) + 0x7f * EACH_BYTE) | word) >> 7 & EACH_BYTE;
}

/* The sum must be under 256. */
static inline int bytes_sum(uint64_t word)
{
	return (int)(word * EACH_BYTE >> 56);
}

/* The result may be one of the operands. */
void picture_xor(struct bitmap *result, const struct bitmap *a, const struct bitmap *b);
void picture_and(struct bitmap *result, const struct bitmap *a, const struct bitmap *b);

/* Takes `inside` where the mask has ink, and `outside` elsewhere. */
void picture_blend(struct bitmap *result, const struct bitmap *outside, const struct bitmap *inside,
		   const struct bitmap *mask);

/* Whether `whole` has all the ink that `part` has. */
bool picture_within(const struct bitmap *part, const struct bitmap *whole);

/* Whether it has no ink at all. */
bool picture_is_blank(const struct bitmap *picture);

/* Whether it is all paper or all ink. */
bool picture_is_plain(const struct bitmap *picture);

#endif
