/* What a font's name means: the short names, and the choice of a size. */
#ifndef TRIPLANE_FONTS_FAMILY_H
#define TRIPLANE_FONTS_FAMILY_H

#include "daemon/fonts/strike.h"

#define UNIFONT_HEIGHT 16

/* A short name's family, or else a file. */
struct typeface {
	const struct family *family;
	const struct font_file *file;
};

/* A typeface at one size. */
struct font {
	/* Tells its glyphs from others in the cache. */
	uint32_t id;
	int height, ascent;
	/* Whether digits are drawn as seven segments. */
	bool segments;
	bool bold;
	struct strike strike;
};

struct font_size {
	/* 0 is the typeface's usual size. */
	int pixels;
	/* Whether they are those of the em, and not of the line. */
	bool em;
};

int typeface_find(const struct catalog *catalog, const char *name, struct typeface *typeface,
		  struct error *error);

/* Fills in all of `font` but its id. */
int typeface_resolve(const struct catalog *catalog, struct faces *faces, struct typeface typeface,
		     struct font_size size, struct font *font, struct error *error);

/* Its best strike for borrowing glyphs in a line of `height`. Its smallest, where none fits. */
int typeface_fit(const struct catalog *catalog, struct faces *faces, struct typeface typeface,
		 int height, struct strike *strike, struct error *error);

/* Fills in `infos`, unless it is NULL, in the order of fonts_list(). Returns how many there are. */
size_t family_list(const struct catalog *catalog, struct font_info *infos);

#endif
