/* A font's glyph for any character, from its fallbacks if need be, through a bounded cache. */
#ifndef TRIPLANE_DRAW_GLYPHS_H
#define TRIPLANE_DRAW_GLYPHS_H

#include "daemon/draw/family.h"

#define REPLACEMENT_MARK 0xfffd

struct glyph {
	int advance;
	/* The line that it needs: the font's, or taller at the top for a fallback that is. */
	int line_height;
	/* Whether it is from the font's own strike. */
	bool own;
	/* Only set by glyphs_render(). */
	struct stamp stamp;
};

struct glyphs;

/* NULL when out of memory. `faces` must outlive it. */
struct glyphs *glyphs_create(struct faces *faces, size_t limit_bytes);
void glyphs_destroy(struct glyphs *glyphs);
size_t glyphs_bytes(const struct glyphs *glyphs);

/* Valid until the next call of either. NULL for a file that cannot be read, or lack of memory. */
const struct glyph *glyphs_measure(struct glyphs *glyphs, const struct font *font, uint32_t code,
				   struct error *error);
const struct glyph *glyphs_render(struct glyphs *glyphs, const struct font *font, uint32_t code,
				  struct error *error);

#endif
