/* Finds a scroll by trying each start, and covers the bytes that differ with areas. */
#include "daemon/controllers/cog/planner.h"

#include <limits.h>
#include <string.h>

#include "common/macros.h"

#define WORDS (COG_STRIPES_MAX / 8)
#define SCROLL_COLUMNS 128
#define LOW_BITS UINT64_C(0x0101010101010101)

/* For each column of memory, a bit for each stripe that must be written. */
struct changes {
	uint16_t stripes[COG_COLUMNS_MAX];
};

void cog_planner_init(struct cog_planner *planner, const struct cog_geometry *geometry)
{
	memset(planner, 0, sizeof(*planner));
	planner->geometry = *geometry;
	cog_planner_forget(planner);
}

void cog_planner_forget(struct cog_planner *planner)
{
	memset(&planner->unknown, 0xff, sizeof(planner->unknown));
}

void cog_planner_set_picture(struct cog_planner *planner, const struct bitmap *picture)
{
	bool transposed = planner->geometry.transposed;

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

void cog_planner_get_picture(const struct cog_planner *planner, struct bitmap *picture)
{
	bool transposed = planner->geometry.transposed;

	bitmap_clear(picture);
	for (int column = 0; column < planner->geometry.columns; column++) {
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
static int column_at(const struct cog_geometry *geometry, int column, int start)
{
	return geometry->scroll == COG_SCROLL_COLUMNS ? (column + start) % SCROLL_COLUMNS : column;
}

/* Where the lines of a word of the picture lie in memory. */
static uint64_t lines_at(const struct cog_geometry *geometry, uint64_t word, int start)
{
	if (geometry->scroll != COG_SCROLL_LINES || start == 0)
		return word;
	return word << start | word >> (64 - start);
}

static uint64_t shown_lines(const struct cog_geometry *geometry, int word, int start)
{
	int count = geometry->lines - 64 * word;

	return lines_at(geometry, count >= 64 ? UINT64_MAX : (UINT64_C(1) << count) - 1, start);
}

static bool is_column_shown(const struct cog_geometry *geometry, int at, int start)
{
	return geometry->scroll != COG_SCROLL_COLUMNS ||
	       (at - start + SCROLL_COLUMNS) % SCROLL_COLUMNS < geometry->columns;
}

/* Hidden bytes that it passes are forgotten too, and are written when a scroll shows them. */
bool cog_planner_forget_next(struct cog_planner *planner, int count)
{
	const struct cog_geometry *geometry = &planner->geometry;
	int columns = geometry->scroll == COG_SCROLL_COLUMNS ? SCROLL_COLUMNS : geometry->columns;
	int stripes = DIV_ROUND_UP(geometry->lines, 64) * 8, shown = 0;

	for (; shown < count && planner->next_byte < stripes * columns; planner->next_byte++) {
		int stripe = planner->next_byte / columns, at = planner->next_byte % columns;
		uint64_t lines = UINT64_C(0xff) << stripe % 8 * 8;

		planner->unknown.words[at][stripe / 8] |= lines;
		shown += (lines & shown_lines(geometry, stripe / 8, planner->start)) &&
			 is_column_shown(geometry, at, planner->start);
	}
	if (!shown)
		planner->next_byte = 0;
	return shown;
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
static int find_changes(const struct cog_planner *planner, int start, struct changes *changes)
{
	const struct cog_geometry *geometry = &planner->geometry;
	int count = 0;

	memset(changes, 0, sizeof(*changes));
	for (int i = 0; i * 64 < geometry->lines; i++) {
		uint64_t shown = shown_lines(geometry, i, start);

		for (int column = 0; column < geometry->columns; column++) {
			int at = column_at(geometry, column, start);
			uint64_t bits =
				lines_at(geometry, planner->picture.words[column][i], start);

			bits ^= planner->memory.words[at][i];
			bits = mark_bytes((bits | planner->unknown.words[at][i]) & shown);
			count += count_marks(bits);
			changes->stripes[at] |= pack_marks(bits) << 8 * i;
		}
	}
	return count;
}

/*
 * Covers the changes in some stripes with areas of their full height, and returns the cost. A gap
 * that is cheaper to write than to skip is written. Adds the areas to `plan`, unless it is NULL.
 */
static int cover_stripes(const struct cog_mode *mode, const struct changes *changes,
			 int first_stripe, int last_stripe, struct cog_planner *plan)
{
	int height = last_stripe - first_stripe + 1, cost = 0, last_column = -1;
	unsigned int stripes = ((1U << height) - 1) << first_stripe;

	for (int column = 0; column < COG_COLUMNS_MAX; column++) {
		if (!(changes->stripes[column] & stripes))
			continue;

		int gap_cost = (column - last_column - 1) * height;
		bool joins = last_column >= 0 && gap_cost <= mode->same_stripes_cost;

		if (joins)
			cost += gap_cost + height;
		else
			cost += (cost ? mode->same_stripes_cost : mode->new_stripes_cost) + height;
		if (plan && joins)
			plan->areas[plan->area_count - 1].last_column = column;
		else if (plan)
			plan->areas[plan->area_count++] =
				(struct cog_area){ column, column, first_stripe, last_stripe };
		last_column = column;
	}
	return cost;
}

/* As cover_stripes(), for all stripes, in the groups that cost least. */
static int cover(const struct cog_mode *mode, const struct changes *changes,
		 struct cog_planner *plan)
{
	/* The cost of the stripes from each one on, and the last stripe of its group. */
	int cost[COG_STRIPES_MAX + 1] = { 0 }, last_of[COG_STRIPES_MAX] = { 0 };
	unsigned int changed = 0;

	for (int column = 0; column < COG_COLUMNS_MAX; column++)
		changed |= changes->stripes[column];
	for (int first = COG_STRIPES_MAX - 1; first >= 0; first--) {
		int end = MIN(first + mode->stripes_max, COG_STRIPES_MAX);

		cost[first] = changed >> first & 1 ? INT_MAX : cost[first + 1];
		last_of[first] = first;
		for (int last = first; last < end && (changed >> first & 1); last++) {
			if (!(changed >> last & 1))
				continue;

			int total =
				cover_stripes(mode, changes, first, last, NULL) + cost[last + 1];

			if (total < cost[first]) {
				cost[first] = total;
				last_of[first] = last;
			}
		}
	}
	for (int first = 0; plan && first < COG_STRIPES_MAX; first = last_of[first] + 1)
		cover_stripes(mode, changes, first, last_of[first], plan);
	return cost[0] + mode->fixed_cost;
}

/* Returns the cost in the cheaper mode. */
static int choose_mode(const struct cog_geometry *geometry, const struct changes *changes,
		       bool *by_window)
{
	int stripe_cost = cover(&geometry->by_stripe, changes, NULL);
	int window_cost = geometry->by_window.stripes_max
				  ? cover(&geometry->by_window, changes, NULL)
				  : INT_MAX;

	*by_window = window_cost < stripe_cost;
	return MIN(stripe_cost, window_cost);
}

static bool splits_stripes(const struct cog_geometry *geometry, int start)
{
	return geometry->scroll == COG_SCROLL_LINES && start % 8;
}

/* As find_changes(), if memory were blank. */
static int count_inked_bytes(const struct cog_planner *planner, int start)
{
	const struct cog_geometry *geometry = &planner->geometry;
	int count = 0;

	for (int column = 0; column < geometry->columns; column++)
		count += count_marks(
			mark_bytes(lines_at(geometry, planner->picture.words[column][0], start)));
	return count;
}

/* The bytes that a start costs now, and an allowance for what else is bad about it. */
static int score(const struct cog_planner *planner, int start)
{
	const struct cog_geometry *geometry = &planner->geometry;
	bool moves = start != planner->start, by_window;
	struct changes changes;
	int count = find_changes(planner, start, &changes);
	int cost = choose_mode(geometry, &changes, &by_window) + moves;

	/*
	 * Every later change that is aligned in the picture would touch one stripe more. Only a
	 * real scroll is worth that: one that finds some of the picture in memory already.
	 */
	if (splits_stripes(geometry, start))
		return moves && count >= count_inked_bytes(planner, start) ? INT_MAX
									   : cost + cost / 2 + 8;
	/* New bytes are seen in the wrong place until the start moves, so a long plan must gain. */
	if (moves && cost > geometry->columns * geometry->lines / 8 / 3)
		return cost + cost / 4;
	return cost;
}

/* Only the starts with the fewest changes are costed exactly: one that splits stripes, one not. */
static int choose_start(const struct cog_planner *planner)
{
	const struct cog_geometry *geometry = &planner->geometry;
	int starts = geometry->scroll == COG_SCROLL_COLUMNS ? SCROLL_COLUMNS : 64;
	int fewest[2] = { INT_MAX, INT_MAX }, candidates[2] = { planner->start, planner->start };
	int best = planner->start, best_score = score(planner, best);
	struct changes changes;

	for (int start = 0; start < starts; start++) {
		int count = find_changes(planner, start, &changes);
		bool splits = splits_stripes(geometry, start);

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
static void store_picture(struct cog_planner *planner)
{
	const struct cog_geometry *geometry = &planner->geometry;

	for (int i = 0; i * 64 < geometry->lines; i++) {
		uint64_t shown = shown_lines(geometry, i, planner->start);

		for (int column = 0; column < geometry->columns; column++) {
			int at = column_at(geometry, column, planner->start);
			uint64_t *word = &planner->memory.words[at][i];

			*word = (*word & ~shown) |
				lines_at(geometry, planner->picture.words[column][i],
					 planner->start);
			planner->unknown.words[at][i] &= ~shown;
		}
	}
}

void cog_planner_plan(struct cog_planner *planner, bool may_scroll)
{
	const struct cog_geometry *geometry = &planner->geometry;
	struct changes changes;

	planner->area_count = 0;
	if (find_changes(planner, planner->start, &changes) == 0)
		return;
	if (may_scroll && geometry->scroll != COG_SCROLL_NONE) {
		planner->start = choose_start(planner);
		find_changes(planner, planner->start, &changes);
	}
	choose_mode(geometry, &changes, &planner->by_window);
	cover(planner->by_window ? &geometry->by_window : &geometry->by_stripe, &changes, planner);
	store_picture(planner);
}
