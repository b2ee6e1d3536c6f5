/*
 * A word costs two writes. So does an address in graphics, and an address elsewhere costs one, so
 * no run gains by crossing words that are right. What is left to choose is where a line starts.
 */
#include "daemon/controllers/st7920/shadow.h"

static bool has_word(uint16_t mask, int word)
{
	return mask >> word % ROW_WORDS & 1;
}

void shadow_put(struct shadow *shadow, int row, int word, uint16_t value)
{
	struct shadow_row *held = &shadow->rows[row];

	if (!has_word(held->known, word) || held->words[word] != value)
		held->stale |= 1U << word;
	held->known |= 1U << word;
	held->words[word] = value;
}

void shadow_trust(struct shadow *shadow, int first, int end)
{
	for (int row = first; row < end; row++)
		shadow->rows[row].stale = 0;
}

void shadow_doubt(struct shadow *shadow, int first, int end)
{
	for (int row = first; row < end; row++)
		shadow->rows[row].stale = shadow->rows[row].known;
}

bool shadow_is_stale(const struct shadow *shadow, int first, int end)
{
	for (int row = first; row < end; row++) {
		if (shadow->rows[row].stale)
			return true;
	}
	return false;
}

/* X wraps, so a run that reaches the end of a line goes on at its start for nothing. */
static int first_word(uint16_t stale)
{
	int word = ROW_WORDS;

	while (has_word(stale, 0) && word > 0 && has_word(stale, word - 1))
		word--;
	return word % ROW_WORDS;
}

static void flush_line(const struct shadow_row *held, struct chip *chip, int line)
{
	int first = first_word(held->stale), last = first + ROW_WORDS - 1;

	for (int i = first; i <= last; i++) {
		/* One word costs as many writes as a jump, but fewer bits on a serial line. */
		bool bridges = i > first && i < last && has_word(held->stale, i - 1) &&
			       has_word(held->stale, i + 1);

		if (has_word(held->stale, i) || bridges)
			chip_write(chip, line, i % ROW_WORDS, held->words[i % ROW_WORDS]);
	}
}

static void flush_characters(const struct shadow_row *held, struct chip *chip, int row)
{
	for (int word = 0; word < ROW_WORDS; word++) {
		if (has_word(held->stale, word))
			chip_write(chip, row, word, held->words[word]);
	}
}

void shadow_flush(struct shadow *shadow, struct chip *chip, int first, int end)
{
	for (int row = first; row < end; row++) {
		if (row < GRAPHICS_LINES)
			flush_line(&shadow->rows[row], chip, row);
		else
			flush_characters(&shadow->rows[row], chip, row);
	}
	shadow_trust(shadow, first, end);
}

bool shadow_matches(const struct shadow *shadow, struct chip *chip, int row)
{
	const struct shadow_row *held = &shadow->rows[row];
	uint16_t read[ROW_WORDS];

	chip_read(chip, row, read, ROW_WORDS);
	for (int word = 0; word < ROW_WORDS; word++) {
		if (has_word(held->known, word) && read[word] != held->words[word])
			return false;
	}
	return true;
}
