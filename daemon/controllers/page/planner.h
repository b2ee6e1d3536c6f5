/*
 * Chooses the start line, and the areas of memory to write, that bring the glass up to date in
 * the fewest bytes. It knows what memory holds, and no command codes.
 *
 * A byte of memory is eight lines of one column, and a row of bytes is a page. Columns are counted
 * from the first that is on the glass.
 */
#ifndef TRIPLANE_CONTROLLERS_PAGE_PLANNER_H
#define TRIPLANE_CONTROLLERS_PAGE_PLANNER_H

#include "daemon/draw/bitmap.h"

#define PAGE_COLUMNS_MAX 132
#define PAGE_PAGES_MAX 16

enum page_scroll {
	PAGE_SCROLL_NONE,
	/* The start moves through 64 lines. */
	PAGE_SCROLL_LINES,
	/* The start moves through 128 columns. */
	PAGE_SCROLL_COLUMNS,
};

/* A way to address memory. */
struct page_mode {
	/* The most pages that an area can cover, or 0 where the chip has no such mode. */
	int pages_max;
	/* Bytes to begin an area: on other pages than the last one, and on the same. */
	int new_pages_cost, same_pages_cost;
	/* The bytes that an update takes beside its areas. */
	int fixed_cost;
};

struct page_layout {
	/* That are on the glass. */
	int columns, lines;
	/* The picture's x is the line, and its y the column. */
	bool transposed;
	enum page_scroll scroll;
	struct page_mode by_page, by_window;
};

/* Both ends are included. */
struct page_area {
	uint8_t first_column, last_column, first_page, last_page;
};

/* Line n of a column is bit n % 64 of word n / 64. */
struct page_plane {
	uint64_t words[PAGE_COLUMNS_MAX][PAGE_PAGES_MAX / 8];
};

struct page_planner {
	struct page_layout layout;
	struct page_plane picture, memory, unknown;

	/* The result of page_planner_plan(). */
	int start;
	bool by_window;
	int area_count;
	struct page_area areas[PAGE_PAGES_MAX * PAGE_COLUMNS_MAX / 2];
};

/* Memory is unknown, and the start is 0. */
void page_planner_init(struct page_planner *planner, const struct page_layout *layout);
/* Makes the next plan write all that is shown. */
void page_planner_forget(struct page_planner *planner);

void page_planner_set_picture(struct page_planner *planner, const struct bitmap *picture);
/* Into a picture of the glass's size. */
void page_planner_get_picture(const struct page_planner *planner, struct bitmap *picture);

/* Plans the picture, and takes it that the plan is sent. The start stays, unless `may_scroll`. */
void page_planner_plan(struct page_planner *planner, bool may_scroll);

/* What the plan has there. */
static inline uint8_t page_planner_byte(const struct page_planner *planner, int page, int column)
{
	return planner->memory.words[column][page / 8] >> page % 8 * 8;
}

#endif
