/*
 * Chooses the start line, and the areas of memory to write, that bring the glass up to date in
 * the fewest bytes. It knows what memory holds, and no command codes.
 *
 * A byte of memory is eight lines of one column, and a row of bytes is a stripe. Columns are
 * counted from the first that is on the glass.
 */
#ifndef TRIPLANE_CONTROLLERS_COG_PLANNER_H
#define TRIPLANE_CONTROLLERS_COG_PLANNER_H

#include "daemon/draw/bitmap.h"

#define COG_COLUMNS_MAX 132
#define COG_STRIPES_MAX 16

enum cog_scroll {
	COG_SCROLL_NONE,
	/* The start moves through 64 lines. */
	COG_SCROLL_LINES,
	/* The start moves through 128 columns. */
	COG_SCROLL_COLUMNS,
};

/* A way to address memory. */
struct cog_mode {
	/* The most stripes that an area can cover, or 0 where the chip has no such mode. */
	int stripes_max;
	/* Bytes to begin an area: on other stripes than the last one, and on the same. */
	int new_stripes_cost, same_stripes_cost;
	/* The bytes that an update takes beside its areas. */
	int fixed_cost;
};

struct cog_geometry {
	/* That are on the glass. */
	int columns, lines;
	/* The picture's x is the line, and its y the column. */
	bool transposed;
	enum cog_scroll scroll;
	struct cog_mode by_stripe, by_window;
};

/* Both ends are included. */
struct cog_area {
	uint8_t first_column, last_column, first_stripe, last_stripe;
};

/* Line n of a column is bit n % 64 of word n / 64. */
struct cog_plane {
	uint64_t words[COG_COLUMNS_MAX][COG_STRIPES_MAX / 8];
};

struct cog_planner {
	struct cog_geometry geometry;
	struct cog_plane picture, memory, unknown;
	/* Where cog_planner_forget_next() goes on, in bytes from the start of memory. */
	int next_byte;

	/* The result of cog_planner_plan(). */
	int start;
	bool by_window;
	int area_count;
	struct cog_area areas[COG_STRIPES_MAX * COG_COLUMNS_MAX / 2];
};

/* Memory is unknown, and the start is 0. */
void cog_planner_init(struct cog_planner *planner, const struct cog_geometry *geometry);
/* Makes the next plan write all that is shown. */
void cog_planner_forget(struct cog_planner *planner);
/*
 * Makes it write up to `count` of the bytes that are shown, after those of the last call. Returns
 * false, once, when there were none left; the next call then begins again.
 */
bool cog_planner_forget_next(struct cog_planner *planner, int count);

void cog_planner_set_picture(struct cog_planner *planner, const struct bitmap *picture);
/* Into a picture of the glass's size. */
void cog_planner_get_picture(const struct cog_planner *planner, struct bitmap *picture);

/* Plans the picture, and takes it that the plan is sent. The start stays, unless `may_scroll`. */
void cog_planner_plan(struct cog_planner *planner, bool may_scroll);

/* What the plan has there. */
static inline uint8_t cog_planner_byte(const struct cog_planner *planner, int stripe, int column)
{
	return planner->memory.words[column][stripe / 8] >> stripe % 8 * 8;
}

#endif
