/* Scans the ST7920's text and graphics out to the glass, which may fold the chip's lines. */
#include <string.h>

#include "daemon/sim/st7920/st7920.h"

struct scan {
	struct sim *sim;
	enum sim_phase phase;
	/* One sentence is enough for a picture. */
	bool reported;
};

static uint16_t word_row(struct scan *scan, const uint8_t *word, int row)
{
	struct sim *sim = scan->sim;
	uint16_t code = word[0] << 8 | word[1];

	if (sim_rom_has(sim->rom, word[0]) && sim_rom_has(sim->rom, word[1]))
		return (sim_rom_row(sim->rom, word[0], row) & 0xff00) |
		       sim_rom_row(sim->rom, word[1], row) >> 8;
	if (!(code & ~0x0006)) {
		const uint8_t *bits = &st7920_of(sim)->cgram[code * ST_CELL_HEIGHT + 2 * row];

		return bits[0] << 8 | bits[1];
	}
	if (word[0] != 0 && sim_rom_has(sim->rom, code))
		return sim_rom_row(sim->rom, code, row);
	if (!scan->reported)
		sim_report(sim, SIM_VIOLATION_UNKNOWN,
			   "character %04X is shown, but is in neither the ROM nor CGRAM", code);
	scan->reported = true;
	return code;
}

/* The cursor is a whole word wide, even over half-width characters. */
static uint16_t text_row(struct scan *scan, int line, int column)
{
	const struct sim_st7920 *chip = st7920_of(scan->sim);
	const struct sim_st7920_registers *registers = &chip->registers;
	int row = line % ST_CELL_HEIGHT;
	int address =
		line / ST_CELL_HEIGHT * ST_ROW_WORDS + (column + registers->shift) % ST_ROW_WORDS;
	uint16_t bits = word_row(scan, &chip->ddram[2 * address], row);

	if (registers->memory == ST_DDRAM && address == registers->address) {
		if (registers->cursor_on && row == ST_CELL_HEIGHT - 1)
			bits = 0xffff;
		if (registers->blink_on && scan->phase == SIM_PHASE_LIT)
			bits = ~bits;
	}
	if (registers->reverse_on && line / ST_CELL_HEIGHT == registers->reverse_row)
		bits = ~bits;
	return bits;
}

/* The lower half of a tall glass is the right-hand part of the chip's lines. */
static void unfold(const struct sim *sim, int y, int *line, int *first_word)
{
	*line = (y % ST_DRIVEN_LINES + st7920_of(sim)->registers.scroll) % ST_MEMORY_LINES;
	*first_word = y < ST_DRIVEN_LINES ? 0 : sim->config.width / 16;
}

static void scan_row(struct scan *scan, int y, uint8_t *row)
{
	const struct sim_st7920 *chip = st7920_of(scan->sim);
	int width = scan->sim->config.width, line, first_word;
	uint8_t bytes[ST_ROW_BYTES] = { 0 };

	unfold(scan->sim, y, &line, &first_word);
	if (chip->registers.graphics)
		memcpy(bytes, chip->gdram[line], sizeof(bytes));
	for (int word = first_word; word < first_word + DIV_ROUND_UP(width, 16); word++) {
		uint16_t text = text_row(scan, line, word);

		bytes[2 * word] ^= text >> 8;
		bytes[2 * word + 1] ^= text;
	}
	memcpy(row, &bytes[2 * first_word], DIV_ROUND_UP(width, 8));
}

void sim_st7920_scan(struct sim *sim, enum sim_phase phase, uint8_t *rows, size_t stride)
{
	const struct sim_st7920_registers *registers = &st7920_of(sim)->registers;
	struct scan scan = { .sim = sim, .phase = phase };

	if (registers->graphics_unsure)
		sim_report(sim, SIM_VIOLATION_UNKNOWN,
			   "graphics may be on or off: G must change by itself, while RE is 1");
	if ((registers->cursor_on || registers->blink_on) && registers->memory != ST_DDRAM)
		sim_report(sim, SIM_VIOLATION_UNKNOWN,
			   "the cursor is on while the address counter is outside DDRAM");
	for (int y = 0; y < sim->config.height; y++)
		scan_row(&scan, y, rows + y * stride);
}

void sim_st7920_flip_shown_bit(struct sim *sim)
{
	struct sim_st7920 *chip = st7920_of(sim);
	int x = sim_random(sim) % sim->config.width, line, first_word;

	unfold(sim, sim_random(sim) % sim->config.height, &line, &first_word);
	x += first_word * 16;
	/* In proportion to the sizes of the two memories. */
	if (chip->registers.graphics && sim_random(sim) % (ST_CELL_HEIGHT + 1) != 0)
		chip->gdram[line][x / 8] ^= 0x80 >> x % 8;
	else
		chip->ddram[line / ST_CELL_HEIGHT * ST_ROW_BYTES + x / 8] ^= 0x80 >> x % 8;
}
