/* Combines and tests whole pictures, a word at a time. */
#include "daemon/controllers/sed1335/picture.h"

#include "common/macros.h"

const uint64_t *picture_skewed_row(const struct bitmap *picture, int y, int skew,
				   uint64_t spare[ROW_WORDS_MAX])
{
	int stride = picture->stride, width = DIV_ROUND_UP(picture->width, 8) * 8;

	if (!skew)
		return const_row_of(picture, y);
	for (int i = 0; i < stride; i++) {
		int x = 64 * i + 8 * skew;

		spare[i] = y >= 0 ? row_read(const_row_of(picture, y), stride, x) : 0;
		if (y + 1 < picture->height)
			spare[i] |= row_read(const_row_of(picture, y + 1), stride, x - width);
	}
	spare[stride - 1] &= mask_before(width);
	return spare;
}

void picture_xor(struct bitmap *result, const struct bitmap *a, const struct bitmap *b)
{
	for (size_t i = 0, words = picture_words(result); i < words; i++)
		result->words[i] = a->words[i] ^ b->words[i];
}

void picture_and(struct bitmap *result, const struct bitmap *a, const struct bitmap *b)
{
	for (size_t i = 0, words = picture_words(result); i < words; i++)
		result->words[i] = a->words[i] & b->words[i];
}

void picture_blend(struct bitmap *result, const struct bitmap *outside, const struct bitmap *inside,
		   const struct bitmap *mask)
{
	for (size_t i = 0, words = picture_words(result); i < words; i++)
		result->words[i] =
			(outside->words[i] & ~mask->words[i]) | (inside->words[i] & mask->words[i]);
}

bool picture_within(const struct bitmap *part, const struct bitmap *whole)
{
	for (size_t i = 0, words = picture_words(part); i < words; i++) {
		if (part->words[i] & ~whole->words[i])
			return false;
	}
	return true;
}

static bool is_filled_with(const struct bitmap *picture, uint64_t fill)
{
	size_t rest = picture_words(picture) - (size_t)picture->stride;

	for (int i = 0; i < picture->stride; i++) {
		uint64_t mask = i + 1 < picture->stride ? UINT64_MAX : mask_before(picture->width);

		if (picture->words[i] != (fill & mask))
			return false;
	}
	/* Each row equals the one before. */
	return memcmp(picture->words, const_row_of(picture, 1), rest * sizeof(uint64_t)) == 0;
}

bool picture_is_blank(const struct bitmap *picture)
{
	return is_filled_with(picture, 0);
}

bool picture_is_plain(const struct bitmap *picture)
{
	return is_filled_with(picture, 0) || is_filled_with(picture, UINT64_MAX);
}
