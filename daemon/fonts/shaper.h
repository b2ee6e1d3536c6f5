/* Joined letters, conjuncts and placed marks, through HarfBuzz, a word at a time. */
#ifndef TRIPLANE_FONTS_SHAPER_H
#define TRIPLANE_FONTS_SHAPER_H

#include "daemon/fonts/glyphs.h"

/* A cluster is the characters that are drawn as one: a ligature, or a letter and its marks. */
struct shaped_glyph {
	struct strike strike;
	/* Its index, with the search flags. */
	uint32_t code;
	/* Its cluster's first character, and width. */
	int cluster, cluster_advance;
	/* From the left of the cluster, on the baseline. */
	int x, y;
};

/* A word, or the part of one that has one script, direction and font. */
struct run {
	/* The whole text, as letters join across the ends of a run. `levels` may be NULL. */
	const uint32_t *codes;
	const signed char *levels;
	size_t count;
	size_t start, end;
	unsigned int search_flags;
};

struct shaper;

/* It must outlive the faces that it has shaped with. */
void shaper_destroy(struct shaper *shaper);

/* Whether a run in a script that needs shaping can start with it. This needs no library. */
static inline bool shaper_is_needed(uint32_t code)
{
	return code >= 0x590 &&
	       (code < 0x10a0 || (code >= 0x1700 && code < 0x1c80) ||
		(code >= 0xa800 && code < 0xab30) || (code >= 0xabc0 && code < 0xac00) ||
		(code >= 0xfb1d && code < 0xfe00) || (code >= 0xfe70 && code < 0xfeff) ||
		(code >= 0x10800 && code < 0x12000) || (code >= 0x1e800 && code < 0x1f000));
}

/*
 * Sets the end of the run that starts at run->start, and adds its glyphs to `shaped`, from the
 * left. It adds none where the run's font has just one glyph for each character. The library is
 * loaded, and *shaper set, when it is first needed.
 */
int shape_run(struct shaper **shaper, struct glyphs *glyphs, const struct fallbacks *fallbacks,
	      const struct font *font, struct run *run, struct buffer *shaped, struct error *error);

#endif
