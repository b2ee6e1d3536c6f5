/* Whole pictures: their memory, their packed form, inversion and rotation. */
#include "daemon/draw/bitmap.h"

#include <stdlib.h>
#include <string.h>

#include "common/macros.h"
#include "daemon/draw/words.h"

size_t bitmap_bytes(int width, int height)
{
	return (size_t)DIV_ROUND_UP(width, 64) * (size_t)height * sizeof(uint64_t);
}

struct bitmap *bitmap_create(int width, int height)
{
	if (width < 0 || height < 0 || (int64_t)width * height > INT32_MAX)
		return NULL;

	struct bitmap *bitmap = calloc(1, sizeof(*bitmap) + bitmap_bytes(width, height));
	if (!bitmap)
		return NULL;
	bitmap->width = width;
	bitmap->height = height;
	bitmap->stride = DIV_ROUND_UP(width, 64);
	return bitmap;
}

struct bitmap *bitmap_clone(const struct bitmap *bitmap)
{
	size_t size = sizeof(*bitmap) + bitmap_bytes(bitmap->width, bitmap->height);
	struct bitmap *clone = malloc(size);

	if (!clone)
		return NULL;
	memcpy(clone, bitmap, size);
	clone->shares = 0;
	return clone;
}

void bitmap_destroy(struct bitmap *bitmap)
{
	if (bitmap && !bitmap->shares--)
		free(bitmap);
}

struct bitmap *bitmap_share(struct bitmap *bitmap)
{
	bitmap->shares++;
	return bitmap;
}

void bitmap_copy(struct bitmap *target, const struct bitmap *source)
{
	memcpy(target->words, source->words, bitmap_bytes(source->width, source->height));
}

void bitmap_clear(struct bitmap *bitmap)
{
	memset(bitmap->words, 0, bitmap_bytes(bitmap->width, bitmap->height));
}

static void clear_padding(struct bitmap *bitmap)
{
	if (bitmap->width % 64 == 0)
		return;
	for (int y = 0; y < bitmap->height; y++)
		row_of(bitmap, y)[bitmap->stride - 1] &= mask_before(bitmap->width);
}

void bitmap_invert(struct bitmap *bitmap)
{
	int count = bitmap->stride * bitmap->height;

	for (int i = 0; i < count; i++)
		bitmap->words[i] = ~bitmap->words[i];
	clear_padding(bitmap);
}

static uint64_t mirror(uint64_t word)
{
	word = (word >> 1 & 0x5555555555555555) | (word & 0x5555555555555555) << 1;
	word = (word >> 2 & 0x3333333333333333) | (word & 0x3333333333333333) << 2;
	word = (word >> 4 & 0x0f0f0f0f0f0f0f0f) | (word & 0x0f0f0f0f0f0f0f0f) << 4;
	return __builtin_bswap64(word);
}

static void rotate_half(struct bitmap *target, const struct bitmap *source)
{
	for (int y = 0; y < target->height; y++) {
		const uint64_t *from = const_row_of(source, source->height - 1 - y);
		uint64_t *to = row_of(target, y);

		for (int i = 0; i < target->stride; i++)
			to[i] = mirror(
				row_read(from, source->stride, source->width - 64 * (i + 1)));
	}
}

/* Exchanges the off-diagonal quarters of the block, then those of each quarter, and so on. */
static void transpose(uint64_t block[64])
{
	uint64_t mask = 0xffffffff;

	for (int half = 32; half; half /= 2, mask ^= mask << half) {
		for (int y = 0; y < 64; y = (y + half + 1) & ~half) {
			uint64_t differing = (block[y] ^ block[y + half] >> half) & mask;

			block[y] ^= differing;
			block[y + half] ^= differing << half;
		}
	}
}

/* Turns the 64 by 64 pixels that go from one column of words to another. */
static void rotate_block(struct bitmap *target, int target_word, const struct bitmap *source,
			 int source_word, bool clockwise)
{
	int columns = MIN(64, target->width - 64 * target_word);
	int rows = MIN(64, source->width - 64 * source_word);
	uint64_t block[64] = { 0 };

	for (int i = 0; i < columns; i++) {
		int x = 64 * target_word + i;

		block[i] =
			const_row_of(source, clockwise ? source->height - 1 - x : x)[source_word];
	}
	transpose(block);
	for (int i = 0; i < rows; i++) {
		int x = 64 * source_word + i;

		row_of(target, clockwise ? x : source->width - 1 - x)[target_word] = block[i];
	}
}

void bitmap_rotate(struct bitmap *target, const struct bitmap *source, int quarters)
{
	if (quarters == 0) {
		bitmap_copy(target, source);
	} else if (quarters == 2) {
		rotate_half(target, source);
	} else {
		for (int i = 0; i < target->stride; i++)
			for (int j = 0; j < source->stride; j++)
				rotate_block(target, i, source, j, quarters == 1);
	}
}

bool bitmap_equal(const struct bitmap *a, const struct bitmap *b)
{
	return a->width == b->width && a->height == b->height &&
	       memcmp(a->words, b->words, bitmap_bytes(a->width, a->height)) == 0;
}

bool bitmap_is_blank(const struct bitmap *bitmap)
{
	for (size_t i = 0; i < (size_t)bitmap->stride * bitmap->height; i++) {
		if (bitmap->words[i])
			return false;
	}
	return true;
}

bool bitmap_get(const struct bitmap *bitmap, int x, int y)
{
	if (x < 0 || y < 0 || x >= bitmap->width || y >= bitmap->height)
		return false;
	return const_row_of(bitmap, y)[x / 64] & mask_at(x);
}

size_t bitmap_packed_size(const struct bitmap *bitmap)
{
	return (size_t)DIV_ROUND_UP(bitmap->width, 8) * (size_t)bitmap->height;
}

void bitmap_pack(const struct bitmap *bitmap, uint8_t *packed)
{
	int pitch = DIV_ROUND_UP(bitmap->width, 8);

	for (int y = 0; y < bitmap->height; y++, packed += pitch) {
		for (int i = 0; i < bitmap->stride; i++) {
			uint64_t word = htobe64(const_row_of(bitmap, y)[i]);

			if (8 * i + 8 <= pitch)
				memcpy(packed + 8 * i, &word, 8);
			else
				memcpy(packed + 8 * i, &word, (size_t)pitch % 8);
		}
	}
}

void bitmap_unpack(struct bitmap *bitmap, const uint8_t *packed)
{
	int pitch = DIV_ROUND_UP(bitmap->width, 8);

	for (int y = 0; y < bitmap->height; y++, packed += pitch)
		for (int i = 0; i < bitmap->stride; i++)
			row_of(bitmap, y)[i] = packed_word(packed, pitch, i);
	clear_padding(bitmap);
}
