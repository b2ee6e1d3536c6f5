/* The font files in the font folders. Only these are ever opened. */
#ifndef TRIPLANE_FONTS_CATALOG_H
#define TRIPLANE_FONTS_CATALOG_H

#include <stdbool.h>
#include <stddef.h>

#include "common/error.h"

#define FONT_CRISP_SIZES 4

enum font_format {
	/* TrueType and OpenType. */
	FONT_SFNT,
	FONT_WOFF,
	FONT_PCF,
	FONT_BDF,
	FONT_PSF,
};

struct font_file {
	char *path, *stem;
	enum font_format format;
	bool gzipped;
	/* The place of its folder in the lists. */
	int folder;

	/* The rest is 0 until face_inspect() has read the file. "Family Style": */
	char *full_name;
	/* For outlines that are made of square pixels: how many of them make an em. */
	int pixel_em;
	/* The line heights at which those squares are whole pixels, up to a 0. */
	int crisp_sizes[FONT_CRISP_SIZES];
};

/* All zeros is an empty catalog. Its files are sorted by stem, and then the preferred first. */
struct catalog {
	struct font_file *files;
	size_t count, capacity;
	int folder_count;
};

/* Each is a list with colons. An earlier folder wins; only a system folder may be missing. */
int catalog_scan(struct catalog *catalog, const char *folders, const char *system_folders,
		 struct error *error);
void catalog_finish(struct catalog *catalog);

/* By stem, in any case of letters. NULL where there is none. */
const struct font_file *catalog_find(const struct catalog *catalog, const char *stem);

/* Slower: also by file name or family, and with any spaces, hyphens and the like. */
const struct font_file *catalog_match(const struct catalog *catalog, const char *name);

/* Whether its stem finds another file. */
bool catalog_is_hidden(const struct catalog *catalog, const struct font_file *file);

/* How far `name` is from what was typed, or -1 where it is too far to suggest. */
int catalog_distance(const char *typed, const char *name);

#endif
