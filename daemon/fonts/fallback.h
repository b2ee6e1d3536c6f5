/* The fonts that a character is looked for in, in their order. */
#ifndef TRIPLANE_FONTS_FALLBACK_H
#define TRIPLANE_FONTS_FALLBACK_H

#include "daemon/fonts/family.h"

#define FALLBACKS_MAX 8

/* These are above every character, so that one number can hold a character and its flags. */
enum search_flag {
	/* For a line that has no room to grow: small fonts are tried first. */
	SEARCH_COMPACT = 1 << 24,
	/* Leaves out fonts.fallback. */
	SEARCH_BUILT_IN = 1 << 25,
};
#define SEARCH_CODE_MASK (SEARCH_COMPACT - 1)

struct fallbacks {
	const struct catalog *catalog;
	struct faces *faces;
	/* As in fonts.fallback. */
	struct fallback {
		enum {
			FALLBACK_TYPEFACE,
			FALLBACK_ICONS,
			FALLBACK_NOTO
		} kind;
		struct typeface typeface;
	} configured[FALLBACKS_MAX];
	int configured_count;
	/* NULL where they are not installed. */
	const struct font_file *song, *unifont, *unifont_upper;
	struct typeface fixed;
};

/* Set the first three members, and clear the rest. */
struct search {
	const struct font *font;
	uint32_t code;
	unsigned int flags;

	int step;
	/* The source that was found. The first is the font's own. */
	struct strike strike;
	struct face *face;
};

/* `names` is the value of fonts.fallback. It opens no file. */
int fallbacks_init(struct fallbacks *fallbacks, const struct catalog *catalog, struct faces *faces,
		   const char *names, struct error *error);

/* Opens the next source that may have the character. Returns 1, 0 after the last, or -1. */
int fallbacks_next(const struct fallbacks *fallbacks, struct search *search, struct error *error);

#endif
