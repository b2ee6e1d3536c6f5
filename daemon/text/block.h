/* Text cut into lines, with a place for each character. */
#ifndef TRIPLANE_TEXT_BLOCK_H
#define TRIPLANE_TEXT_BLOCK_H

#include "daemon/fonts/fonts_private.h"
#include "daemon/text/text.h"

struct place {
	/* From the left of its line. */
	int x;
	int advance;
	/* For the first character of a shaped cluster, the first of its glyphs in `shaped`. */
	int first_glyph;
	/* 0 for a character that is not drawn, or is drawn by its cluster's first. */
	uint16_t glyph_count;
	uint16_t line_height;
	bool shaped, compact;
};

struct line {
	/* Its characters, without the newline or the spaces at which it was broken. */
	size_t start, end;
	/* With the ellipsis. */
	int width, height;
	/* It comes last, which is at the left in a right-to-left paragraph. */
	bool ellipsis, right_to_left;
};

/* All zeros is a block that has not been started. */
struct text_block {
	struct fonts *fonts;
	struct font font;
	uint32_t *codes;
	struct place *places;
	size_t count;
	/* Where a line may be broken. NULL without wrapping. */
	char *breaks;
	/* All zeros for text that only runs from left to right. */
	struct bidi_text directions;
	/* Of struct shaped_glyph. */
	struct buffer shaped;
	/* Whether borrowed glyphs must fit the font's line. */
	bool compact;
	/* How many characters are measured, and how many are known to need no shaping. */
	size_t measured, unshaped;

	struct line *lines;
	int line_count;
	int width, height;
	/* U+2026 once, or three full stops in a font that lacks it. */
	struct {
		uint32_t code;
		int count, advance;
	} ellipsis;
	int tab_width;
};

/*
 * After ERROR_UNFINISHED, call it again to go on. No line grows taller than `room`, the height of
 * what it is drawn on, unless that is 0.
 */
int text_block_run(struct text_block *block, struct fonts *fonts, const struct text *text, int room,
		   struct error *error);
void text_block_finish(struct text_block *block);

/* A line's characters from the left, by positions from its start to its end. */
static inline size_t text_block_character_at(const struct text_block *block, size_t position)
{
	return block->directions.order ? (size_t)block->directions.order[position] : position;
}

/* One of a character's glyphs, as glyphs_render() gives it, and its origin from the character's. */
const struct glyph *text_block_render(const struct text_block *block, size_t character, int glyph,
				      struct point *offset, struct error *error);

#endif
