/* The layout file: each screen's title, clock and rows. docs/tiles.md describes it. */
#ifndef TRIPLANE_TILES_LAYOUT_H
#define TRIPLANE_TILES_LAYOUT_H

#include <triplane.h>

#include "common/buffer.h"
#include "common/error.h"

#define LAYOUT_MAX_WIDTH 12

enum layout_clock {
	LAYOUT_CLOCK_NONE,
	LAYOUT_CLOCK_24_HOUR,
	LAYOUT_CLOCK_12_HOUR,
};

enum layout_row {
	LAYOUT_ROW_USUAL,
	/* Label and value are on one line. */
	LAYOUT_ROW_SLIM,
	/* It takes the spare height, in the largest type that fits. */
	LAYOUT_ROW_LARGE,
};

struct layout_tile {
	/* Names of readings. `second` is NULL unless two share a graph. */
	const char *name, *second;
	/* In shares of its row. */
	int width;
	bool starts_row;
	enum layout_row row;
};

struct layout_screen {
	const char *name;
	/* "" for none. */
	const char *title;
	enum layout_clock clock;
	bool has_seconds;
	/* The most tiles on a page, and the most pages, or 0 for no limit. */
	int per_page, most_pages;
	/* -1 and 0 where the file does not give them. */
	int priority;
	uint32_t dwell_ms;
	/* Its parts of the layout's lists. */
	size_t first_tile, tile_count, first_no_label, no_label_count;
};

/* All zeros is an empty layout. */
struct layout {
	struct layout_screen *screens;
	struct layout_tile *tiles;
	/* Names of readings whose tiles show no label. */
	const char **no_labels;
	size_t screen_count, tile_count, no_label_count;
	/* What the names point into. */
	struct buffer text;
};

/*
 * Each replaces the layout. After a failure it is as it was, and the error names the line.
 * layout_load() takes a file that is not there as empty, if it is `optional`.
 */
int layout_parse(struct layout *layout, const void *data, size_t size, struct error *error);
int layout_load(struct layout *layout, const char *path, bool optional, struct error *error);

void layout_finish(struct layout *layout);

/* An editor may save ü as one character or as two. */
bool layout_same_name(const char *a, const char *b);

/* From the worst to the best. */
enum layout_match {
	LAYOUT_MATCH_NONE,
	LAYOUT_MATCH_OTHER_CASE,
	/* "CPU #top" is a name and a comment, unless something has that whole name. */
	LAYOUT_MATCH_BEFORE_COMMENT,
	LAYOUT_MATCH_WHOLE,
};

/* How well a name in the file fits that of a reading or a screen. */
enum layout_match layout_match(const char *written, const char *name);

/* Without what may be a comment. "Room #2" has none. Returns `out`. */
const char *layout_bare_name(char out[TRIPLANE_MAX_NAME + 1], const char *written);

#endif
