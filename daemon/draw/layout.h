/* Text cut into lines. */
#ifndef TRIPLANE_DRAW_LAYOUT_H
#define TRIPLANE_DRAW_LAYOUT_H

#include "daemon/draw/glyphs.h"
#include "daemon/draw/text.h"

/* One character's room. */
struct place {
	/* From the start of its line. */
	int x;
	int advance, line_height;
};

struct line {
	/* Its characters, without the newline or the spaces at which it was broken. */
	size_t start, end;
	/* With the ellipsis, which comes last. */
	int width, height;
	bool ellipsis;
};

struct layout {
	struct glyphs *glyphs;
	const struct font *font;
	uint32_t *codes;
	struct place *places;
	size_t count;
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

/* Must be finished even where it fails. It lasts until `fonts` is next used for another text. */
int layout_init(struct layout *layout, struct fonts *fonts, const struct text *text,
		struct error *error);
void layout_finish(struct layout *layout);

/* Whether a character takes part in the layout with no glyph. */
bool layout_is_blank(uint32_t code);

#endif
