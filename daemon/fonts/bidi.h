/* The order of right-to-left text, by Unicode's bidirectional algorithm, through FriBidi. */
#ifndef TRIPLANE_FONTS_BIDI_H
#define TRIPLANE_FONTS_BIDI_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "common/error.h"

struct bidi;

/* The directions in one text. */
struct bidi_text {
	/* For each character: its level, which is odd for right to left, and its paragraph's. */
	signed char *levels, *paragraph_levels;
	uint32_t *types;
	/* See bidi_order_line(). */
	int *order;
};

/* Whether any character may be out of left-to-right order. This needs no library. */
bool bidi_is_needed(const uint32_t *codes, size_t count);

/* Loads the library. */
struct bidi *bidi_create(struct error *error);
void bidi_destroy(struct bidi *bidi);

/*
 * Each paragraph has the direction of its first letter. Brackets and the like in right-to-left
 * parts are replaced with their mirror images. False when out of memory; finish it even then.
 */
bool bidi_text_init(struct bidi_text *text, const struct bidi *bidi, uint32_t *codes, size_t count);
void bidi_text_finish(struct bidi_text *text);

/* Sets order[start] to order[end - 1] to that line's characters, from the left. */
bool bidi_order_line(struct bidi_text *text, const struct bidi *bidi, size_t start, size_t end);

#endif
