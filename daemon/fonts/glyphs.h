/* A font's glyph for any character, from its fallbacks if need be, through a bounded cache. */
#ifndef TRIPLANE_FONTS_GLYPHS_H
#define TRIPLANE_FONTS_GLYPHS_H

#include "daemon/draw/draw.h"
#include "daemon/fonts/fallback.h"

#define REPLACEMENT_MARK 0xfffd

struct glyph_key {
	/* A character, or with `strike` the index of a glyph in it. Any search flags are added. */
	uint32_t code;
	const struct strike *strike;
};

struct glyph {
	int advance;
	/* The line that it needs: the font's, or taller at the top for a fallback that is. */
	int line_height;
	/* Whether it is from the font's own strike. */
	bool own;
	/* The rest is only set by glyphs_render(). */
	struct stamp stamp;
	/* Where its ink starts and ends, from its origin. Both are 0 for a blank. */
	int ink_left, ink_right;
};

struct glyphs;

/* NULL when out of memory. `fallbacks` must outlive it. */
struct glyphs *glyphs_create(const struct fallbacks *fallbacks, size_t limit_bytes);
void glyphs_destroy(struct glyphs *glyphs);
size_t glyphs_bytes(const struct glyphs *glyphs);

/* Valid until the next call of either. NULL where faces_open() fails, or for lack of memory. */
const struct glyph *glyphs_measure(struct glyphs *glyphs, const struct font *font,
				   struct glyph_key key, struct error *error);
const struct glyph *glyphs_render(struct glyphs *glyphs, const struct font *font,
				  struct glyph_key key, struct error *error);

/* Shrinks a picture into `to`. A pixel has ink if any that fall on it has, so no stroke is lost. */
void draw_squeezed(const struct canvas *canvas, struct rect to, const struct bitmap *picture,
		   enum ink ink);

#endif
