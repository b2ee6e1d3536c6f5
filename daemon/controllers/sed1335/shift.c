/* Changed words vote for how far they came; then the part that moved is told from the rest. */
#include "daemon/controllers/sed1335/shift.h"

#include <limits.h>

#include "daemon/controllers/sed1335/memory.h"

enum {
	VOTERS = 64,
	/* A word that is found in more places than this is background. */
	MATCHES_MAX = 16,
	VOTE = 240,
	/* The rows on which each sideways shift is tried. */
	SAMPLE_ROWS = 16,
};

/* Words vote, not rows, so that a border, a scroll bar or a notice spoils nothing. */
static void vote(int *votes, const struct bitmap *old, uint64_t word, int index, int y)
{
	int matches[MATCHES_MAX], count = 0;

	for (int from = 0; from < old->height; from++) {
		if (const_row_of(old, from)[index] != word)
			continue;
		if (count == MATCHES_MAX)
			return;
		matches[count++] = from;
	}
	for (int i = 0; i < count; i++)
		votes[HEIGHT_MAX + matches[i] - y] += VOTE / count;
}

static bool can_vote(uint64_t old, uint64_t word)
{
	return word != old && word != 0 && word != UINT64_MAX;
}

static int elect(const struct bitmap *old, const struct bitmap *picture)
{
	int votes[2 * HEIGHT_MAX] = { 0 }, words = (int)picture_words(picture);
	int eligible = 0, turn = 0, winner = HEIGHT_MAX;

	for (int i = 0; i < words; i++)
		eligible += can_vote(old->words[i], picture->words[i]);
	for (int i = 0; i < words; i++) {
		if (!can_vote(old->words[i], picture->words[i]))
			continue;
		turn += VOTERS;
		if (turn >= eligible) {
			turn %= eligible;
			vote(votes, old, picture->words[i], i % old->stride, i / old->stride);
		}
	}
	for (int i = 0; i < 2 * HEIGHT_MAX; i++) {
		if (votes[i] > votes[winner])
			winner = i;
	}
	return winner - HEIGHT_MAX;
}

static int bytes_apart(const uint64_t *a, const uint64_t *b, int stride)
{
	uint64_t changed = 0;

	for (int i = 0; i < stride; i++)
		changed += bytes_set(a[i] ^ b[i]);
	return bytes_sum(changed);
}

static struct shift find_vertical(const struct bitmap *old, const struct bitmap *picture,
				  int least_percent)
{
	int height = picture->height, lines = elect(old, picture);
	/* The bytes that moving the lines above each one would save. */
	int saved[HEIGHT_MAX + 1] = { 0 };
	int changed = 0, first = 0, end = height;

	for (int y = 0; lines && y < height; y++) {
		const uint64_t *row = const_row_of(picture, y);
		int staying = bytes_apart(row, const_row_of(old, y), old->stride);
		/* A line that scrolls in has to be written either way. */
		int moving = staying;

		if (y + lines >= 0 && y + lines < height)
			moving = bytes_apart(row, const_row_of(old, y + lines), old->stride);
		changed += staying;
		saved[y + 1] = saved[y] + staying - moving;
	}
	/* The band of lines that saves most. */
	for (int y = 1, lowest = 0; y <= height; y++) {
		if (saved[y] - saved[lowest] >= saved[end] - saved[first]) {
			first = lowest;
			end = y;
		}
		if (saved[y] < saved[lowest])
			lowest = y;
	}
	if (100 * (saved[end] - saved[first]) <= least_percent * changed)
		return (struct shift){ 0 };
	/* The lines that came in belong to the band too. */
	return (struct shift){ lines, MAX(first + MIN(lines, 0), 0),
			       MIN(end + MAX(lines, 0), height), 0 };
}

/* The bytes left to write, on every `step`th row, once the start address has moved by `columns`. */
static int bytes_left(const struct bitmap *old, const struct bitmap *picture, int columns, int step,
		      int bound)
{
	const struct place place =
		place_slide(place_at(0, old->height), columns, DIV_ROUND_UP(old->width, 8));
	uint64_t spare[ROW_WORDS_MAX];
	int count = 0;

	for (int y = step / 2; y < old->height && count < bound; y += step)
		count += bytes_apart(
			const_row_of(picture, y),
			picture_skewed_row(old, place_row(&place, y), place.skew, spare),
			old->stride);
	return count;
}

/* On a panel that is turned by 90 degrees, this is how a log scrolls. */
static int find_sideways(const struct bitmap *old, const struct bitmap *picture, int least_percent)
{
	/* An odd step does not keep hitting the gaps between characters. */
	int step = old->height / SAMPLE_ROWS | 1, pitch = DIV_ROUND_UP(old->width, 8);
	int least = bytes_left(old, picture, 0, step, INT_MAX) * 3 / 4, best = 0, staying;

	for (int i = 2; i < 2 * pitch && least; i++) {
		int columns = i % 2 ? -(i / 2) : i / 2;
		int left = bytes_left(old, picture, columns, step, least);

		if (left < least) {
			least = left;
			best = columns;
		}
	}
	if (!best)
		return 0;
	staying = bytes_left(old, picture, 0, 1, INT_MAX);
	return 100 * bytes_left(old, picture, best, 1, staying) < (100 - least_percent) * staying
		       ? best
		       : 0;
}

struct shift shift_find(const struct bitmap *old, const struct bitmap *picture, int least_percent)
{
	struct shift shift = find_vertical(old, picture, least_percent);

	if (!shift.lines)
		shift.columns = find_sideways(old, picture, least_percent);
	return shift;
}
