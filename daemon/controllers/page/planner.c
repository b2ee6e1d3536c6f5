/* Finds a scroll by trying each start, and covers the bytes that differ with areas. */
#include "daemon/controllers/page/planner.h"

#include <limits.h>
#include <string.h>

#include "common/macros.h"

#define WORDS (PAGE_PAGES_MAX / 8)
#define SCROLL_COLUMNS 128
#define LOW_BITS UINT64_C(0x0101010101010101)

/* For each column of memory, a bit for each page that must be written. */
struct changes {
	uint16_t pages[PAGE_COLUMNS_MAX];
};

void page_planner_init(struct page_planner *planner, const struct page_layout *layout)
{
	memset(planner, 0, sizeof(*planner));
	planner->layout = *layout;
	page_planner_forget(planner);
}

void page_planner_forget(struct page_planner *planner)
{
	memset(&planner->unknown, 0xff, sizeof(planner->unknown));
}

void page_planner_set_picture(struct page_planner *planner, const struct bitmap *picture)
{
	bool transposed = planner->layout.transposed;

	memset(&planner->picture, 0, sizeof(planner->picture));
	for (int y = 0; y < picture->height; y++) {
		for (int i = 0; i < picture->stride; i++) {
			uint64_t ink = picture->words[y * picture->stride + i];

			for (; ink; ink &= ink - 1) {
				int x = i * 64 + 63 - __builtin_ctzll(ink);
				int column = transposed ? y : x, line = transposed ? x : y;

				planner->picture.words[column][line / 64] |= UINT64_C(1)
									     << line % 64;
			}
		}
	}
}

void page_planner_get_picture(const struct page_planner *planner, struct bitmap *picture)
{
	bool transposed = planner->layout.transposed;

	bitmap_clear(picture);
	for (int column = 0; column < planner->layout.columns; column++) {
		for (int i = 0; i < WORDS; i++) {
			for (uint64_t ink = planner->picture.words[column][i]; ink;
			     ink &= ink - 1) {
				int line = i * 64 + __builtin_ctzll(ink);
				int x = transposed ? line : column, y = transposed ? column : line;

				picture->words[y * picture->stride + x / 64] |= UINT64_C(1)
										<< (63 - x % 64);
			}
		}
	}
}

/* Where a column of the picture lies in memory. */
static int column_at(const struct page_layout *layout, int column, int start)
{
	return layout->scroll == PAGE_SCROLL_COLUMNS ? (column + start) % SCROLL_COLUMNS : column;
}

/* Where the lines of a word of the picture lie in memory. */
static uint64_t lines_at(const struct page_layout *layout, uint64_t word, int start)
{
	if (layout->scroll != PAGE_SCROLL_LINES || start == 0)
		return word;
	return word << start | word >> (64 - start);
}

static uint64_t shown_lines(const struct page_layout *layout, int word, int start)
{
	int count = layout->lines - 64 * word;

	return lines_at(layout, count >= 64 ? UINT64_MAX : (UINT64_C(1) << count) - 1, start);
}

/* Leaves the lowest bit of each byte that is not 0. */
static uint64_t mark_bytes(uint64_t bits)
{
	bits |= bits >> 4;
	bits |= bits >> 2;
	return (bits | bits >> 1) & LOW_BITS;
}

static int count_marks(uint64_t marks)
{
	return marks * LOW_BITS >> 56;
}

/* One bit for each byte, side by side. */
static unsigned int pack_marks(uint64_t marks)
{
	return marks * UINT64_C(0x0102040810204080) >> 56;
}

/* Returns how many bytes must be written to show the picture from this start. */
static int find_changes(const struct page_planner *planner, int start, struct changes *changes)
{
	const struct page_layout *layout = &planner->layout;
	int count = 0;

	memset(changes, 0, sizeof(*changes));
	for (int i = 0; i * 64 < layout->lines; i++) {
		uint64_t shown = shown_lines(layout, i, start);

		for (int column = 0; column < layout->columns; column++) {
			int at = column_at(layout, column, start);
			uint64_t bits = lines_at(layout, planner->picture.words[column][i], start);

			bits ^= planner->memory.words[at][i];
			bits = mark_bytes((bits | planner->unknown.words[at][i]) & shown);
			count += count_marks(bits);
			changes->pages[at] |= pack_marks(bits) << 8 * i;
		}
	}
	return count;
}

/*
 * Covers the changes in some pages with areas of their full height, and returns the cost. A gap
 * that is cheaper to write than to skip is written. Adds the areas to `plan`, unless it is NULL.
 */
static int cover_pages(const struct page_mode *mode, const struct changes *changes, int first_page,
		       int last_page, struct page_planner *plan)
{
	int height = last_page - first_page + 1, cost = 0, last_column = -1;
	unsigned int pages = ((1U << height) - 1) << first_page;

	for (int column = 0; column < PAGE_COLUMNS_MAX; column++) {
		if (!(changes->pages[column] & pages))
			continue;

		int gap_cost = (column - last_column - 1) * height;
		bool joins = last_column >= 0 && gap_cost <= mode->same_pages_cost;

		if (joins)
			cost += gap_cost + height;
		else
			cost += (cost ? mode->same_pages_cost : mode->new_pages_cost) + height;
		if (plan && joins)
			plan->areas[plan->area_count - 1].last_column = column;
		else if (plan)
			plan->areas[plan->area_count++] =
				(struct page_area){ column, column, first_page, last_page };
		last_column = column;
	}
	return cost;
}

/* As cover_pages(), for all pages, in the groups that cost least. */
static int cover(const struct page_mode *mode, const struct changes *changes,
		 struct page_planner *plan)
{
	/* The cost of the pages from each one on, and the last page of its group. */
	int cost[PAGE_PAGES_MAX + 1] = { 0 }, last_of[PAGE_PAGES_MAX] = { 0 };
	unsigned int changed = 0;

	for (int column = 0; column < PAGE_COLUMNS_MAX; column++)
		changed |= changes->pages[column];
	for (int first = PAGE_PAGES_MAX - 1; first >= 0; first--) {
		int end = MIN(first + mode->pages_max, PAGE_PAGES_MAX);

		cost[first] = changed >> first & 1 ? INT_MAX : cost[first + 1];
		last_of[first] = first;
		for (int last = first; last < end && (changed >> first & 1); last++) {
			if (!(changed >> last & 1))
				continue;

			int total = cover_pages(mode, changes, first, last, NULL) + cost[last + 1];

			if (total < cost[first]) {
				cost[first] = total;
				last_of[first] = last;
			}
		}
	}
	for (int first = 0; plan && first < PAGE_PAGES_MAX; first = last_of[first] + 1)
		cover_pages(mode, changes, first, last_of[first], plan);
	return cost[0] + mode->fixed_cost;
}

/* Returns the cost in the cheaper mode. */
static int choose_mode(const struct page_layout *layout, const struct changes *changes,
		       bool *by_window)
{
	int page_cost = cover(&layout->by_page, changes, NULL);
	int window_cost =
		layout->by_window.pages_max ? cover(&layout->by_window, changes, NULL) : INT_MAX;

	*by_window = window_cost < page_cost;
	return MIN(page_cost, window_cost);
}

static bool splits_pages(const struct page_layout *layout, int start)
{
	return layout->scroll == PAGE_SCROLL_LINES && start % 8;
}

/* As find_changes(), if memory were blank. */
static int count_inked_bytes(const struct page_planner *planner, int start)
{
	const struct page_layout *layout = &planner->layout;
	int count = 0;

	for (int column = 0; column < layout->columns; column++)
		count += count_marks(
			mark_bytes(lines_at(layout, planner->picture.words[column][0], start)));
	return count;
}

/* The bytes that a start costs now, and an allowance for what else is bad about it. */
static int score(const struct page_planner *planner, int start)
{
	const struct page_layout *layout = &planner->layout;
	bool moves = start != planner->start, by_window;
	struct changes changes;
	int count = find_changes(planner, start, &changes);
	int cost = choose_mode(layout, &changes, &by_window) + moves;

	/*
	 * Every later change that is aligned in the picture would touch one page more. Only a real
	 * scroll is worth that: one that finds some of the picture in memory already.
	 */
	if (splits_pages(layout, start))
		return moves && count >= count_inked_bytes(planner, start) ? INT_MAX
									   : cost + cost / 2 + 8;
	/* New bytes are seen in the wrong place until the start moves, so a long plan must gain. */
	if (moves && cost > layout->columns * layout->lines / 8 / 3)
		return cost + cost / 4;
	return cost;
}

/* Only the starts with the fewest changes are costed exactly: one that splits pages, one not. */
static int choose_start(const struct page_planner *planner)
{
	const struct page_layout *layout = &planner->layout;
	int starts = layout->scroll == PAGE_SCROLL_COLUMNS ? SCROLL_COLUMNS : 64;
	int fewest[2] = { INT_MAX, INT_MAX }, candidates[2] = { planner->start, planner->start };
	int best = planner->start, best_score = score(planner, best);
	struct changes changes;

	for (int start = 0; start < starts; start++) {
		int count = find_changes(planner, start, &changes);
		bool splits = splits_pages(layout, start);

		if (count < fewest[splits]) {
			fewest[splits] = count;
			candidates[splits] = start;
		}
	}
	for (size_t i = 0; i < ARRAY_SIZE(candidates); i++) {
		int candidate_score = score(planner, candidates[i]);

		if (candidate_score < best_score) {
			best = candidates[i];
			best_score = candidate_score;
		}
	}
	return best;
}

/* Lines that are not shown keep their value, since a scroll back may show them again. */
static void store_picture(struct page_planner *planner)
{
	const struct page_layout *layout = &planner->layout;

	for (int i = 0; i * 64 < layout->lines; i++) {
		uint64_t shown = shown_lines(layout, i, planner->start);

		for (int column = 0; column < layout->columns; column++) {
			int at = column_at(layout, column, planner->start);
			uint64_t *word = &planner->memory.words[at][i];

			*word = (*word & ~shown) |
				lines_at(layout, planner->picture.words[column][i], planner->start);
			planner->unknown.words[at][i] &= ~shown;
		}
	}
}

void page_planner_plan(struct page_planner *planner, bool may_scroll)
{
	const struct page_layout *layout = &planner->layout;
	struct changes changes;

	planner->area_count = 0;
	if (find_changes(planner, planner->start, &changes) == 0)
		return;
	if (may_scroll && layout->scroll != PAGE_SCROLL_NONE) {
		planner->start = choose_start(planner);
		find_changes(planner, planner->start, &changes);
	}
	choose_mode(layout, &changes, &planner->by_window);
	cover(planner->by_window ? &layout->by_window : &layout->by_page, &changes, planner);
	store_picture(planner);
}
