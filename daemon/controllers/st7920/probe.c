/* Reads the ST7920 back, to learn whether it is there and whether its memory is sound. */
#include "daemon/controllers/st7920/probe.h"

#include <string.h>

void probe_echo(struct chip *chip, const uint8_t *written, uint8_t *read, size_t size)
{
	uint16_t words[ROW_WORDS];

	for (size_t i = 0; i < size; i += 2)
		chip_write(chip, 0, (int)i / 2, (uint16_t)(written[i] << 8 | written[i + 1]));
	chip_read(chip, 0, words, (int)size / 2);
	for (size_t i = 0; i < size; i++)
		read[i] = (uint8_t)(words[i / 2] >> (i % 2 ? 0 : 8));
}

int probe_chip(struct chip *chip, struct error *error)
{
	static const uint8_t written[] = { 0x55, 0xaa, 0x0f, 0x33 };
	uint8_t read[sizeof(written)];

	probe_echo(chip, written, read, sizeof(read));
	if (memcmp(read, written, sizeof(read)) != 0)
		return error_set(
			error,
			"no ST7920 answers: wrote 55 AA 0F 33 and read back %02X %02X %02X %02X; check its power, its wiring, that PSB is high and panel.interface, or run triplaned --self-test",
			read[0], read[1], read[2], read[3]);
	return 0;
}

/* It tells every word from every other, and its inverse turns each bit the other way. */
static uint16_t pattern(int row, int word, bool inverse)
{
	return (uint16_t)((row << 8 | word << 4 | word) ^ (inverse ? 0xffff : 0));
}

static int check_row(struct chip *chip, int row, bool inverse, struct error *error)
{
	const char *name = row < FIRST_TEXT_ROW	   ? "GDRAM"
			   : row < FIRST_GLYPH_ROW ? "DDRAM"
						   : "CGRAM";
	uint16_t read[ROW_WORDS];

	chip_read(chip, row, read, ROW_WORDS);
	for (int word = 0; word < ROW_WORDS; word++) {
		if (read[word] != pattern(row, word, inverse))
			return error_set(
				error,
				"%s reads %04X in place of %04X: try slower timing or a shorter cable",
				name, read[word], pattern(row, word, inverse));
	}
	return 0;
}

int probe_rows(struct chip *chip, struct error *error)
{
	for (int inverse = 0; inverse < 2; inverse++) {
		for (int row = 0; row < CHIP_ROWS; row++) {
			for (int word = 0; word < ROW_WORDS; word++)
				chip_write(chip, row, word, pattern(row, word, inverse));
		}
		for (int row = 0; row < CHIP_ROWS; row++) {
			if (check_row(chip, row, inverse, error) < 0)
				return -1;
		}
	}
	return 0;
}
