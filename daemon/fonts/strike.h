/* One font file at one size: its measures and its glyphs. */
#ifndef TRIPLANE_FONTS_STRIKE_H
#define TRIPLANE_FONTS_STRIKE_H

#include "daemon/draw/bitmap.h"
#include "daemon/fonts/face.h"
#include "daemon/fonts/fonts.h"

struct strike {
	const struct font_file *file;
	/* The height of a line, before `scale`. */
	int height;
	/* Each pixel is drawn this many wide and high. */
	int scale;
	/* The size of outlines. 0 is the largest whose line fits `height`. */
	int em;
	/* Outlines that only trace a bitmap font, as Unifont's do. */
	bool traced;
};

/* A glyph's picture, and where its top left corner is from its origin on the baseline. */
struct stamp {
	struct bitmap *picture;
	int x, y;
};

/* The line heights of a bitmap font. Returns how many there are: 0 for a font of any size. */
int face_heights(const struct face *face, int heights[FONT_SIZES_MAX]);

/* The line that outlines need at this em size. */
int face_height_at(const struct face *face, int em);

/* The character's glyph, or 0 where the file has none that can be drawn. */
uint32_t face_glyph_index(const struct face *face, uint32_t code);

/* As faces_open(), and sets the size. The rest take that face, before it is given another size. */
struct face *strike_open(struct faces *faces, const struct strike *strike, struct error *error);

/* How much of the line is above the baseline. */
int strike_ascent(const struct face *face, const struct strike *strike);

/* Whether its glyphs are cells, with marks that are made to be printed over their letter's. */
bool strike_has_cells(const struct face *face, const struct strike *strike);

/* -1 for a glyph that is damaged. */
int strike_advance(const struct face *face, const struct strike *strike, uint32_t index);

/* The picture is the caller's. It has no blank rows at its top or bottom. */
int strike_render(const struct face *face, const struct strike *strike, uint32_t index,
		  struct stamp *stamp, struct error *error);

#endif
