/* Icons by name: those of Font Awesome, read from its Debian package, and some everyday words. */
#ifndef TRIPLANE_TILES_ICONS_H
#define TRIPLANE_TILES_ICONS_H

#include <stdio.h>

#include "common/buffer.h"
#include "common/error.h"

/* It is drawn on a grid of that many pixels, so it is sharp only at multiples of them. */
#define ICON_FONT "FontAwesome"
#define ICON_GRID 14
/* One character as UTF-8, and a NUL. */
#define ICON_SIZE 5

/* All zeros is none. */
struct icons {
	struct buffer list;
};

/* Adds the names in the font's _variables.scss: from that stream, or from the installed file. */
int icons_read(struct icons *icons, FILE *file, struct error *error);
int icons_load(struct icons *icons, struct error *error);
void icons_finish(struct icons *icons);

/* Gives the character for a name, or a name that is one character itself. False leaves "". */
bool icons_find(const struct icons *icons, const char *name, char out[ICON_SIZE]);

/* Every name, one on a line. */
void icons_print(const struct icons *icons, FILE *out);

#endif
