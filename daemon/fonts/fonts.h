/*
 * The fonts that clients can name, with a bounded cache of their glyphs. For one thread.
 *
 * A font is named "NAME[:SIZE]". SIZE is the height of a line in pixels, or with "em" after it, the
 * size of the em. An empty NAME is the default font's.
 */
#ifndef TRIPLANE_FONTS_FONTS_H
#define TRIPLANE_FONTS_FONTS_H

#include <stdbool.h>
#include <stddef.h>

#include "common/error.h"

#define FONTS_SYSTEM_FOLDERS "/usr/local/share/fonts:/usr/share/fonts"
#define FONTS_DEFAULT "terminus:16"
#define FONTS_FALLBACK "fontawesome, noto"
#define FONTS_GLYPH_CACHE_BYTES (1 << 20)
#define FONT_OUTLINE_SIZE_MIN 6
#define FONT_SIZE_MAX 512
#define FONT_SIZES_MAX 16

/* All zeros gives the defaults. Nothing here need outlive fonts_create(). */
struct fonts_config {
	/* Searched with their subfolders, before the system's. Colons separate them. */
	const char *folders;
	/* In place of FONTS_SYSTEM_FOLDERS. */
	const char *system_folders;
	const char *default_font;
	/* In place of FONTS_FALLBACK. Commas separate the names. */
	const char *fallback;
	size_t glyph_cache_bytes;
};

struct font_info {
	const char *name;
	/* A short name's bitmap sizes, or those at which a file's square pixels are crisp. */
	int sizes[FONT_SIZES_MAX];
	size_t size_count;
};

struct fonts;

/* NULL where a configured folder cannot be read or a configured font cannot be used. */
struct fonts *fonts_create(const struct fonts_config *config, struct error *error);
void fonts_destroy(struct fonts *fonts);

/* The short names that are installed, then the files by stem. False once `index` is too high. */
bool fonts_list(const struct fonts *fonts, size_t index, struct font_info *info);

/* What the glyph cache holds now. */
size_t fonts_cached_bytes(const struct fonts *fonts);

#endif
