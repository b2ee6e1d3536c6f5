/* Font files as FreeType reads them. They are opened when needed, and only a few stay open. */
#ifndef TRIPLANE_DRAW_FACE_H
#define TRIPLANE_DRAW_FACE_H

#include "daemon/draw/bitmap.h"
#include "daemon/draw/catalog.h"
#include "daemon/draw/fonts.h"
#include "protocol/triplane-protocol.h"

#define error_no_memory(error) \
	error_set_code(error, TRIPLANE_ERROR_NO_MEMORY, "out of memory for text")

/* The most that one font draws from: its own, and its fallbacks. */
#define FONT_STRIKES_MAX 4

/* One file at one size. */
struct strike {
	const struct font_file *file;
	/* The height of a line, before `scale`. */
	int height;
	/* Each pixel is drawn this many wide and high. */
	int scale;
	/* Outlines that only trace square pixels, `height` to the em. Hinting would spoil them. */
	bool traced;
};

/* A glyph's picture, and where its top left corner is from the pen on the baseline. */
struct stamp {
	struct bitmap *picture;
	int x, y;
};

struct faces;

/* NULL when out of memory. */
struct faces *faces_create(void);
void faces_destroy(struct faces *faces);

/* The rest return -1 for a file that cannot be read, or for lack of memory. */

/* The line heights of a bitmap font. Returns how many there are: 0 for outlines. */
int faces_heights(struct faces *faces, const struct font_file *file, int heights[FONT_SIZES_MAX],
		  struct error *error);

/* Returns how much of the line is above the baseline. */
int faces_ascent(struct faces *faces, const struct strike *strike, struct error *error);

/* Returns 1 and the character's advance, or 0 where the file lacks it. */
int faces_advance(struct faces *faces, const struct strike *strike, uint32_t code, int *advance,
		  struct error *error);

/* The picture is the caller's. It has no blank rows at its top or bottom. */
int faces_render(struct faces *faces, const struct strike *strike, uint32_t code,
		 struct stamp *stamp, struct error *error);

#endif
