/* The font files in the font folders, by stem. Only these are ever opened. */
#ifndef TRIPLANE_DRAW_CATALOG_H
#define TRIPLANE_DRAW_CATALOG_H

#include <stdbool.h>
#include <stddef.h>

#include "common/error.h"

struct font_file {
	char *path, *stem;
	bool gzipped;
	/* Of files with one stem, the lowest is taken. */
	int rank;
};

/* All zeros is an empty catalog. Its files are sorted by stem, and no two share one. */
struct catalog {
	struct font_file *files;
	size_t count, capacity;
};

/* Each is a list with colons. An earlier folder wins; only a system folder may be missing. */
int catalog_scan(struct catalog *catalog, const char *folders, const char *system_folders,
		 struct error *error);
void catalog_finish(struct catalog *catalog);

/* In any case of letters. NULL where there is none. */
const struct font_file *catalog_find(const struct catalog *catalog, const char *stem);

#endif
