/* The protocol's icons. */
#ifndef TRIPLANE_LCDPROC_ICONS_H
#define TRIPLANE_LCDPROC_ICONS_H

#define ICON_HEIGHT 7
#define ICON_NARROW_WIDTH 5

struct icon {
	const char *name;
	/* What LCDd shows where it has only characters. The icon is as many cells wide. */
	const char *text;
	/* Rows of one length from the top, with # for ink. With none, it fills its cell. */
	const char *rows[ICON_HEIGHT];
	/* For an icon of two cells, where it is left with only one. */
	const char *narrow_rows[ICON_HEIGHT];
};

/* In any case. NULL if there is none. */
const struct icon *icon_find(const char *name);

#endif
