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
	struct shadow_row *stored = &shadow->rows[row];

	if (!has_word(stored->known, word) || stored->words[word] != value)
		stored->unsent |= 1U << word;
	stored->known |= 1U << word;
	stored->words[word] = value;
}

void shadow_trust(struct shadow *shadow, int first, int end)
{
	for (int row = first; row < end; row++)
		shadow->rows[row].unsent = 0;
}

void shadow_doubt(struct shadow *shadow, int first, int end)
{
	for (int row = first; row < end; row++)
		shadow->rows[row].unsent = shadow->rows[row].known;
}

bool shadow_has_unsent(const struct shadow *shadow, int first, int end)
{
	for (int row = first; row < end; row++) {
		if (shadow->rows[row].unsent)
			return true;
	}
	return false;
}

/* X wraps, so a run that reaches the end of a line goes on at its start for nothing. */
static int first_word(uint16_t unsent)
{
	int word = ROW_WORDS;

	while (has_word(unsent, 0) && word > 0 && has_word(unsent, word - 1))
		word--;
	return word % ROW_WORDS;
}

static void flush_line(const struct shadow_row *stored, struct chip *chip, int line)
{
	int first = first_word(stored->unsent), last = first + ROW_WORDS - 1;

	for (int i = first; i <= last; i++) {
		/* One word costs as many writes as a jump, but fewer bits on a serial line. */
		bool bridges = i > first && i < last && has_word(stored->unsent, i - 1) &&
			       has_word(stored->unsent, i + 1);

		if (has_word(stored->unsent, i) || bridges)
			chip_write(chip, line, i % ROW_WORDS, stored->words[i % ROW_WORDS]);
	}
}

static void flush_characters(const struct shadow_row *stored, struct chip *chip, int row)
{
	for (int word = 0; word < ROW_WORDS; word++) {
		if (has_word(stored->unsent, word))
			chip_write(chip, row, word, stored->words[word]);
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
	const struct shadow_row *stored = &shadow->rows[row];
	uint16_t read[ROW_WORDS];

	chip_read(chip, row, read, ROW_WORDS);
	for (int word = 0; word < ROW_WORDS; word++) {
		if (has_word(stored->known, word) && read[word] != stored->words[word])
			return false;
	}
	return true;
}
