/* Where a widget goes and how large it is, as people write it: anchors, percentages and pixels. */
#ifndef TRIPLANE_WIDGETS_GEOMETRY_H
#define TRIPLANE_WIDGETS_GEOMETRY_H

#include <stdbool.h>

#include "common/error.h"

/* No position or size goes beyond this, in either direction. */
#define GEOMETRY_MAX_PIXELS 32767

struct box {
	int x, y, width, height;
};

/* A share of the panel's width or height, plus some pixels. Either may be negative. */
struct length {
	int hundredths_percent, pixels;
};

enum anchor {
	ANCHOR_START,
	ANCHOR_CENTER,
	ANCHOR_END,
};

struct axis {
	enum anchor anchor;
	struct length offset;
	/* Without a size, the widget has its natural one. */
	bool sized;
	struct length size;
};

/* All zeros is the top left corner and the natural size. */
struct geometry {
	struct axis horizontal, vertical;
};

/*
 * An anchor ("center", "top", "bottom-right") or X,Y. Each of X and Y is a length ("8", "-8",
 * "50%", "50%+4") or an edge with an optional offset ("right-4", "center"). A negative length hangs
 * the widget off the left or the top. Returns 0, or -1 with the geometry as it was.
 */
int geometry_parse_position(struct geometry *geometry, const char *text, struct error *error);

/* WxH, each a length ("64", "50%", "100%-20") or "auto". Fails as above. */
int geometry_parse_size(struct geometry *geometry, const char *text, struct error *error);

/*
 * The most that a widget should take: its size where it has one, or else what is left of the panel
 * at its position. Only width and height are set, and are at least 1.
 */
struct box geometry_room(const struct geometry *geometry, struct box panel);

/* The widget's place on the panel. The natural size counts only where the geometry has none. */
struct box geometry_place(const struct geometry *geometry, struct box panel, int natural_width,
			  int natural_height);

/* The box with a margin taken off each side, down to nothing. */
struct box box_inset(struct box box, int horizontal, int vertical);

#endif
