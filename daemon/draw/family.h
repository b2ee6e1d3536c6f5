/* What a font's name means: the short names, the choice of a size, and the fallbacks. */
#ifndef TRIPLANE_DRAW_FAMILY_H
#define TRIPLANE_DRAW_FAMILY_H

#include "daemon/draw/face.h"

struct font {
	/* Tells its glyphs from others in the cache. */
	uint32_t id;
	int height, ascent;
	/* Whether digits are drawn as seven segments. */
	bool segments;
	/* Tried in turn. The first is the font's own. */
	struct strike strikes[FONT_STRIKES_MAX];
	int strike_count;
};

/* Fills in all of `font` but its id. A size of 0 is the font's usual one. */
int family_resolve(const struct catalog *catalog, struct faces *faces, const char *name, int size,
		   struct font *font, struct error *error);

/* Fills in `infos`, unless it is NULL, in the order of fonts_list(). Returns how many there are. */
size_t family_list(const struct catalog *catalog, struct font_info *infos);

#endif
