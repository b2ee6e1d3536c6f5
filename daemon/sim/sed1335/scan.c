/* Scans the SED1335's memory out to the glass: blocks, characters, the cursor and the mixing. */
#include <string.h>

#include "daemon/sim/sed1335/sed1335.h"

enum {
	/* C/R + 1, and one more that HDOT SCR can bring in. */
	MAX_CELLS = 257,
	MAX_CR = 239,
	LAYERS = 3,
	EXTERNAL_ROM_ADDRESS = 0xf000,
};

/* A two-bit field of DISP ON's parameter. The other two values flash. */
enum {
	FLASH_OFF,
	FLASH_STEADY,
};

/* A cell is what one address gives to one line: FX + 1 pixels, from the top bit down. */
struct scan {
	struct sim *sim;
	const struct sim_sed1335_registers *registers;
	const uint8_t *memory;
	enum sim_phase phase;
	int cell_width, cell_height, cells, dot_scroll;
	/* One sentence of each kind is enough for a picture. */
	bool reported[SIM_VIOLATION_KINDS];
};

/* Where one line of a layer comes from. */
struct source {
	/* 0 to 3 for SAD1 to SAD4, or -1 where the layer has no block. */
	int block;
	bool text;
	uint32_t address;
	int glyph_row;
};

static bool first_of_kind(struct scan *scan, enum sim_violation kind)
{
	bool first = !scan->reported[kind];

	scan->reported[kind] = true;
	return first;
}

static bool is_lit(const struct scan *scan, int field)
{
	int flash = scan->registers->flash >> 2 * field & 3;

	return flash == FLASH_STEADY || (flash != FLASH_OFF && scan->phase == SIM_PHASE_LIT);
}

static bool block_is_lit(const struct scan *scan, int block)
{
	static const int fields[SED_BLOCKS] = { 1, 2, 3, 2 };

	return block >= 0 && is_lit(scan, fields[block]);
}

/* Makes `line` count from the top of the block. */
static int find_block(const struct sim_sed1335_registers *registers, int layer, int *line)
{
	bool three_layers = registers->overlay & SED_OV_THREE_LAYERS;
	int half = (registers->lf + 1) / 2;

	if (registers->mode & SED_WS_DUAL_PANEL) {
		if (layer == 2)
			return -1;
		if (*line < half)
			return *line <= registers->sl[layer] ? layer : -1;
		*line -= half;
		return layer + 2;
	}
	if (layer == 2)
		return three_layers ? 2 : -1;
	if (*line <= registers->sl[layer])
		return layer;
	if (layer == 1 || three_layers)
		return -1;
	*line -= registers->sl[0] + 1;
	return 2;
}

static struct source find_source(const struct scan *scan, int layer, int line)
{
	const struct sim_sed1335_registers *registers = scan->registers;
	struct source source = { .block = find_block(registers, layer, &line) };

	source.text = (source.block == 0 && !(registers->overlay & SED_DM1_GRAPHICS)) ||
		      (source.block == 2 && !(registers->overlay & SED_DM2_GRAPHICS));
	if (source.text && !(registers->mode & SED_IV_NO_TOP_LINE) && line-- == 0)
		source.block = -1;
	if (source.block < 0)
		return source;
	if (source.text) {
		source.glyph_row = line % scan->cell_height;
		line /= scan->cell_height;
	}
	source.address = registers->sad[source.block] + (uint32_t)line * registers->ap;
	return source;
}

static void fetch(struct scan *scan, uint32_t address, uint8_t *bytes, int count)
{
	uint32_t fitted = scan->sim->config.memory_bytes;

	if (address + count <= fitted) {
		memcpy(bytes, scan->memory + address, count);
		return;
	}
	if (first_of_kind(scan, SIM_VIOLATION_MEMORY))
		sim_report(scan->sim, SIM_VIOLATION_MEMORY,
			   "the scan reached address %04X, past the fitted memory",
			   (unsigned int)MAX(address, fitted));
	for (int i = 0; i < count; i++)
		bytes[i] = address + i < fitted ? scan->memory[address + i] : sim_random(scan->sim);
}

static uint8_t stored_glyph_row(struct scan *scan, uint16_t table, uint8_t index, int row)
{
	int height = scan->registers->mode & SED_M2_TALL_GLYPHS ? 16 : 8;
	uint8_t bits = 0;

	if (row < height)
		fetch(scan, (uint16_t)(table + index * height + row), &bits, 1);
	else if (first_of_kind(scan, SIM_VIOLATION_UNKNOWN))
		sim_report(scan->sim, SIM_VIOLATION_UNKNOWN,
			   "a user's glyph of 8 rows (M2 = 0) is shown in a taller cell");
	return bits;
}

static uint8_t glyph_row(struct scan *scan, uint8_t code, int row)
{
	const struct sim_sed1335_registers *registers = scan->registers;

	if (registers->mode & SED_M0_EXTERNAL_ROM)
		return stored_glyph_row(scan, EXTERNAL_ROM_ADDRESS, code, row);
	if (code >= 0x80 && code < 0xa0)
		return stored_glyph_row(scan, registers->sag, code, row);
	/* The second range follows the first in memory. */
	if (code >= 0xe0 && (registers->mode & SED_M1_64_GLYPHS))
		return stored_glyph_row(scan, registers->sag, code ^ 0x40, row);
	if (sim_rom_has(scan->sim->rom, code))
		return sim_rom_row(scan->sim->rom, code, row) >> 8;
	if (first_of_kind(scan, SIM_VIOLATION_UNKNOWN))
		sim_report(scan->sim, SIM_VIOLATION_UNKNOWN,
			   "character %02X is shown, but is in neither the ROM nor CGRAM", code);
	return 0;
}

/* It is a bar in graphics, and shows even where its layer is switched off. */
static void add_cursor(const struct scan *scan, const struct source *source, uint8_t *cells)
{
	const struct sim_sed1335_registers *registers = scan->registers;
	uint32_t column = registers->cursor - source->address;
	int row = registers->cry & 0x0f;
	bool block = registers->cry & SED_CM_BLOCK_CURSOR;

	if (source->block < 0 || column >= (uint32_t)scan->cells)
		return;
	if (!source->text || source->glyph_row == row || (block && source->glyph_row < row))
		cells[column] ^= 0xff00 >> MIN((registers->crx & 0x0f) + 1, 8);
}

static void scan_layer(struct scan *scan, int layer, int line, uint8_t *cells)
{
	struct source source = find_source(scan, layer, line);
	int cursor_layer = scan->registers->overlay & SED_OV_THREE_LAYERS ? 2 : 0;

	if (block_is_lit(scan, source.block)) {
		fetch(scan, source.address, cells, scan->cells);
		for (int i = 0; source.text && i < scan->cells; i++)
			cells[i] = glyph_row(scan, cells[i], source.glyph_row);
	} else {
		memset(cells, 0, scan->cells);
	}
	if (layer == cursor_layer && is_lit(scan, 0))
		add_cursor(scan, &source, cells);
}

/* Leaves the result in the first layer. */
static void mix(const struct scan *scan, uint8_t layers[LAYERS][MAX_CELLS])
{
	/* OR is XOR together with AND. */
	int mode = scan->registers->overlay & SED_MX;
	uint8_t where_one = mode == SED_MX_AND ? 0 : 0xff;
	uint8_t where_both = mode == SED_MX_XOR ? 0 : 0xff;

	for (int i = 0; i < scan->cells; i++)
		layers[0][i] = ((layers[0][i] ^ layers[1][i]) & where_one) |
			       (layers[0][i] & layers[1][i] & where_both) | layers[2][i];
}

static void shift_out(const struct scan *scan, const uint8_t *cells, uint8_t *row)
{
	int width = MIN(scan->sim->config.width, (scan->registers->cr + 1) * scan->cell_width);
	int size = DIV_ROUND_UP(width, 8), waiting_bits = -scan->dot_scroll;
	uint32_t bits = 0;

	if (scan->cell_width == 8 && scan->dot_scroll == 0) {
		memcpy(row, cells, size);
		return;
	}
	for (int cell = 0, out = 0; out < size; cell++) {
		bits <<= scan->cell_width;
		if (cell < scan->cells)
			bits |= cells[cell] >> (8 - scan->cell_width);
		waiting_bits += scan->cell_width;
		if (waiting_bits >= 8) {
			waiting_bits -= 8;
			row[out++] = bits >> waiting_bits;
		}
	}
	row[size - 1] &= 0xff << (size * 8 - width);
}

/* What is wrong with the registers as a whole, or NULL. */
static const char *find_bad_setup(const struct sim *sim)
{
	const struct sim_sed1335_registers *registers = &sed1335_of(sim)->registers;
	bool dual = registers->mode & SED_WS_DUAL_PANEL;
	int graphics = SED_DM1_GRAPHICS | SED_DM2_GRAPHICS;

	if (!(registers->mode & SED_MODE_FIXED_ONE))
		return "bit 4 of SYSTEM SET's first parameter must be 1";
	if (registers->cr > MAX_CR)
		return "C/R must be at most 239";
	if (registers->tcr < registers->cr + 4)
		return "TC/R must be at least C/R + 4";
	if (registers->lf + 1 < sim->config.height)
		return "L/F gives fewer lines than the glass has";
	if (dual != sim->config.dual_panel)
		return dual ? "W/S is 1 on a single panel" : "W/S is 0 on a dual panel";
	if (!(registers->overlay & SED_OV_THREE_LAYERS))
		return NULL;
	if (dual)
		return "three layers need a single panel";
	return (registers->overlay & graphics) == graphics ? NULL : "three layers cannot show text";
}

static struct scan begin_scan(struct sim *sim, enum sim_phase phase)
{
	const struct sim_sed1335_registers *registers = &sed1335_of(sim)->registers;
	int dot_scroll = registers->hdot & 7;

	return (struct scan){
		.sim = sim,
		.registers = registers,
		.memory = sed1335_of(sim)->memory,
		.phase = phase,
		.cell_width = (registers->fx & 7) + 1,
		.cell_height = (registers->fy & 0x0f) + 1,
		.cells = registers->cr + 1 + (dot_scroll > 0),
		.dot_scroll = dot_scroll,
	};
}

void sim_sed1335_scan(struct sim *sim, enum sim_phase phase, uint8_t *rows, size_t stride)
{
	struct scan scan = begin_scan(sim, phase);
	const char *bad_setup = find_bad_setup(sim);
	bool dual = scan.registers->mode & SED_WS_DUAL_PANEL;
	/* The wrong drive scheme reaches the upper half at best. */
	int height = sim->config.height / (dual == sim->config.dual_panel ? 1 : 2);
	uint8_t layers[LAYERS][MAX_CELLS];

	if (bad_setup)
		sim_report(sim, SIM_VIOLATION_COMMAND, "%s", bad_setup);
	/* Lines past the foot of the glass are fetched all the same. */
	for (int line = 0; line <= scan.registers->lf; line++) {
		for (int layer = 0; layer < LAYERS; layer++)
			scan_layer(&scan, layer, line, layers[layer]);
		mix(&scan, layers);
		if (line < height)
			shift_out(&scan, layers[0], rows + line * stride);
	}
}

void sim_sed1335_find_spans(struct sim *sim, struct sim_span spans[SED_BLOCKS])
{
	struct scan scan = begin_scan(sim, SIM_PHASE_LIT);

	for (int block = 0; block < SED_BLOCKS; block++)
		spans[block] = (struct sim_span){ .start = scan.registers->sad[block] };
	for (int line = 0; line <= scan.registers->lf; line++) {
		for (int layer = 0; layer < LAYERS; layer++) {
			struct source source = find_source(&scan, layer, line);

			if (block_is_lit(&scan, source.block))
				spans[source.block].size =
					source.address + scan.cells - spans[source.block].start;
		}
	}
}

void sim_sed1335_flip_shown_bit(struct sim *sim)
{
	struct scan scan = begin_scan(sim, SIM_PHASE_LIT);
	int line = sim_random(sim) % sim->config.height;
	int first_layer = sim_random(sim) % LAYERS;
	int x = sim_random(sim) % sim->config.width + scan.dot_scroll;
	uint32_t address = sim_random(sim);

	for (int i = 0; i < LAYERS; i++) {
		struct source source = find_source(&scan, (first_layer + i) % LAYERS, line);

		if (block_is_lit(&scan, source.block))
			address = source.address + x / scan.cell_width;
	}
	sed1335_of(sim)->memory[address % sim->config.memory_bytes] ^= 0x80 >> x % scan.cell_width;
}
