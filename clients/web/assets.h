/* The page's files, which are compiled in. */
#ifndef TRIPLANE_WEB_ASSETS_H
#define TRIPLANE_WEB_ASSETS_H

#include <stddef.h>

struct asset {
	const char *path, *type;
	const unsigned char *data;
	size_t size;
};

/* NULL if there is none at that path. */
const struct asset *asset_find(const char *path);

#endif
