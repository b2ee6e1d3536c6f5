/* A 1-bit picture in memory. */
#ifndef TRIPLANE_DRAW_BITMAP_H
#define TRIPLANE_DRAW_BITMAP_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

struct rect {
	int x, y, width, height;
};

/*
 * 1 is ink. A word holds 64 pixels, the leftmost in its highest bit. The bits past `width` in a
 * row's last word are always 0, so rows and pictures compare with memcmp().
 */
struct bitmap {
	int width, height;
	/* Words in a row. */
	int stride;
	/* How many hold it beside its maker. */
	int shares;
	uint64_t words[];
};

/* A blank picture, or NULL when out of memory. */
struct bitmap *bitmap_create(int width, int height);
struct bitmap *bitmap_clone(const struct bitmap *bitmap);
void bitmap_destroy(struct bitmap *bitmap);

/* Returns a picture that no longer changes, which then needs one more bitmap_destroy(). */
struct bitmap *bitmap_share(struct bitmap *bitmap);

/* The memory that the pixels of such a picture take. */
size_t bitmap_bytes(int width, int height);

/* Both must be the same size. */
void bitmap_copy(struct bitmap *target, const struct bitmap *source);
void bitmap_clear(struct bitmap *bitmap);
void bitmap_invert(struct bitmap *bitmap);

/*
 * Turns a picture clockwise by 0 to 3 quarters into another of the turned size. After one
 * quarter, the source's top left pixel is at the top right.
 */
void bitmap_rotate(struct bitmap *target, const struct bitmap *source, int quarters);

bool bitmap_equal(const struct bitmap *a, const struct bitmap *b);
bool bitmap_is_blank(const struct bitmap *bitmap);

/* False outside the picture. */
bool bitmap_get(const struct bitmap *bitmap, int x, int y);

/* Packed form, as in a PBM file and on the wire: whole bytes to a row, leftmost pixel highest. */
size_t bitmap_packed_size(const struct bitmap *bitmap);
void bitmap_pack(const struct bitmap *bitmap, uint8_t *packed);
void bitmap_unpack(struct bitmap *bitmap, const uint8_t *packed);

#endif
