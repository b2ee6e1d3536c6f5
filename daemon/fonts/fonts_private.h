/* The inside of a struct fonts, for the code that draws text. */
#ifndef TRIPLANE_FONTS_FONTS_PRIVATE_H
#define TRIPLANE_FONTS_FONTS_PRIVATE_H

#include "daemon/fonts/bidi.h"
#include "daemon/fonts/shaper.h"

#define REMEMBERED_FONTS 64

struct fonts {
	struct catalog catalog;
	struct faces faces;
	struct fallbacks fallbacks;
	struct glyphs *glyphs;
	/* Each is NULL until a text needs it. */
	struct bidi *bidi;
	struct shaper *shaper;

	struct font_info *listing;
	size_t listing_count;
	char *default_spec;
	/* A ring, indexed by font id. */
	struct remembered {
		char *spec;
		struct font font;
	} remembered[REMEMBERED_FONTS];
	uint32_t next_id;
};

/* By "NAME[:SIZE]", which may be NULL. Valid until the next call. */
const struct font *fonts_find(struct fonts *fonts, const char *spec, struct error *error);

#endif
